"""Reading a file of tables as networks, or as pairs to ask about."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from helly.errors import InputError, placed
from helly.facts import Note
from helly.facts.headers import fact_roles
from helly.formats.common.request import Request
from helly.formats.common.schemes import TOPIC, show_scheme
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

    def networks(table: Table) -> Iterator[Network]:
        if corpus := corpus_of(table.sample, request):
            return _corpus_networks(corpus, request, table)
        name = table.name if len(tables) > 1 else source.stem
        layout = find_layout(table, request)
        return facts.read(table, layout, name, request, has_siblings=len(tables) > 1)

    tables = _open(source, request, is_prose=folds, comments_in_sheets=True)
    if len(tables) > 1:
        tables = _chosen(tables, source, partial(_has_facts, request=request))
        for table in tables:
            _show_scheme(table, request)
    return _each(tables, source, networks)


def _read_corpus(corpus: Corpus, source: Source, request: Request) -> Iterator[Network]:
    tables = _open(source, request, comments_in_sheets=True)
    tables = _chosen(tables, source, lambda sample: bool(corpus.layout(sample, request, True)))
    return _each(tables, source, partial(_corpus_networks, corpus, request))


read_dense = partial(_read_corpus, TIMEBANK_DENSE)
read_matres = partial(_read_corpus, MATRES)


def read_pairs(path: Place) -> tuple[list[str], list[str], list[int], list[Note]]:
    """The first names, second names and lines of a table with two names per row, and notes.

    A header such as ``source,target`` is optional; with one, other columns are ignored.
    """
    request = Request.of(relation="*")
    with opened(path) as source:
        tables = _open(source, request)
        table = longest([each for each in tables if each.sample.header is not None] or tables)
        others = source.ledger.account("sheet")
        for other in tables:
            others.count(other.name, other is not table, reason="pairs are read from one sheet")
        body = table.grid
        places = {"source": 0, "target": 1}
        if table.sample.header is not None:
            layout = find_layout(table, request)
            places = (
                layout.columns if "source" in layout.columns else fact_roles(layout.header or [])
            )
            body = body.after(layout.start)
        if not places.keys() >= {"source", "target"}:
            raise InputError("expected two names in a row, but this is a context sheet")
        if table.sample.header is None and body.width > 2:
            line = table.line(int(np.argmax(body.widths > 2)))
            raise InputError("expected two names; put quotes around a name with spaces", line=line)
        columns = {end: body.column(places[end]) for end in ("source", "target")}
        require_cells(body, columns)
    texts = np.array(body.texts, object)
    firsts, seconds = (texts[codes].tolist() for codes in columns.values())
    return firsts, seconds, body.lines.tolist(), source.take_notes()


def _open(source: Source, request: Request, **options: Any) -> list[Table]:
    header = partial(find_header, request=request)
    return open_tables(source, header, partial(_fit, request=request), **options)


def _fit(sample: Sample, request: Request) -> int:
    return len(sample.rows) if corpus_of(sample, request) else facts.fit(sample, request)


def _has_facts(sample: Sample, request: Request) -> bool:
    are_pairs = request.relation is not None and all(
        sum(map(bool, row)) == 2 for row in sample.rows
    )
    return bool(_fit(sample, request) or (are_pairs and sample.rows))


def _chosen(tables: list[Table], source: Source, fits: Callable[[Sample], bool]) -> list[Table]:
    """The sheets that fit, or else the longest, whose faults will say what is wrong."""
    if len(tables) == 1:
        return tables
    chosen = [table for table in tables if fits(table.sample)] or [longest(tables)]
    names = {table.name for table in chosen}
    if others := [table.name for table in tables if table.name not in names]:
        source.note(f"passed over {counted(len(others), 'sheet')} with no facts: {some(others)}")
    return chosen


def _each(
    tables: list[Table], source: Source, networks: Callable[[Table], Iterator[Network]]
) -> Iterator[Network]:
    """The networks of each table. A bad sheet is reported, and the others are still read."""
    if len(tables) == 1:
        yield from _placed(tables[0], networks)
        return
    for table in tables:
        found: list[Network] = []
        with source.part(table.file):
            found.extend(_placed(table, networks))  # which keeps those before an error
        yield from found


def _placed(table: Table, networks: Callable[[Table], Iterator[Network]]) -> Iterator[Network]:
    try:
        yield from networks(table)
    except InputError as error:
        for fault in (error, *error.others):
            fault.cause += _hint_at_quotes(table, fault.line) or _hint_at_header(table, fault)
        raise placed(error, table.file) from None


def _corpus_networks(corpus: Corpus, request: Request, table: Table) -> Iterator[Network]:
    request.together.show(TOPIC, corpus.name.lower(), table.file)
    return corpus.read(table, request)


def _show_scheme(table: Table, request: Request) -> None:
    """Let all sheets know what one proves, before any is read."""
    if corpus := corpus_of(table.sample, request):
        request.together.show(TOPIC, corpus.name.lower(), table.file)
        return
    with suppress(InputError):
        layout = find_layout(table._replace(note=lambda *_: None), request)
        if "relation" in layout.columns:
            body = table.grid.after(layout.start)
            labels = facts.distinct_labels(body, body.column(layout.columns["relation"]))
            show_scheme(labels, request, table.file)


def _hint_at_header(table: Table, fault: InputError) -> str:
    """A header of names that give no roles has been taken for a fact."""
    rows, header, _ = table.sample
    is_first = header is None and len(rows) > 1 and fault.line == table.line(0)
    if not (is_first and fault.cause.startswith("unknown")):
        return ""
    names = "source, relation and target, or for a context sheet context, above and below"
    return f" (if this row is a header, name the columns {names})"


def _hint_at_quotes(table: Table, line: int | None) -> str:
    """In prose, the rest of a name with spaces has become part of the relation."""
    if table.prose:
        relations = table.grid.column(1)[table.grid.lines == (line or 0)]
        if len(relations) and " " in table.grid.texts[relations[0]]:
            return " (a name with spaces needs quotes around it)"
    return ""
