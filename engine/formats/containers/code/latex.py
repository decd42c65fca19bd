"""LaTeX's tables and matrices."""

import re
import unicodedata
from functools import partial

from engine.errors import InputError
from engine.formats.sheet import Sheet, Sheets, check_cells

_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*+\}"
_OPTION = r"(?:\[[^\]\n]*\])?"
_KINDS = r"tabular[x*y]?|longtable|(?:block)?array|[pbBvV]?(?:small|Nice)?[mM]atrix\*?"
_TABLE = re.compile(
    rf"\\begin\{{(?P<kind>{_KINDS})\}}(?P<body>(?:(?!\\begin\{{(?:{_KINDS})\}}).)*?)\\end\{{(?P=kind)\}}"
    rf"|\\k?bordermatrix\s*(?P<bordered>{_BRACED})",
    re.S,
)
_ROW_END = re.compile(r"\\\\\*?(?:\[[-\d.]+\s*[a-z]+\])?|\\cr\b|\\tabularnewline\b")
_DECORATION = re.compile(
    rf"\\(?:hline|hdashline|(?:top|mid|bottom)rule|addlinespace|end(?:first)?head|end(?:last)?foot)"
    rf"\b{_OPTION}|\\begin\{{block\}}{_BRACED}|\\end\{{block\}}|\\multirow{_BRACED}{_BRACED}"
    rf"|\\(?:diagbox|backslashbox|slashbox){_OPTION}{_BRACED}{_BRACED}"
    r"|\\(?:cline|cmidrule|hhline|(?:row|cell|text)?color|[hv]?phantom|[hv]space|label|caption"
    rf"|footnote|rotatebox|noalign){_OPTION}(?:\([lr]+\))?{_BRACED}"
)
_SPAN = re.compile(rf"\\multicolumn\{{(\d{{1,3}})\}}{_BRACED}")
_STYLE = re.compile(
    r"\\(?:(?:text|math)[a-z]*|bf|it|rm|em|bfseries|itshape|emph|underline|boldsymbol|bm|mbox|num"
    r"|makecell|thead|small|footnotesize|scriptsize|centering|quad)(?![a-zA-Z])|(?<!\\)[${}]|\\[()!]"
)
_ACCENTS = dict(
    zip("`'^~\"c.vuH", "\u0300\u0301\u0302\u0303\u0308\u0327\u0307\u030c\u0306\u030b", strict=True)
)
_ACCENTED = re.compile(r"""\\([`'^~".]|[cvuH](?=[{ ]))\s*\{?([A-Za-z])\}?""")
_SYMBOLS = {
    r"\\infty(?![a-z])": "∞",
    r"\\text(?:em|en)dash|^---$": "-",
    r"\^\{?\\circ\}?|\\textdegree": "°",
    r"(?<=\d)\\,(?=\d{3})": "",
    r"~|\\[ ,;:]": " ",
}


def latex_sheets(text: str) -> Sheets:
    """Empty if the text holds no table of LaTeX's."""
    if "\\" not in text or "&" not in text:
        return {}
    text = re.sub(r"(?<!\\)%.*", "", text)
    # A table of one column only breaks the lines of a cell in another.
    text = _TABLE.sub(lambda m: m[0] if "&" in m[0] else _ROW_END.sub(" ", _body(m)[0]), text)
    bodies = [_body(table) for table in _TABLE.finditer(text)]
    if not bodies and (opened := re.search(rf"\\begin\{{({_KINDS})\}}", text)):
        line = text.count("\n", 0, opened.start()) + 1
        raise InputError(f"Line {line}: {opened[0]} has no \\end.")
    if not bodies and len(re.findall(r"&[^\n&]*\\\\", text[:100_000])) > 1:
        bodies = [(text, 0)]  # the rows alone
    return {
        f"table {number}": partial(_sheet, body, text.count("\n", 0, start) + 1)
        for number, (body, start) in enumerate(bodies, 1)
    }


def _body(table: re.Match[str]) -> tuple[str, int]:
    """The rows without the environment's arguments, and where they start."""
    if table["bordered"]:
        return table["bordered"][1:-1], table.start("bordered")
    kind = table["kind"]
    count = 0 if "atrix" in kind else 2 if kind.startswith("tabular") and kind != "tabular" else 1
    arguments = re.match(rf"{_OPTION}(?:\s*{_BRACED}){{{count}}}", table["body"])
    skipped = arguments.end() if arguments else 0
    return table["body"][skipped:], table.start("body") + skipped


def _sheet(body: str, line: int) -> Sheet:
    check_cells(1, body.count("&"))
    rows, lines = [], []
    for row in _ROW_END.split(_DECORATION.sub(lambda m: "\n" * m[0].count("\n"), body)):
        first = line + row[: len(row) - len(row.lstrip())].count("\n")
        line += row.count("\n")
        if dots := re.search(r"\\[cvdl]?dots", row):
            raise InputError(f"Line {first}: {dots[0]} stands for values that were left out.")
        if row.strip():
            rows.append([cell for part in re.split(r"(?<!\\)&", row) for cell in _cells(part)])
            lines.append(first)
    return Sheet(rows, lines)


def _cells(source: str) -> list[str]:
    """The text of a cell, and a blank for each further column that it spans."""
    if source.strip().isdecimal():
        return [source.strip()]
    span = _SPAN.search(source)
    text = _SPAN.sub("", source).strip()
    text = _ACCENTED.sub(lambda m: unicodedata.normalize("NFC", m[2] + _ACCENTS[m[1]]), text)
    for symbol, plain in _SYMBOLS.items():
        text = re.sub(symbol, plain, text)
    # A superscript keeps its mark, so that 12^{3} is not taken for 123.
    text = re.sub(r"\\([&%_#$])", r"\1", _STYLE.sub("", text.replace(r"\textsuperscript", "^")))
    return [" ".join(text.split()), *[""] * (int(span[1]) - 1 if span else 0)]
