"""What has been worked out about a store's facts, kept until they change."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

from helly.facts.fact import Fact, Origin
from helly.facts.store import Store
from helly.reasoning.reasoner import Reasoner

if TYPE_CHECKING:
    from helly.reasoning.incremental import Incremental
    from helly.reasoning.measured_incremental import MeasuredIncremental
    from helly.reasoning.methods.factor import Factor


def reasoner_of(store: Store, factor: Factor | None = None) -> Reasoner:
    """A reasoner of the store's facts as they stand, perhaps with their saved elimination."""
    if not store.measured:
        return Reasoner(store.edges, factor)
    from helly.reasoning.measured import MeasuredReasoner

    return MeasuredReasoner(store.edges, store.measured, factor)


class Solver:
    """What it keeps is of one revision of the store, and is dropped once the store has moved on."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._revision = store.revision
        self._reasoner: Reasoner | None = None
        self._incremental: Incremental | None = None
        self._beside_measured: MeasuredIncremental | None = None

    @property
    def reasoner(self) -> Reasoner:
        with self._store.lock:
            self._drop_stale()
            if self._reasoner is None:
                self._reasoner = reasoner_of(self._store)
            return self._reasoner

    @reasoner.setter
    def reasoner(self, reasoner: Reasoner) -> None:
        self._drop_stale()
        self._reasoner = reasoner

    @property
    def incremental(self) -> Incremental | None:
        """Set while the facts are known to be consistent, and can take another cheaply."""
        with self._store.lock:
            self._drop_stale()
            return self._incremental

    def for_copy(self, store: Store) -> Solver:
        """The solver of a copy of the store. A reasoner can be shared, as its facts are fixed."""
        solver = Solver(store)
        self._drop_stale()
        if self._reasoner is not None:
            solver.reasoner = self._reasoner
        return solver

    def add_checked(
        self, source: Hashable, mask: int, target: Hashable, origin: Origin
    ) -> Store | None:
        """Add a fact, or leave the store as it was and return the conflict, that fact last."""
        store = self._store
        with store.lock:
            beside = self._make_beside_measured()
            incremental = None if store.measured else self._make_incremental()
            kept = self._reasoner, self._incremental, beside
            store.add(source, mask, target, origin)
            self._drop_stale()
            accepted = False
            try:
                ends = store.names.number(source), store.names.number(target)
                if beside is not None and beside.takes(ends[0], mask, ends[1]):
                    self._beside_measured, clashing = beside, None
                else:
                    clashing = self._admit(incremental, ends[0], mask, ends[1])
                accepted = clashing is None
                return None if clashing is None else self._excerpt(clashing)
            finally:
                if not accepted:
                    store.undo()
                    self._drop_stale()
                    self._reasoner, self._incremental, self._beside_measured = kept

    def undo(self) -> Fact:
        with self._store.lock:
            incremental = self.incremental
            fact = self._store.undo()
            self._drop_stale()
            if incremental is not None and incremental.undo():
                self._incremental = incremental
            return fact

    def _drop_stale(self) -> None:
        if self._revision != self._store.revision:
            self._revision = self._store.revision
            self._reasoner = self._incremental = self._beside_measured = None

    def _make_incremental(self) -> Incremental | None:
        from helly.reasoning.incremental import Incremental

        incremental = self.incremental
        if incremental is None or incremental.capacity < len(self._store.names.items) + 2:
            incremental = self._incremental = Incremental.of(self.reasoner)
        return incremental

    def _make_beside_measured(self) -> MeasuredIncremental | None:
        store = self._store
        if len(store.measured) != 1:
            return None
        from helly.reasoning.incremental import Incremental
        from helly.reasoning.measured_incremental import MeasuredIncremental

        self._drop_stale()
        kept = self._beside_measured
        if kept is not None and kept.capacity >= len(store.names.items) + 2:
            return kept
        if (incremental := Incremental.of(self.reasoner)) is None:
            return None
        return MeasuredIncremental(incremental, store.edges, store.measured[0])

    def _excerpt(self, positions: list[int]) -> Store:
        store = self._store
        if not store.measured:
            return store.excerpt(positions)
        from helly.network.measured import spelled_out

        return spelled_out(store).excerpt(sorted(positions, key=lambda at: at == len(store) - 1))

    def _admit(
        self, incremental: Incremental | None, source: int, mask: int, target: int
    ) -> list[int] | None:
        """The positions of the facts that clash, now that the store ends with this one."""
        if incremental is None:
            conflict = self.reasoner.conflict()
            return None if conflict is None else list(conflict.tolist())
        clashing = incremental.conflict_with(source, mask, target)
        if clashing is not None:
            return [*clashing, -1]
        if incremental.add(source, mask, target):
            self._incremental = incremental
        return None
