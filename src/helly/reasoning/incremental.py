"""A solved distributive network that takes facts one at a time, and gives them back.

The factor always equals an elimination of all facts so far, and one subalgebra holds its labels.
A new fact is then consistent just when it meets its pair's strongest relation, and taking it in
revises only the entries that change. That costs far less than solving again.
"""

from __future__ import annotations

import threading

import numpy as np

from helly.facts.edges import Edges, Indices, Labels, pack, unpack
from helly.reasoning.methods import costs, walks
from helly.reasoning.methods.classified import Classified
from helly.reasoning.methods.elimination import OverBudget
from helly.reasoning.methods.factor import Factor, ranks
from helly.reasoning.methods.kernels import DISTRIBUTIVE, algebra
from helly.reasoning.questions.conflict import find_conflict, shrink
from helly.reasoning.reasoner import Reasoner
from helly.runtime.control import current


class Incremental:
    def __init__(self, edges: Edges, factor: Factor) -> None:
        spare = costs.spare_variables(edges.size)
        self.capacity = edges.size + spare
        self._edges = edges
        self._tables = algebra(edges.calculus)
        self._factor = factor.new_kernel(spare)
        self._order = ranks(factor.rank)
        self._budget = costs.revision_before_eliminating(len(factor.later))
        self._walks = walks.new_kernel(edges)
        # The subalgebras that hold the factor's labels, at first and after each added fact.
        self._subalgebras = [self._tables.shared_classes(factor.labels) & DISTRIBUTIVE]
        self._added: list[tuple[int, int, int]] = []
        self._lock = threading.Lock()

    @classmethod
    def of(cls, reasoner: Reasoner) -> Incremental | None:
        """None unless the network is consistent and distributive, and elimination is affordable."""
        if not reasoner.is_consistent():
            return None
        try:
            factor = reasoner.factor(costs.elimination_before_rechecking(len(reasoner.edges)))
        except OverBudget:
            return None
        return None if factor is None else cls(reasoner.edges, factor)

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
        near = np.append(self._order[reached[reached >= 0]], ends)
        negation = pack(calculus, [calculus.tables.full ^ mask])
        used = self._walks.entailing(source, negation, target, near, current())
        new = Edges.of(calculus, self.capacity, [(source, mask, target)])
        if used is None:
            everything = self._edges + Edges.of(calculus, self.capacity, self._added) + new
            return list(find_conflict(Classified(everything), source)[:-1].tolist())
        stored = len(self._edges)
        added = (self._added[at - stored] for at in used if at >= stored)
        facts = self._edges.take([at for at in used if at < stored])
        facts += Edges.of(calculus, self.capacity, added)
        return [used[at] for at in shrink(facts, new)]

    def add(self, source: int, mask: int, target: int) -> bool:
        """Take a consistent fact. False means that the network must be solved again."""
        fact = Edges.of(self._edges.calculus, self.capacity, [(source, mask, target)])
        label = fact.labels
        subalgebras = self._subalgebras_with(label)
        if not subalgebras:  # what the fact adds to the others may still lie in one
            label = label & self.strongest(fact.sources, fact.targets)
            subalgebras = self._subalgebras_with(label)
        with self._lock:
            if not subalgebras or not self._factor.add(source, label, target, self._budget):
                return False
        self._walks.append(source, fact.labels, target)
        self._subalgebras.append(subalgebras)
        self._added.append((source, mask, target))
        return True

    def undo(self) -> bool:
        """Take back the last added fact. False means that there is none."""
        if not self._added:
            return False
        source, _, target = self._added.pop()
        self._subalgebras.pop()
        self._walks.pop(source, target)
        with self._lock:
            self._factor.undo()
        return True

    def _subalgebras_with(self, label: Labels) -> int:
        return self._tables.shared_classes(label) & self._subalgebras[-1]
