"""The rows under a table's header, and the checks of them that all kinds of table share."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from helly.errors import InputError
from helly.facts.edges import Indices
from helly.formats.tables.grid import Grid
from helly.formats.tables.table import Table
from helly.runtime.wording import counted, some

_FACT_ROLES = ("document", "source", "relation", "target")  # whose cells must not be empty


class Layout(NamedTuple):
    columns: dict[str, int]  # by role; a table of bare pairs has no relation
    start: int  # the first row of facts
    header: list[str] | None = None


def read_body(table: Table, layout: Layout) -> tuple[Grid, dict[str, Indices]]:
    """The rows of facts, and their cells by role. Rows above and columns beside them are noted."""
    grid, header = table.grid, layout.header
    if above := layout.start - (header is not None):
        first = some([" ".join(filter(None, grid.row(0)))])
        table.note(f"passed over {counted(above, 'row')} above the facts: {first}", table.line(0))
    body = grid.after(layout.start)
    if header is None:
        advice = "add a header that names the columns source, relation and target"
        require_width(body, max(layout.columns.values()) + 1, advice)
    else:
        if len(body) and all(map(_is_markdown_rule, body.row(0))):
            body = body.after(1)
        if not len(body):
            table.note("the table has a header but no facts", None)
        require_width(body, len(header))
        repeats = np.ones(len(body), bool)  # files joined end to end repeat their header
        for at in layout.columns.values():
            repeats &= body.column(at) == grid.column(at)[layout.start - 1]
        body = body.keep(~repeats)
    used = set(layout.columns.values())
    filled = body.filled_columns() if body.width > len(used) else ()
    if unused := [at for at in filled if at not in used]:
        names = (column_name(header, at) for at in unused)
        table.note(f"passed over {counted(len(unused), 'column')}: {some(names, 6)}", None)
    columns = {role: body.column(at) for role, at in layout.columns.items()}
    require_cells(body, columns)
    return body, columns


def column_name(header: list[str] | None, at: int) -> str:
    return (header and header[at]) or f"column {at + 1}"


def require_width(body: Grid, width: int, advice: str = "name every column") -> None:
    if body.width > width:
        row = int(np.argmax(body.widths > width))
        raise InputError(
            f"the row has {body.widths[row]} cells, not {width}; put quotes around a cell that "
            f"holds the separator, or {advice}",
            line=int(body.lines[row]),
        )


def require_cells(body: Grid, columns: Mapping[str, Indices]) -> None:
    """Raise at the first row that lacks a part of its fact."""
    gaps = {
        role: int(np.argmin(columns[role]))
        for role in _FACT_ROLES
        if role in columns and not columns[role].all()
    }
    if gaps:
        role = min(gaps, key=gaps.__getitem__)
        row = gaps[role]
        hint = "; write * for anything" if role == "relation" and body.widths[row] > 2 else ""
        if row == len(body) - 1:
            hint = "; remove it if it is not a fact, or else the file may be cut off"
        raise InputError(
            f"the row {some(filter(None, body.row(row)))} has no {role}{hint}",
            line=int(body.lines[row]),
        )


def _is_markdown_rule(cell: str) -> bool:
    return not cell or set(cell.removeprefix(":").removesuffix(":")) == {"-"}
