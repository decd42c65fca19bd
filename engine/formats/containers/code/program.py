"""Picks the variables out of a program, and tells a program from a table with odd titles."""

import re
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from engine.errors import InputError
from engine.formats.containers.code import tokens
from engine.formats.containers.code.calls import labelled
from engine.formats.containers.code.literals import Parser
from engine.formats.containers.documents.fields import is_row, is_scalar

_PROMPT = re.compile(r"(?:>{1,3}|julia>|\.\.\.|\+|In \[\d+\]:|Out\[\d+\]:|return\b)[ \t]*")
_ASSIGNMENT = re.compile(
    r"#define[ \t]+(?P<macro>\w+)[ \t]+"
    r"|(?P<target>[^\W\d](?:[^=\n;#%]){0,160}?)[ \t]*(?:<-|:=|(?P<update>[-+*/])?(?<![=!<>])=(?!=))"
    r"|(?P<declared>[\w:<>, \t]{1,160}[>\]][ \t]+\w+)[ \t]*(?=\{)"
    r"""|["']?(?P<key>[^\W\d][\w ]{0,60})["']?[ \t]*:(?=\s*[\[{(])"""
)
_DATA = r"""[-+.]?\d|["']|(?i:inf|none|nan|np\.|float|math\.)"""
_OPENS_DATA = re.compile(
    rf"(?:[\w.]+(?=\())?(?:[\[{{(|]\s*(?:(?:#|//).*\s*)?)+(?:{_DATA}|\w+[:(,])"
)
_SURELY_CODE = re.compile(r"[\w.]+\(\s*[\[c]|[\[{(]\s*[\[{(|]")
_END = re.compile(r"[ \t]*(?:[;,]?[ \t]*(?:\n|$|#|//|/\*|%)|[;,][ \t]*[\[{(]|; *[^\W\d])")
_STARTS_AS_NUMBER = re.compile(r'"?[-+$€£]?\.?\d')
_REST = re.compile(r"[^\n]*")
_NAMING = re.compile(r"(row|col|dim)names\((\w+)\)")
_BRACKET = re.compile(r"[\[\]{}()]")
_MOST_LINES, _MOST_ROWS = 5000, 50  # that are passed over, before the text is taken for a table


@dataclass
class Program:
    variables: dict[str, Any] = field(default_factory=dict)
    doubts: list[tuple[str, str]] = field(default_factory=list)  # each with its variable


def read_program(text: str) -> Program | None:
    """None unless more of the text's numbers are in literals than in rows outside them."""
    reader = _Reader(text)
    while reader.advance():
        reader.statement()
    return reader.finish()


