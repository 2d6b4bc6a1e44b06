"""The rows under a table's header, and the checks of them that all kinds of table share."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping
from typing import NamedTuple

import numpy as np

from helly.facts.edges import Indices
from helly.facts.headers import column_key, is_qualifier
from helly.formats.tables.bad_rows import BadRows
from helly.formats.tables.grid import Grid
from helly.formats.tables.table import Table
from helly.runtime.wording import counted, some

_FACT_ROLES = ("document", "context", "source", "relation", "target")  # whose cells must be filled
_TOTALS = ("total", "totals", "grandtotal", "sum", "count", "gesamt", "summe", "totale")
_FOOTER = (
    r"(?i)(?:total|sum|count|sources?|notes?|key|legend)\s*:|total\b|\(?\d+ (?:rows?|records?)\b"
    r"|(?:exported|generated|printed|created|compiled|updated) (?:on|by|at|from|with|\d)"
    r"|page \d+ of"
)


class Layout(NamedTuple):
    columns: dict[str, int]  # by role; a table of bare pairs has no relation
    start: int  # the first row of facts
    header: list[str] | None = None


def read_body(
    table: Table, layout: Layout, faults: BadRows, silent: Container[str] = ()
) -> tuple[Grid, dict[str, Indices]]:
    """The rows of facts, and their cells by role. Rows and columns around them are noted.

    Bad rows are added to ``faults`` and left out. ``silent`` names the columns that need no note.
    """
    grid, header = table.grid, layout.header
    if above := layout.start - (header is not None):
        first = some([_wording(grid, 0)])
        table.note(f"passed over {counted(above, 'row')} above the facts: {first}", table.line(0))
    body = _without_footer(table, grid.after(layout.start), layout)
    last_line = int(body.lines[-1]) if len(body) else 0
    if header is None:
        advice = "add a header that names the columns source, relation and target"
        body = _fitting(body, max(layout.columns.values()) + 1, advice, faults)
    else:
        if len(body) and all(map(_is_markdown_rule, body.row(0))):
            body = body.after(1)
        if not len(body):
            table.note("the table has a header but no facts", None)
        repeats = np.ones(len(body), bool)  # files joined end to end repeat their header
        for at in layout.columns.values():
            repeats &= body.column(at) == grid.column(at)[layout.start - 1]
        body = _fitting(body.keep(~repeats), len(header), "name every column", faults)
    _account_for_columns(table, layout, body, silent)
    columns = {role: body.column(at) for role, at in layout.columns.items()}
    if (whole := _whole_rows(body, columns, last_line, faults)) is not None:
        body, columns = body.keep(whole), {role: cells[whole] for role, cells in columns.items()}
    return body, columns


def _account_for_columns(table: Table, layout: Layout, body: Grid, silent: Container[str]) -> None:
    account = table.ledger.account("column", silent, table.file)
    used = set(layout.columns.values())
    for at in body.filled_columns() if body.width > len(used) else ():
        if at not in used:
            name = column_name(layout.header, at)
            reason = "it may change what a row says, but each row was taken to hold as it stands"
            account.count(name, 1, reason=reason if is_qualifier(name) else "")


def column_name(header: list[str] | None, at: int) -> str:
    return (header and header[at]) or f"column {at + 1}"


def require_cells(body: Grid, columns: Mapping[str, Indices]) -> None:
    """Raise for the rows that lack a part of their fact."""
    _whole_rows(body, columns, int(body.lines.max(initial=0)), faults := BadRows())
    faults.raise_any()


def _fitting(body: Grid, width: int, advice: str, faults: BadRows) -> Grid:
    """The rows that are not too wide. The others are faults."""
    if body.width <= width:
        return body
    remedy = f"put quotes around a cell that holds the separator, or {advice}"
    is_wide = body.widths > width
    faults.add_rows(
        body, is_wide, lambda row: f"the row has {body.widths[row]} cells, not {width}; {remedy}"
    )
    return body.keep(~is_wide)


def _whole_rows(
    body: Grid, columns: Mapping[str, Indices], last_line: int, faults: BadRows
) -> np.ndarray | None:
    """Which rows have all parts of their fact, or None if all do. The others are faults."""
    gaps = [role for role in _FACT_ROLES if role in columns and not columns[role].all()]
    if not gaps:
        return None

    def cause(row: int) -> str:
        role = next(role for role in gaps if not columns[role][row])
        hint = "; write * for anything" if role == "relation" and body.widths[row] > 2 else ""
        if body.lines[row] == last_line:
            hint = "; remove it if it is not a fact, or else the file may be cut off"
        return f"the row {some(filter(None, body.row(row)))} has no {role}{hint}"

    whole = np.all([columns[role] for role in gaps], axis=0)
    faults.add_rows(body, ~whole, cause)
    return np.asarray(whole)


def _without_footer(table: Table, body: Grid, layout: Layout) -> Grid:
    """The rows above any totals, or lines on where the table came from, at its end."""
    end = len(body)
    while end > max(1, len(body) - 5) and _is_footer(body, end - 1, layout):
        end -= 1
    if end == len(body):
        return body
    rows, first = counted(len(body) - end, "row"), some([_wording(body, end)])
    table.note(f"passed over {rows} below the facts: {first}", int(body.lines[end]))
    return body.keep(np.arange(len(body)) < end)


def _is_footer(body: Grid, row: int, layout: Layout) -> bool:
    cells = body.row(row)
    filled = [cell for cell in cells if cell]
    if not filled:
        return False
    if column_key(filled[0]) in _TOTALS:
        is_figures = bool(re.fullmatch(r"[\d.,% ]*(?:rows|facts)?", " ".join(filled[1:])))
        return is_figures and int((body.cells == body.texts.index(filled[0])).sum()) == 1
    needed = [at for role, at in layout.columns.items() if role in _FACT_ROLES]
    is_short = len(filled) == 1 or not all(at < len(cells) and cells[at] for at in needed)
    return is_short and " " in (text := " ".join(filled)) and bool(re.match(_FOOTER, text))


def _wording(grid: Grid, row: int) -> str:
    return " ".join(filter(None, grid.row(row)))


def _is_markdown_rule(cell: str) -> bool:
    return not cell or set(cell.removeprefix(":").removesuffix(":")) == {"-"}
