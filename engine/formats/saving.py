"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from engine.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Writes beside the file and then renames: a full disk or a kill leaves the old one whole."""
    target = path.resolve()
    partial = target.parent / f".{target.name[:80]}.{secrets.token_hex(4)}.part"
    try:
        if path.exists() and not path.is_file():  # such as /dev/stdout, which must not be replaced
            with path.open("wb") as file:
                yield file
            return
        with partial.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, partial)
        partial.replace(target)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None
    finally:
        with suppress(OSError):
            partial.unlink()


def check_writable(path: Path) -> None:
    """Fail now rather than after a long run."""
    if path.is_dir() or not path.resolve().parent.is_dir():
        cause = "it is a folder" if path.is_dir() else "its folder does not exist"
        raise InputError(f"{path} cannot be written: {cause}.")


def write_lines(path: Path, lines: Iterable[str]) -> None:
    with replacing(path) as file:
        file.writelines(line.encode() for line in lines)


def write_text(path: Path, text: str) -> None:
    # Excel reads a CSV as UTF-8 only if it is marked so.
    marked = path.suffix.lower() == ".csv" and not text.isascii()
    with replacing(path) as file:
        file.write(text.encode("utf-8-sig" if marked else "utf-8", "replace"))
