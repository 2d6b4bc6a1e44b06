"""The usual kind of table: a source, a relation and a target per row, or bare pairs."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import compress

import numpy as np

from helly.facts.builder import Ends, number_variables, used_codes
from helly.facts.edges import Indices, pack
from helly.facts.headers import fact_roles
from helly.facts.identity import Identity
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request
from helly.formats.common.schemes import Reading, choose_reading
from helly.formats.tables import contexts, pairs
from helly.formats.tables.bad_rows import BadRows
from helly.formats.tables.body import Layout, read_body
from helly.formats.tables.cells import read_origins
from helly.formats.tables.delimited import cells_of
from helly.formats.tables.doubts import doubt_names
from helly.formats.tables.grid import Grid
from helly.formats.tables.layout import is_label
from helly.formats.tables.table import Sample, Table
from helly.network import Network
from helly.runtime.wording import counted, some


def fit(sample: Sample, request: Request) -> int:
    """How many rows read as a fact, and how many columns a header names."""
    rows, header, separator = sample
    if header is None:
        return sum(_is_fact(row, separator, request) for row in rows)
    width = len(rows[header])
    if separator == " " and any(re.search(r"\w[,;]\w", name) for name in rows[header]):
        return 0  # "Context below,Context above" has two columns
    if links := contexts.sheet_columns(rows[header], request):
        if separator == " ":  # blanks also split what has tabs, or a space after each comma
            return int(2 * len(links) > width)
        return len(links) + len(rows)
    named = len(fact_roles(rows[header]))
    if separator == " " and 2 * named <= width:
        return 0  # a title such as "Order from top to bottom"
    return named + sum(1 < len(row) <= width for row in rows[header:])


def read(
    table: Table,
    layout: Layout,
    name: str,
    request: Request,
    identity: Identity | None = None,
    has_siblings: bool = False,
) -> Iterator[Network]:
    """The network of a table, or of each document that it names. One error names all bad rows."""
    if "context" in layout.columns:
        yield contexts.read(table, layout, name, request, identity)
        return
    faults = BadRows()
    body, cells = read_body(table, layout, faults)
    origins = read_origins(table, body, cells, layout.columns, request.together, faults)
    ends = Ends(cells["source"], cells["target"], body.texts)
    if "relation" in cells:
        reading = _reading(table, body, cells, request, has_siblings)
        calculus, labels = faults.labels(body, cells["relation"], request, *reading)
    else:
        ends, relation = pairs.read(table, layout, body, ends, request, faults)
        calculus = relation.calculus
        labels = np.repeat(pack(calculus, [relation.mask]), len(body), axis=0)
    has_documents = "document" in cells and len(body)
    if not has_documents:
        faults.raise_any()
    ends = _in_use(ends) if has_documents else number_variables(ends)
    doubt_names(table, ends, body.lines, is_one_network=not has_documents)
    _doubt_comments(table, layout, ends, request)
    if has_documents:
        for title, rows in faults.sound_documents(table.grid, body, layout.columns):
            own = ends.take(rows)
            yield to_network(own, calculus, labels[rows], origins.take(rows), title, None, identity)
    else:
        numbered = None if identity else ends.names
        yield to_network(ends, calculus, labels, origins, name, numbered, identity)


def _in_use(ends: Ends) -> Ends:
    """Without the texts that are no names. Each document numbers its own, so any order will do."""
    is_used = np.zeros(len(ends.names), bool)
    is_used[ends.sources] = is_used[ends.targets] = True
    numbers = np.cumsum(is_used, dtype=np.int32) - 1
    names = list(compress(ends.names, is_used.tolist()))
    return Ends(numbers[ends.sources], numbers[ends.targets], names)


def distinct_labels(body: Grid, codes: Indices) -> list[str]:
    return [body.texts[code] for code in used_codes(codes, len(body.texts)).tolist() if code]


def _is_fact(row: list[str], separator: str, request: Request) -> bool:
    cells = [cell for cell in row if cell]
    if len(cells) < 3:
        return False
    if separator != " ":
        return is_label(cells[1], request)
    return cells[0][-1] not in ",;" and is_label(" ".join(cells[1:-1]), request)


def _reading(
    table: Table, body: Grid, cells: Mapping[str, Indices], request: Request, has_siblings: bool
) -> Reading:
    """The scheme that the table's labels follow."""

    def is_like_dense() -> bool:
        names = (body.texts[code] for end in ("source", "target") for code in cells[end][:60])
        return "document" in cells and all(
            re.fullmatch(r"(?:ei?|t|tmx)\d+", each) for each in names
        )

    def note(message: str) -> None:
        table.note(message, None)

    spelled = distinct_labels(body, cells["relation"])
    return choose_reading(spelled, request, table.file, note, has_siblings, is_like_dense)


def _doubt_comments(table: Table, layout: Layout, ends: Ends, request: Request) -> None:
    """Note comments that may be facts about names such as #A, or a header that matters."""
    if not table.comments:
        return
    separator = table.sample.separator
    rows = {line: cells_of(text, separator) for line, text in table.comments}
    if "relation" in layout.columns:
        facts = {
            line: row
            for line, row in rows.items()
            if len(row) > 2 and any(is_label(cell, request) for cell in row[1:])
        }
    else:
        facts = {line: row for line, row in rows.items() if len(row) == len(layout.header or "ab")}
    known = {row[0] for row in facts.values()}.intersection(ends.names) if facts else set()
    lines = [
        line
        for line, row in facts.items()
        if row[0] in known or (row[0] != "#" and any(cell[:1] == "#" for cell in row[1:]))
    ]
    if lines:
        first = some([separator.join(rows[lines[0]])])
        cause = f"passed over {counted(len(lines), 'comment')} that may be a fact: {first}"
        table.note(f"{cause}; put quotes around a name that starts with #", lines[0])
    above = [line for line in rows if line < (table.line(0) or 0)]
    if above and layout.header is None:
        names = [cell for cell in rows[above[-1]] if cell != "#"]
        roles = fact_roles(names)
        is_turned = roles.get("target", len(names)) < roles.get("source", 0)
        if is_turned and len(names) == len(layout.columns):
            cause = (
                "the comment names the target first, but the first column was read as the source"
            )
            table.note(f"{cause}; to make it the header, take off the #", above[-1])
