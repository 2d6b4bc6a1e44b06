"""From a file to its tables, each with its cells and its header."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from helly.facts.stored import Stored
from helly.formats.common.source import Source
from helly.formats.tables import delimited
from helly.formats.tables.grid import Grid, Rows, Values

FindHeader = Callable[[Rows], int | None]
Noter = Callable[[str, int | None], None]  # takes a message and a line

_WORKBOOK = b"PK\3\4"


class Sample(NamedTuple):
    """The first rows of a table, which tell its kind and layout."""

    rows: Rows
    header: int | None  # its position among the rows
    separator: str = ""  # none in a sheet or a frame


class Table(NamedTuple):
    """One text file, sheet or frame."""

    grid: Grid
    sample: Sample
    name: str
    file: str | None
    note: Noter
    prose: bool = False  # whether the words between the first and the last are one cell
    values: Values | None = None

    def line(self, row: int) -> int | None:
        return int(self.grid.lines[row]) or None  # a frame's header has none

    def cells(self, body: Grid, at: int) -> list[str]:
        """A column of some of the rows. A sheet's numbers, dates and times are ``Stored``."""
        texts = list(map(body.texts.__getitem__, body.column(at).tolist()))
        if not self.values or not (values := self.values.get(at)):
            return texts
        cells = zip(texts, body.lines.tolist(), strict=True)
        return [Stored.of(text, values[line]) if line in values else text for text, line in cells]


def is_workbook(source: Source) -> bool:
    return source.head.startswith(_WORKBOOK)


def open_tables(
    source: Source,
    find_header: FindHeader,
    fit: Callable[[Sample], int],
    is_prose: Callable[[Sample], bool] = lambda _: False,
    comments_in_sheets: bool = False,
) -> list[Table]:
    """The table of a text, or one for each sheet of a workbook. There is at least one.

    The separator is the one under which ``fit`` scores the first rows highest, and of those the
    one that makes them most regular. ``is_prose`` is asked only of words between spaces.
    Comments are taken out of a text, and out of sheets only with ``comments_in_sheets``.
    """
    if is_workbook(source):
        return _sheet_tables(source, find_header, comments_in_sheets)
    candidates = [
        Sample(rows, find_header(rows), separator)
        for separator, rows in delimited.first_rows_by_separator(source).items()
    ]
    sample = max(
        candidates, key=lambda each: (fit(each), delimited.regularity(each.rows, each.separator))
    )
    prose = sample.separator == " " and is_prose(sample)
    grid = delimited.split(source, sample.separator, fold=prose).without_comments()
    rows = grid.first_rows()
    if rows != sample.rows:  # the candidates were only roughly decoded, and kept their comments
        sample = Sample(rows, find_header(rows), sample.separator)
    return [Table(grid, sample, source.stem, source.name, source.note, prose)]


def longest(tables: list[Table]) -> Table:
    return max(tables, key=lambda table: len(table.grid))


def _sheet_tables(source: Source, find_header: FindHeader, has_comments: bool) -> list[Table]:
    from helly.formats.tables.workbooks import sheets

    grids = sheets(source) or {"": (Grid.of([]), {})}
    tables = []
    for name, (cells, values) in grids.items():
        grid = cells.without_comments() if has_comments else cells
        rows = grid.first_rows()
        file = f"{source.name}[{name}]" if len(grids) > 1 else source.name
        sample = Sample(rows, find_header(rows))
        tables.append(Table(grid, sample, name, file, source.note, values=values))
    return tables
