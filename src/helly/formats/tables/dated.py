"""Tables of dated rows: a start and an end per row, or one time, which ``qualify`` relates."""

from __future__ import annotations

from functools import partial

from helly.errors import InputError
from helly.facts.headers import column_key
from helly.formats.common.source import Source
from helly.formats.tables.body import column_name, require_width
from helly.formats.tables.grid import Rows
from helly.formats.tables.table import Sample, Table, is_workbook, open_tables
from helly.qualification.options import Options
from helly.qualification.records import NoObjectsError, Records
from helly.runtime.wording import term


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
    dated = []
    for table in tables:
        if table.sample.header is None:
            source.note(f"passed over the sheet {table.name!r}: it has no start and end columns")
        else:
            dated.append(_records(table, table.sample.header, source.name))
    if not dated:
        widest = max((row for table in tables for row in table.sample.rows), key=len, default=[])
        raise NoObjectsError(
            f"found no header with a start and an end column; name them with {term('start=')} and "
            f"{term('end=')} (the first full row is {', '.join(widest)[:200]})"
        )
    if len(dated) == 1:
        dated[0].name = source.stem
    dated[0].notes += sorted(source.notes, key=str)
    return dated


def _find_header(rows: Rows, options: Options) -> int | None:
    """The first row that names the time columns. A table of facts also has "from" and "to"."""
    for index, row in enumerate(rows):
        if not options.start and "relation" in map(column_key, row):
            return None
        columns = list(options.time_columns(row).values())
        is_title = len(row) == 1 and any(len(later) > 1 for later in rows[index:])
        if None not in columns and len(set(columns)) == len(columns) and not is_title:
            return index
    return None


def _fit(sample: Sample) -> int:
    if sample.header is None:
        return 0
    # A title such as "Reigns from start to end" names columns only between spaces.
    return 1 if sample.separator == " " else 2


def _records(table: Table, header: int, file: str) -> Records:
    names = table.sample.rows[header]
    body = table.grid.after(header + 1)
    require_width(body, len(names))
    records = Records(table.name, len(body), file=file, lines=body.lines.tolist())
    for at, name in enumerate(names):
        cells = table.cells(body, at)
        if records.columns.setdefault(column_name(names, at), cells) != cells:
            raise InputError(f"two columns are named {name!r}", line=table.line(header))
    return records
