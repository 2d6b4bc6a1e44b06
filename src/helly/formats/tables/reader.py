"""Reading a file of tables as networks, or as pairs to ask about."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from helly.errors import InputError
from helly.formats.common.request import Request
from helly.formats.common.source import Place, Source, opened
from helly.formats.tables import facts
from helly.formats.tables.body import require_cells
from helly.formats.tables.corpora import MATRES, TIMEBANK_DENSE, Corpus, corpus_of
from helly.formats.tables.layout import find_header, find_layout, is_prose
from helly.formats.tables.table import Sample, Table, longest, open_tables
from helly.network import Network
from helly.runtime.wording import counted, some


def read(source: Source, request: Request) -> Iterator[Network]:
    """The networks of each table that holds facts."""

    def folds(sample: Sample) -> bool:
        return not corpus_of(sample, request) and is_prose(sample)

    tables = _open(source, request, is_prose=folds, comments_in_sheets=True)
    if len(tables) > 1:
        tables = _sheets_with_facts(tables, source, request)
    for table in tables:
        try:
            if corpus := corpus_of(table.sample, request):
                yield from corpus.read(table, request)
            else:
                name = table.name if len(tables) > 1 else source.stem
                yield from facts.read(table, find_layout(table, request), name, request)
        except InputError as error:
            cause = error.cause + _hint_at_quotes(table, error.line)
            raise type(error)(cause, table.file, error.line) from None


def _read_corpus(corpus: Corpus, source: Source, request: Request) -> Iterator[Network]:
    return corpus.read(longest(_open(source, request, comments_in_sheets=True)), request)


read_dense = partial(_read_corpus, TIMEBANK_DENSE)
read_matres = partial(_read_corpus, MATRES)


def read_pairs(path: Place) -> tuple[list[str], list[str], list[int]]:
    """The first names, second names and lines of a table with two names per row.

    A header such as ``source,target`` is optional; with one, other columns are ignored.
    """
    request = Request.of(relation="*")
    with opened(path) as source:
        table = longest(_open(source, request))
        body = table.grid
        places = {"source": 0, "target": 1}
        if table.sample.header is not None:
            layout = find_layout(table, request)
            places = layout.columns
            body = body.after(layout.start)
        elif body.width > 2:
            line = table.line(int(np.argmax(body.widths > 2)))
            raise InputError("expected two names; put quotes around a name with spaces", line=line)
        columns = {end: body.column(places[end]) for end in ("source", "target")}
        require_cells(body, columns)
    texts = np.array(body.texts, object)
    return texts[columns["source"]].tolist(), texts[columns["target"]].tolist(), body.lines.tolist()


def _open(source: Source, request: Request, **options: Any) -> list[Table]:
    header = partial(find_header, request=request)
    return open_tables(source, header, partial(_fit, request=request), **options)


def _fit(sample: Sample, request: Request) -> int:
    return len(sample.rows) if corpus_of(sample, request) else facts.fit(sample, request)


def _sheets_with_facts(tables: list[Table], source: Source, request: Request) -> list[Table]:
    chosen = [table for table in tables if _fit(table.sample, request)] or [longest(tables)]
    names = {table.name for table in chosen}
    if others := [table.name for table in tables if table.name not in names]:
        source.note(f"passed over {counted(len(others), 'sheet')} with no facts: {some(others)}")
    return chosen


def _hint_at_quotes(table: Table, line: int | None) -> str:
    """In prose, the rest of a name with spaces has become part of the relation."""
    if table.prose:
        relations = table.grid.column(1)[table.grid.lines == (line or 0)]
        if len(relations) and " " in table.grid.texts[relations[0]]:
            return " (a name with spaces needs quotes around it)"
    return ""
