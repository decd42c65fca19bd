"""From code in any of the languages to its sheets."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

from engine.errors import InputError
from engine.formats.containers.code.ampl import read_ampl
from engine.formats.containers.code.latex import latex_sheets
from engine.formats.containers.code.program import Program, read_program
from engine.formats.containers.code.r_output import is_r_output, r_output_sheet
from engine.formats.containers.documents.sheets import as_sheets, find_tables
from engine.formats.sheet import Sheets

_GRAPH = re.compile(r"^[^#\n=]*=[^#\n]{0,200}?\b(?:Multi)?(Di)?Graph\b", re.M)  # of networkx


def code_sheets(text: str) -> Sheets:
    """A sheet for each variable that holds a table. Empty if the text is not code.

    >>> code_sheets("km = [0 7; 7 0];")["km"]().rows
    [[0.0, 7.0], [7.0, 0.0]]
    >>> code_sheets("Costs = [km]\\n0,7\\n7,0")
    {}
    """
    if sheets := latex_sheets(text):
        return sheets
    if is_r_output(text):
        return {"top": partial(r_output_sheet, text)}
    if parameters := read_ampl(text):
        return _sheets(Program(parameters))
    program = read_program(text) if any(bracket in text for bracket in "[{(") else None
    if program is None:
        return {}
    kinds = set(_GRAPH.findall(text)) if "DiGraph" in text else set()
    if len(kinds) > 1:
        program.doubts.append(("", "It has both a Graph and a DiGraph. Edges are read as one-way."))
    return _sheets(program, is_directed="Di" in kinds)


def _sheets(program: Program, *, is_directed: bool = False) -> Sheets:
    variables: dict[str, Any] = program.variables
    found = find_tables(variables["top"] if list(variables) == ["top"] else variables)
    if not found:
        names = ", ".join(list(variables)[:8])
        raise InputError(f"The code holds no matrix, list of points or list of edges in {names}.")
    for table in found:
        for name, doubt in program.doubts:
            if not (name and table.path) or table.path.partition(".")[0] == name:
                table.sheet.report.doubt(doubt)
    if is_directed:
        found = [replace(table, sheet=replace(table.sheet, is_directed=True)) for table in found]
    return as_sheets([replace(table, path=table.path.removesuffix(".data")) for table in found])
