"""A conflict, or the support of a pair, as a chain of steps that a person can follow.

Every step is true by the composition table alone, so a chain is a proof that can be checked
without trusting the solver. Paths are followed first, then triangles, and only then cases.
"""

from __future__ import annotations

import heapq
import itertools
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import Literal

from helly.calculi import Calculus
from helly.calculi.model import bits
from helly.facts.edges import Edges, triples
from helly.reasoning.methods import costs
from helly.runtime.control import current

Rule = Literal["fact", "identity", "compose", "intersect", "suppose", "refute"]

_COMPOSITIONS_PER_POLL = 1024


@dataclass(frozen=True, eq=False, repr=False)
class Step:
    """``source mask target`` holds, by a rule, from earlier steps. An empty mask is a clash.

    - fact: it is fact number ``serial``.
    - identity: everything equals itself.
    - compose: one premise leads from the source to a third variable, the other on to the target.
    - intersect: both premises are about this pair.
    - suppose: one part of the premise's relation is assumed, until the matching refute.
    - refute: the premises are a supposition and the clash that it led to; the other part holds.
    """

    rule: Rule
    source: int
    mask: int
    target: int
    premises: tuple[Step, ...]
    serial: int
    length: int  # of its derivation; shorter ones are tried first
    assumed: int  # a bit for each open supposition that it rests on


def refutation(edges: Edges) -> list[Step] | None:
    """Steps from inconsistent facts to a clash, or None if no short chain shows it."""
    prover = _Prover(edges.calculus)
    try:
        graph = prover.load(edges, keep=())
        prover.contradict(graph)
    except _Contradiction as clash:
        return _steps_to(clash.step)
    except _TooLong:
        pass
    return None


def derivation(edges: Edges, source: int, mask: int, target: int) -> list[Step] | None:
    """Steps from consistent facts to a relation that they entail, or None if none is short."""
    prover = _Prover(edges.calculus)
    if source == target:
        return [prover.step("identity", source, edges.calculus.tables.identity, source)]
    try:
        graph = prover.load(edges, keep=(source, target))
        conclusion = prover.narrow(graph, source, mask, target)
    except _TooLong:
        return None
    return None if conclusion is None else _steps_to(conclusion)


def _steps_to(last: Step) -> list[Step]:
    needed, waiting = {last}, [last]
    while waiting:
        fresh = set(waiting.pop().premises) - needed
        needed |= fresh
        waiting += fresh
    return sorted(needed, key=lambda step: step.serial)


_Graph = dict[int, dict[int, Step]]  # the strongest step so far about each pair, under both ends


class _Contradiction(Exception):
    def __init__(self, step: Step) -> None:
        self.step = step


class _TooLong(Exception):
    pass


