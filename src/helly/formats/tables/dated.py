"""The tables of a file: its layers, or its dated rows."""

from __future__ import annotations

import re

from helly.errors import InputError
from helly.formats import registry
from helly.formats.common.source import Place, Source, opened
from helly.formats.layers.reader import layer_tables
from helly.formats.tables import delimited
from helly.formats.tables.facts import without_comments
from helly.formats.tables.grid import Grid
from helly.formats.tables.layout import column_key
from helly.qualification.options import Options
from helly.qualification.records import Table
from helly.qualification.rows import time_columns

_BARE_GEOJSON = re.compile(r'"type"\s*:\s*"(Multi)?(Polygon|Point|LineString)"')


class NoObjectsError(InputError):
    """The file has neither geometry nor dated rows. It may hold stated facts."""


def file_tables(place: Place, options: Options, format: str | None = None) -> list[Table]:
    with opened(place) as source:
        if not source.head:
            raise InputError("the file is empty")
        found = registry.named(format) if format else registry.input_format(source)
        if found.objects == "shapes" or (
            found.name == "json" and _BARE_GEOJSON.search(source.opening())
        ):
            content = source.path or source.raw()
            return layer_tables(content, source.stem, source.name, options.layer)
        if found.objects is None:
            raise NoObjectsError(f"a {found.name} file has neither geometry nor dated rows")
        return _dated_tables(source, options, found.name == "xlsx")


def _dated_tables(source: Source, options: Options, is_workbook: bool) -> list[Table]:
    if is_workbook:
        from helly.formats.tables.workbooks import sheets

        grids = {name: grid for name, grid in sheets(source).items() if len(grid)}
        if options.layer is not None:
            if options.layer not in grids:
                raise InputError(f"no sheet is named {options.layer!r}; choose {', '.join(grids)}")
            grids = {options.layer: grids[options.layer]}
    else:

        def sense(rows: delimited.Rows, separator: str) -> int:
            # A title such as "Reigns from start to end" names columns only between spaces.
            return 0 if _header(rows, options) is None else 1 + (separator != " ")

        separator = delimited.find_separator(source, sense)[0]
        grids = {source.stem: without_comments(delimited.split(source, separator))}
    samples = {name: grid.first_rows(delimited.SAMPLE_ROWS) for name, grid in grids.items()}
    headers = {name: _header(rows, options) for name, rows in samples.items()}
    dated = {name: header for name, header in headers.items() if header is not None}
    if not dated:
        widest = max((row for rows in samples.values() for row in rows), key=len, default=[])
        raise NoObjectsError(
            "found no header with a start and an end column; name them with --start and --end "
            f"(the first full row is {', '.join(widest)[:200]})"
        )
    for name in headers.keys() - dated.keys():
        source.note(f"passed over the sheet {name!r}: it has no start and end columns")
    tables = [
        _table(grids[name], header, name if len(dated) > 1 else source.stem, source.name)
        for name, header in dated.items()
    ]
    tables[0].notes += sorted(source.notes, key=str)
    return tables


def _header(rows: delimited.Rows, options: Options) -> int | None:
    """The first row that names the time columns. A table of facts also has "from" and "to"."""
    for index, row in enumerate(rows):
        if not options.start and "relation" in map(column_key, row):
            return None
        columns = time_columns(Table("", 0, dict.fromkeys(row, ())), options)
        is_title = len(row) == 1 and any(len(later) > 1 for later in rows[index:])
        if None not in columns and len(set(columns)) == len(columns) and not is_title:
            return index
    return None


def _table(grid: Grid, header: int, name: str, file: str) -> Table:
    fields, lines = grid.row(header), grid.lines[header + 1 :].tolist()
    rows = [grid.row(index) for index in range(header + 1, len(grid))]
    for row, line in zip(rows, lines, strict=True):
        if len(row) > len(fields):
            cause = f"this row has {len(row)} cells, but the header has {len(fields)}"
            raise InputError(
                f"{cause}; put quotes around a cell that holds the separator", line=line
            )
    table = Table(name, len(rows), file=file, lines=lines)
    for at, field in enumerate(fields):
        cells = [row[at] if at < len(row) else "" for row in rows]
        if table.columns.setdefault(field or f"column {at + 1}", cells) != cells:
            raise InputError(f"two columns are named {field!r}", line=int(grid.lines[header]))
    return table
