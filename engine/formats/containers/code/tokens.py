"""The tokens that Python, C, Java, MATLAB, Julia, R and MiniZinc have in common."""

import re

from engine.errors import InputError

_PLAIN = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_OPERATOR = r"[ \t]*(?:\.?[*^]|/(?![/*])|[-+][ \t])"
_BOUNDARY = r"(?=[\s,;|)\]}:=#%]|//|/\*|$)"
_COMMENT = r"(?:#(?!define)|//|%)[^\n]*|/\*(?s:.*?)(?:\*/|\Z)"

GAP = re.compile(rf"(?:[ \t\xa0]+|{_COMMENT}|\\\n)*+")
CONTINUATION = re.compile(r"[ \t]*\.\.\.[ \t]*\n")  # MATLAB carries a row on with three dots.
BLANK = re.compile(rf"(?:\s+|{_COMMENT})*+")
DOCSTRING = re.compile(r"""[rf]?("{3}|'{3}).*?\1""", re.S)
BOUNDARY = re.compile(_BOUNDARY)
OPERATOR = re.compile(_OPERATOR)
NUMBER = re.compile(r"([-+]?(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?:[uUlL]{1,3}|[fFdD])?")
# Nearly all of a large matrix, taken many numbers at a time.
_SURE = rf"(?>{_PLAIN}[fL]?|[iI]nf|INF)(?=[\s,;|)\]}}])(?!{_OPERATOR}|[ \t]*[:=])"
RUN = re.compile(rf"{_SURE}(?:(?:,[ \t]*{_SURE}){{1,2000}}|(?:[ \t]+{_SURE}){{1,2000}})")
SUFFIX = re.compile(r"[fL](?<=[\d.].)")
STRING = re.compile(r""""((?:[^"\\\n]|\\.)*+)"|'((?:[^'\\\n]|\\.|'')*+)'""")
NAME = re.compile(r"(?:new\s+)?([^\W\d]\w*(?:(?:\.|::|\$)[^\W\d]\w*|<[\w\s,:<>]{0,80}>)*)")
TYPE = re.compile(
    r"new\s*[\w.<>]*\s*(?:\[[\w,]*\])+\s*(?=\{)|(?:\[\d*\])+\w+(?=\{)|(?:vec!|Int\d*|Float\d+)(?=\[)"
)
PAIRING = re.compile(r"[ \t]*(?:=>|[:=])")
KEY = re.compile(r"([^\W\d]\w*)[ \t]*(?:=|:(?!:))")
ELISION = re.compile(r"\.\.\.|[…⋮⋱]")
WORD = re.compile(r"[^\s,;|()\[\]{}:=]+")
NUMERAL = re.compile(rf"(?<![\w.]){_PLAIN}")
INFINITE = re.compile(
    r"(\w+(\.|::))*(inf|infty|infinity|positive_?infinity|max_?value|maxsize|maxint|huge_val"
    r"|u?(int|long|llong|dbl|flt)\d*_max|(real|int)max|typemax|numeric_limits<.*>::(max|infinity))",
    re.I,
)
NULL = re.compile(r"(\w+\.)?(none|null|nil|nan|na|na_real_|nothing|missing)", re.I)


class Scanner:
    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0

    def peek(self) -> str:
        return self.text[self.at : self.at + 1]

    def sees(self, token: re.Pattern[str]) -> bool:
        return bool(token.match(self.text, self.at))

    def take(self, token: re.Pattern[str]) -> re.Match[str] | None:
        if match := token.match(self.text, self.at):
            self.at = match.end()
        return match

    def line(self, at: int | None = None) -> int:
        return self.text.count("\n", 0, self.at if at is None else at) + 1

    def fault(self, what: str, at: int | None = None) -> InputError:
        at = self.at if at is None else at
        column = at - self.text.rfind("\n", 0, at)
        return InputError(f"Line {self.line(at)}, column {column}: {what}.")
