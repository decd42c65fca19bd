"""The .tourscope file: a zip of one JSON manifest and raw arrays. docs/traces.md specifies it."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from engine.callbacks import Progress, ignore
from engine.errors import InputError
from engine.formats.load import naming
from engine.formats.saving import replacing
from engine.formats.source import TRACE_MANIFEST, check_bytes, is_trace
from engine.storage import manifest
from engine.storage.checks import check_trace
from engine.storage.migrations import migrated
from engine.trace.annotations import Annotations
from engine.trace.events import FIELD_NAMES, FIELDS, Batch
from engine.trace.trace import Trace

SUFFIX = ".tourscope"
_BLOCK = 1 << 16  # Part of the format.
_DEFLATES_AT_MOST = 1100  # to 1


def write_trace(
    path: Path, trace: Trace, annotations: Annotations, progress: Progress = ignore
) -> None:
    points, starts = trace.side_array
    arrays: dict[str, tuple[NDArray[Any], DTypeLike]] = {
        "costs": (trace.matrix.problem.costs.ravel(), "<f8"),
        "lengths": (np.diff(starts), "<i4"),
        "points": (points, "<i2"),
        **{name: (trace.column(name), FIELDS[name]) for name in FIELD_NAMES},
    }
    head = manifest.describe(trace, annotations)
    total, done = sum(len(array) for array, _ in arrays.values()), 0
    with (
        replacing(path) as file,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        with archive.open(TRACE_MANIFEST, "w") as member:
            member.write(json.dumps(head).encode())
        for name, (array, dtype) in arrays.items():
            with archive.open(name, "w", force_zip64=True) as member:
                for start in range(0, len(array), _BLOCK):
                    block = array[start : start + _BLOCK]
                    _write_block(member, block.astype(dtype, copy=False))
                    done += len(block)
                    progress(done / total)


def read_trace(path: Path, progress: Progress = ignore) -> tuple[Trace, Annotations]:
    with naming(path):
        try:
            with path.open("rb") as file:
                if not is_trace(file.read(64)):
                    raise InputError("This is not a Tourscope trace.")
                with zipfile.ZipFile(file) as archive:
                    return _read(archive, path.stat().st_size, progress)
        except InputError:
            raise
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
            raise InputError(f"The trace is cut short or damaged ({error}).") from None
        except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
            raise InputError(f"The trace is damaged ({error!r}).") from None
        except OSError as error:
            raise InputError(f"{error.strerror or error}.") from None
        except MemoryError:
            raise InputError("There is not enough memory for this trace.") from None


def holds_trace(path: Path) -> bool:
    """Whether to open the file as a trace rather than a problem."""
    if path.suffix.lower() == SUFFIX:
        return True
    try:
        if not path.is_file():  # Peeking into a pipe would eat its start.
            return False
        with path.open("rb") as file:
            return is_trace(file.read(64))
    except OSError:
        return False


def _read(
    archive: zipfile.ZipFile, file_size: int, progress: Progress
) -> tuple[Trace, Annotations]:
    check_bytes(archive.getinfo(TRACE_MANIFEST).file_size, "The manifest")
    head = migrated(json.loads(archive.read(TRACE_MANIFEST)))
    manifest.check_kinds(head)
    if sum(member.file_size for member in archive.infolist()) > _DEFLATES_AT_MOST * file_size:
        raise ValueError("its parts claim more than the file can hold")

    def blocks(name: str, dtype: DTypeLike, count: int) -> Iterator[NDArray[Any]]:
        if archive.getinfo(name).file_size != count * np.dtype(dtype).itemsize:
            raise ValueError(f"{name} should hold {count} values")
        with archive.open(name) as member:
            for start in range(0, count, _BLOCK):
                yield _read_block(member, np.dtype(dtype), min(_BLOCK, count - start))

    def whole(name: str, dtype: DTypeLike, count: int) -> NDArray[Any]:
        return np.concatenate([np.empty(0, dtype), *blocks(name, dtype, count)])

    n, count = manifest.sizes(head)
    trace = manifest.empty_trace(head, whole("costs", "<f8", n * n).reshape(n, n))
    lengths = whole("lengths", "<i4", head["lists"])
    trace.append(Batch(np.empty(0, FIELDS), whole("points", "<i2", int(lengths.sum())), lengths))
    for columns in zip(*(blocks(name, FIELDS[name], count) for name in FIELD_NAMES), strict=True):
        trace.append(Batch(np.rec.fromarrays(columns, dtype=FIELDS), lengths[:0], lengths[:0]))
        progress(len(trace) / count)
    check_trace(trace, lambda: progress(1.0))
    return trace, manifest.annotations(head, trace)


def _write_block(member: IO[bytes], block: NDArray[Any]) -> None:
    """Grouping bytes by significance gives deflate long runs of zeros."""
    member.write(block.view(np.uint8).reshape(len(block), -1).T.tobytes())


def _read_block(member: IO[bytes], dtype: np.dtype[Any], count: int) -> NDArray[Any]:
    planes = np.frombuffer(member.read(count * dtype.itemsize), np.uint8)
    return planes.reshape(dtype.itemsize, count).T.copy().view(dtype).ravel()
