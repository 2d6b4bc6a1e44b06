"""A solved distributive network that takes facts one at a time, and gives them back."""

from __future__ import annotations

import threading

import numpy as np

from helly._native import _core
from helly.facts.edges import Edges, Indices, Labels, pack, unpack
from helly.reasoning.methods.elimination import OverBudget
from helly.reasoning.methods.factor import Factor, ranks
from helly.reasoning.methods.kernels import DISTRIBUTIVE, algebra, classes_of
from helly.reasoning.questions.conflict import find_conflict, shrink
from helly.reasoning.reasoner import Reasoner
from helly.runtime.control import current


class Incremental:
    def __init__(self, edges: Edges, factor: Factor) -> None:
        self._edges = edges
        self._tables = algebra(edges.calculus)
        spare = 64 + edges.size // 4
        self.capacity = edges.size + spare
        self._factor = factor.new_kernel(spare)
        self._variables = ranks(factor.rank)
        self._budget = 1e5 + len(factor.later)  # past this, eliminating afresh costs less
        self._walks = _core.Walks(self._tables, edges, current())
        self._classes = [self._tables.shared_classes(factor.labels) & DISTRIBUTIVE]
        self._added: list[tuple[int, int, int]] = []
        self._lock = threading.Lock()

    @classmethod
    def of(cls, reasoner: Reasoner) -> Incremental | None:
        """None unless the network is consistent and distributive, and elimination is affordable."""
        try:
            factor = reasoner.is_consistent() and reasoner.factor(1e8 + 100 * len(reasoner.edges))
        except OverBudget:
            return None
        return cls(reasoner.edges, factor) if factor else None

    def strongest(self, sources: Indices, targets: Indices) -> Labels:
        with self._lock:
            return self._factor.strongest(sources, targets, 0, current())

    def conflict_with(self, source: int, mask: int, target: int) -> list[int] | None:
        """The positions of a minimal set of facts that rule the new one out, if any do."""
        calculus = self._edges.calculus
        ends = np.array([source, target], np.int32)
        if unpack(self.strongest(ends[:1], ends[1:]))[0] & mask:
            return None
        if not mask or source == target:
            return []
        with self._lock:
            reached, _ = self._factor.climb(ends)
        near = np.append(self._variables[reached[reached >= 0]], ends)
        denied = pack(calculus, [calculus.tables.full ^ mask])
        found = self._walks.entailing(source, denied, target, near, current())
        new = Edges.of(calculus, self.capacity, [(source, mask, target)])
        if found is None:
            everything = self._edges + Edges.of(calculus, self.capacity, self._added) + new
            return list(find_conflict(everything, source)[:-1].tolist())
        stored = len(self._edges)
        added = (self._added[at - stored] for at in found if at >= stored)
        facts = self._edges.take([at for at in found if at < stored])
        facts += Edges.of(calculus, self.capacity, added)
        return [found[at] for at in shrink(facts, new)]

    def add(self, source: int, mask: int, target: int) -> bool:
        """Take a consistent fact. False means that the network must be solved afresh."""
        fact = Edges.of(self._edges.calculus, self.capacity, [(source, mask, target)])
        narrowed = fact.with_labels(fact.labels & self.strongest(fact.sources, fact.targets))
        for form in (fact, narrowed):
            if classes := classes_of(form) & self._classes[-1]:
                break
        with self._lock:
            if not classes or not self._factor.add(source, form.labels, target, self._budget):
                return False
        self._walks.append(source, fact.labels, target)
        self._classes.append(classes)
        self._added.append((source, mask, target))
        return True

    def undo(self) -> bool:
        """Take back the last added fact. False means that there is none."""
        if not self._added:
            return False
        source, _, target = self._added.pop()
        self._classes.pop()
        self._walks.pop(source, target)
        with self._lock:
            self._factor.undo()
        return True
