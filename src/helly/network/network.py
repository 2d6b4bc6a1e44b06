"""A network of facts, and the questions that it answers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeVar

from numpy.typing import ArrayLike

from helly import calculi
from helly.calculi import CalculusLike, Relation, RelationLike
from helly.errors import InconsistentError, InputError
from helly.facts import Fact, Note, Origins
from helly.facts.arrays import checked_arrays
from helly.facts.edges import Edges, Indices, Labels, unpack
from helly.facts.store import Store
from helly.network.solver import Solver
from helly.reasoning.verdict import Verdict
from helly.runtime.control import settings

if TYPE_CHECKING:
    from helly.reasoning.methods.matrix import Matrix


class Repair(NamedTuple):
    """A split of a network's facts into a consistent part and the rest."""

    kept: Network
    removed: Network
    optimal: bool


class Network:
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

    store: Store  # internal
    solver: Solver  # internal
    verdict: Verdict | None = None
    """On a closure, a minimal network or a scenario: what making it showed of the input."""

    def __init__(self, calculus: CalculusLike, name: str = "") -> None:
        self.calculus = calculi.calculus(calculus)
        self.name = name
        self.notes: list[Note] = []
        self.captions: dict[Hashable, str] = {}
        _hold(self, Store(Edges.of(self.calculus, 0, [])))

    @classmethod
    def _build(
        cls, edges: Edges, names: Sequence[Hashable] | None, origins: Origins | None, name: str
    ) -> Self:
        """Pickles call this by name."""
        return _hold(cls(edges.calculus, name), Store(edges, names, origins))

    @classmethod
    def from_arrays(
        cls,
        calculus: CalculusLike,
        sources: ArrayLike,
        targets: ArrayLike,
        masks: ArrayLike,
        *,
        variables: int | Sequence[Hashable] | None = None,
        name: str = "",
    ) -> Self:
        """A network over the variables 0 to n - 1, with one fact for each array position.

        Bit i of a mask stands for the calculus's atom i. Past 64 atoms, give Python integers,
        or rows of 64-bit words as ``to_arrays`` returns them. ``variables`` gives n, or a name
        for each number.
        """
        edges, names = checked_arrays(
            calculi.calculus(calculus), sources, targets, masks, variables
        )
        return cls._build(edges, names, None, name)

    def to_arrays(self) -> tuple[Indices, Indices, Labels]:
        """Copies of the facts' sources, targets and masks. Numbers index ``variables``."""
        edges = self.store.edges
        return edges.sources.copy(), edges.targets.copy(), edges.labels.copy()

    @classmethod
    def merge(cls, networks: Iterable[Self], name: str = "") -> Self:
        """One network with all the facts of several. Equal names are one variable."""
        from helly.network.merging import merge

        merged = merge(networks, name)
        network = _hold(cls(merged.calculus, merged.name), merged.store)
        network.notes, network.captions = merged.notes, merged.captions
        return network

    @property
    def variables(self) -> Sequence[Hashable]:
        """The variables, in the order first seen."""
        return self.store.variables

    def add(
        self,
        source: Hashable,
        relation: RelationLike,
        target: Hashable,
        *,
        tag: Any = None,
        weight: float = 1.0,
        certain: bool = False,
    ) -> None:
        """State a fact. Explanations quote ``tag``; ``weight`` and ``certain`` guide a repair."""
        self.store.add(source, self.calculus.tables.mask(relation), target, tag, weight, certain)

    def add_variable(self, name: Hashable) -> None:
        """Add a variable that no fact needs to mention."""
        self.store.add_variable(name)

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
        mask = self.calculus.tables.mask(relation)
        with settings(timeout=timeout):
            clashing = self.solver.add_checked(source, mask, target, tag, weight, certain)
        if clashing is not None:
            conflict = _hold(type(self)(self.calculus, self.name), clashing)
            conflict.captions = {
                n: self.captions[n] for n in clashing.variables if n in self.captions
            }
            refusal = InconsistentError(f"the facts would be inconsistent with {conflict[-1]}")
            refusal.conflict = conflict
            raise refusal

    def undo(self) -> Fact:
        """Remove the last fact, with any variable that it brought, and return it."""
        return self.solver.undo()

    def check(self, method: str = "auto", *, timeout: float | None = None) -> Verdict:
        """Decide consistency, and say by which method and in what time.

        ``method`` is auto, pc, ppc, ve or search. The status is "unknown" when that method cannot
        decide this network or the time runs out.
        """
        if self.solver.incremental is not None and method == "auto":
            return Verdict("consistent", "ve", 0.0)
        with settings(timeout=timeout):
            return self.solver.reasoner.check(method)

    def is_consistent(self, *, timeout: float | None = None) -> bool:
        """Whether all the facts can be true at once."""
        with settings(timeout=timeout):
            return self.solver.incremental is not None or self.solver.reasoner.is_consistent()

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
        firsts, seconds = self.store.names.numbers(sources), self.store.names.numbers(targets)
        if len(firsts) != len(seconds):
            raise InputError("sources and targets differ in length")
        with settings(timeout=timeout):
            return (self.solver.incremental or self.solver.reasoner).strongest(firsts, seconds)

    def related(
        self,
        relation: RelationLike,
        target: Hashable,
        *,
        must: bool = True,
        timeout: float | None = None,
    ) -> list[Hashable]:
        """The other variables that must stand in a relation to ``target``, or that may."""
        mask, number = self.calculus.tables.mask(relation), self.store.names.number(target)
        with settings(timeout=timeout):
            found = self.solver.reasoner.related(mask, number, must)
        return [self.store.names.items[variable] for variable in found.tolist()]

    def closure(
        self, method: str = "auto", *, sparse: bool = False, timeout: float | None = None
    ) -> Network:
        """The algebraic closure: all pairs, or with ``sparse`` those of a triangulation.

        ``method`` is auto, pc, ppc or ve. A closure can miss an inconsistency, so read the
        result's ``verdict`` for what it proves.
        """
        from helly.reasoning.methods.closure import close

        with settings(timeout=timeout):
            return derive_result(self, *close(self.store.edges, method, sparse))

    def minimal(self, *, sparse: bool = False, timeout: float | None = None) -> Network:
        """The strongest relation of all pairs, or with ``sparse`` of the stated pairs."""
        with settings(timeout=timeout):
            return derive_result(self, *self.solver.reasoner.minimal(sparse))

    def scenario(
        self, *, sparse: bool = False, seed: int = 0, timeout: float | None = None
    ) -> Network:
        """One atom for each pair, or with ``sparse`` for each stated pair, all true at once.

        In a calculus whose closure does not decide atomic networks, the result is closed and
        its ``verdict`` is "unknown".
        """
        with settings(timeout=timeout):
            return derive_result(self, *self.solver.reasoner.scenario(sparse, seed))

    def scenarios(self, *, sparse: bool = False, timeout: float | None = None) -> Iterator[Network]:
        """Every scenario, each found when asked for. ``timeout`` holds for each one."""
        found = self.solver.reasoner.scenarios(sparse)
        while True:
            with settings(timeout=timeout):
                step = next(found, None)
            if step is None:
                return
            yield derive_result(self, *step)

    def solution(self, *, seed: int = 0, timeout: float | None = None) -> dict[Hashable, Any]:
        """An object for each variable, such that all the facts hold.

        A number (PA), ``[start, end]`` (IA), ``[x, y]`` (CRA), ``[x0, y0, x1, y1]`` (RA), or a
        GeoJSON geometry (RCC5, RCC8). The objects realise ``scenario`` with the same seed.
        """
        with settings(timeout=timeout):
            return dict(zip(self.variables, self.solver.reasoner.solution(seed), strict=True))

    def conflict(self, *, timeout: float | None = None) -> Network | None:
        """A short set of facts that clash, from which none can be dropped; None if consistent."""
        with settings(timeout=timeout):
            found = self.solver.reasoner.conflict()
        return None if found is None else subset(self, found)

    def conflicts(self, *, timeout: float | None = None) -> list[Network]:
        """Conflicts that share no fact, such that the remaining facts are consistent."""
        from helly.reasoning.questions.conflict import disjoint_conflicts

        with settings(timeout=timeout):
            return [subset(self, found) for found in disjoint_conflicts(self.store.edges)]

    def support(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> Network:
        """A minimal set of facts that gives a pair its strongest relation."""
        first, second = self.store.names.number(source), self.store.names.number(target)
        with settings(timeout=timeout):
            return subset(self, self.solver.reasoner.support(first, second))

    def repair(self, *, timeout: float | None = None) -> Repair:
        """Drop the fewest facts, or the lightest, that leave the rest consistent.

        Certain facts stay; if those alone clash, this raises ``InconsistentError``. At the time
        limit it returns the best repair found, with ``optimal`` false.
        """
        from helly.reasoning.repair.lightest import repair

        with settings(timeout=timeout):
            kept, optimal = repair(
                self.store.edges, self.store.origins.weights, self.store.origins.certain
            )
        return Repair(subset(self, kept), subset(self, ~kept), optimal)

    def reduce(self, *, timeout: float | None = None) -> Network:
        """A prime subnetwork: an equivalent part of the facts, in which none is redundant."""
        with settings(timeout=timeout):
            return subset(self, self.solver.reasoner.prime())

    def __len__(self) -> int:
        return len(self.store)

    def __getitem__(self, index: int) -> Fact:
        return self.store[index]

    def __iter__(self) -> Iterator[Fact]:
        return iter(self.store)

    def __reduce__(self) -> tuple[Any, ...]:
        store = self.store
        state = {
            "notes": self.notes,
            "captions": self.captions,
            "verdict": self.verdict,
            "_document": store.document,
        }
        return self._build, (store.edges, store.variables, store.origins, self.name), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.store.document = state.pop("_document")
        vars(self).update(state)

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        size = f"{len(self.store.names.items):,} variables, {len(self):,} facts"
        return f"<{self.calculus.name} network{name}: {size}>"

    def _repr_html_(self) -> str:
        from helly.views.html import network_html

        return network_html(self)


AnyNetwork = TypeVar("AnyNetwork", bound=Network)


def network_of(
    edges: Edges,
    names: Sequence[Hashable] | None = None,
    origins: Origins | None = None,
    name: str = "",
) -> Network:
    """A network that takes over arrays that are known to be valid, and names that are distinct."""
    return _hold(Network(edges.calculus, name), Store(edges, names, origins))


def derive(network: AnyNetwork, edges: Edges, origins: Origins | None = None) -> AnyNetwork:
    """A network of other facts about the same variables."""
    derived = type(network)(edges.calculus, network.name)
    derived.captions = dict(network.captions)
    return _hold(derived, network.store.derive(edges, origins))


def subset(network: AnyNetwork, chosen: Any) -> AnyNetwork:
    """The facts that an index array, a list or a Boolean array picks, with their origins."""
    return derive(network, network.store.edges.take(chosen), network.store.origins.take(chosen))


def derive_result(network: AnyNetwork, facts: Edges | Matrix, verdict: Verdict) -> AnyNetwork:
    """A closure, minimal network or scenario of a network."""
    if isinstance(facts, Edges):
        result = derive(network, facts)
    else:
        result = derive(network, Edges.of(network.calculus, facts.size, []))
        result.store.matrix = facts
    result.verdict = verdict
    return result


def _hold(network: AnyNetwork, store: Store) -> AnyNetwork:
    network.store = store
    network.solver = Solver(store)
    return network
