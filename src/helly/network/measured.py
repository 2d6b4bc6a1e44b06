"""Answers that cite facts, for a network whose measured regions are apart without one.

The pairs that an answer may rest on get their facts first, after the listed ones.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from helly.facts import Origins
from helly.facts.edges import Edges, Indices
from helly.facts.measured import ends, pair_keys
from helly.facts.store import Store
from helly.reasoning.apart import Apart, apart_facts
from helly.reasoning.methods.pairs import unconstrained

Flags = NDArray[np.bool_]


def spelled_out(store: Store, pair: tuple[int, int] | None = None) -> Store:
    """The store with the facts that its consistency, and the relation of a pair, may rest on."""
    apart = Apart(store.edges, store.measured)
    facts = apart.needed()
    if pair is not None:
        facts += apart.asked(unconstrained(store.edges, *np.array(pair, np.int32)[:, None]))
    return with_apart(store, facts)


def with_apart(store: Store, facts: Edges) -> Store:
    """The store, followed by facts that measured regions are apart. These are certain."""
    files = np.full(len(facts), None, object)
    for measured in store.measured:
        own = measured.apart(*ends(facts))
        of_each = measured.files
        if isinstance(of_each, np.ndarray):
            of_each = of_each[measured.positions(facts.sources[own])]
        files[own] = of_each
    added = Origins(files, certain=np.ones(len(facts), bool))
    origins = Origins.join([(store.origins, len(store)), (added, len(facts))])
    longer = store.derive(store.edges + facts, origins)
    longer.measured = tuple(measured.finding(facts) for measured in store.measured)
    return longer


def with_pairs(store: Store, pairs: Sequence[tuple[int, int]]) -> Store:
    return with_apart(store, apart_facts(store.edges, pair_keys(*np.array(pairs, np.int32).T)))


def conflicts(store: Store, find: Callable[[Edges], list[Indices]]) -> list[Store]:
    """Conflicts that share no fact. Taking some out can make further pairs count."""
    stores = []
    while found := find((store := spelled_out(store)).edges):
        stores += [_part(store, positions) for positions in found]
        rest = _part(store, np.delete(np.arange(len(store)), np.concatenate(found)))
        rest.measured, store = store.measured, rest
    return stores


def repair_listed(store: Store, run: Callable[[Store], tuple[Flags, bool]]) -> tuple[Flags, bool]:
    """Which listed facts to keep. Dropping a measured one can make further pairs count."""
    listed, store = len(store), spelled_out(store)
    while True:
        kept, optimal = run(store)
        more = Apart(store.edges.take(kept), store.measured).needed()
        if not len(more):
            return kept[:listed], optimal
        store = with_apart(store, more)


def _part(store: Store, chosen: Indices) -> Store:
    return store.derive(store.edges.take(chosen), store.origins.take(chosen))