class _Prover:
    def __init__(self, calculus: Calculus) -> None:
        tables = calculus.tables
        self._full, self._identity = tables.full, tables.identity
        self._converse, self._compose = cache(tables.converse), cache(tables.compose)
        self._serials = itertools.count()
        self._compositions = 0

    def step(
        self, rule: Rule, source: int, mask: int, target: int, *premises: Step, toggle: int = 0
    ) -> Step:
        """A new step. ``toggle`` is the bit of a supposition that it opens or closes."""
        assumed = 0
        for premise in premises:
            assumed |= premise.assumed
        length = 1 + sum(premise.length for premise in premises)
        serial = next(self._serials)
        return Step(rule, source, mask, target, premises, serial, length, assumed ^ toggle)

    def _seen_from(self, source: int, step: Step) -> int:
        return step.mask if step.source == source else self._converse(step.mask)

    def load(self, edges: Edges, keep: tuple[int, ...]) -> _Graph:
        """The facts as a graph, with each path through variables not kept cut to one step."""
        facts = [self.step("fact", *triple) for triple in triples(edges)]
        graph: _Graph = defaultdict(dict)
        for fact in facts:
            if not fact.mask:
                raise _Contradiction(fact)
            if fact.source != fact.target:
                self._learn(graph, fact)
            elif not fact.mask & self._identity:
                same = self.step("identity", fact.source, self._identity, fact.source)
                clash = self.step("intersect", fact.source, 0, fact.source, same, fact)
                raise _Contradiction(clash)
        waiting = [end for fact in reversed(facts) for end in (fact.source, fact.target)]
        while waiting:
            middle = waiting.pop()
            if middle in keep or len(graph[middle]) != 2:
                continue
            # Go on from the step just made, so that the chain reads from one end to the other.
            first, last = sorted(graph[middle], key=lambda end: -graph[middle][end].length)
            self._through(graph, first, middle, last)
            del graph[first][middle], graph[last][middle], graph[middle]
            waiting += first, last
        self._compositions = 0
        return graph

    def _learn(self, graph: _Graph, step: Step) -> Step | None:
        """Put a step in the graph, intersected with what is known. None if it adds nothing."""
        known = graph[step.source].get(step.target)
        before = self._full if known is None else self._seen_from(step.source, known)
        both = before & step.mask
        if both == before:
            return None
        if known is not None and both != step.mask:
            step = self.step("intersect", step.source, both, step.target, step, known)
        if not both:
            raise _Contradiction(step)
        graph[step.source][step.target] = graph[step.target][step.source] = step
        return step

    def _through(self, graph: _Graph, first: int, middle: int, last: int) -> Step | None:
        """Compose along a path of two steps. None if that adds nothing."""
        self._compositions += 1
        if not self._compositions % _COMPOSITIONS_PER_POLL:
            current().poll()
        left, right = graph[first][middle], graph[middle][last]
        mask = self._compose(self._seen_from(first, left), self._seen_from(middle, right))
        known = graph[first].get(last)
        if known is not None and not self._seen_from(first, known) & ~mask:
            return None
        return self._learn(graph, self.step("compose", first, mask, last, left, right))

    def _close(self, graph: _Graph, changed: list[Step]) -> None:
        """Path consistency, drawing the conclusions of the shortest derivations first."""
        queue = [(step.length, step.serial, step) for step in changed]
        heapq.heapify(queue)
        while queue:
            step = heapq.heappop(queue)[2]
            x, y = step.source, step.target
            if graph[x][y] is not step:
                continue
            if self._compositions > costs.MOST_PROOF_COMPOSITIONS:
                raise _TooLong
            paths = [(x, y, z) for z in graph[y] if z != x]
            paths += [(z, x, y) for z in graph[x] if z != y]
            for path in paths:
                if (new := self._through(graph, *path)) is not None:
                    heapq.heappush(queue, (new.length, new.serial, new))

    def contradict(self, graph: _Graph) -> None:
        """Raise the clash that closure finds, or else cases, nested as little as will do."""
        self._close(graph, _steps_in(graph))
        for depth in range(1, costs.MOST_NESTED_CASES + 1):
            self._try_cases(_copy(graph), depth, level=0)

    def narrow(self, graph: _Graph, source: int, mask: int, target: int) -> Step | None:
        """A step that puts the pair within ``mask``, refuting other atoms where closure cannot."""
        if self._excess(graph, source, mask, target):
            self._close(graph, _steps_in(graph))
        for depth in range(1, costs.MOST_NESTED_CASES + 1):
            for atom in bits(self._excess(graph, source, mask, target)):
                if self._excess(graph, source, mask, target) >> atom & 1:
                    self._refute(graph, (source, 1 << atom, target), depth, level=0)
        return None if self._excess(graph, source, mask, target) else graph[source].get(target)

    def _excess(self, graph: _Graph, source: int, mask: int, target: int) -> int:
        """The atoms outside ``mask`` that the pair may still have."""
        known = graph[source].get(target)
        label = self._full if known is None else self._seen_from(source, known)
        return label & ~mask

    def _try_cases(self, graph: _Graph, depth: int, level: int) -> None:
        """Refute the atoms of the narrowest open label in turn, and of others if one survives."""
        while True:
            undecided = [step for step in _steps_in(graph) if step.mask.bit_count() > 1]
            undecided.sort(key=lambda step: (step.mask.bit_count(), step.length))
            cases = ((step.source, step.mask & -step.mask, step.target) for step in undecided)
            if not any(self._refute(graph, case, depth, level) for case in cases):
                return

    def _refute(self, graph: _Graph, case: tuple[int, int, int], depth: int, level: int) -> bool:
        """Rule a case out, if it leads to a clash within ``depth`` nested suppositions."""
        source, mask, target = case
        known = graph[source].get(target)
        supposed = self.step("suppose", *case, *([known] if known else []), toggle=1 << level)
        trial = _copy(graph)
        try:
            trial[source][target] = trial[target][source] = supposed
            self._close(trial, [supposed])
            if depth > 1:
                self._try_cases(trial, depth - 1, level + 1)
        except _Contradiction as clash:
            if not clash.step.assumed >> level & 1:
                raise
            rest = self._excess(graph, source, mask, target)
            step = self.step(
                "refute", source, rest, target, supposed, clash.step, toggle=1 << level
            )
        else:
            return False
        graph[source][target] = graph[target][source] = step
        self._close(graph, [step])
        return True


def _steps_in(graph: _Graph) -> list[Step]:
    return [step for end, row in graph.items() for step in row.values() if step.source == end]


def _copy(graph: _Graph) -> _Graph:
    return defaultdict(dict, {end: dict(row) for end, row in graph.items() if row})
