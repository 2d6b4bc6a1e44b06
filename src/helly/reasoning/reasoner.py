"""The questions about one set of facts, sharing what earlier answers found."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from helly._native import _core
from helly.errors import InconsistentError, TimeLimitError, UndecidedError
from helly.facts.edges import Edges, Indices, Labels, nonempty, pack
from helly.reasoning.methods import axes, search
from helly.reasoning.methods.elimination import Elimination, OverBudget, classified, eliminate
from helly.reasoning.methods.factor import Factor
from helly.reasoning.methods.kernels import DISTRIBUTIVE, algebra
from helly.reasoning.methods.matrix import Matrix
from helly.reasoning.methods.pairs import (
    all_pairs,
    constrained,
    first_statements,
    repeated_label,
    reserve_all_pairs,
    within,
)
from helly.reasoning.questions.consistency import decide
from helly.reasoning.verdict import Clash, Verdict
from helly.runtime.control import current

if TYPE_CHECKING:
    from helly.objects.realise import Model


class Reasoner:
    """Threads may share one: each cached value is set whole, and is the same whoever sets it."""

    def __init__(self, edges: Edges, factor: Factor | None = None) -> None:
        self.edges = edges
        self._factor = factor
        self._verdict = None if factor is None else Verdict("consistent", "ve", 0.0)
        self._elimination: Elimination | None = None
        self._near_clash: int | None = None
        self._axes: list[Reasoner] | None = None

    def check(self, method: str = "auto") -> Verdict:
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
            self.require_consistent()
            done = self._elimination
            if done is None:
                edges, classes = classified(self.edges)
                if not classes & DISTRIBUTIVE:
                    return None
                done = eliminate(edges, budget=budget)
            self._factor, self._elimination = Factor.from_elimination(done), None
        return self._factor

    def strongest(self, sources: Indices, targets: Indices) -> Labels:
        self.require_consistent()
        edges = self.edges
        if self._factor is None and (parts := self._split()):
            return axes.combine(edges.calculus, *(p.strongest(sources, targets) for p in parts))
        try:
            factor = self.factor(self._cost_of_walks(targets))
        except OverBudget:
            return self._by_walks(sources, targets)
        if factor is not None:
            return factor.strongest(sources, targets)
        from helly.reasoning.questions.strongest import strongest

        return strongest(edges, sources, targets)

    def related(self, mask: int, target: int, must: bool) -> Indices:
        size = self.edges.size
        labels = self.strongest(np.arange(size, dtype=np.int32), np.full(size, target, np.int32))
        wanted = pack(self.edges.calculus, [mask])
        chosen = within(labels, wanted) if must else nonempty(labels & wanted)
        chosen[target] = False
        return np.flatnonzero(chosen).astype(np.int32)

    def minimal(self, sparse: bool) -> tuple[Edges | Matrix, Verdict]:
        algebra(self.edges.calculus)
        start = time.perf_counter()
        if not sparse:
            reserve_all_pairs(self.edges.size, pack(self.edges.calculus, [0]).nbytes, "minimal")
        self.require_consistent()
        result: Edges | Matrix
        if not sparse and not self._split() and (factor := self.factor()):
            result = factor.matrix()
        else:
            asked = self._pairs(sparse, "minimal")
            result = constrained(asked.with_labels(self.strongest(asked.sources, asked.targets)))
        by_elimination = all(part._factor for part in self._split() or [self])
        method = "ve" if by_elimination else "search"
        return result, Verdict("consistent", method, time.perf_counter() - start)

    def scenario(self, sparse: bool, seed: int) -> tuple[Edges, Verdict]:
        from helly.reasoning.questions.solution import choose_atoms

        algebra(self.edges.calculus)
        start = time.perf_counter()
        edges, asked = self.edges, self._pairs(sparse, "solve")
        if edges.calculus.tables.builtin and not sparse:
            model, method = self._model(seed)
            atoms = model.labels(asked.sources, asked.targets)
        else:
            atoms, method = choose_atoms(asked + edges if not sparse else edges, seed)
            atoms = atoms[first_statements(edges)] if sparse else atoms[: len(asked)]
        return asked.with_labels(atoms), self._found(method, start)

    def scenarios(self, sparse: bool) -> Iterator[tuple[Edges, Verdict]]:
        start = time.perf_counter()
        asked = self._pairs(sparse, "solve")
        if self._decide().status == "inconsistent":
            raise InconsistentError(method=self._decide().method)
        for atoms in search.scenarios(self.edges, asked.sources, asked.targets):
            yield asked.with_labels(atoms), self._found("search", start)
            start = time.perf_counter()

    def solution(self, seed: int) -> list[Any]:
        return self._model(seed)[0].objects()

    def conflict(self) -> Indices | None:
        from helly.reasoning.questions.conflict import find_conflict

        return None if self.is_consistent() else find_conflict(self.edges, self._near_clash)

    def support(self, source: int, target: int) -> Indices:
        from helly.reasoning.questions.conflict import find_support

        edges, ends = self.edges, np.array([[source], [target]], np.int32)
        entailed = Edges(edges.calculus, edges.size, ends[0], ends[1], self.strongest(*ends))
        return find_support(edges, entailed)

    def prime(self) -> Indices:
        from helly.reasoning.questions.reduce import prime

        self.require_consistent()
        return prime(self.edges)

    def _decide(self) -> Verdict:
        if self._verdict is None:
            self._verdict = self._run("auto")
        return self._verdict

    def _run(self, method: str) -> Verdict:
        algebra(self.edges.calculus)  # the tables are made once, and are no part of the time
        start = time.perf_counter()
        try:
            proved, used, done = decide(self.edges, method)
            status = "consistent" if proved else "unknown"
            self._elimination = done or self._elimination
        except Clash as clash:
            status, used = "inconsistent", clash.method
            self._near_clash = clash.variable if method == "auto" else self._near_clash
        return Verdict(status, used, time.perf_counter() - start)

    def _found(self, method: str, start: float) -> Verdict:
        status = "consistent" if self.edges.calculus.closure_decides_atomic else "unknown"
        return Verdict(status, method, time.perf_counter() - start)

    def _split(self) -> list[Reasoner]:
        if self._axes is None:
            self._axes = [Reasoner(part) for part in axes.split(self.edges) or ()]
        return self._axes

    def _pairs(self, sparse: bool, command: str) -> Edges:
        """The stated pairs or all pairs, each once, with universal labels."""
        edges = self.edges
        if sparse:
            stated = edges.take(first_statements(edges))
            sources, targets = stated.sources, stated.targets
        else:
            reserve_all_pairs(edges.size, 32 + pack(edges.calculus, [0]).nbytes, command)
            sources, targets = all_pairs(edges.size)
        labels = repeated_label(edges.calculus, edges.calculus.tables.full, len(sources))
        return Edges(edges.calculus, edges.size, sources, targets, labels)

    def _model(self, seed: int) -> tuple[Model, str]:
        from helly.objects.realise import realise
        from helly.reasoning.questions.solution import choose_atoms

        atoms, method = choose_atoms(self.edges, seed)
        return realise(self.edges.with_labels(atoms)), method

    def _cost_of_walks(self, targets: Indices) -> float:
        """In compositions. Elimination may cost a good deal more, because it is kept."""
        if self._factor is not None or self._elimination is not None:
            return math.inf
        return 3e7 + 20.0 * len(self.edges) * int(np.count_nonzero(np.bincount(targets)))

    def _by_walks(self, sources: Indices, targets: Indices) -> Labels:
        """For a distributive network that elimination would fill up: one traversal a target."""
        edges, _ = classified(self.edges)
        tables = algebra(edges.calculus)
        walks = _core.Walks(tables, edges, current())
        labels = repeated_label(edges.calculus, 0, len(sources))
        for target in np.unique(targets).tolist():
            here = targets == target
            labels[here] = walks.relations_from(target, current())[sources[here]]
        return tables.converses(labels)
