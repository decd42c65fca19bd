"""From a literal to lists, dicts, numbers and text. An expression is kept as its own text."""

import json
import math
import re
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from engine.errors import InputError
from engine.formats.containers.code import calls, tokens
from engine.formats.containers.documents.fields import (
    as_label,
    check_values,
    is_flat,
    is_list_of,
    is_scalar,
    unique_keys,
)

_CLOSERS = {"[": "]", "{": "}", "(": ")"}
_DEEPEST = 40
_METHOD = re.compile(r"\.([A-Za-z_]\w*)|\.?'")
_NEGATION = re.compile(r"-[ \t]*(?=(?:[^\W\d][\w.]*)?[\[(])")
_SLICE = re.compile(r"(?<=\))\[[^\n]{0,80}\]|\[[-\w, ]*:[-\w:, ]*\]")
_CONSTANTS = {
    "True": True,
    "TRUE": True,
    "true": True,
    "False": False,
    "FALSE": False,
    "false": False,
}


@dataclass
class _Group:
    """What stands between two brackets: values row by row, and those that have a key."""

    rows: list[list[Any]] = field(default_factory=lambda: [[]])
    pairs: list[tuple[Any, Any]] = field(default_factory=list)
    ruled: bool = False  # by a semicolon or a bar
    wrapped: bool = False  # after a comma
    has_commas: bool = False
    unjoined: int | None = None  # where two values first follow each other without a comma

    @property
    def values(self) -> list[Any]:
        return list(chain.from_iterable(self.rows))


