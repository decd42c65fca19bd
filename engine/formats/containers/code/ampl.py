"""The data sections of AMPL and GMPL (the AMPL book, chapter 9)."""

import re
from typing import Any

from engine.errors import InputError
from engine.formats.containers.code.calls import labelled
from engine.formats.containers.code.tokens import NUMBER
from engine.formats.containers.documents.fields import check_values, has_pair
from engine.problem.limits import check_size

_COMMENT = re.compile(r"#.*|/\*(?s:.*?)(?:\*/|\Z)")
_PARAM = re.compile(
    r"(?:^|(?<=;))[ \t]*param\b\s*(?P<name>\w*)\s*(?:default\s+(?P<default>[^\s:;]+)\s*)?"
    r"(?P<body>(?:\(tr\)\s*)?:[^;]*)",
    re.M,
)
_WORD = re.compile(r""""[^"]*"|'[^']*'|[^\s,()\[\]]+""")
_SLICE = re.compile(r"\[\s*([^\s,*\]]+)\s*,\s*\*\s*\]")


def read_ampl(text: str) -> dict[str, Any]:
    """The parameters that have subscripts, by name. Empty if the text is not AMPL."""
    if ":=" not in text or "param" not in text:
        return {}
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    document: dict[str, Any] = {}
    columns: dict[str, dict[str, Any]] = {}
    for param in _PARAM.finditer(text):
        name, default = param["name"], param["default"]
        body = re.sub(r"^:=\s*\[\s*\*\s*,\s*\*\s*\]\s*", "", param["body"])
        check_values(body.count(" ") // 8)
        line = text.count("\n", 0, param.start()) + 1
        try:
            if name and not body.startswith(":="):
                document[name] = _table(body, default)
                continue
            head, _, data = body.partition(":=")
            fields = [name] if name else _words(head.rpartition(":")[2])
            rows = _list(data, len(fields))
        except InputError as error:
            raise InputError(f"Line {line}, param {name}: {error}.".replace(" :", ":")) from None
        if rows and len(rows[0]) == len(fields) + 1:
            for index, field in enumerate(fields, 1):
                columns[field] = {row[0]: _value(row[index], default) for row in rows}
        elif rows:
            document[name or " ".join(fields)] = _edges(rows, fields, default)
    return document | ({"points": columns} if has_pair(columns) else {})


def _table(body: str, default: str | None) -> Any:
    """A wide table comes in several blocks, each under its own columns."""
    cells: dict[str, dict[str, Any]] = {}
    across: dict[str, None] = {}
    for block in re.split(r":(?!=)", body.replace("(tr)", ""))[1:]:
        head, _, data = block.partition(":=")
        names = _words(head)
        across |= dict.fromkeys(names)
        for label, *values in _cut(data, len(names) + 1):
            row = cells.setdefault(label, {})
            row |= {name: _value(v, default) for name, v in zip(names, values, strict=True)}
    check_size(max(len(cells), len(across)))
    rows = [[row.get(name, _value(".", default)) for name in across] for row in cells.values()]
    if "(tr)" in body:
        return labelled([list(c) for c in zip(*rows, strict=True)], list(across), list(cells))
    if len(across) == 2 < len(rows) and not has_pair(across):  # coordinates, under 1 and 2
        return dict(zip(cells, rows, strict=True))
    return labelled(rows, list(cells), list(across))


def _list(data: str, values: int) -> list[list[str]]:
    """Only the model says how many subscripts there are, so the layout has to tell."""
    _, *slices = _SLICE.split(data)
    if slices:
        parts = zip(slices[::2], slices[1::2], strict=True)
        return [[*_words(tail), *row] for tail, part in parts for row in _cut(part, values + 1)]
    words = _words(data)
    if len(words) <= values or re.search(r"[*/{]", re.sub(r"'.*?'|\".*?\"", "", data[:200])):
        return []  # one value, or a formula of the model
    first = len(_words(data.strip().partition("\n")[0]))
    widths = [width for width in (values + 1, values + 2) if first % width == 0]
    for width in widths if len(widths) > 1 else []:
        keys = set(zip(*(words[i::width] for i in range(width - values)), strict=False))
        joined = width == values + 1 or set(words[::width]) & set(words[1::width])
        if len(keys) * width == len(words) and joined:
            return _cut(data, width)
    return _cut(data, widths[-1] if widths else values + 2)


def _edges(rows: list[list[str]], fields: list[str], default: str | None) -> Any:
    if default is None or len(fields) > 1:
        names = fields if len(fields) > 1 else ["cost"]
        return [
            {"from": a, "to": b} | {n: _value(v, default) for n, v in zip(names, rest, strict=True)}
            for a, b, *rest in rows
        ]
    points = list(dict.fromkeys(end for row in rows for end in row[:2]))
    check_size(len(points))
    costs = {a: dict.fromkeys(points, _value(default, None)) | {a: 0.0} for a in points}
    for a, b, value in rows:
        costs[a][b] = _value(value, default)
    return costs


def _cut(data: str, width: int) -> list[list[str]]:
    words = _words(data)
    lines = [found for line in data.split("\n") if (found := _words(line))]
    odd = [line for line in lines if len(line) % width]
    # Rows may wrap, but where most keep to a line, one that does not has lost or gained a value.
    if len(words) % width or 0 < len(odd) * 2 < len(lines):
        raise InputError(f"the row {' '.join(odd[0])[:40]!r} should have {width} entries")
    return [words[start : start + width] for start in range(0, len(words), width)]


def _words(text: str) -> list[str]:
    return [word.strip("\"'") for word in _WORD.findall(text)]


def _value(word: str, default: str | None) -> float | str:
    word = (default or "") if word == "." else word
    number = NUMBER.fullmatch(word)
    return float(word) if number and number[1] == word else word
