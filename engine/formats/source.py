"""From a file to bytes, and from bytes to text, within a size limit."""

import codecs
import gzip
import io
import re
import zlib
from pathlib import Path

from engine.errors import InputError
from engine.formats.code_pages import guess_code_page
from engine.formats.reading import Report

MAX_BYTES = 100_000_000
TRACE_MANIFEST = "tourscope.json"
_MARKS = (  # UTF-32's begin with UTF-16's.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_ENCODING = re.compile(
    rb"""\s*<\?xml[^>]*encoding=["'](ISO-8859-[1-9]|windows-125[0-8])["']""", re.I
)
_LOOKALIKES = {"\ufeff": "", "\x1a": "", "\r\n": "\n", "\r": "\n", "\u2028": "\n", "\x0c": "\n"}


def check_bytes(count: int, what: str = "The file") -> None:
    if count > MAX_BYTES:
        raise InputError(f"{what} is over the limit of {MAX_BYTES // 10**6} MB.")


def is_trace(head: bytes) -> bool:
    """A trace is a zip that starts with its manifest, so even a cut one can be told."""
    return head.startswith(b"PK\x03\x04") and head[30:].startswith(TRACE_MANIFEST.encode())


def read_bytes(path: Path) -> bytes:
    """The file's content, unpacked if it is gzipped."""
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            data = _read_within_limit(file, "The file")  # A pipe has no size to look at.
    except OSError as error:
        raise InputError(f"{error.strerror}.") from None
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        return _read_within_limit(gzip.GzipFile(fileobj=io.BytesIO(data)), "Unpacked, the file")
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"The gzip data is damaged: {error}.") from None


def _read_within_limit(file: io.BufferedIOBase, what: str) -> bytes:
    content = io.BytesIO()
    while chunk := file.read(1 << 20):
        content.write(chunk)
        check_bytes(content.tell(), what)
    return content.getvalue()


def decode(data: bytes, encoding: str | None, report: Report) -> str:
    if encoding is None and (text := _nearly_utf8(data, report)):
        return text
    encoding = encoding or _encoding(data, report)
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        raise InputError(f"The text is not valid {encoding}: {error}.") from None
    if "\0" in text:
        raise InputError("This is not text, a spreadsheet or a numpy array.")
    return text


def _nearly_utf8(data: bytes, report: Report) -> str | None:
    """UTF-8 with a stray byte or two, where a code page would garble every other name."""
    if data.isascii() or b"\0" in data:
        return None
    text = data.decode(errors="replace")
    strays, accented = text.count("\ufffd"), len(text) - len(text.encode("ascii", "ignore"))
    if not 0 < strays <= accented // 3:
        return None
    report.doubt(f"Bytes that are not UTF-8 are shown as \ufffd: {strays:,}.", "encoding")
    return text


def tidy_lines(text: str) -> str:
    for odd, plain in _LOOKALIKES.items():
        text = text.replace(odd, plain)
    return re.sub(r"(?m)^```.*", "", text) if "```" in text else text  # a Markdown fence


def _encoding(data: bytes, report: Report) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 10 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        if b"\0" in head:
            return "latin-1"  # Binary, as the caller will see.
        if declared := _XML_ENCODING.match(head):
            return declared[1].decode()
        encoding, sure = guess_code_page(data)
        told = f"The text is not UTF-8, so it is read as {encoding}."
        if sure:
            report.note(told)
        else:
            report.doubt(told, "encoding")
        return encoding
    return "utf-8"
