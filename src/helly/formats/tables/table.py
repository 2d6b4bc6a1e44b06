"""From a file to its tables, each with its cells and its header."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from helly.facts import Note
from helly.facts.ledger import Ledger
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
    ledger: Ledger
    prose: bool = False  # whether the words between the first and the last are one cell
    values: Values | None = None
    doubts: Mapping[str, str] | None = None  # on a sheet's texts, in case they are names
    comments: Sequence[tuple[int, str]] = ()  # the first lines that a text has as comments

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
    wanted: Collection[str] = (),
) -> list[Table]:
    """The table of a text, or one for each sheet of a workbook. There is at least one.

    The separator is the one under which ``fit`` scores the first rows highest, and of those the
    one that makes them most regular. ``is_prose`` is asked only of words between spaces.
    Comments are taken out of a text, and out of sheets only with ``comments_in_sheets``.
    If sheets are ``wanted`` by name, a hidden one is as good as any, and only they get notes.
    """
    if is_workbook(source):
        return _sheet_tables(source, find_header, fit, comments_in_sheets, wanted)
    candidates = [
        Sample(rows, find_header(rows), separator)
        for separator, rows in delimited.first_rows_by_separator(source).items()
    ]
    sample = max(
        candidates, key=lambda each: (fit(each), delimited.regularity(each.rows, each.separator))
    )
    prose = sample.separator == " " and is_prose(sample)
    comments: list[tuple[int, str]] = []
    grid = delimited.split(source, sample.separator, prose, comments).without_comments()
    rows = grid.first_rows()
    if rows != sample.rows:  # the candidates were only roughly decoded, and kept their comments
        sample = Sample(rows, find_header(rows), sample.separator)
    table = Table(grid, sample, source.stem, source.name, source.note, source.ledger, prose)
    return [table._replace(comments=comments) if comments else table]


def longest(tables: list[Table]) -> Table:
    return max(tables, key=lambda table: len(table.grid))


def _sheet_tables(
    source: Source,
    find_header: FindHeader,
    fit: Callable[[Sample], int],
    has_comments: bool,
    wanted: Collection[str],
) -> list[Table]:
    """Hidden sheets are passed over, unless they alone have what the reader looks for."""
    from helly.formats.tables.sheets.workbooks import sheets

    found = sheets(source)
    tables = {}
    for sheet in found:
        grid = sheet.grid.without_comments() if has_comments else sheet.grid
        rows = grid.first_rows()
        file = f"{source.name}[{sheet.name}]" if len(found) > 1 else source.name
        note = partial(_note, source, file)
        table = Table(grid, Sample(rows, find_header(rows)), sheet.name, file, note, source.ledger)
        tables[sheet] = table._replace(values=sheet.values, doubts=sheet.doubts)
    visible = [table for sheet, table in tables.items() if not sheet.is_hidden]
    if 0 < len(visible) < len(tables) and not wanted:
        fitting = [sheet for sheet, table in tables.items() if fit(table.sample)]
        if not fitting or not all(sheet.is_hidden for sheet in fitting):
            source.ledger.account("hidden sheet").meet(
                each.name for each in found if each.is_hidden
            )
            tables = {sheet: table for sheet, table in tables.items() if not sheet.is_hidden}
    for sheet, table in tables.items():
        if sheet.is_hidden and not wanted:
            table.note("the sheet is hidden, but no other has anything to read", None)
        for message, line in sheet.notes if sheet.name in wanted or not wanted else ():
            table.note(message, line)
    empty = Table(Grid.of([]), Sample([], None), "", source.name, source.note, source.ledger)
    return list(tables.values()) or [empty]


def _note(source: Source, file: str, message: str, line: int | None) -> None:
    source.notes.append(Note(message, file, line))
