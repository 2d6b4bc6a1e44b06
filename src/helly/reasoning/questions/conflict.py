"""The facts behind a clash or an inference: short sets from which none can be dropped.

Walks name the facts that they used, and search does where walks fail. Facts are then dropped
while the rest still clashes, so the result is minimal however it was found. It is not always the
smallest there is. A support is a conflict with the negation of what it entails.
"""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from helly.facts.edges import Edges, Indices, negated, nonempty, pack
from helly.reasoning.methods import costs, search, walks
from helly.reasoning.methods.classified import Classified
from helly.reasoning.methods.elimination import eliminate
from helly.reasoning.methods.kernels import DISTRIBUTIVE, algebra
from helly.reasoning.questions.consistency import decide, refuted
from helly.reasoning.verdict import Clash
from helly.runtime.control import current


def find_conflict(facts: Classified, near: int | None = None) -> Indices:
    """The positions of a conflict's facts. The network must be inconsistent."""
    edges = facts.edges
    identity = pack(edges.calculus, [edges.calculus.tables.identity])
    loops = np.flatnonzero(edges.sources == edges.targets)
    false_alone = ~nonempty(edges.labels)
    false_alone[loops] = ~nonempty(edges.labels[loops] & identity)
    if false_alone.any():
        return np.array([np.argmax(false_alone)], np.int32)
    clashing = walks.clashing(edges, near or 0)
    if clashing is None:
        clashing = _by_search(facts)
    return clashing[shrink(edges.take(clashing))]


def disjoint_conflicts(edges: Edges) -> list[Indices]:
    """Conflicts that share no fact, until no clash is left."""
    conflicts: list[Indices] = []
    remaining = np.arange(len(edges), dtype=np.int32)
    while True:
        facts = Classified(edges.take(remaining))
        try:
            decide(facts)
        except Clash as clash:
            conflict = find_conflict(facts, clash.variable)
        else:
            return conflicts
        conflicts.append(remaining[conflict])
        remaining = np.delete(remaining, conflict)


def find_support(edges: Edges, entailed: Edges) -> Indices:
    """The positions of a minimal set of facts that entail one more fact."""
    negation = negated(entailed)
    support = walks.entailing(edges, entailed)
    if support is None:
        clashing = _by_search(Classified(edges + negation))
        support = clashing[clashing < len(edges)]
    return support[shrink(edges.take(support), negation)]


def shrink(edges: Edges, fixed: Edges | None = None) -> Indices:
    """The positions of a minimal part of the facts that still clashes, beside the fixed ones."""
    count = len(edges)
    whole, _ = (edges if fixed is None else edges + fixed).compact()
    needed = list(range(count, len(whole)))
    chains = _chains(whole, count)
    stride = costs.first_stride(len(chains))
    while chains:
        current().poll("shortening the explanation")
        rest = [fact for chain in chains[:-stride] for fact in chain]
        if len(needed) + len(rest) > len(whole) - count and refuted(whole.take(needed + rest)):
            del chains[-stride:]
            stride = max(1, min(2 * stride, len(chains) // 2))
        elif stride > 1:
            stride //= 2
        else:
            needed += chains.pop()
    return np.array(sorted(fact for fact in needed if fact < count), np.int32)


def _chains(edges: Edges, count: int) -> list[list[int]]:
    """The first facts, in runs through variables that have just two.

    Without one fact of a run the others dangle and can always hold, so one test serves for all.
    """
    if not algebra(edges.calculus).known & DISTRIBUTIVE:
        return [[fact] for fact in range(count)]
    ends = list(zip(edges.sources.tolist(), edges.targets.tolist(), strict=True))
    facts_at = defaultdict(list)
    for fact, variables in enumerate(ends):
        for variable in variables:
            facts_at[variable].append(fact)
    seen = set(range(count, len(ends)))
    chains = []
    for first in range(count):
        if first in seen:
            continue
        seen.add(first)
        chain = [first]
        chains.append(chain)
        for fact in chain:
            for pair in (facts_at[end] for end in ends[fact] if len(facts_at[end]) == 2):
                chain += [other for other in pair if other not in seen]
                seen.update(pair)
    return chains


def _by_search(facts: Classified) -> Indices:
    """The facts of a refutation. A large network is first cut to rings around its hard core."""
    edges = facts.edges
    chosen = np.arange(len(edges), dtype=np.int32)
    if edges.size > costs.MOST_VARIABLES_REFUTED_WHOLE:
        chosen = _clashing_region(facts)
    for _ in range(costs.REFUTATION_ROUNDS):
        used = search.clashing(edges.take(chosen).compact()[0])
        assert used is not None, "only an inconsistent network is explained"
        if len(used) == len(chosen):
            break
        chosen = chosen[used]
    return chosen


def _clashing_region(facts: Classified) -> Indices:
    """Inconsistent facts around the core, or around the variable at which elimination fails."""
    edges = facts.edges
    inside = np.zeros(edges.size, bool)
    try:
        core = eliminate(facts).core
        inside[core.sources] = inside[core.targets] = True
    except Clash as clash:
        inside[clash.variable] = True
    rings = 1
    while True:
        region = np.flatnonzero(inside[edges.sources] & inside[edges.targets]).astype(np.int32)
        if refuted(edges.take(region).compact()[0]):
            return region
        for _ in range(rings):
            current().poll("locating the clash")
            touched = inside[edges.sources] | inside[edges.targets]
            inside[edges.sources[touched]] = inside[edges.targets[touched]] = True
        rings += max(1, rings // 2)  # so that the checks together cost little more than the last
        if np.count_nonzero(touched) == len(region):
            return np.arange(len(edges), dtype=np.int32)
