"""The rows that a network has in a corpus's table, with the ids that its loaders expect."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping

from helly.facts import Note
from helly.formats.tables.corpora import Corpus
from helly.network import Network
from helly.network.aligning import markups_of
from helly.runtime.wording import counted, some

_ID = r"(?i)(ei?|t)([0-9]+)"


class CorpusRows:
    """TimeBank-Dense names events (e1) and times. MATRES names instances by their numbers alone."""

    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus
        self._lost: Counter[str] = Counter()  # how many facts, by the wording of their loss
        self._foreign: dict[str, None] = {}

    def of(self, network: Network, names: Mapping[Hashable, str]) -> Iterator[list[str]]:
        """The cells after the document's, given each variable as a cell."""
        corpus, tables = self._corpus, network.calculus.tables
        vocabulary = corpus.written[network.calculus.name]
        labels = {tables.mask(relation): label for label, relation in vocabulary.items()}
        ids = self._ids(network, names)
        foreign = r"(?i)e[0-9]+" if corpus.has_verbs else r"(?i)(ei)?[0-9]+"
        for source, relation, target in network:
            label = labels.get(relation.mask)
            if ids is not None and not (source in ids and target in ids):
                self._lost[f"left out {{}} about times, which {corpus.name} does not name"] += 1
                continue
            if label is None and corpus.has_verbs and relation.mask:
                wider = (mask for mask in labels if mask & relation.mask == relation.mask)
                if (mask := next(wider)) != tables.full:
                    label = labels[mask]
                    self._lost["kept only the order of the start points of {}"] += 1
            if label is None:
                self._lost[f"left out {{}} that no {corpus.name} label states"] += 1
                continue
            ends = [(ids or names)[end] for end in (source, target)]
            self._foreign |= {end: None for end in ends if ids and re.fullmatch(foreign, end)}
            verbs = [network.captions.get(end) or names[end] for end in (source, target)]
            yield [*(verbs if corpus.has_verbs else ()), *ends, label]

    def notes(self) -> list[Note]:
        notes = [Note(loss.format(counted(n, "fact"))) for loss, n in self._lost.items()]
        if self._foreign:
            wanted = "instances" if self._corpus.has_verbs else "events"
            kept = f"kept {counted(len(self._foreign), 'id')} with no known match"
            notes.append(Note(f"{self._corpus.name} names {wanted}; {kept}: {some(self._foreign)}"))
        return notes

    def _ids(self, network: Network, names: Mapping[Hashable, str]) -> dict[Hashable, str] | None:
        """The id of each variable that can have one; None if the names are the user's."""
        markups = markups_of(network)
        if not (markups or all(re.fullmatch(_ID, name) for name in names.values())):
            return None
        marked = {
            markup.variables.get(id, id): mention
            for markup in reversed(markups)
            for mention in markup.mentions
            for id in mention.instances
        }
        ids = {}
        for variable, name in names.items():
            mention, parts = marked.get(variable), re.fullmatch(_ID, name)
            if not self._corpus.has_verbs:
                ids[variable] = mention.id if mention and len(mention.instances) == 1 else name
            elif not ((mention and mention.kind == "TIMEX3") or (parts and parts[1] in "tT")):
                ids[variable] = parts[2] if parts and len(parts[1]) == 2 else name
        # Two variables must not become one, as the events of merged documents would.
        uses = Counter(ids.values())
        return {each: id if uses[id] == 1 else names[each] for each, id in ids.items()}
