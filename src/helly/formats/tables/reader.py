"""Tables as people save them: CSV, TSV, plain text and workbooks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from helly.errors import InputError
from helly.formats.common.request import Request
from helly.formats.common.source import Place, Source, opened
from helly.formats.tables import corpora, delimited, layout
from helly.formats.tables.delimited import SAMPLE_ROWS, Rows
from helly.formats.tables.facts import require_cells, table_networks, without_comments
from helly.formats.tables.grid import Grid
from helly.network import Network

_WORKBOOK = b"PK\3\4"


class Row(NamedTuple):
    line: int
    cells: list[str]


def read(source: Source, request: Request) -> Iterator[Network]:
    if source.head.startswith(_WORKBOOK):
        from helly.formats.tables.workbooks import read_workbook

        yield from read_workbook(source, request)
        return
    separator, sample = _separator(source, request)
    if reader := corpora.reader_for(sample, request):
        yield from reader(delimited.split(source, separator), source, request)
        return
    prose = separator == " " and _is_prose(sample, request)
    grid = delimited.split(source, separator, fold=prose)
    try:
        yield from table_networks(grid, request, source.name, source.stem, source.note)
    except InputError as error:
        middles = grid.column(1)[grid.lines == (error.line or 0)]
        if prose and len(middles) and " " in grid.texts[middles[0]]:
            cause = f"{error.cause} (a name with spaces needs quotes around it)"
            raise InputError(cause, line=error.line) from None
        raise


def read_dense(source: Source, request: Request) -> Iterator[Network]:
    return corpora.read_dense(_grid(source), source, request)


def read_matres(source: Source, request: Request) -> Iterator[Network]:
    return corpora.read_matres(_grid(source), source, request)


def read_rows(path: Place) -> list[Row]:
    """The rows of any table that are not empty, title and header included, as trimmed texts.

    Of a workbook, this is the sheet with most rows, with dates in ISO 8601. Empty cells at the
    end of a row are left out.
    """
    with opened(path) as source:
        grid = _grid(source)
    return [Row(line, grid.row(index)) for index, line in enumerate(grid.lines.tolist())]


def read_pairs(path: Place) -> tuple[list[str], list[str], list[int]]:
    """The first names, second names and lines of a table with two names a row.

    A header such as ``source,target`` is optional; with one, other columns are ignored.
    """
    with opened(path) as source:
        grid = _grid(source)
        rows = grid.first_rows(SAMPLE_ROWS)
        ends = {"source": 0, "target": 1}
        if layout.find_header(rows, Request.of()) is not None:
            found = layout.find_layout(rows, Request.of(relation="*"))
            ends, grid = {end: found.columns[end] for end in ends}, grid.after(found.start)
        elif grid.width > 2:
            line = int(grid.lines[np.argmax(grid.widths > 2)])
            raise InputError("expected two names; put quotes around a name with spaces", line=line)
        columns = {end: grid.column(at) for end, at in ends.items()}
        require_cells(grid, columns)
    texts = np.array(grid.texts, object)
    return texts[columns["source"]].tolist(), texts[columns["target"]].tolist(), grid.lines.tolist()


def _separator(source: Source, request: Request) -> tuple[str, Rows]:
    def sense(rows: Rows, separator: str) -> int:
        if corpora.reader_for(rows, request):
            return len(rows)
        return layout.sense(rows, separator, request)

    return delimited.find_separator(source, sense)


def _grid(source: Source) -> Grid:
    if source.head.startswith(_WORKBOOK):
        from helly.formats.tables.workbooks import sheets

        return max(sheets(source).values(), key=len, default=Grid.of([]))
    return without_comments(delimited.split(source, _separator(source, Request.of())[0]))


def _is_prose(sample: Rows, request: Request) -> bool:
    """Whether a row is two names around a relation that may have several words."""
    header = layout.find_header(sample, request)
    if header is None:
        return True
    return len(sample[header]) == 3 and layout.column_key(sample[header][1]).startswith("rel")
