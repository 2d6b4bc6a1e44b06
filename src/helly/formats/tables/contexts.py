"""Context sheets: a row for each unit of an excavation, with lists of the units that it touches."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from helly import calculi
from helly.calculi import Relation
from helly.errors import InputError
from helly.facts import Origins
from helly.facts.builder import Ends, encode
from helly.facts.edges import Indices, pack
from helly.facts.headers import column_key, word_set
from helly.facts.identity import Identity
from helly.formats.common.inference import looks_like_relation
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request
from helly.formats.tables.bad_rows import BadRows
from helly.formats.tables.body import Layout, read_body
from helly.formats.tables.doubts import doubt_names
from helly.formats.tables.grid import Grid, Rows
from helly.formats.tables.pairs import allows_later, relation_of_pairs
from helly.formats.tables.table import Table
from helly.network import Network
from helly.runtime.wording import some, term

# How the row's context stands to each unit in a column. "above" lists the units that lie above it.
_LATER, _EQUAL, _EARLIER = 1, 0, -1
_LINK_COLUMNS = {
    name: order
    for order, names in {
        _LATER: "below covers cuts fills fillof abuts butts overlies seals laterthan youngerthan "
        "isabove liesabove",
        _EARLIER: "above coveredby cutby filledby abuttedby buttedby overlainby underlies sealedby "
        "earlierthan olderthan isbelow liesbelow",
        _EQUAL: "equal equals equalto same sameas equivalent equivalentto contemporary "
        "contemporarywith",
    }.items()
    for name in names.split()
}
_SUBJECTS = "context ctx cxt su us stratigraphicunit locus unit layer stratum deposit"
_SUBJECT_RANKS = {
    name + suffix: rank
    for rank, name in enumerate(_SUBJECTS.split())
    for suffix in ("", "no", "nr", "num", "number", "id", "name")
}
_RELATION_COLUMNS = word_set("rel relation relationship relationtype reltype")
SILENT_COLUMNS = word_set(
    "description interpretation type contexttype unittype class category colour color texture "
    "composition compaction inclusions recordedby excavator"
)


def sheet_columns(
    names: Sequence[str], request: Request, rows: Sequence[list[str]] = ()
) -> dict[str, int] | None:
    """The positions of "context" and of each "link N", if a header is that of a context sheet.

    Of columns such as "unit" and "layer", the context's is the one that the ``rows`` list most.
    """
    keys = list(map(column_key, names))
    subjects = [(_SUBJECT_RANKS[key], at) for at, key in enumerate(keys) if key in _SUBJECT_RANKS]
    if not subjects or not _RELATION_COLUMNS.isdisjoint(keys):
        return None
    links = [at for at, name in enumerate(names) if _order(name) is not None]
    if not links or any(names[at].casefold() in request.labels for at in links):
        return None
    if request.relation is not None and not {"above", "below"} & set(keys) and len(links) == 1:
        return None  # bare pairs, as under "context, overlies"
    if len(subjects) > 1:
        from helly.formats.tables.units import items_of

        cells = (row[at] for row in rows for at in links if at < len(row))
        listed = {item for cell in cells for item in items_of(cell)}
        subjects.sort(key=lambda each: (-len(listed & _cells(rows, each[1])), each))
    return {"context": subjects[0][1]} | {f"link {at}": at for at in links}


def _cells(rows: Sequence[list[str]], at: int) -> set[str]:
    return {row[at] for row in rows if at < len(row)}


def is_header(rows: Rows, index: int, request: Request) -> bool:
    """Whether a row heads a context sheet, and is not a fact such as "unit equals layer"."""
    row, below = rows[index], rows[index + 1 :]
    if (columns := sheet_columns(row, request)) is None:
        return False
    if len(row) != 3 or list(columns.values()) != [0, 1]:
        return True
    middles = [each[1] for each in below if len(each) == 3] if below else [row[1]]
    words = (cell for cell in middles if len(cell) > 2)
    return not any(looks_like_relation(word, request) or (below and _order(word)) for word in words)


def read(
    table: Table, layout: Layout, name: str, request: Request, identity: Identity | None
) -> Network:
    """Each link once, from the later unit to the earlier, at the first row that states it."""
    from helly.formats.tables.units import Units

    header = layout.header or []
    silent = {column for column in header if column_key(column) in SILENT_COLUMNS}
    faults = BadRows()
    body, cells = read_body(table, layout, faults, silent)
    if table.sample.separator == " ":
        cause = "between spaces, an empty cell cannot be told; write NA for it"
        faults.add_rows(body, (body.widths > 1) & (body.widths < len(header)), lambda _: cause)
    contexts, subjects = encode(map(body.texts.__getitem__, cells.pop("context").tolist()))
    _refuse_other_sheets(table, layout, body, contexts, request)
    faults.raise_any()
    units = Units(contexts, table)
    stated = []
    for role, codes in cells.items():
        rows, listed = units.listed(body, codes)
        order = _order(header[layout.columns[role]])
        pair = (listed, subjects[rows]) if order == _EARLIER else (subjects[rows], listed)
        stated.append(np.stack([rows, *pair, np.full(len(rows), order == _EQUAL)]))
    links = np.concatenate(stated, axis=1).astype(np.int64)
    rows, sources, targets, is_equal = links = links[:, np.argsort(links[0], kind="stable")]
    low = np.where(is_equal, np.minimum(sources, targets), sources)
    keys = (low * len(units.numbers) + sources + targets - low) * 2 + is_equal
    rows, sources, targets, is_equal = links[:, np.sort(np.unique(keys, return_index=True)[1])]
    ends = Ends(sources.astype(np.int32), targets.astype(np.int32), list(units.numbers))
    every_row = Ends(subjects, subjects, contexts)
    doubt_names(table, every_row, body.lines)
    units.note_doubts(ends, is_equal.astype(bool))
    if len(contexts) < len(body):
        _doubt_repeats(table, layout, body, subjects, silent)
    later = _later(table, request)
    labels = pack(later.calculus, [later.mask, later.calculus.tables.identity])[is_equal]
    origins = Origins(table.file, body.lines[rows])
    declared = list(dict.fromkeys(identity(contexts))) if identity else ends.names
    return to_network(ends, later.calculus, labels, origins, name, declared, identity)


def _refuse_other_sheets(
    table: Table, layout: Layout, body: Grid, contexts: list[str], request: Request
) -> None:
    """The links of a second sheet, beside or below, would go to the wrong units."""
    header, at = layout.header or [], layout.columns["context"]
    cause = "another context sheet starts here; give each its own file or sheet"
    if list(map(column_key, header)).count(column_key(header[at])) > 1:
        raise InputError(cause, line=table.line(layout.start - 1))
    for name in contexts:
        if not name[-1].isdigit() and (
            column_key(name) in _SUBJECT_RANKS or _order(name) is not None
        ):
            row = int(np.argmax(body.column(at) == body.texts.index(name)))
            if sheet_columns(body.row(row), request):
                raise InputError(cause, line=int(body.lines[row]))


def _doubt_repeats(
    table: Table, layout: Layout, body: Grid, subjects: Indices, silent: set[str]
) -> None:
    """A context may have several rows, but so may a number that two trenches both use."""
    firsts = np.unique(subjects, return_index=True)[1][subjects]
    for at, name in enumerate(layout.header or []):
        if at not in layout.columns.values() and name not in silent:
            cells = body.column(at)
            if (differs := (cells != cells[firsts]) & (cells != 0) & (cells[firsts] != 0)).any():
                row = int(np.argmax(differs))
                context = body.row(row)[layout.columns["context"]]
                cause = f"the rows of {some([context])} differ in {some([name])}"
                table.note(f"{cause}, but were read as one unit", int(body.lines[row]))
                return


def _order(name: str) -> int | None:
    key = column_key(name).rstrip("0123456789")
    for plural in "contexts", "units":
        key = key.removeprefix(plural).removesuffix(plural)
    return _LINK_COLUMNS.get(key)


def _later(table: Table, request: Request) -> Relation:
    """The relation of a unit to one that lies below it."""
    if request.relation is None:
        known = request.calculus or calculi.calculus("pa")
        if known.name not in ("pa", "ia"):
            request.expect("pa", "a context sheet")
        return known.relation("after")
    given = relation_of_pairs(request)
    if allows_later(given):
        return given
    later = given.converse if allows_later(given.converse) else _later(table, Request.of())
    cause = f"a context sheet has its own order, whatever {term('relation=')} says"
    table.note(f"{cause}: a unit is {later} one that lies below it", None)
    return later
