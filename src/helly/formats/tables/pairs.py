"""Tables of bare pairs, whose one relation the caller gives."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from helly.calculi import Relation
from helly.calculi.domain import EQUAL, GREATER, Coordinates
from helly.errors import InputError
from helly.facts.builder import Ends
from helly.facts.edges import distinct
from helly.facts.headers import end_spellings, fact_roles, is_later_source, may_name_an_end
from helly.formats.common.labels import resolve
from helly.formats.common.request import Request
from helly.formats.tables.body import Layout
from helly.formats.tables.grid import Grid
from helly.formats.tables.table import Table
from helly.runtime.faults import Faults
from helly.runtime.wording import some, term

_FEW_NAMES = 20_000  # among more, only rows after a gap are searched for another header


def relation_of_pairs(request: Request, hint: str = "") -> Relation:
    if (relation := request.pair_relation()) is None:
        raise InputError(
            "this table has pairs but no relation column; say how the first of each pair stands "
            "to the second, such as " + term('relation="after"') + hint
        )
    calculus, labels = resolve([relation], np.zeros(1, np.int32), None, request)
    return Relation(calculus, distinct(labels)[0][0])


def allows_later(relation: Relation) -> bool:
    """Whether a relation lets the source come wholly after the target in time."""
    domain = relation.calculus.tables.domain
    if not (isinstance(domain, Coordinates) and domain.temporal):
        return False
    start_with_end = (0, domain.width - 1)
    signs = (GREATER, EQUAL) if domain.extended else (GREATER,)
    return bool(relation.mask & domain.atoms_with(start_with_end, *signs))


def read(
    table: Table, layout: Layout, body: Grid, ends: Ends, request: Request, faults: Faults
) -> tuple[Ends, Relation]:
    """The ends in the order that the relation is meant for, and the relation."""
    hint = ""
    if (subject := _subject_column(table, layout, request)) is not None:
        hint = f"if a row lists the units above and below its {subject!r}, name that column context"
    try:
        _refuse_other_headers(body, ends, layout)
        relation = relation_of_pairs(request, hint and f"; or {hint}")
    except InputError as error:
        faults.include(error)
        faults.raise_any()
    if hint:
        table.note(f"the rows were read as pairs; {hint}", None)
    if layout.header is None and _first_pair_may_be_header(body, ends):
        doubt = "was read as a pair; if it is a header, name the columns source and target"
        table.note(f"the row {some(body.row(0))} {doubt}", int(body.lines[0]))
    if _has_later_second(layout) and not allows_later(relation):
        # Under "older, younger", "before" can only be said of the columns as they stand.
        ends = Ends(ends.targets, ends.sources, ends.names)
    return ends, relation


def _refuse_other_headers(body: Grid, ends: Ends, layout: Layout) -> None:
    """A second table's header would be taken for a pair, and its rows perhaps turned round."""
    if layout.header is None:
        return
    searched: Iterable[int] = range(len(body.texts))
    if len(body.texts) > _FEW_NAMES:
        searched = ends.sources[1:][np.diff(body.lines) > 1].tolist()
    spellings = end_spellings()
    named = {code for code in searched if body.texts[code] in spellings}
    codes = [code for code in named if (ends.sources == code).sum() == 1]
    for row in (int(np.argmax(ends.sources == code)) for code in codes):
        pair = body.texts[ends.sources[row]], body.texts[ends.targets[row]]
        names = ends.sources[row], ends.targets[row]
        is_alone = np.isin(ends.interleaved(), names).sum() == 2
        if is_alone and fact_roles(pair).keys() == {"source", "target"}:
            cause = f"the row {some(pair)} heads another table; give each its own file or sheet"
            raise InputError(cause, line=int(body.lines[row]))


def _subject_column(table: Table, layout: Layout, request: Request) -> str | None:
    """An unknown column that may hold the contexts of a sheet.

    Where the caller speaks of pairs, it must state most links from both ends.
    """
    header, rows = layout.header, table.sample.rows[layout.start :]
    above, below = layout.columns["source"], layout.columns["target"]
    if header is None or len(header) < 3 or header[above].casefold() != "above":
        return None
    rows = [row + [""] * len(header) for row in rows]
    for at in sorted(set(range(len(header))) - {above, below}):
        downward = {(row[at], row[below]) for row in rows if row[below]}
        upward = {(row[above], row[at]) for row in rows if row[above]}
        if request.relation is None or 2 * len(downward & upward) > len(downward):
            return header[at]
    return None


def _first_pair_may_be_header(body: Grid, ends: Ends) -> bool:
    """Whether the first pair shares no name with the rest, and differs from them in some way."""
    if len(body) < 2 or ends.sources[0] == ends.targets[0]:
        return False
    firsts = ends.sources[0], ends.targets[0]
    if any((column[1:] == name).any() for name in firsts for column in ends[:2]):
        return False
    first, *rest = ([cell for cell in row if cell] for row in body.first_rows())
    if any(may_name_an_end(cell) and len(cell) > 1 for cell in first):
        return True
    if {_shape(cell) for row in rest for cell in row}.isdisjoint(map(_shape, first)):
        return True
    uses = np.bincount(np.concatenate([ends.sources, ends.targets]))
    apart = (uses[ends.sources] == 1) & (uses[ends.targets] == 1)
    return len(apart) > 2 and not apart[1:].any()


def _shape(name: str) -> tuple[bool, bool]:
    return name[0].isupper(), name[-1].isdigit()


def _has_later_second(layout: Layout) -> bool:
    source = layout.columns["source"]
    is_second = source > layout.columns["target"]
    return is_second and layout.header is not None and is_later_source(layout.header[source])
