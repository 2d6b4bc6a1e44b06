"""A network of facts, and the questions that it answers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from helly.calculi import Relation, RelationLike
from helly.errors import InconsistentError, InputError
from helly.facts import Fact
from helly.facts.edges import Edges, Labels, unpack
from helly.facts.store import FactStore
from helly.reasoning.reasoner import Reasoner
from helly.reasoning.verdict import Verdict
from helly.runtime.control import settings

if TYPE_CHECKING:
    from helly.reasoning.incremental import Incremental
    from helly.reasoning.methods.matrix import Matrix


class Repair(NamedTuple):
    """A split of a network's facts into a consistent part and the rest."""

    kept: Network
    removed: Network
    optimal: bool


class Network(FactStore):
    """Facts about pairs of variables, in one calculus. It iterates as its facts.

    Reasoning never changes the facts. A question that has no answer on an inconsistent network
    raises ``InconsistentError``, and a spent ``timeout`` (seconds) raises ``TimeLimitError``.
    Many threads may ask questions of one network at once.

    >>> import helly
    >>> day = helly.Network("ia")
    >>> day.add("breakfast", "before|meets", "commute")
    >>> day.add("commute", "meets", "work")
    >>> day.is_consistent(), day.relation("breakfast", "work")
    (True, <ia b>)
    """

    verdict: Verdict | None = None
    """On a closure, a minimal network or a scenario: what making it showed of the input."""

    _matrix: Matrix | None = None  # all pairs, until something needs them as a list of facts

    def _changed(self) -> None:
        self._cached: Reasoner | None = None
        self._incremental: Incremental | None = None

    def _list_matrix(self) -> None:
        with self._lock:
            if self._matrix is not None:
                self._stored, self._matrix = self._matrix.edges(), None

    @property
    def _edges(self) -> Edges:
        self._list_matrix()
        return super()._edges

    def __getitem__(self, index: int) -> Fact:
        self._list_matrix()
        return super().__getitem__(index)

    @property
    def _reasoner(self) -> Reasoner:
        with self._lock:
            if self._cached is None:
                self._cached = Reasoner(self._edges)
            return self._cached

    def _result(self, facts: Edges | Matrix, verdict: Verdict) -> Network:
        if isinstance(facts, Edges):
            network = self._derive(facts)
        else:
            network = self._derive(Edges.of(self.calculus, facts.size, []))
            network._matrix = facts
        network.verdict = verdict
        return network

    def __len__(self) -> int:
        with self._lock:
            if self._matrix is not None:
                return self._matrix.count() + len(self._pending)
        return super().__len__()

    def add_checked(
        self,
        source: Hashable,
        relation: RelationLike,
        target: Hashable,
        *,
        tag: Any = None,
        weight: float = 1.0,
        certain: bool = False,
        timeout: float | None = None,
    ) -> None:
        """Add a fact if the network stays consistent. Otherwise leave the network as it was.

        A refusal raises ``InconsistentError``, with the clashing facts as its ``conflict``. A
        distributive network is not solved again: only what the fact changes is revised.

        >>> import helly
        >>> order = helly.Network("pa")
        >>> order.add_checked("a", "<", "b")
        >>> try:
        ...     order.add_checked("b", "<", "a")
        ... except helly.InconsistentError as refusal:
        ...     print(*refusal.conflict, sep=", ")
        a < b, b < a
        """
        mask = self.calculus._mask(relation)
        with self._lock, settings(timeout=timeout):
            solved = self._solved()
            cached = self._cached
            self.add(source, mask, target, tag=tag, weight=weight, certain=certain)
            try:
                self._admit(solved, self._names.number(source), mask, self._names.number(target))
            except BaseException:
                super().undo()
                self._cached, self._incremental = cached, solved
                raise

    def _solved(self) -> Incremental | None:
        """The network in a form that takes one more fact, if it is consistent and distributive."""
        from helly.reasoning.incremental import Incremental

        if self._incremental is None or self._incremental.capacity < len(self._names.items) + 2:
            self._incremental = Incremental.of(self._reasoner)
        return self._incremental

    def _admit(self, solved: Incremental | None, source: int, mask: int, target: int) -> None:
        clashing: Any
        if solved is None:
            clashing = self._reasoner.conflict()
        elif (clashing := solved.conflict_with(source, mask, target)) is not None:
            clashing.append(-1)
        elif solved.add(source, mask, target):
            self._incremental = solved
        if clashing is not None:
            refusal = InconsistentError(f"the facts would be inconsistent with {self[-1]}")
            refusal.conflict = self._excerpt(clashing)
            raise refusal

    def undo(self) -> Fact:
        """Remove the last fact, with any variable that it brought, and return it."""
        with self._lock:
            solved = self._incremental
            fact = super().undo()
            if solved is not None and solved.undo():
                self._incremental = solved
            return fact

    def check(self, method: str = "auto", *, timeout: float | None = None) -> Verdict:
        """Decide consistency, and say by which method and in what time.

        ``method`` is auto, pc, ppc, ve or search. The status is "unknown" when that method cannot
        decide this network or the time runs out.
        """
        if self._incremental is not None and method == "auto":
            return Verdict("consistent", "ve", 0.0)
        with settings(timeout=timeout):
            return self._reasoner.check(method)

    def is_consistent(self, *, timeout: float | None = None) -> bool:
        """Whether all the facts can be true at once."""
        with settings(timeout=timeout):
            return self._incremental is not None or self._reasoner.is_consistent()

    def relation(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> Relation:
        """The strongest relation that the facts entail from one variable to another."""
        masks = self.relations([source], [target], timeout=timeout)
        return Relation(self.calculus, unpack(masks)[0])

    def relations(
        self,
        sources: Iterable[Hashable],
        targets: Iterable[Hashable],
        *,
        timeout: float | None = None,
    ) -> Labels:
        """The strongest relation of each of many pairs, as an array of masks."""
        firsts, seconds = self._names.numbers(sources), self._names.numbers(targets)
        if len(firsts) != len(seconds):
            raise InputError("sources and targets differ in length")
        with settings(timeout=timeout):
            return (self._incremental or self._reasoner).strongest(firsts, seconds)

    def related(
        self,
        relation: RelationLike,
        target: Hashable,
        *,
        must: bool = True,
        timeout: float | None = None,
    ) -> list[Hashable]:
        """The other variables that must stand in a relation to ``target``, or that may."""
        mask, number = self.calculus._mask(relation), self._names.number(target)
        with settings(timeout=timeout):
            found = self._reasoner.related(mask, number, must)
        return [self._names.items[variable] for variable in found.tolist()]

    def closure(
        self, method: str = "auto", *, sparse: bool = False, timeout: float | None = None
    ) -> Network:
        """The algebraic closure: all pairs, or with ``sparse`` those of a triangulation.

        ``method`` is auto, pc, ppc or ve. A closure can miss an inconsistency, so read the
        result's ``verdict`` for what it proves.
        """
        from helly.reasoning.methods.closure import close

        with settings(timeout=timeout):
            return self._result(*close(self._edges, method, sparse))

    def minimal(self, *, sparse: bool = False, timeout: float | None = None) -> Network:
        """The strongest relation of all pairs, or with ``sparse`` of the stated pairs."""
        with settings(timeout=timeout):
            return self._result(*self._reasoner.minimal(sparse))

    def scenario(
        self, *, sparse: bool = False, seed: int = 0, timeout: float | None = None
    ) -> Network:
        """One atom for each pair, or with ``sparse`` for each stated pair, all true at once.

        In a calculus whose closure does not decide atomic networks, the result is closed and
        its ``verdict`` is "unknown".
        """
        with settings(timeout=timeout):
            return self._result(*self._reasoner.scenario(sparse, seed))

    def scenarios(self, *, sparse: bool = False, timeout: float | None = None) -> Iterator[Network]:
        """Every scenario, each found when asked for. ``timeout`` holds for each one."""
        found = self._reasoner.scenarios(sparse)
        while True:
            with settings(timeout=timeout):
                step = next(found, None)
            if step is None:
                return
            yield self._result(*step)

    def solution(self, *, seed: int = 0, timeout: float | None = None) -> dict[Hashable, Any]:
        """An object for each variable, such that all the facts hold.

        A number (PA), ``[start, end]`` (IA), ``[x, y]`` (CRA), ``[x0, y0, x1, y1]`` (RA), or a
        GeoJSON geometry (RCC5, RCC8). The objects realise ``scenario`` with the same seed.
        """
        with settings(timeout=timeout):
            return dict(zip(self.variables, self._reasoner.solution(seed), strict=True))

    def conflict(self, *, timeout: float | None = None) -> Network | None:
        """A short set of facts that clash, from which none can be dropped; None if consistent."""
        with settings(timeout=timeout):
            found = self._reasoner.conflict()
        return None if found is None else self._subset(found)

    def conflicts(self, *, timeout: float | None = None) -> list[Network]:
        """Conflicts that share no fact, such that the remaining facts are consistent."""
        from helly.reasoning.questions.conflict import disjoint_conflicts

        with settings(timeout=timeout):
            return [self._subset(found) for found in disjoint_conflicts(self._edges)]

    def support(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> Network:
        """A minimal set of facts that gives a pair its strongest relation."""
        first, second = self._names.number(source), self._names.number(target)
        with settings(timeout=timeout):
            return self._subset(self._reasoner.support(first, second))

    def repair(self, *, timeout: float | None = None) -> Repair:
        """Drop the fewest facts, or the lightest, that leave the rest consistent.

        Certain facts stay; if those alone clash, this raises ``InconsistentError``. At the time
        limit it returns the best repair found, with ``optimal`` false.
        """
        from helly.reasoning.repair.lightest import repair

        with settings(timeout=timeout):
            kept, optimal = repair(self._edges, self._origins.weights, self._origins.certain)
        return Repair(self._subset(kept), self._subset(~kept), optimal)

    def reduce(self, *, timeout: float | None = None) -> Network:
        """A prime subnetwork: an equivalent part of the facts, in which none is redundant."""
        with settings(timeout=timeout):
            return self._subset(self._reasoner.prime())

    def __reduce__(self) -> tuple[Any, ...]:
        build, arguments, rest = super().__reduce__()
        return build, arguments, rest | {"verdict": self.verdict}

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        size = f"{len(self._names.items):,} variables, {len(self):,} facts"
        return f"<{self.calculus.name} network{name}: {size}>"

    def _repr_html_(self) -> str:
        from helly.views.html import network_html

        return network_html(self)
