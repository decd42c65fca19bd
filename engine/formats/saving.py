"""Writing a file whole or not at all."""

import os
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from engine.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Writes beside the file and then renames: a full disk or a kill leaves the old one whole."""
    target = Path(os.path.realpath(path))
    partial = _partial(target)
    try:
        with _naming_failure(path):
            if _is_stream(path):
                # Opening a redirected stdout afresh would empty it.
                with os.fdopen(os.dup(1), "wb") if _is_stdout(path) else path.open("wb") as file:
                    yield file
                return
            _check_target(path, target)
            with partial.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, partial)
            partial.replace(target)
    finally:
        with suppress(OSError):
            partial.unlink()


def check_writable(path: Path) -> None:
    """Fail now rather than after a long run."""
    with _naming_failure(path):
        if not _is_stream(path):
            _check_target(path, target := Path(os.path.realpath(path)))
            # Only trying tells: access lists and read-only drives do not show in the mode.
            (trial := _partial(target)).touch(exist_ok=False)
            trial.unlink()


@contextmanager
def _naming_failure(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror or error}.") from None


def _partial(target: Path) -> Path:
    return target.parent / f".{target.name[:50]}.{os.urandom(4).hex()}.part"


def _is_stream(path: Path) -> bool:
    """A device, a pipe or our own stdout is written into, and must not be replaced."""
    try:
        mode = path.stat().st_mode
    except (FileNotFoundError, NotADirectoryError):
        return False
    return not (stat.S_ISREG(mode) or stat.S_ISDIR(mode)) or _is_stdout(path)


def _is_stdout(path: Path) -> bool:
    try:
        return bool(path.stat().st_ino) and os.path.samestat(path.stat(), os.fstat(1))
    except OSError:
        return False


def _check_target(path: Path, target: Path) -> None:
    if target.is_dir():
        cause = "it is a folder"
    elif not target.parent.is_dir():
        cause = "its folder does not exist"
    elif target.exists() and _is_read_only(target):
        cause = "it is read-only"
    elif os.name == "posix" and _is_read_only(target.parent):  # On Windows the flag means nothing.
        cause = "its folder is read-only"
    else:
        return
    raise InputError(f"{path} cannot be written: {cause}.")


def _is_read_only(path: Path) -> bool:
    """A rename ignores a file's mode, and root ignores every mode."""
    return not path.stat().st_mode & 0o222 or not os.access(path, os.W_OK)


def write_lines(path: Path, lines: Iterable[str]) -> None:
    with replacing(path) as file:
        file.writelines(line.encode() for line in lines)


def write_text(path: Path, text: str) -> None:
    # Excel reads a CSV as UTF-8 only if it is marked so.
    marked = path.suffix.lower() == ".csv" and not text.isascii()
    with replacing(path) as file:
        file.write(text.encode("utf-8-sig" if marked else "utf-8", "replace"))
