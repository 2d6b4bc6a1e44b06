"""The usual kind of table: a source, a relation and a target per row, or bare pairs."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

import numpy as np

from helly import calculi
from helly.calculi import Calculus
from helly.calculi.domain import EQUAL, GREATER, Coordinates
from helly.errors import InputError
from helly.facts.builder import Ends, Identity, documents, used_codes
from helly.facts.edges import Indices, Labels
from helly.facts.headers import fact_roles, is_later_source
from helly.formats.common.labels import resolve
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request
from helly.formats.common.vocabularies import DENSE, TIMEML
from helly.formats.tables.body import Layout, read_body
from helly.formats.tables.cells import read_origins
from helly.formats.tables.grid import Grid
from helly.formats.tables.layout import is_label
from helly.formats.tables.table import Noter, Sample, Table
from helly.network import Network
from helly.runtime.wording import counted, some, term

_SPREADSHEET_ERROR = r"\n(#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!))(?=\n)"


def fit(sample: Sample, request: Request) -> int:
    """How many rows read as a fact, and how many columns a header names."""
    rows, header, separator = sample
    if header is None:
        return sum(_is_fact(row, separator, request) for row in rows)
    width = len(rows[header])
    named = len(fact_roles(rows[header]))
    if separator == " " and 2 * named <= width:
        return 0  # a title such as "Order from top to bottom"
    return named + sum(1 < len(row) <= width for row in rows[header:])


def read(
    table: Table, layout: Layout, name: str, request: Request, identity: Identity | None = None
) -> Iterator[Network]:
    """The network of a table, or of each document that it names."""
    body, cells = read_body(table, layout)
    _doubt_cells(body, cells, table.note)
    ends = Ends(cells["source"], cells["target"], body.texts)
    if "relation" in cells:
        calculus, labels = _labels(body, cells["relation"], layout, request, table.note)
    else:
        calculus, label = _label_of_pairs(request)
        labels = np.repeat(label, len(body), axis=0)
        if layout.header is None and _first_pair_stands_apart(ends):
            doubt = "was read as a pair; if it is a header, name the columns source and target"
            table.note(f"the row {some(body.row(0))} {doubt}", int(body.lines[0]))
        if _has_later_second(layout) and not _allows_later(calculus, label):
            # Under "older, younger", "before" can only be said of the columns as they stand.
            ends = Ends(ends.targets, ends.sources, ends.names)
    origins = read_origins(body, cells, table.file)
    has_documents = "document" in cells and len(body)
    parts = documents(cells["document"], body.texts) if has_documents else [(name, slice(None))]
    for title, rows in parts:
        yield to_network(
            ends.take(rows), calculus, labels[rows], origins.take(rows), title, identity=identity
        )


def _is_fact(row: list[str], separator: str, request: Request) -> bool:
    cells = [cell for cell in row if cell]
    if len(cells) < 3:
        return False
    if separator != " ":
        return is_label(cells[1], request)
    return cells[0][-1] not in ",;" and is_label(" ".join(cells[1:-1]), request)


def _doubt_cells(body: Grid, cells: Mapping[str, Indices], note: Noter) -> None:
    """Note the traces that spreadsheets leave, which would silently join or split variables."""

    def first_line(name: str) -> int | None:
        code = body.texts.index(name) if name in body.texts else -1
        rows = (cells["source"] == code) | (cells["target"] == code)
        return int(body.lines[np.argmax(rows)]) if rows.any() else None

    joined = "\n".join([*body.texts, ""])
    for name in re.findall(_SPREADSHEET_ERROR, joined) if "\n#" in joined else ():
        if line := first_line(name):
            note(f"the name {name!r} looks like a spreadsheet's error value", line)
    if ".0\n" in joined:
        ends = np.concatenate([cells["source"], cells["target"]])
        names = {body.texts[code] for code in used_codes(ends, len(body.texts)).tolist()}
        decimals = (name for name in names if name.endswith(".0") and name[:-2] in names)
        if decimal := min(decimals, default=None):
            note(f"{decimal!r} and {decimal[:-2]!r} are different names", first_line(decimal))
    if "weight" in cells and cells["weight"].any() and not cells["weight"].all():
        empty = cells["weight"] == 0
        line = int(body.lines[np.argmax(empty)])
        note(f"{counted(int(empty.sum()), 'empty weight')} taken as 1", line)


def _labels(
    body: Grid, codes: Indices, layout: Layout, request: Request, note: Noter
) -> tuple[Calculus, Labels]:
    """The relations of a column. Labels that fit no calculus may all be TimeML's."""
    try:
        return resolve(body.texts, codes, body.lines, request)
    except InputError as error:
        used = {body.texts[code].casefold() for code in used_codes(codes, len(body.texts)).tolist()}
        guessing = error.line and not (request.calculus or request.labels)
        if guessing and used <= set(map(str.casefold, TIMEML)):
            if "during" in used:
                doubt = "these are TimeML's labels, so DURING was read as eq"
                note(f"{doubt}; see {term('labels=')}", None)
            return resolve(body.texts, codes, body.lines, request, calculi.calculus("ia"), TIMEML)
        if guessing and used <= DENSE.keys() and "document" in layout.columns:
            hint = "for TimeBank-Dense's labels, give " + term('format="timebank-dense"')
        elif layout.header is None and len(body) > 1 and error.line == body.lines[0]:
            hint = "if this row is a header, name the columns source, relation and target"
        else:
            raise
        raise InputError(f"{error.cause} ({hint})", line=error.line) from None


def _label_of_pairs(request: Request) -> tuple[Calculus, Labels]:
    if (relation := request.pair_relation()) is None:
        raise InputError(
            "this table has pairs but no relation column; say how the first of each pair stands "
            "to the second, such as " + term('relation="after"')
        )
    return resolve([relation], np.zeros(1, np.int32), None, request)


def _first_pair_stands_apart(ends: Ends) -> bool:
    """Whether the first pair, and no other, shares no name with the rest."""
    uses = np.bincount(np.concatenate([ends.sources, ends.targets]))
    apart = (uses[ends.sources] == 1) & (uses[ends.targets] == 1)
    return len(apart) > 2 and bool(apart[0]) and not apart[1:].any()


def _has_later_second(layout: Layout) -> bool:
    source = layout.columns["source"]
    is_second = source > layout.columns["target"]
    return is_second and layout.header is not None and is_later_source(layout.header[source])


def _allows_later(calculus: Calculus, label: Labels) -> bool:
    """Whether a relation lets the source come wholly after the target in time."""
    domain = calculus.tables.domain
    if not (isinstance(domain, Coordinates) and domain.temporal):
        return False
    start_with_end = (0, domain.width - 1)
    signs = (GREATER, EQUAL) if domain.extended else (GREATER,)
    return bool(int(label[0]) & domain.atoms_with(start_with_end, *signs))
