"""The tables of TimeBank-Dense, TDDiscourse and MATRES: no header, and many documents per file."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice

from helly.calculi import Calculus, calculus
from helly.facts.builder import Ends, used_codes
from helly.facts.headers import fact_roles
from helly.formats.common import vocabularies
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request
from helly.formats.tables.bad_rows import BadRows
from helly.formats.tables.body import Layout, column_name, read_body
from helly.formats.tables.cells import read_origins
from helly.formats.tables.corpus_ids import CorpusIds
from helly.formats.tables.grid import Grid
from helly.formats.tables.layout import is_label
from helly.formats.tables.table import Sample, Table
from helly.network import Network

Vocabulary = Mapping[str, str]  # from a label to its relation

# TDDiscourse's codes for the kinds of reasoning that a pair needs. A column of them is silent.
SILENT_CODES = frozenset(["SS", "CR", "TI", "FE", "EC", "HN", "CP", "WK"])
_GUESSED = ("source", "target", "document")
_ALSO_ALLENS = frozenset(["s", "during"])  # labels that mean something else to Allen
_NOT_ALLENS = frozenset(["a", "i", "ii", "v", "vague", "none", "is_included"])


class Corpus:
    """A kind of table with a document, two ids and one of the corpus's own labels in each row."""

    def __init__(
        self,
        name: str,
        roles: str,
        ids: str,
        written: Mapping[str, Vocabulary],
        also_read: Vocabulary,
    ) -> None:
        self.name = name
        self.roles = roles.split()  # of the columns, as the corpus is published
        self.has_verbs = "source_verb" in self.roles
        self.written = written  # by the name of a calculus, the default first
        self._ids = ids
        self._published = {role: at for at, role in enumerate(self.roles)}
        self._read = {held: {**labels, **also_read} for held, labels in written.items()}
        self._known = {label.casefold() for labels in self._read.values() for label in labels}

    def layout(self, sample: Sample, request: Request, is_named: bool = False) -> Layout | None:
        """Where the facts are, if most rows look like this corpus's.

        Unless the format ``is_named``, a table that other readers can take is left to them.
        """
        rows, header, _ = sample
        if header is not None and self._is_row(rows[header], request):
            header = None  # verbs such as "left" and "head" are names of columns too
        if header is not None:
            is_ours = is_named or self._heads_verbs(rows[header])
            return self._rearranged(sample, request, is_named) if is_ours else None
        published = None
        alike = (row for row in rows if self._is_row(row, request))
        if first := next(alike, None):
            start = self._start(rows, first)
            half = (len(rows) - start) // 2
            if len(list(islice(alike, half))) == half:
                published = Layout(self._published, start)
                if any(map(self._has_ids, rows[start:])):
                    return published
        return self._rearranged(sample._replace(header=None), request, is_named) or published

    def is_published(self, layout: Layout) -> bool:
        return layout.columns == self._published

    def read(self, table: Table, request: Request) -> Iterator[Network]:
        own_calculus = self._calculus(request)
        for key in request.labels.keys() & self._known:
            request.together.match("labels", key)
        layout = self.layout(table.sample, request, is_named=True) or self._fixed(table.sample)
        faults = BadRows()
        body, cells = read_body(table, _with_all_columns(table, layout), faults)
        origins = read_origins(table, body, cells, layout.columns, request.together, faults)
        texts, vocabulary = body.texts, self._read[own_calculus.name]
        _, labels = faults.labels(body, cells["relation"], request, own_calculus, vocabulary)
        ids = _as_whole_numbers(texts) if self.has_verbs else texts
        ends, identity = Ends(cells["source"], cells["target"], ids), None if ids is texts else list
        for name, rows in faults.sound_documents(table.grid, body, layout.columns):
            own_ends = ends.take(rows)
            network = to_network(
                own_ends, own_calculus, labels[rows], origins.take(rows), name, identity=identity
            )
            network.store.document = CorpusIds(name, network.store.variables, self._ids)
            if "source_verb" in cells:  # the last verb beside an event stays
                verbs = Ends(cells["source_verb"], cells["target_verb"], texts).take(rows)
                events = own_ends.interleaved().tolist()
                pairs = zip(events, verbs.interleaved().tolist(), strict=True)
                network.captions = {ids[event]: texts[verb] for event, verb in pairs if verb}
            yield network

    @cached_property
    def _is_id(self) -> Callable[[str], object]:
        return re.compile(self._ids).fullmatch

    def _is_label(self, cell: str, request: Request) -> bool:
        return (label := cell.casefold()) in self._known or label in request.labels

    def _is_row(self, row: list[str], request: Request) -> bool:
        """Whether a row is as published, or has the corpus's ids and more columns after."""
        width = len(self.roles)
        if len(row) < width or not (all(row[:width]) and self._is_label(row[width - 1], request)):
            return False
        if self._has_ids(row):
            return True
        # "x met by b" has four words too.
        return len(row) == width and not is_label(" ".join(row[1:-1]), request)

    def _has_ids(self, row: list[str]) -> bool:
        at = self._published["source"]
        return len(row) > at + 1 and bool(self._is_id(row[at]) and self._is_id(row[at + 1]))

    def _start(self, rows: list[list[str]], first_good: list[str]) -> int:
        """The first row after any titles. A row that is only bad is no title."""
        has_ids, label = self._has_ids(first_good), self._published["relation"]

        def is_data(row: list[str]) -> bool:
            is_labelled = len(row) > label and row[label].casefold() in self._known
            return not has_ids or row[0] == first_good[0] or is_labelled or self._has_ids(row)

        return next(at for at, row in enumerate(rows) if len(row) > 1 and is_data(row))

    def _heads_verbs(self, header: list[str]) -> bool:
        signs = (re.search(r"(?i)verb|eiid|trigger|token|word", name) for name in header)
        return self.has_verbs and sum(map(bool, signs)) > 1

    def _rearranged(self, sample: Sample, request: Request, is_named: bool) -> Layout | None:
        rows, header, separator = sample

        def is_data(row: list[str]) -> bool:
            is_wide = len(row) >= len(self.roles) and len(list(filter(self._is_id, row))) > 1
            is_sentence = separator == " " and is_wide and is_label(" ".join(row[1:-1]), request)
            return is_wide and not is_sentence and any(self._is_label(c, request) for c in row)

        if not rows or not (is_data(rows[len(rows) // 2]) or is_data(rows[-1])):
            return None
        from helly.formats.tables.corpus_layout import columns_by_content

        start = next(at for at, row in enumerate(rows) if is_data(row))
        names = None if header is None else rows[header]
        columns = columns_by_content(
            rows[start:],
            names or (),
            self._is_id,
            lambda cell: self._is_label(cell, request),
            self.has_verbs,
        )
        if columns is None:
            return None
        at = columns["relation"]
        labels = {row[at].casefold() for row in rows[start:] if at < len(row)} - {*request.labels}
        if not is_named and labels & _ALSO_ALLENS and not labels & _NOT_ALLENS:
            return None
        if header is not None:
            return Layout(columns, header + 1, names)
        while start and self._is_label("".join(rows[start - 1][at : at + 1]), request):
            start -= 1  # a bad row, not a title
        return Layout(columns, start)

    def _fixed(self, sample: Sample) -> Layout:
        """For a table that is said to be this corpus's, though its ids or labels are not."""
        rows, header, _ = sample
        if header is None:
            return Layout(self._published, next((at for at, row in enumerate(rows) if row[1:]), 0))
        named = fact_roles(rows[header])
        if named.keys() >= {"document", "source", "target", "relation"}:
            is_as_published = all(self._published.get(role) == at for role, at in named.items())
            return Layout(self._published if is_as_published else named, header + 1, rows[header])
        return Layout(self._published, header + 1, rows[header])

    def _calculus(self, request: Request) -> Calculus:
        default, *others = self.written
        asked = (other for other in map(calculus, others) if other == request.calculus)
        return next(asked, None) or request.expect(default, self.name)


def _as_whole_numbers(texts: Sequence[str]) -> Sequence[str]:
    """13 for 13.0, where a table has both, as pandas saves a column of ids that had a gap."""
    if ".0\n" not in "\n".join(texts) + "\n":
        return texts
    whole = {f"{text}.0": text for text in texts if text.isdigit()}
    return list(map(whole.get, texts, texts))


def _with_all_columns(table: Table, layout: Layout) -> Layout:
    """Without a header, the columns past the last that is read are noted, and are no fault."""
    if layout.header is not None:
        return layout
    if layout.columns["document"]:
        source, target, document = (layout.columns[role] + 1 for role in _GUESSED)
        guess = f"column {source} was read as the source, {target} as the target"
        table.note(f"{guess} and {document} as the document", None)
    width = max(layout.columns.values()) + 1
    if table.grid.width <= width:
        return layout
    body = table.grid.after(layout.start)
    spare = [at for at in body.filled_columns() if at >= width]
    table.ledger.account("column", file=table.file).meet(
        column_name(None, at) for at in spare if not _holds_codes(body, at)
    )
    return layout._replace(columns=layout.columns | {f"spare {at}": at for at in spare})


def _holds_codes(body: Grid, at: int) -> bool:
    cells = (body.texts[code] for code in used_codes(body.column(at), len(body.texts)).tolist())
    return SILENT_CODES.issuperset(re.findall(r"[^\s,;]+", " ".join(cells).upper()))


TIMEBANK_DENSE = Corpus(
    "TimeBank-Dense",
    "document source target relation",
    ids=r"(?i)(?:ei?|t|tmx)[0-9]+",
    written={"ia": vocabularies.DENSE},
    also_read=vocabularies.TIMEML,
)
MATRES = Corpus(
    "MATRES",
    "document source_verb target_verb source target relation",
    ids=r"(?i)(?:ei?)?[0-9]+(?:\.0)?",
    written={"pa": vocabularies.MATRES, "ia": vocabularies.MATRES_INTERVALS},
    also_read={},
)
CORPORA = (MATRES, TIMEBANK_DENSE)  # the one that asks more of a row first


def corpus_of(sample: Sample, request: Request) -> Corpus | None:
    if max(map(len, sample.rows), default=0) < len(TIMEBANK_DENSE.roles):
        return None
    layouts = {corpus: found for corpus in CORPORA if (found := corpus.layout(sample, request))}
    return max(layouts, key=lambda corpus: corpus.is_published(layouts[corpus]), default=None)
