"""Tables of dated rows: a start and an end per row, or one time, which ``qualify`` relates."""

from __future__ import annotations

from functools import partial

import numpy as np

from helly.errors import InputError
from helly.facts import Note
from helly.facts.headers import column_key
from helly.facts.time_headers import may_name_a_time
from helly.formats.common.source import Source
from helly.formats.tables.body import column_name
from helly.formats.tables.grid import Grid, Rows
from helly.formats.tables.table import Sample, Table, is_workbook, open_tables
from helly.qualification.options import Options
from helly.qualification.records import NoObjectsError, Records
from helly.qualification.rows import TableRecords, show_style
from helly.qualification.times.columns import lacking_role, main_columns, may_hold_times
from helly.runtime.faults import Faults
from helly.runtime.wording import counted, some, term


def read_records(source: Source, options: Options) -> list[Records]:
    """The rows of each table whose header names the time columns."""
    tables = open_tables(
        source, partial(_find_header, options=options), _fit, wanted=options.layers
    )
    if options.layers and is_workbook(source):
        names = [table.name for table in tables]
        tables = [table for table in tables if table.name in options.layers]
        if not tables:
            raise InputError(f"no sheet is named {options.layers[0]!r}; choose {', '.join(names)}")
        for table in tables:
            options.together.match("layer", table.name)
    sheets = source.ledger.account("sheet")
    dated: list[Records] = []
    for table in tables:
        sheets.count(table.name, 1, reason="no header names a start and an end column")
        if table.sample.header is not None:
            sheets.use(table.name)
            dated.append(_records(table, table.sample.header))
    if not dated:
        widest = max((row for table in tables for row in table.sample.rows), key=len, default=[])
        raise NoObjectsError(
            f"found no header with a start and an end column; name them with {term('start=')} and "
            f"{term('end=')} (the first full row is {', '.join(widest)[:200]})"
        )
    if len(dated) == 1:
        dated[0].name = source.stem
    else:
        for records in dated:
            show_style(records, options)
    dated[0].notes += sorted(source.take_notes(), key=str)
    return dated


def _find_header(rows: Rows, options: Options) -> int | None:
    """The row that names the time columns. A table of facts also has "from" and "to"."""
    found = []
    for index, row in enumerate(rows):
        text = " ".join(row).casefold()
        if not options.start and "relation" in text and "relation" in map(column_key, row):
            break
        is_title = len(row) == 1 and any(len(later) > 1 for later in rows[index:])
        is_unsplit = len(row) == 1 and any(mark in text for mark in ",;\t|")
        if is_title or not (options.start or (may_name_a_time(text) and not is_unsplit)):
            continue
        below = rows[index + 1 :]
        columns = {
            name: [cells[at] for cells in below if at < len(cells)] for at, name in enumerate(row)
        }
        mains = [name for name in main_columns(columns, options).values() if name]
        if not mains or lacking_role(columns, options):
            continue
        # A title may have the words too, but it has fewer cells than the rows below it.
        is_wide = len(row) >= max(map(len, below[:3]), default=0)
        is_whole = len(set(mains)) == (1 if options.wants_instants else 2)
        if is_wide and is_whole and not any(map(_has_year, mains)):
            return index
        is_timed = all(may_hold_times(columns[name]) for name in mains)
        found.append((not is_timed, not is_whole, not is_wide, index))
    return min(found)[-1] if found else None


def _has_year(text: str) -> bool:
    return sum(map(str.isdigit, text)) >= 4


def _fit(sample: Sample) -> int:
    if sample.header is None:
        return 0
    # A title such as "Reigns from start to end" names columns only between spaces.
    return 1 if sample.separator == " " else 2


def _records(table: Table, header: int) -> TableRecords:
    names = table.sample.rows[header]
    records = TableRecords(table.name, 0, file=table.file)
    records.separator, records.faults = table.sample.separator, Faults()
    # A title says nothing, but a row with a number in two cells may be a dated one.
    numbered = [
        at
        for at, row in enumerate(table.sample.rows[:header])
        if sum(any(map(str.isdigit, cell)) for cell in row) > 1 and len(row) >= len(names)
    ]
    if numbered:
        first = some([" ".join(filter(None, table.sample.rows[numbered[0]]))])
        message = f"passed over {counted(len(numbered), 'row')} above the header: {first}"
        records.notes.append(Note(message, table.file, table.line(numbered[0])))
    body = _body(table.grid, header)
    for row in np.flatnonzero(is_wide := body.widths > len(names)).tolist():
        cause = (
            f"the row has {body.widths[row]} cells, not {len(names)}; put quotes around a cell "
            "that holds the separator, or name every column"
        )
        records.faults.add(cause, int(body.lines[row]))
    body = body.keep(~is_wide)
    records.size, records.lines = len(body), body.lines.tolist()
    for at, name in enumerate(names):
        cells = table.cells(body, at)
        if records.columns.setdefault(column_name(names, at), cells) != cells:
            records.faults.add(f"two columns are named {name!r}", table.line(header))
    return records


def _body(grid: Grid, header: int) -> Grid:
    """The rows under the header, less a rule and the repeats of files joined end to end."""
    body = grid.after(header + 1)
    if len(body) and not "".join(body.row(0)).strip(":-"):
        body = body.after(1)
    repeats = body.widths == grid.widths[header]
    for at in range(grid.widths[header]):
        if not repeats.any():
            break
        repeats &= body.column(at) == grid.column(at)[header]
    return body.keep(~repeats)