class _Reader:
    def __init__(self, text: str) -> None:
        self._code, self._program = Parser(text), Program()
        self._unnamed: list[Any] = []
        self._faults: list[tuple[int, InputError]] = []  # each with the numbers that it spoils
        self._rows: list[int] = []  # where the lines start that look like a table's
        self._inside = self._outside = self._passed = 0

    def advance(self) -> bool:
        code = self._code
        code.take(tokens.BLANK)
        while code.take(tokens.DOCSTRING) or code.take(_PROMPT):
            code.take(tokens.BLANK)
        is_table = len(self._rows) > _MOST_ROWS and self._outside > self._inside
        return (
            bool(code.peek()) and not is_table and (self._passed < _MOST_LINES or self._inside > 0)
        )

    def statement(self) -> None:
        code = self._code
        start, before = code.at, code.numbers
        assignment = (
            None if code.sees(_OPENS_DATA) and code.peek() in "[{(" else code.take(_ASSIGNMENT)
        )
        target = next(filter(None, assignment.groups()), "").strip() if assignment else ""
        if assignment:
            code.take(tokens.BLANK)
        elif not (code.sees(_OPENS_DATA) or (start == 0 and code.sees(_SURELY_CODE))):
            return self._pass_over(start)
        opening, code.unevaluated = code.at, []
        try:
            value = code.value()
            while target and code.take(re.compile(r"[ \t]*<-\s*")):  # R chains its assignments.
                target, opening = f"{target} {code.text[opening : code.at]}", code.at
                value = code.value()
        except InputError as error:
            return self._give_up(start, opening, error, bool(assignment))
        if not code.sees(_END) or (not target and is_scalar(value)):
            return self._pass_over(start)
        code.take(re.compile(r"[ \t]*[;,]?"))
        if not is_scalar(value):
            self._inside += code.numbers - before
        if not target:
            self._unnamed.append(value)
            name = ""
        else:
            name = self._assign(target, value, start, bool(assignment and assignment["update"]))
        for what in code.unevaluated[:1]:
            self._doubt(name, start, f"{what[:40]!r} is not applied")
        return None

    def finish(self) -> Program | None:
        spoiled, fault = max(self._faults, key=lambda fault: fault[0], default=(0, None))
        if fault and spoiled > max(self._outside, 3) and spoiled * 2 > self._inside:
            raise fault
        if self._inside <= self._outside:
            return None
        program = self._program
        if fault and spoiled > 3:
            program.doubts.append(("", f"A literal is left out. {fault}"))
        if len(self._rows) > 1:
            line = self._code.line(self._rows[0])
            program.doubts.append(("", f"Only code is read, and not the numbers on line {line}."))
        # Rows that were printed one by one make one table.
        if len(self._unnamed) > 1 and (
            all(map(is_row, self._unnamed)) or all(isinstance(v, dict) for v in self._unnamed)
        ):
            self._unnamed = [self._unnamed]
        for number, value in enumerate(self._unnamed, 1):
            program.variables[f"table {number}" if number > 1 else "top"] = value
        return program

    def _assign(self, target: str, value: Any, start: int, is_update: bool) -> str:
        variables, known = self._program.variables, self._code.known
        if namings := _NAMING.findall(target):
            for side, name in namings:
                both = value if side == "dim" and isinstance(value, list) else [None]
                down, across = {"row": (value, None), "col": (None, value)}.get(
                    side, (both[0], both[-1])
                )
                if name in variables:
                    variables[name] = known[name] = labelled(variables[name], down, across)
            return ""
        name = _variable(target)
        is_part = bool(re.match(rf"{re.escape(name)}\s*[\[(]", target))
        if name in variables and (is_update or is_part or is_scalar(value)):
            # The diagonal is ignored in any case.
            if not re.search(r"[\[(](\w+)(\]\[|, ?)\1[\])]$", target):
                self._doubt(name, start, f"the change to {name} is not applied")
        elif is_scalar(value):
            if not (is_part or is_update):
                known[name] = value
        else:
            known[name] = value
            # A copy under another name is not a second table.
            recent = list(islice(reversed(variables), _MOST_ROWS))
            for other in [key for key in recent if _is_copy(variables[key], value)]:
                del variables[other]
                self._program.doubts += [(name, d) for n, d in self._program.doubts if n == other]
            if variables.get(name):
                name = f"{name} on line {self._code.line(start)}"
            variables[name] = value
        return name

    def _doubt(self, name: str, at: int, what: str) -> None:
        if len(self._program.doubts) < 10:
            line = self._code.line(at)
            self._program.doubts.append((name, f"Line {line}: {what}, since code is never run."))

    def _pass_over(self, start: int) -> None:
        code = self._code
        code.at = start
        code.take(_REST)
        cells = re.split(r"[\s,;|]+", code.text[start : min(code.at, start + 5000)].strip(" ,;"))
        numbers = sum(bool(_STARTS_AS_NUMBER.match(cell)) for cell in cells)
        # A loop's header has its numbers too, but no row ends as it does.
        is_code = cells[-1].endswith(("{", ")", ":")) or cells[0].startswith(("for", "if", "while"))
        if numbers + (len(cells) > 2) > 1 and not (is_code and "(" in "".join(cells[:3])):
            self._rows.append(start)
            self._outside += numbers
        self._passed += 1

    def _give_up(self, start: int, opening: int, error: InputError, assigned: bool) -> None:
        """Keep the error if the brackets hold data; those of a title or a loop do not."""
        code = self._code
        code.at = opening
        if not (
            code.sees(_SURELY_CODE) or (assigned and code.peek() in "[{" and code.sees(_OPENS_DATA))
        ):
            self._passed += 20  # Bounds the work on a table that is full of open brackets.
            return self._pass_over(start)
        depth, code.at = 0, len(code.text)
        for bracket in _BRACKET.finditer(code.text, opening):
            depth += 1 if bracket[0] in "[{(" else -1
            if depth <= 0:
                code.at = bracket.end()
                break
        span = code.text[opening : min(code.at, opening + 10**7)]
        if not re.search(r"\bfor\b.*\bin\b", span[:300]):
            self._faults.append((sum(1 for _ in tokens.NUMERAL.finditer(span)), error))
        return None


def _variable(target: str) -> str:
    """
    >>> [_variable(t) for t in ('data["km"]', "int km[5][5]", "km: list[int]")]
    ['km', 'km', 'km']
    """
    if key := re.search(r"""\[["']([^"']+)["']\]$""", target):
        return key[1]
    if re.match(r"\w+\s*:(?!:)", target) and not re.match(r"(int|float|enum)\b", target):
        target = target.partition(":")[0]
    bare = re.sub(r"(\s*\[.*\]|\(.*\))$", "", re.sub(r"\[[^\[\]]*\]", "", target)).strip()
    if re.fullmatch(r"[^\W\d]\w* \d+", bare):  # a point, such as Stop 1
        return bare
    return str((re.findall(r"\w+", bare) or [target])[-1])


def _is_copy(old: Any, new: Any) -> bool:
    return not is_row(old) and old in (new, new.get("data") if isinstance(new, dict) else new)
