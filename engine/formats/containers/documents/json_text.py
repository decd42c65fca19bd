"""From JSON, or JSON Lines, to a document."""

import json
import math
import re
from contextlib import suppress
from typing import Any

from engine.errors import InputError
from engine.formats.containers.code.literals import parse_literal
from engine.formats.containers.documents.fields import check_values, unique_keys

_MEANT_AS_JSON = re.compile(r'[\s\[]*\{\s*"')
_CONSTANTS = {"NaN": None, "Infinity": math.inf, "-Infinity": -math.inf}
_DECODER = json.JSONDecoder(
    parse_int=float, parse_constant=_CONSTANTS.get, object_pairs_hook=unique_keys
)


def parse_json(text: str) -> Any:
    """None if the text is not meant as JSON, such as a matrix printed by numpy."""
    if not text.lstrip()[:1] or text.lstrip()[0] not in "[{":
        return None
    check_values(text.count(","))
    try:
        return _DECODER.decode(text)
    except RecursionError:
        raise InputError("The JSON is nested too deeply.") from None
    except json.JSONDecodeError as error:
        if not _MEANT_AS_JSON.match(text):
            return None
        fault = error
    if fault.msg == "Extra data":
        try:
            return _json_lines(text)
        except json.JSONDecodeError as error:
            fault = error
    with suppress(InputError):  # Trailing commas, comments and Python's None leave no doubt.
        return parse_literal(text)
    raise InputError(
        f"Line {fault.lineno}, column {fault.colno}: the JSON is broken ({fault.msg})."
    )


def _json_lines(text: str) -> list[Any]:
    values, at, content = [], 0, re.compile(r"[^\s,]")
    while start := content.search(text, at):
        try:
            value, at = _DECODER.raw_decode(text, start.start())
        except RecursionError:
            raise InputError("The JSON is nested too deeply.") from None
        values.append(value)
    return values
