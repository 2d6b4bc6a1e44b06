"""The questions about one set of facts, each building on what earlier answers found.

The facts never change, so their classes, the verdict and the elimination are worked out once.
Threads may share a reasoner: each kept value is set whole, and is the same whoever sets it. Only
the automatic method sets the verdict, so no answer depends on what was asked before.

A question's module is imported when it is first asked, because start-up is most of a small
command's time.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from helly.errors import InconsistentError, TimeLimitError, UndecidedError
from helly.facts.edges import Edges, Indices, Labels, constrained, nonempty, pack
from helly.reasoning.methods import axes, costs, search
from helly.reasoning.methods.classified import Classified
from helly.reasoning.methods.elimination import Elimination, OverBudget
from helly.reasoning.methods.kernels import algebra
from helly.reasoning.methods.pairs import asked_pairs, label_bytes, reserve_all_pairs, within
from helly.reasoning.questions.consistency import decide
from helly.reasoning.verdict import Clash, Verdict

if TYPE_CHECKING:
    from helly.facts.store import AllPairs
    from helly.reasoning.methods.factor import Factor


class Reasoner:
    """A question calls ``require_consistent`` first, unless its own method finds any clash."""

    def __init__(self, facts: Edges | Classified, factor: Factor | None = None) -> None:
        self._facts = facts if isinstance(facts, Classified) else Classified(facts)
        self.edges = self._facts.edges
        self._factor = factor
        self._verdict = None if factor is None else Verdict("consistent", "ve", 0.0)
        self._elimination: Elimination | None = None
        self._may_be_distributive = True  # until intersecting repeated facts has shown otherwise
        self._near_clash: int | None = None
        self._axes: list[Reasoner] | None = None

    def check(self, method: str = "auto") -> Verdict:
        """A named method always runs, and its verdict is not kept: it is asked about itself."""
        start = time.perf_counter()
        try:
            return self._decide() if method == "auto" else self._run(method)
        except TimeLimitError:
            return Verdict("unknown", method, time.perf_counter() - start)

    def is_consistent(self) -> bool:
        status = self._decide().status
        if status == "unknown":
            raise UndecidedError(
                "a closed scenario exists, but nothing says that this proves consistency in "
                f"{self.edges.calculus.name}: see closure_decides_atomic"
            )
        return status == "consistent"

    def require_consistent(self) -> None:
        if not self.is_consistent():
            raise InconsistentError(method=self._decide().method)

    def factor(self, budget: float = math.inf) -> Factor | None:
        """The elimination of a consistent network, if that is distributive."""
        if self._factor is None:
            from helly.reasoning.methods.factor import Factor

            self.require_consistent()
            if (elimination := self._elimination) is not None:
                self._factor = Factor.from_elimination(elimination)
                self._elimination = None
            elif self._may_be_distributive:
                facts = self._facts.intersected()
                self._may_be_distributive = facts.distributive
                if facts.distributive:
                    self._factor = Factor.of(facts, budget)
        return self._factor

    def closure(self, method: str, sparse: bool) -> tuple[Edges | AllPairs, Verdict]:
        from helly.reasoning.questions.closure import close

        start = self._start()
        closed, method, proved = close(self._facts, method, sparse)
        return closed, no_clash(proved, method, start)

    def strongest(self, sources: Indices, targets: Indices) -> Labels:
        self.require_consistent()
        if self._factor is None and (parts := self._split()):
            xs, ys = (part.strongest(sources, targets) for part in parts)
            return axes.combine(self.edges.calculus, xs, ys)
        budget = math.inf
        if self._factor is None and self._elimination is None:
            traversals = int(np.count_nonzero(np.bincount(targets)))
            budget = costs.elimination_before_walks(len(self.edges), traversals)
        try:
            factor = self.factor(budget)
        except OverBudget:
            from helly.reasoning.methods import walks

            return walks.strongest(self._facts.intersected().edges, sources, targets)
        if factor is not None:
            return factor.strongest(sources, targets)
        from helly.reasoning.questions.strongest import strongest

        return strongest(self._facts, sources, targets)

    def related(self, mask: int, target: int, must: bool) -> Indices:
        size = self.edges.size
        labels = self.strongest(np.arange(size, dtype=np.int32), np.full(size, target, np.int32))
        wanted = pack(self.edges.calculus, [mask])
        chosen = within(labels, wanted) if must else nonempty(labels & wanted)
        chosen[target] = False
        return np.flatnonzero(chosen).astype(np.int32)

    def minimal(self, sparse: bool) -> tuple[Edges | AllPairs, Verdict]:
        start = self._start()
        if not sparse:
            reserve_all_pairs(self.edges.size, label_bytes(self.edges.calculus))
        self.require_consistent()
        parts = self._split()
        if not sparse and not parts and (factor := self.factor()):
            return factor.matrix(), no_clash(True, "ve", start)
        asked = asked_pairs(self.edges, sparse)
        minimal = constrained(asked.with_labels(self.strongest(asked.sources, asked.targets)))
        by_elimination = all(part.has_factor for part in parts or [self])
        return minimal, no_clash(True, "ve" if by_elimination else "search", start)

    @property
    def has_factor(self) -> bool:
        return self._factor is not None

    def scenario(self, sparse: bool, seed: int) -> tuple[Edges, Verdict]:
        from helly.reasoning.questions.solution import scenario

        start = self._start()
        atoms, method = scenario(self._facts, sparse, seed)
        return atoms, no_clash(self.edges.calculus.closure_decides_atomic, method, start)

    def scenarios(self, sparse: bool) -> Iterator[tuple[Edges, Verdict]]:
        start = time.perf_counter()
        asked = asked_pairs(self.edges, sparse)
        verdict = self._decide()
        if verdict.status == "inconsistent":
            raise InconsistentError(method=verdict.method)
        proved = self.edges.calculus.closure_decides_atomic
        for atoms in search.scenarios(self.edges, asked.sources, asked.targets):
            yield asked.with_labels(atoms), no_clash(proved, "search", start)
            start = time.perf_counter()

    def solution(self, seed: int) -> list[Any]:
        from helly.reasoning.questions.solution import model

        objects, _ = model(self._facts, seed)
        return objects.objects()

    def conflict(self) -> Indices | None:
        from helly.reasoning.questions.conflict import find_conflict

        return None if self.is_consistent() else find_conflict(self._facts, self._near_clash)

    def support(self, source: int, target: int) -> Indices:
        from helly.reasoning.questions.conflict import find_support

        edges, ends = self.edges, np.array([[source], [target]], np.int32)
        entailed = Edges(edges.calculus, edges.size, ends[0], ends[1], self.strongest(*ends))
        return find_support(edges, entailed)

    def prime(self) -> Indices:
        from helly.reasoning.questions.reduce import prime

        self.require_consistent()
        return prime(self._facts)

    def _start(self) -> float:
        """The clock, once the calculus's tables are made: they are no part of a verdict's time."""
        algebra(self.edges.calculus)
        return time.perf_counter()

    def _decide(self) -> Verdict:
        if self._verdict is None:
            self._verdict = self._run("auto")
        return self._verdict

    def _run(self, method: str) -> Verdict:
        start = self._start()
        try:
            decision = decide(self._facts, method)
        except Clash as clash:
            if method == "auto":
                self._near_clash = clash.variable
            return Verdict("inconsistent", clash.method, time.perf_counter() - start)
        self._elimination = decision.elimination or self._elimination
        return no_clash(decision.proved, decision.method, start)

    def _split(self) -> list[Reasoner]:
        if self._axes is None:
            self._axes = list(map(Reasoner, self._facts.axes()))
        return self._axes


def no_clash(proved: bool, method: str, start: float) -> Verdict:
    return Verdict("consistent" if proved else "unknown", method, time.perf_counter() - start)
