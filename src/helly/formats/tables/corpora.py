"""The tables of TimeBank-Dense, TDDiscourse and MATRES: no header, and many documents per file."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from helly.calculi import Calculus, calculus
from helly.facts import Origins
from helly.facts.builder import Ends, documents
from helly.formats.common import vocabularies
from helly.formats.common.labels import resolve
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request
from helly.formats.tables.body import Layout, read_body
from helly.formats.tables.corpus_ids import CorpusIds
from helly.formats.tables.grid import Rows
from helly.formats.tables.layout import is_label
from helly.formats.tables.table import Sample, Table
from helly.network import Network

Vocabulary = Mapping[str, str]  # from a label to its relation


class Corpus:
    """A kind of table with fixed columns, the last of which holds the corpus's own labels."""

    def __init__(
        self, name: str, roles: str, written: Mapping[str, Vocabulary], also_read: Vocabulary
    ) -> None:
        self.name = name
        self.roles = roles.split()
        self.written = written  # by the name of a calculus, the default first
        self._read = {held: {**labels, **also_read} for held, labels in written.items()}
        self._known = {label.casefold() for labels in self._read.values() for label in labels}

    def fits(self, rows: Rows, request: Request) -> bool:
        """Whether most rows look like this corpus's."""
        alike = sum(self._is_row(row, request) for row in rows if len(row) == len(self.roles))
        return 2 * alike > len(rows)

    def read(self, table: Table, request: Request) -> Iterator[Network]:
        own_calculus = self._calculus(request)
        body, cells = read_body(table, self._layout(table.sample))
        vocabulary = self._read[own_calculus.name]
        texts = body.texts
        _, labels = resolve(texts, cells["relation"], body.lines, request, own_calculus, vocabulary)
        ends = Ends(cells["source"], cells["target"], texts)
        for name, rows in documents(cells["document"], texts):
            own_ends = ends.take(rows)
            origins = Origins(table.file, body.lines[rows])
            network = to_network(own_ends, own_calculus, labels[rows], origins, name)
            network.store.document = CorpusIds(name, network.store.variables)
            if "source_verb" in cells:  # the last verb beside an event stays
                verbs = Ends(cells["source_verb"], cells["target_verb"], texts).take(rows)
                events = own_ends.interleaved().tolist()
                pairs = zip(events, verbs.interleaved().tolist(), strict=True)
                network.captions = {texts[event]: texts[verb] for event, verb in pairs if verb}
            yield network

    def _is_row(self, row: list[str], request: Request) -> bool:
        label = row[-1].casefold()
        if not (all(row) and (label in self._known or label in request.labels)):
            return False
        return not is_label(" ".join(row[1:-1]), request)  # "x met by b" has four words too

    def _calculus(self, request: Request) -> Calculus:
        default, *others = self.written
        asked = (other for other in map(calculus, others) if other == request.calculus)
        return next(asked, None) or request.expect(default, self.name)

    def _layout(self, sample: Sample) -> Layout:
        rows, header, _ = sample
        columns = {role: at for at, role in enumerate(self.roles)}
        if header is not None:
            return Layout(columns, header + 1, rows[header])
        return Layout(columns, next((at for at, row in enumerate(rows) if len(row) > 1), 0))


TIMEBANK_DENSE = Corpus(
    "TimeBank-Dense",
    "document source target relation",
    written={"ia": vocabularies.DENSE},
    also_read=vocabularies.TIMEML,
)
MATRES = Corpus(
    "MATRES",
    "document source_verb target_verb source target relation",
    written={"pa": vocabularies.MATRES, "ia": vocabularies.MATRES_INTERVALS},
    also_read={},
)
CORPORA = (TIMEBANK_DENSE, MATRES)


def corpus_of(sample: Sample, request: Request) -> Corpus | None:
    fitting = (corpus for corpus in CORPORA if corpus.fits(sample.rows, request))
    return next(fitting, None) if sample.header is None else None