class Parser(tokens.Scanner):
    """`known` holds the variables so far. `unevaluated` gathers what was done to a table."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.known: dict[str, Any] = {}
        self.unevaluated: list[str] = []
        self.numbers = 0

    def value(self, depth: int = 0) -> Any:
        start = self.at
        if not depth and self.take(_NEGATION):
            return self._expression(start, "-", depth)
        value = self._atom(depth)
        while not is_scalar(value) and (method := self.take(_METHOD)):
            arguments = self._arguments(depth) if self.peek() == "(" else ([], {})
            value = self._call(f".{method[1] or 'T'}", [value, *arguments[0]], arguments[1], start)
        end = self.at
        is_sliced = not (depth or is_scalar(value)) and self.take(_SLICE)
        if not (is_scalar(value) or is_sliced or self.sees(tokens.OPERATOR)):
            return value
        return self._expression(start, value, depth, end)

    def _expression(self, start: int, value: Any, depth: int, end: int = 0) -> Any:
        """What follows `value`, which stops at `end`. A table that is spelled out in it is kept."""
        before = ""
        while self.take(tokens.OPERATOR) or not self.sees(tokens.BOUNDARY):
            self.take(tokens.GAP)
            if not self.sees(tokens.BOUNDARY):
                at, numbers, operand = self.at, self.numbers, self._atom(depth)
                is_table = self.numbers > numbers + 3 and is_list_of(list, operand)
                if is_table and is_scalar(value) and not depth:
                    value, before, end = operand, f"{self.text[start:at]}…", self.at
        if not before and self.at == end:
            return value
        if is_scalar(value) or depth:
            return self.text[start : self.at]
        self.unevaluated.append(before + self.text[end : self.at].strip())
        return value

    def _atom(self, depth: int) -> Any:
        start = self.at
        self.take(tokens.TYPE)
        if self.peek() in _CLOSERS:
            return self._collection(depth)
        if self.sees(tokens.ELISION):
            raise self.fault('"..." stands for values that were left out. Print the whole array')
        if number := self.take(tokens.NUMBER):
            self.numbers += 1
            return float(number[1])
        if string := self.take(tokens.STRING):
            return _unescaped(string[1] or (string[2] or "").replace("''", "'"))
        if name := self.take(tokens.NAME):
            return self._named(name[1], start, depth)
        if word := self.take(tokens.WORD):
            return word[0]
        raise self.fault(f"a value is missing before {self.peek() or 'the end'!r}")

    def _named(self, name: str, start: int, depth: int) -> Any:
        if self.peek() in ("(", "{"):
            arguments, options = self._arguments(depth)
            if tokens.INFINITE.fullmatch(name):
                return math.inf
            return self._call(name, arguments, options, start)
        if self.peek() == "[":
            self._group(depth)
            return self.text[start : self.at]
        if tokens.INFINITE.fullmatch(name):
            return math.inf
        if name in self.known:
            return self.known[name]
        return None if tokens.NULL.fullmatch(name) else _CONSTANTS.get(name, name)

    def _call(self, name: str, arguments: list[Any], options: dict[str, Any], start: int) -> Any:
        if cast := calls.truncation(name, arguments, options):
            self.unevaluated.append(cast)
        try:
            return calls.call(name, arguments, options, self.known)
        except InputError as error:
            raise self.fault(str(error), start) from None
        except calls.UnknownCallError:
            # A table that was spelled out here is still worth offering; one named has been.
            first = arguments[0] if arguments else None
            if is_scalar(first) or any(first is value for value in self.known.values()):
                return self.text[start : self.at]
            self.unevaluated.append(f"{name}(…)")
            return first

    def _arguments(self, depth: int) -> tuple[list[Any], dict[str, Any]]:
        group = self._group(depth)
        return group.values, {as_label(key): value for key, value in group.pairs}

    def _collection(self, depth: int) -> Any:
        start, group = self.at, self._group(depth)
        if group.has_commas and group.unjoined is not None:
            raise self.fault("a comma is missing", group.unjoined)
        values, rows = group.values, [row for row in group.rows if row]
        if group.pairs and values:
            raise self.fault("only some of the values in this bracket have a key", start)
        if group.pairs:
            return _mapping(group.pairs)
        if self.text[start] == "(" and len(values) == 1 and not group.has_commas:
            return values[0]
        # A line's end starts a row in MATLAB, but in an inner bracket numpy is wrapping one.
        by_lines = self.text[start] == "[" and not (self._inner(start) or group.wrapped)
        if (group.ruled or by_lines) and 1 < len(rows) < len(values) and is_flat(values):
            return rows
        return values

    def _inner(self, start: int) -> bool:
        return self.text[max(start - 400, 0) : start].rstrip().endswith(("[", "]", "],"))

    def _group(self, depth: int) -> _Group:
        if depth > _DEEPEST:
            raise self.fault("the brackets are nested too deeply")
        start, closer, group = self.at, _CLOSERS[self.peek()], _Group()
        self.at += 1
        last = "open"
        while True:
            if last in ("value", ",") and self.take(tokens.CONTINUATION):
                continue
            self.take(tokens.GAP)
            mark = self.peek()
            if mark == closer:
                self.at += 1
                return group
            if mark in ("", "]", "}", ")"):
                raise self.fault(f"this {self.text[start]!r} is never closed", start)
            if mark in ",;|\n":
                last = self._separate(group, mark, last)
            else:
                if last == "value" and group.unjoined is None:
                    group.unjoined = self.at
                last = self._item(group, depth + 1)

    def _separate(self, group: _Group, mark: str, last: str) -> str:
        if mark == "," and last in (",", "open"):
            raise self.fault("a value is missing before ','")
        self.at += 1
        if mark == ",":
            group.has_commas = True
        elif mark == "\n" and last == ",":
            group.wrapped = True
        else:
            group.ruled |= mark != "\n"
            # MiniZinc's rows end only at a bar.
            if mark != "\n" or not (group.ruled and group.wrapped):
                group.rows.append([])
        return mark

    def _item(self, group: _Group, depth: int) -> str:
        start = self.at
        if run := self.take(tokens.RUN):
            words = tokens.SUFFIX.sub("", run[0]).replace(",", " ").split()
            group.rows[-1] += map(float, words)
            group.has_commas |= "," in run[0]
            if "," not in run[0] and group.unjoined is None:
                group.unjoined = start + len(words[0]) + 1
            self.numbers += len(words)
            check_values(self.numbers)
            return "value"
        bare = tokens.KEY.match(self.text, start)
        self.at = bare.end(1) if bare else start
        value = bare[1] if bare else self.value(depth)
        if self.take(tokens.PAIRING):
            self.take(tokens.BLANK)
            group.pairs.append((value, self.value(depth)))
        else:
            group.rows[-1].append(value)
        return "value" if is_scalar(value) else "bracket"


def parse_literal(text: str) -> Any:
    """The one literal that is the whole text."""
    parser = Parser(text)
    parser.take(tokens.BLANK)
    value = parser.value()
    parser.take(re.compile(r"\s*;"))
    parser.take(tokens.BLANK)
    if parser.peek() or parser.unevaluated:
        raise parser.fault("there is more after the literal")
    return value


def _mapping(pairs: list[tuple[Any, Any]]) -> Any:
    if all(isinstance(key, list) and len(key) == 2 for key, _ in pairs):
        return [
            {"from": a, "to": b} | (value if isinstance(value, dict) else {"cost": value})
            for (a, b), value in pairs
        ]
    return unique_keys([(as_label(key), value) for key, value in pairs])


def _unescaped(text: str) -> str:
    try:
        return str(json.loads(f'"{text}"')) if "\\" in text else text
    except ValueError:
        return re.sub(r"\\(.)", r"\1", text)
