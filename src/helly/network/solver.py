"""What has been worked out about a store's facts, kept until they change."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

from helly.facts.edges import Indices, Labels
from helly.facts.fact import Fact, Origin
from helly.facts.store import Store
from helly.reasoning.methods.elimination import OverBudget
from helly.reasoning.reasoner import Reasoner

if TYPE_CHECKING:
    from helly.reasoning.incremental import Incremental
    from helly.reasoning.measured_incremental import MeasuredIncremental
    from helly.reasoning.methods.factor import Factor

    AnyIncremental = Incremental | MeasuredIncremental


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
        self._incremental: AnyIncremental | None = None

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
    def incremental(self) -> AnyIncremental | None:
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

    def strongest(self, sources: Indices, targets: Indices) -> Labels:
        labels = None
        if self.incremental is not None:
            with self._store.lock:  # beside measured regions, asking changes it for a moment
                if (incremental := self.incremental) is not None:
                    labels = incremental.strongest(sources, targets)
        return self.reasoner.strongest(sources, targets) if labels is None else labels

    def add_checked(
        self, source: Hashable, mask: int, target: Hashable, origin: Origin
    ) -> Store | None:
        """Add a fact, or leave the store as it was and return the conflict, that fact last."""
        store = self._store
        with store.lock:
            incremental = self._make_incremental()
            kept = self._reasoner, self._incremental
            store.add(source, mask, target, origin)
            self._drop_stale()
            accepted = False
            try:
                ends = store.names.number(source), store.names.number(target)
                conflict = self._admit(incremental, ends[0], mask, ends[1])
                accepted = conflict is None
                return conflict
            finally:
                if not accepted:
                    store.undo()
                    self._drop_stale()
                    self._reasoner, self._incremental = kept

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
            self._reasoner = self._incremental = None

    def _make_incremental(self) -> AnyIncremental | None:
        from helly.reasoning.incremental import Incremental

        store, kept = self._store, self.incremental
        if kept is not None and kept.capacity >= len(store.names.items) + 2:
            return kept
        self._incremental = made = (
            Incremental.of(self.reasoner) if len(store.measured) < 2 else None
        )
        if made is not None and store.measured:
            from helly.reasoning.measured_incremental import MeasuredIncremental

            self._incremental = MeasuredIncremental(
                made, store.edges, self.reasoner.edges, store.measured[0]
            )
        return self._incremental

    def _admit(
        self, incremental: AnyIncremental | None, source: int, mask: int, target: int
    ) -> Store | None:
        """The facts that clash, now that the store ends with this one."""
        if incremental is None:
            return self._solve_again()
        try:
            clashing = incremental.conflict_with(source, mask, target)
        except OverBudget:
            return self._solve_again()
        if clashing is not None:
            return self._refusal(clashing)
        if incremental.add(source, mask, target):
            self._incremental = incremental
        return None

    def _solve_again(self) -> Store | None:
        reasoner, listed = self.reasoner, len(self._store)
        conflict = reasoner.conflict()
        if conflict is None or not self._store.measured:
            return None if conflict is None else self._store.excerpt(conflict.tolist())
        from helly.network.measured import spelled_out

        last_at_end = sorted(conflict.tolist(), key=lambda at: at == listed - 1)
        return spelled_out(self._store).excerpt(last_at_end)

    def _refusal(self, cited: Sequence[tuple[int, int] | int]) -> Store:
        """Some facts and pairs that are apart, and the store's last fact, which they rule out."""
        store, positions = self._store, [at for at in cited if not isinstance(at, tuple)]
        last = len(store) - 1
        if apart := [pair for pair in cited if isinstance(pair, tuple)]:
            from helly.network.measured import with_pairs

            store = with_pairs(store, apart)
        return store.excerpt([*positions, *range(last + 1, len(store)), last])
