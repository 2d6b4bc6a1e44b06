"""The facts behind a clash or an inference: short sets from which none can be dropped."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from helly._native import _core
from helly.facts.edges import Edges, Indices, nonempty, pack
from helly.reasoning.methods import search
from helly.reasoning.methods.elimination import eliminate
from helly.reasoning.methods.kernels import DISTRIBUTIVE, algebra
from helly.reasoning.methods.pairs import negated
from helly.reasoning.questions.consistency import decide, refuted
from helly.reasoning.verdict import Clash
from helly.runtime.control import current

_SHORTENING_STEPS = 3e5
_SMALL = 300  # variables that one search takes whole
_NO_VARIABLES: Indices = np.empty(0, np.int32)


def find_conflict(edges: Edges, near: int | None = None) -> Indices:
    """The positions of a conflict's facts. The network must be inconsistent."""
    identity = pack(edges.calculus, [edges.calculus.tables.identity])
    loops = np.flatnonzero(edges.sources == edges.targets)
    false = ~nonempty(edges.labels)
    false[loops] = ~nonempty(edges.labels[loops] & identity)
    if false.any():
        return np.array([np.argmax(false)], np.int32)
    found = _by_walks(edges, near or 0)
    if found is None:
        found = _by_search(edges)
    return found[shrink(edges.take(found))]


def disjoint_conflicts(edges: Edges) -> list[Indices]:
    """Conflicts that share no fact, until no clash is left."""
    conflicts: list[Indices] = []
    left = np.arange(len(edges), dtype=np.int32)
    while True:
        rest = edges.take(left)
        try:
            decide(rest)
        except Clash as clash:
            found = find_conflict(rest, clash.variable)
        else:
            return conflicts
        conflicts.append(left[found])
        left = np.delete(left, found)


def find_support(edges: Edges, entailed: Edges) -> Indices:
    """The positions of a minimal set of facts that entail one more fact."""
    walks = _core.Walks(algebra(edges.calculus), edges, current())
    source, target = int(entailed.sources[0]), int(entailed.targets[0])
    walked = walks.entailing(source, entailed.labels, target, _NO_VARIABLES, current())
    denial = negated(entailed)
    if walked is None:
        found = _by_search(edges + denial)
        found = found[found < len(edges)]
    else:
        found = np.array(walked, np.int32)
    return found[shrink(edges.take(found), denial)]


def shrink(edges: Edges, fixed: Edges | None = None) -> Indices:
    """The positions of a minimal part of the facts that still clashes, beside the fixed ones."""
    count = len(edges)
    whole, _ = (edges if fixed is None else edges + fixed).compact()
    needed = list(range(count, len(whole)))
    chains = _chains(whole, count)
    # Dropping several at once pays while most are not needed.
    stride = max(1, len(chains) // 8)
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
        chains.append(chain := [first])
        for fact in chain:
            for pair in (facts_at[end] for end in ends[fact] if len(facts_at[end]) == 2):
                chain += [other for other in pair if other not in seen]
                seen.update(pair)
    return chains


def _by_walks(edges: Edges, near: int) -> Indices | None:
    """The shortest clash of walks from the failing variable, from its clash, or from others."""
    walks = _core.Walks(algebra(edges.calculus), edges, current())
    starts = np.append(near, np.arange(min(edges.size, 2000))).astype(np.int32)
    found = walks.clashing(starts, _SHORTENING_STEPS, current())
    if found is not None and len(found) > 3:
        members = np.unique(np.concatenate([edges.sources[found], edges.targets[found]]))
        found = min(found, walks.clashing(members, _SHORTENING_STEPS, current()) or found, key=len)
    return None if found is None else np.array(found, np.int32)


def _by_search(edges: Edges) -> Indices:
    """The facts of a refutation. A large network is first cut to rings around its hard core."""
    chosen = np.arange(len(edges), dtype=np.int32)
    if edges.size > _SMALL:
        chosen = _clashing_region(edges)
    for _ in range(3):  # a refutation of fewer facts often needs fewer still
        used = search.clashing(edges.take(chosen).compact()[0])
        assert used is not None, "only an inconsistent network is explained"
        if len(used) == len(chosen):
            break
        chosen = chosen[used]
    return chosen


def _clashing_region(edges: Edges) -> Indices:
    inside = np.zeros(edges.size, bool)
    try:
        core = eliminate(edges).core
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
        rings += rings // 2 + (rings == 1)
        if np.count_nonzero(touched) == len(region):
            return np.arange(len(edges), dtype=np.int32)
