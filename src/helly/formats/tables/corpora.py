"""The tables of TimeBank-Dense, TDDiscourse and MATRES: no header, and many documents a file."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import IO

import numpy as np

from helly.calculi import Calculus, calculus
from helly.errors import InputError
from helly.facts import Note, Origins
from helly.facts.edges import Edges
from helly.formats.common.assembly import assemble, documents
from helly.formats.common.labels import resolve
from helly.formats.common.notes import lost_variables, lost_weights
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.formats.common.vocabularies import DENSE, MATRES, MATRES_INTERVALS, TIMEML
from helly.formats.tables import layout
from helly.formats.tables.delimited import SAMPLE_ROWS, Rows
from helly.formats.tables.facts import require_cells, table_body, without_comments
from helly.formats.tables.grid import Grid
from helly.network import Network
from helly.runtime.wording import counted

Reader = Callable[[Grid, Source, Request], Iterator[Network]]

_DENSE_COLUMNS = {"document": 0, "source": 1, "target": 2, "relation": 3}
_MATRES_COLUMNS = {"document": 0, "verb": 1, "other": 2, "source": 3, "target": 4, "relation": 5}


def reader_for(rows: Rows, request: Request) -> Reader | None:
    """The reader of the corpus that most of these rows look like, if any."""
    shapes: tuple[tuple[Reader, int, Mapping[str, str]], ...] = (
        (read_dense, 4, DENSE | TIMEML),
        (read_matres, 6, MATRES),
    )
    for reader, width, vocabulary in shapes:
        known = {label.casefold() for label in vocabulary} | request.labels.keys()
        alike = [row for row in rows if len(row) == width and row[-1].casefold() in known]
        # "x met by b" has four words too.
        alike = [row for row in alike if all(row) and not _is_sentence(row, request)]
        if 2 * len(alike) > len(rows) and layout.find_header(rows, request) is None:
            return reader
    return None


def _is_sentence(row: list[str], request: Request) -> bool:
    return layout.is_label(" ".join(row[1:-1]), request)


def read_dense(grid: Grid, source: Source, request: Request) -> Iterator[Network]:
    found = request.expect("ia", "TimeBank-Dense")
    body = _body(grid, _DENSE_COLUMNS, source, request)
    for network, _ in _networks(body, _DENSE_COLUMNS, found, DENSE | TIMEML, source, request):
        yield network


def read_matres(grid: Grid, source: Source, request: Request) -> Iterator[Network]:
    intervals = request.calculus == calculus("ia")
    found = calculus("ia") if intervals else request.expect("pa", "MATRES")
    body = _body(grid, _MATRES_COLUMNS, source, request)
    vocabulary = MATRES_INTERVALS if intervals else MATRES
    events, verbs = (np.stack([body.column(at), body.column(at + 1)], axis=1) for at in (3, 1))
    for network, rows in _networks(body, _MATRES_COLUMNS, found, vocabulary, source, request):
        pairs = zip(events[rows].ravel().tolist(), verbs[rows].ravel().tolist(), strict=True)
        network.captions = {body.texts[event]: body.texts[verb] for event, verb in pairs if verb}
        yield network


def _body(grid: Grid, columns: dict[str, int], source: Source, request: Request) -> Grid:
    grid = without_comments(grid)
    rows = grid.first_rows(SAMPLE_ROWS)
    header = layout.find_header(rows, request)
    if header is not None:
        return table_body(grid, layout.Layout(columns, header + 1, rows[header]), source.note)
    start = next((at for at, row in enumerate(rows) if len(row) > 1), 0)
    return table_body(grid, layout.Layout(columns, start), source.note)


def _networks(
    body: Grid,
    places: dict[str, int],
    found: Calculus,
    vocabulary: Mapping[str, str],
    source: Source,
    request: Request,
) -> Iterator[tuple[Network, slice]]:
    columns = {role: body.column(at) for role, at in places.items()}
    require_cells(body, columns)
    _, labels = resolve(body.texts, columns["relation"], body.lines, request, found, vocabulary)
    edges = Edges(found, len(body.texts), columns["source"], columns["target"], labels)
    for code, rows in documents(columns["document"], len(body.texts)):
        origins = Origins(source.name, body.lines[rows])
        yield assemble(edges.take(rows), body.texts, origins, body.texts[code]), rows


def write_dense(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    return _write(networks, stream, "TimeBank-Dense", {"ia": DENSE}, verbs=False)


def write_matres(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    return _write(networks, stream, "MATRES", {"pa": MATRES, "ia": MATRES_INTERVALS}, verbs=True)


def _write(
    networks: Sequence[Network],
    stream: IO[bytes],
    format: str,
    vocabularies: Mapping[str, Mapping[str, str]],
    verbs: bool,
) -> list[Note]:
    from helly.formats.tables.writer import cell_texts, document_names, quoter

    quote, left_out = quoter("\t"), 0
    for network in networks:
        if network.calculus.name not in vocabularies:
            raise InputError(f"{format} cannot hold {network.calculus.name} facts")
    for network, document in zip(networks, document_names(networks), strict=True):
        vocabulary = vocabularies[network.calculus.name]
        labels = {network.calculus.tables.mask(to): label for label, to in vocabulary.items()}
        names = dict(zip(network.variables, cell_texts(network), strict=True))
        for source, relation, target in network:
            if relation.mask not in labels:
                left_out += 1
                continue
            words = [network.captions.get(end) or names[end] for end in (source, target) if verbs]
            cells = [document, *words, names[source], names[target], labels[relation.mask]]
            stream.write(("\t".join(map(quote, cells)) + "\n").encode())
    notes = lost_weights(networks, format) + lost_variables(networks, format)
    if left_out:
        notes.append(Note(f"left out {counted(left_out, 'fact')} that no {format} label states"))
    return notes
