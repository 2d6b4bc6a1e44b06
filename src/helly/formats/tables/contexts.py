"""Context sheets: a row for each unit of an excavation, with lists of the units that it touches."""

from __future__ import annotations

import re
from collections.abc import Sequence
from unicodedata import normalize

import numpy as np

from helly import calculi
from helly.calculi import Relation
from helly.facts import Origins
from helly.facts.builder import Ends, Identity, encode, used_codes
from helly.facts.edges import Indices, pack
from helly.facts.headers import column_key, is_relation, word_set
from helly.formats.common.inference import looks_like_relation
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request
from helly.formats.tables.bad_rows import BadRows
from helly.formats.tables.body import Layout, read_body
from helly.formats.tables.doubts import PLACEHOLDERS, doubt_names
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
        _LATER: "below unitsbelow contextsbelow covers cuts fills abuts overlies seals laterthan "
        "youngerthan",
        _EARLIER: "above unitsabove contextsabove coveredby cutby filledby abuttedby overlainby "
        "underlies sealedby earlierthan olderthan",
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
SILENT_COLUMNS = word_set(
    "description interpretation type contexttype unittype class category colour color texture "
    "composition compaction inclusions recordedby excavator"
)


def sheet_columns(names: Sequence[str], request: Request) -> dict[str, int] | None:
    """The positions of "context" and of each "link N", if a header is that of a context sheet."""
    keys = list(map(column_key, names))
    subjects = [(_SUBJECT_RANKS[key], at) for at, key in enumerate(keys) if key in _SUBJECT_RANKS]
    if not subjects or any(key != "related" and is_relation(key) for key in keys):
        return None
    links = [at for at, name in enumerate(names) if _order(name) is not None]
    if not links or any(names[at].casefold() in request.labels for at in links):
        return None
    if request.relation is not None and not {"above", "below"} & set(keys) and len(links) == 1:
        return None  # bare pairs, as under "context, overlies"
    return {"context": min(subjects)[1]} | {f"link {at}": at for at in links}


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
    header = layout.header or []
    silent = {column for column in header if column_key(column) in SILENT_COLUMNS}
    faults = BadRows()
    body, cells = read_body(table, layout, faults, silent)
    if table.sample.separator == " ":
        cause = "between spaces, an empty cell cannot be told; write NA for it"
        faults.add_rows(body, (body.widths > 1) & (body.widths < len(header)), lambda _: cause)
    faults.raise_any()
    contexts, subjects = encode(map(body.texts.__getitem__, cells.pop("context").tolist()))
    units = _Units(contexts, table)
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
    units.note_doubts()
    later = _later(table, request)
    labels = pack(later.calculus, [later.mask, later.calculus.tables.identity])[is_equal]
    origins = Origins(table.file, body.lines[rows])
    declared = list(dict.fromkeys(identity(contexts))) if identity else ends.names
    return to_network(ends, later.calculus, labels, origins, name, declared, identity)


def _order(name: str) -> int | None:
    return _LINK_COLUMNS.get(column_key(name).rstrip("0123456789"))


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


class _Units:
    """Numbers the units that cells list. The contexts, which have rows, come first."""

    def __init__(self, contexts: list[str], table: Table) -> None:
        self.numbers = {name: number for number, name in enumerate(contexts)}
        self._contexts = frozenset(contexts)
        self._table = table
        self._by_outline: dict[str, str | None] | None = None
        self._doubts: dict[str, dict[str, int]] = {}  # by message, each name with its line

    def listed(self, body: Grid, codes: Indices) -> tuple[Indices, Indices]:
        """The row and the unit of each item of a column of lists."""
        first_lines = np.zeros(len(body.texts), np.uint32)
        first_lines[codes[::-1]] = body.lines[::-1]
        used = used_codes(codes, len(body.texts))
        texts = map(body.texts.__getitem__, used.tolist())
        lists = list(map(self._names, texts, first_lines[used].tolist()))
        numbers = self.numbers
        items = [numbers.setdefault(name, len(numbers)) for names in lists for name in names]
        sizes = np.zeros(len(body.texts), np.int64)
        sizes[used] = list(map(len, lists))
        starts, counts = (np.cumsum(sizes) - sizes)[codes], sizes[codes]
        places = np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        rows = np.repeat(np.arange(len(codes), dtype=np.int32), counts)
        return rows, np.array(items, np.int32)[places]

    def note_doubts(self) -> None:
        for message, lines in self._doubts.items():
            self._table.note(message.format(some(lines)), min(lines.values()) or None)

    def _names(self, cell: str, line: int) -> list[str]:
        if cell in self._contexts:
            return [cell]
        items = map(str.strip, re.split(r"[,;\n]", cell))
        return [name for item in items for name in self._item(item, line)]

    def _item(self, item: str, line: int) -> list[str]:
        if item in self._contexts:
            return [item]
        if not item or item.casefold() in PLACEHOLDERS:
            return []
        if item.removesuffix(".0") in self._contexts:  # as pandas writes a column with gaps
            return [item[:-2]]
        words = [word for word in re.split(r"[\s|&+]+", item) if word not in ("and", "")]
        if words and self._contexts.issuperset(words):
            return words
        if context := self._outlines().get(_outline(item)):
            self._doubt(
                "no row is named {}; took the context that is spelled most alike", item, line
            )
            return [context]
        if self._may_be_several(item):
            self._doubt("{} may be several units, but was read as one; use commas", item, line)
        elif item == "0":
            self._doubt("{} was read as a unit; if it means none, leave the cell empty", item, line)
        elif item.endswith("?"):
            self._doubt("{} was read as a name, question mark and all", item, line)
        elif doubt := (self._table.doubts or {}).get(item):
            self._doubt("the name {} " + doubt.replace("{", "{{").replace("}", "}}"), item, line)
        return [item]

    def _may_be_several(self, item: str) -> bool:
        """As 2-4 and 2/3 are, or 2.3 and 101102, which a spreadsheet makes of a list."""
        if re.fullmatch(r"\d+(?:(?:\s+|\s*(?:[|&+]|and|to)\s*)\d+)+", item):
            return True
        parts = re.split(r"\s*(?:[./\u2013-]|\sto\s)\s*", item)
        if item.isdigit():
            parts = re.findall(r"\d{1,3}(?=(?:\d{3})*$)", item[:60])
            return len(parts) > 1 and self._contexts.issuperset(parts) and len(parts[0]) > 1
        return len(parts) > 1 and self._contexts.issuperset(parts)

    def _outlines(self) -> dict[str, str | None]:
        """The context that each outline stands for, or None if several share it."""
        if self._by_outline is None:
            self._by_outline = {}
            for context in self._contexts:
                outline = _outline(context)
                self._by_outline[outline] = None if outline in self._by_outline else context
        return self._by_outline

    def _doubt(self, message: str, name: str, line: int) -> None:
        self._doubts.setdefault(message, {}).setdefault(name, line)


def _outline(name: str) -> str:
    """A name without letter case, the brackets of cuts and fills, or a number's idle zeros."""
    return normalize("NFKC", name).casefold().strip("()[]{}<>'\" ").removesuffix(".0").lstrip("0")
