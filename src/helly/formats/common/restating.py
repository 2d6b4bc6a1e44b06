"""Networks restated for SparQ and qualreas, which take less than a network can hold."""

from __future__ import annotations

from itertools import count, islice

from helly.facts import Note
from helly.facts.pairs import one_fact_per_pair, without_empty, without_loops
from helly.formats.common.rows import name_texts
from helly.network import Network, network_of
from helly.runtime.wording import counted


def restated(network: Network, format: str) -> tuple[Network, list[Note]]:
    """An equivalent network over texts, with each pair once, no loop and no empty relation."""
    edges = without_empty(one_fact_per_pair(without_loops(network.store.edges)))
    names, notes = name_texts(network), []
    if added := edges.size - len(names):
        taken = {name.casefold() for name in names}
        fresh = (name for number in count(1) if (name := f"clash-{number}") not in taken)
        names += islice(fresh, added)
        notes.append(
            Note(
                f"{format} cannot hold a relation that is never true; it is written as facts that "
                f"clash, with {counted(added, 'added variable')} such as {names[-added]!r}"
            )
        )
    return network_of(edges, names), notes
