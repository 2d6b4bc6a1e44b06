"""A network of facts, and the questions that it answers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import contextmanager, nullcontext
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeVar, cast

from numpy.typing import ArrayLike

from helly import calculi
from helly.calculi import Calculus, CalculusLike, Relation, RelationLike
from helly.errors import InconsistentError, InputError
from helly.facts import Fact, Note, Origins
from helly.facts.edges import Edges, Indices, Labels, unpack
from helly.facts.fact import UNMARKED, marked, origin_of
from helly.facts.store import Store
from helly.network.solver import Solver
from helly.network.words import network_text, size_in_words
from helly.reasoning.verdict import Verdict
from helly.runtime.control import settings

if TYPE_CHECKING:
    from helly.facts.store import AllPairs
    from helly.network.explanation import Explanation

FactLike = Fact | tuple[Hashable, RelationLike, Hashable]


class Repair(NamedTuple):
    """A split of a network's facts into a consistent part and the rest.

    Attributes
    ----------
    kept, removed
        Networks of the facts, as stated and with their origins.
    optimal
        Whether it is proved that no repair removes less weight.

    Examples
    --------
    >>> import helly
    >>> cycle = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "a"), ("b", "<", "c")])
    >>> kept, removed, optimal = cycle.repair()
    >>> len(kept), len(removed), optimal
    (2, 1, True)
    """

    kept: Network
    removed: Network
    optimal: bool


class Network:
    """Facts about pairs of variables, in one calculus. It is a sequence of ``Fact``.

    Reasoning never changes the facts, and many threads may ask questions at once. In a calculus
    that you loaded, a question with no exact answer raises ``UndecidedError``.

    Networks are ``==`` when they have the same calculus, variables and facts, with the same
    weights and certainty, in any order and either direction; ``compare`` tells whether two mean
    the same. As a key or in a set, a network stands for itself alone. ``in`` is true of a variable,
    and of a ``Fact`` or triple that is stated, in either direction; ``relation`` tells what
    follows.

    A network made from shapes also knows that two of its regions with no fact are apart.

    Parameters
    ----------
    calculus
        A name such as "ia", the path of a ``.spec`` file, or a ``Calculus``.
    name
        What messages and files call it. The facts may be given in its place.
    facts
        Each a ``(source, relation, target)``, or a ``Fact``, which keeps its origin.

    Raises
    ------
    InputError
        If the calculus or a relation is unknown.

    Examples
    --------
    >>> import helly
    >>> day = helly.Network("ia", facts=[("breakfast", "before|meets", "commute")])
    >>> day.add("commute", "meets", "work")
    >>> day.is_consistent(), day.relation("breakfast", "work")
    (True, <ia b>)
    """

    calculus: Calculus
    name: str
    notes: list[Note]
    """What the reader passed over or doubted."""
    captions: dict[Hashable, str]
    """The words that variables stand for in an annotated text."""
    store: Store  # internal
    solver: Solver  # internal
    _verdict: tuple[int, Verdict | None] = 0, None  # with the revision of the store that it is of

    def __init__(
        self, calculus: CalculusLike, name: str = "", *, facts: Iterable[FactLike] = ()
    ) -> None:
        if _holds_facts(name):
            name, facts = "", chain(cast("Iterable[FactLike]", name), facts)
        _start(self, Store(Edges.of(calculi.calculus(calculus), 0, [])), name)
        for fact in facts:
            source, relation, target = _three_parts(fact)
            origin = origin_of(fact) if isinstance(fact, Fact) else UNMARKED
            self.store.add(source, self.calculus.tables.mask(relation), target, origin)

    @classmethod
    def _build(
        cls, edges: Edges, names: Sequence[Hashable] | None, origins: Origins | None, name: str
    ) -> Self:
        """Pickles call this by name."""
        return _holding(cls, Store(edges, names, origins), name)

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

        Parameters
        ----------
        calculus, name
            As for ``Network``.
        sources, targets
            The numbers of each fact's variables.
        masks
            Bit i stands for the calculus's atom i. Past 64 atoms, give Python integers, or rows
            of 64-bit words as ``to_arrays`` returns them.
        variables
            n, or a name for each number. By default n is one more than the highest number.

        Raises
        ------
        InputError
            If the arrays differ in length, or a number or mask is out of range.

        Examples
        --------
        >>> import helly
        >>> print(*helly.Network.from_arrays("pa", [0, 1], [1, 2], [0b001, 0b011]), sep=", ")
        0 < 1, 1 <|= 2
        """
        from helly.facts.arrays import checked_arrays

        edges, names = checked_arrays(
            calculi.calculus(calculus), sources, targets, masks, variables
        )
        return cls._build(edges, names, None, name)

    def to_arrays(self) -> tuple[Indices, Indices, Labels]:
        """Copies of the facts' sources, targets and masks. Numbers index ``variables``.

        Examples
        --------
        >>> import helly
        >>> order = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "c")])
        >>> [array.tolist() for array in order.to_arrays()]
        [[0, 1], [1, 2], [1, 1]]
        """
        edges = self.store.edges
        return edges.sources.copy(), edges.targets.copy(), edges.labels.copy()

    @classmethod
    def merge(cls, networks: Iterable[Self], name: str = "") -> Self:
        """One network with all the facts of several. Equal names are one variable.

        Parameters
        ----------
        networks
            One or more, in one calculus.
        name
            By default, that of the first.

        Raises
        ------
        InputError
            If there is no network, or the calculi differ.

        Examples
        --------
        >>> import helly
        >>> early = helly.Network("pa", facts=[("a", "<", "b")])
        >>> late = helly.Network("pa", facts=[("b", "<", "c")])
        >>> helly.Network.merge([early, late]).relation("a", "c")
        <pa <>
        """
        from helly.network.merging import merge

        merged = merge(networks, name)
        network = _holding(cls, merged.store, merged.name)
        network.notes, network.captions = merged.notes, merged.captions
        return network

    @property
    def variables(self) -> Sequence[Hashable]:
        """The variables, in the order first seen. Changing the list leaves the network alone."""
        with self.store.lock:
            return self.store.names.listing()

    @property
    def verdict(self) -> Verdict | None:
        """On a closure, a minimal network or a scenario: what making it showed of the input.

        It is None on other networks, and once the facts change.
        """
        revision, verdict = self._verdict
        return verdict if revision == self.store.revision else None

    @verdict.setter
    def verdict(self, verdict: Verdict | None) -> None:
        self._verdict = self.store.revision, verdict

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
        """State a fact. Facts about the same pair intersect.

        Parameters
        ----------
        source, target
            Any hashable values. One that is new becomes a variable.
        relation
            A text such as "before or meets", a list of atoms, a mask or a ``Relation``.
        tag
            Any value, which explanations quote.
        weight
            What a repair pays for dropping the fact.
        certain
            Whether a repair must keep it.

        Raises
        ------
        InputError
            If the relation is unknown, or the weight is negative or not finite.

        Examples
        --------
        >>> import helly
        >>> day = helly.Network("ia")
        >>> day.add("lunch", "during", "work", tag="diary", weight=0.8)
        >>> print(day[0], day[0].tag)
        lunch d work diary
        """
        mask = self.calculus.tables.mask(relation)
        self.store.add(source, mask, target, marked(tag, weight, certain))

    def add_variable(self, name: Hashable) -> None:
        """Add a variable that no fact needs to mention.

        Parameters
        ----------
        name
            Any hashable value. One that is there already changes nothing.

        Examples
        --------
        >>> import helly
        >>> order = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "c")])
        >>> order.add_variable("d")
        >>> order.variables
        ['a', 'b', 'c', 'd']
        """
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

        A distributive network is not solved again: only what the fact changes is revised.

        Parameters
        ----------
        source, relation, target, tag, weight, certain
            As for ``add``.
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        InconsistentError
            If the fact is refused. Its ``conflict`` holds the facts that clash.
        TimeLimitError
            If the time runs out.

        Examples
        --------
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
        origin = marked(tag, weight, certain)
        with settings(timeout=timeout):
            clashing = self.solver.add_checked(source, mask, target, origin)
        if clashing is not None:
            conflict = _holding(type(self), clashing, self.name)
            conflict.captions = {
                n: self.captions[n] for n in clashing.variables if n in self.captions
            }
            refusal = InconsistentError(f"the facts would be inconsistent with {conflict[-1]}")
            refusal.conflict = conflict
            raise refusal

    def undo(self) -> Fact:
        """Remove the last fact, with any variable that its ``add`` brought, and return it.

        Raises
        ------
        InputError
            If there is no fact.

        Examples
        --------
        >>> import helly
        >>> order = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "c")])
        >>> print(order.undo(), order.variables)
        b < c ['a', 'b']
        """
        return self.solver.undo()

    def remove(self, *fact: Any) -> Fact:
        """Remove a fact, wherever it stands, and return it. Its variables stay.

        Of several that state the same, one goes. ``del network[i]`` removes by position.

        Parameters
        ----------
        *fact
            A ``Fact``, or a source, a relation and a target, in either direction.

        Raises
        ------
        InputError
            If no fact states exactly this.

        Examples
        --------
        >>> import helly
        >>> cycle = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "a"), ("b", "<", "c")])
        >>> print(cycle.remove("a", "before", "b"), cycle.is_consistent())
        a < b True
        """
        given = fact[0] if len(fact) == 1 else fact
        source, relation, target = _three_parts(given)
        relation = self.calculus.relation(relation)
        with self.store.lock:
            positions = self.store.find(source, relation.mask, target)
            if not positions:
                raise InputError(f"no fact states {Fact(source, relation, target)}")
            position = next((at for at in positions if self[at] == given), positions[0])
            removed = self[position]
            self.store.remove(position)
        return removed

    def copy(self) -> Self:
        """A network with the same facts, which changes apart from this one.

        Examples
        --------
        >>> import helly
        >>> order = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "c")])
        >>> trial = order.copy()
        >>> trial.add("c", "<", "a")
        >>> trial.is_consistent(), order.is_consistent()
        (False, True)
        """
        duplicate = object.__new__(type(self))
        with self.store.lock:
            vars(duplicate).update(vars(self), notes=list(self.notes), captions=dict(self.captions))
            duplicate.store = self.store.copy()
            duplicate.solver = self.solver.for_copy(duplicate.store)
        return duplicate

    def check(self, method: str = "auto", *, timeout: float | None = None) -> Verdict:
        """Decide consistency, and say by which method and in what time.

        The status is "unknown" when the method cannot decide this network or the time runs out.

        Parameters
        ----------
        method
            "auto", "pc", "ppc", "ve" or "search".
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        InputError
            If the method is unknown.

        Examples
        --------
        >>> import helly
        >>> order = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "c")])
        >>> order.check("pc")[:2]
        ('consistent', 'pc')
        """
        if self.solver.incremental is not None and method == "auto":
            return Verdict("consistent", "ve", 0.0)
        with settings(timeout=timeout):
            return self.solver.reasoner.check(method)

    def is_consistent(self, *, timeout: float | None = None) -> bool:
        """Whether all the facts can be true at once.

        Parameters
        ----------
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        TimeLimitError
            If the time runs out.

        Examples
        --------
        >>> import helly
        >>> helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "a")]).is_consistent()
        False
        """
        with settings(timeout=timeout):
            return self.solver.incremental is not None or self.solver.reasoner.is_consistent()

    def relation(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> Relation:
        """The strongest relation that the facts entail from one variable to another.

        Parameters
        ----------
        source, target
            Two variables.
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        InputError
            If a variable is unknown.
        InconsistentError
            If the facts cannot all be true.
        TimeLimitError
            If the time runs out.

        Examples
        --------
        >>> import helly
        >>> order = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "c")])
        >>> order.relation("c", "a").words
        'is after'
        """
        masks = self.relations([source], [target], timeout=timeout)
        return Relation(self.calculus, unpack(masks)[0])

    def relations(
        self,
        sources: Iterable[Hashable],
        targets: Iterable[Hashable],
        *,
        timeout: float | None = None,
    ) -> Labels:
        """The strongest relation of each of many pairs, as an array of masks.

        Parameters
        ----------
        sources, targets
            The variables of each pair.
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        InputError
            If a variable is unknown, or the two differ in length.
        InconsistentError
            If the facts cannot all be true.
        TimeLimitError
            If the time runs out.

        Examples
        --------
        >>> import helly
        >>> order = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "c")])
        >>> order.relations(["a", "c"], ["c", "a"]).tolist()
        [1, 4]
        """
        firsts, seconds = self.store.names.numbers(sources), self.store.names.numbers(targets)
        if len(firsts) != len(seconds):
            raise InputError("sources and targets differ in length")
        with asking(self, timeout):
            return self.solver.strongest(firsts, seconds)

    def related(
        self,
        relation: RelationLike,
        target: Hashable,
        *,
        must: bool = True,
        timeout: float | None = None,
    ) -> list[Hashable]:
        """The other variables that must stand in a relation to ``target``, or that may.

        Parameters
        ----------
        relation
            From each variable to the target.
        target
            A variable.
        must
            False also takes those for which the relation is merely possible.
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        InputError
            If the variable or the relation is unknown.
        InconsistentError
            If the facts cannot all be true.
        TimeLimitError
            If the time runs out.

        Examples
        --------
        >>> import helly
        >>> order = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "c")])
        >>> order.related("before", "c")
        ['a', 'b']
        """
        mask, number = self.calculus.tables.mask(relation), self.store.names.number(target)
        with asking(self, timeout):
            numbers = self.solver.reasoner.related(mask, number, must)
        return [self.store.names.items[variable] for variable in numbers.tolist()]

    def closure(
        self, method: str = "auto", *, sparse: bool = False, timeout: float | None = None
    ) -> Network:
        """The algebraic closure, as a new network.

        A closure can miss an inconsistency, so read its ``verdict`` for what it proves.

        Parameters
        ----------
        method
            "auto", "pc", "ppc" or "ve".
        sparse
            Keep to the pairs of a triangulation of the facts' graph.
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        InconsistentError
            If closing empties a relation.
        InputError
            If the method is unknown or does not apply.
        TooLargeError
            If the result would not fit in memory.
        TimeLimitError
            If the time runs out.

        Examples
        --------
        >>> import helly
        >>> order = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "c")])
        >>> print(*order.closure(), sep=", ")
        a < b, a < c, b < c
        """
        with asking(self, timeout):
            return derive_result(self, *self.solver.reasoner.closure(method, sparse), sparse)

    def minimal(self, *, sparse: bool = False, timeout: float | None = None) -> Network:
        """The strongest relation of all pairs, as a new network.

        Parameters
        ----------
        sparse
            Keep to the stated pairs.
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        InconsistentError
            If the facts cannot all be true.
        TooLargeError
            If the result would not fit in memory.
        TimeLimitError
            If the time runs out.

        Examples
        --------
        >>> import helly
        >>> facts = [("a", "<", "b"), ("b", "<", "c"), ("a", "<=", "c")]
        >>> print(*helly.Network("pa", facts=facts).minimal(), sep=", ")
        a < b, a < c, b < c
        """
        with asking(self, timeout):
            return derive_result(self, *self.solver.reasoner.minimal(sparse), sparse)

    def scenario(
        self, *, sparse: bool = False, seed: int = 0, timeout: float | None = None
    ) -> Network:
        """One atom for each pair, all true at once, as a new network.

        In a calculus whose closure does not decide atomic networks, the result is closed and
        its ``verdict`` is "unknown".

        Parameters
        ----------
        sparse
            Keep to the stated pairs.
        seed
            Picks among the answers. The same seed gives the same one.
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        InconsistentError
            If the facts cannot all be true.
        TooLargeError
            If the result would not fit in memory.
        TimeLimitError
            If the time runs out.

        Examples
        --------
        >>> import helly
        >>> print(*helly.Network("pa", facts=[("a", "<=", "b"), ("a", "!=", "b")]).scenario())
        a < b
        """
        with asking(self, timeout):
            return derive_result(self, *self.solver.reasoner.scenario(sparse, seed), sparse)

    def scenarios(self, *, sparse: bool = False, timeout: float | None = None) -> Iterator[Network]:
        """Every scenario, each found when it is asked for.

        Parameters
        ----------
        sparse
            Keep to the stated pairs.
        timeout
            Seconds for each scenario, or None for no limit.

        Raises
        ------
        InconsistentError
            If the facts cannot all be true.
        TooLargeError
            If the result would not fit in memory.
        TimeLimitError
            If the time runs out.

        Examples
        --------
        >>> import helly
        >>> order = helly.Network("pa", facts=[("a", "<=", "b")])
        >>> sorted(str(scenario[0]) for scenario in order.scenarios())
        ['a < b', 'a = b']
        """
        scenarios = self.solver.reasoner.scenarios(sparse)
        while True:
            with asking(self, timeout):
                step = next(scenarios, None)
            if step is None:
                return
            yield derive_result(self, *step, sparse)

    def solution(self, *, seed: int = 0, timeout: float | None = None) -> dict[Hashable, Any]:
        """An object for each variable, such that all the facts hold.

        A number (PA), ``[start, end]`` (IA), ``[x, y]`` (CRA), ``[x0, y0, x1, y1]`` (RA), or a
        GeoJSON geometry (RCC5, RCC8). The objects realise ``scenario`` with the same seed.

        Parameters
        ----------
        seed
            Picks among the answers. The same seed gives the same one.
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        InputError
            If the calculus is one that you loaded, which has no objects.
        InconsistentError
            If the facts cannot all be true.
        TimeLimitError
            If the time runs out.

        Examples
        --------
        >>> import helly
        >>> helly.Network("ia", facts=[("lunch", "during", "work")]).solution()
        {'lunch': [1, 2], 'work': [0, 3]}
        """
        with asking(self, timeout):
            objects = self.solver.reasoner.solution(seed)
        return dict(zip(self.store.variables, objects, strict=True))

    def conflict(self, *, timeout: float | None = None) -> Network | None:
        """A short set of facts that clash, from which none can be dropped; None if consistent.

        Parameters
        ----------
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        TimeLimitError
            If the time runs out.

        Examples
        --------
        >>> import helly
        >>> cycle = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "a"), ("b", "<", "c")])
        >>> print(cycle.conflict())
        <pa network: 3 variables, 2 facts>
          a is before b
          b is before a
        """
        with settings(timeout=timeout):
            positions = self.solver.reasoner.conflict()
        return None if positions is None else subset(citable(self), positions)

    def conflicts(self, *, timeout: float | None = None) -> list[Network]:
        """Conflicts that share no fact, such that the remaining facts are consistent.

        Parameters
        ----------
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        TimeLimitError
            If the time runs out.

        Examples
        --------
        >>> import helly
        >>> cycle = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "a"), ("b", "<", "c")])
        >>> [len(conflict) for conflict in cycle.conflicts()]
        [2]
        """
        from helly.reasoning.questions.conflict import disjoint_conflicts

        with settings(timeout=timeout):
            if self.store.measured:
                from helly.network.measured import conflicts

                return [_over(self, store) for store in conflicts(self.store, disjoint_conflicts)]
            return [subset(self, positions) for positions in disjoint_conflicts(self.store.edges)]

    def support(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> Network:
        """A minimal set of facts that gives a pair its strongest relation.

        Parameters
        ----------
        source, target
            Two variables.
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        InputError
            If a variable is unknown.
        InconsistentError
            If the facts cannot all be true.
        TimeLimitError
            If the time runs out.

        Examples
        --------
        >>> import helly
        >>> order = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "c")])
        >>> print(*order.support("b", "c"))
        b < c
        """
        first, second = self.store.names.number(source), self.store.names.number(target)
        with asking(self, timeout):
            cited = citable(self, (first, second))
            return subset(cited, cited.solver.reasoner.support(first, second))

    def explain(
        self, source: Hashable = ..., target: Hashable = ..., *, timeout: float | None = None
    ) -> Explanation | None:
        """Why the facts clash, or why a pair has its strongest relation, step by step.

        Parameters
        ----------
        source, target
            Two variables. Without them it explains a conflict, or returns None if there is none.
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        InputError
            If a variable is unknown, or only one is given.
        InconsistentError
            If a pair is given and the facts cannot all be true.
        TimeLimitError
            If the time runs out before the facts are found. Later, only the steps are left out.

        Examples
        --------
        >>> import helly
        >>> order = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "c")])
        >>> print(order.explain("a", "c"))
        a is before c, by 2 facts
          (1) a is before b
          (2) b is before c
          (3) From (1) and (2): a is before c.
        """
        from helly.network.explanation import explain_conflict, explain_support

        if (source is ...) != (target is ...):
            raise InputError("give two variables to explain, or none")
        with settings(timeout=timeout):
            if source is ...:
                conflict = self.conflict()
                return None if conflict is None else explain_conflict(conflict)
            conclusion = Fact(source, self.relation(source, target), target)
            return explain_support(self.support(source, target), conclusion)

    def repair(self, *, timeout: float | None = None) -> Repair:
        """Drop the fewest facts, or the lightest, that leave the rest consistent.

        Parameters
        ----------
        timeout
            Seconds. At the limit it returns the best repair found, with ``optimal`` false.

        Raises
        ------
        InconsistentError
            If the certain facts alone clash.

        Examples
        --------
        >>> import helly
        >>> order = helly.Network("pa", facts=[("a", "<", "b")])
        >>> order.add("b", "<", "a", weight=0.2)
        >>> print(*order.repair().removed)
        b < a
        """
        from helly.reasoning.repair.lightest import repair

        def run(store: Store) -> tuple[Any, bool]:
            try:
                return repair(store.edges, store.origins.weights, store.origins.certain)
            except InconsistentError as error:
                certain = subset(_over(self, store), store.origins.certain)
                raise InconsistentError(str(error), error.method, certain.conflict) from None

        with settings(timeout=timeout):
            if self.store.measured:
                from helly.network.measured import repair_listed

                kept, optimal = repair_listed(self.store, run)
            else:
                kept, optimal = run(self.store)
        return Repair(_measured_as(self, subset(self, kept)), subset(self, ~kept), optimal)

    def reduce(self, *, timeout: float | None = None) -> Network:
        """A prime subnetwork: an equivalent part of the facts, in which none is redundant.

        Parameters
        ----------
        timeout
            Seconds, or None for no limit.

        Raises
        ------
        InconsistentError
            If the facts cannot all be true.
        TimeLimitError
            If the time runs out.

        Examples
        --------
        >>> import helly
        >>> facts = [("a", "<", "b"), ("b", "<", "c"), ("a", "<", "c")]
        >>> print(*helly.Network("pa", facts=facts).reduce(), sep=", ")
        a < b, b < c
        """
        with asking(self, timeout):
            return _measured_as(self, subset(self, self.solver.reasoner.prime()))

    def __len__(self) -> int:
        return len(self.store)

    def __getitem__(self, index: int) -> Fact:
        return self.store[index]

    def __iter__(self) -> Iterator[Fact]:
        return iter(self.store)

    def __contains__(self, item: object) -> bool:
        from helly.facts.membership import contains

        return contains(self.store, item)

    def __delitem__(self, index: int) -> None:
        with self.store.lock:
            self.store.remove(self.store.position(index))

    def __eq__(self, other: object) -> bool:
        from helly.facts.equality import same_facts

        if not isinstance(other, Network):
            return NotImplemented
        return self is other or same_facts(self.store, other.store)

    # Programs key dictionaries by networks and then add facts, so the hash is not of the facts.
    __hash__ = object.__hash__

    def __copy__(self) -> Self:
        return self.copy()

    def __str__(self) -> str:
        return network_text(self)

    def __reduce__(self) -> tuple[Any, ...]:
        store = self.store
        state: dict[str, Any] = {
            "notes": self.notes,
            "captions": self.captions,
            "verdict": self.verdict,
            "_document": store.document,
        }
        if store.measured or store.document is not None:
            state["_measured"] = store.measured
        return self._build, (store.edges, store.variables, store.origins, self.name), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.store.document = state.pop("_document")
        if "_measured" in state:
            self.store.measured = state.pop("_measured")
        elif self.store.document is not None:  # the first release kept only the shapes
            from helly.network.merging import measured_again

            self.store.measured = measured_again(self)
        self.verdict = state.pop("verdict", None)
        vars(self).update(state)

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<{self.calculus.name} network{name}: {size_in_words(self)}>"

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
    return _holding(Network, Store(edges, names, origins), name)


def derive(network: AnyNetwork, edges: Edges, origins: Origins | None = None) -> AnyNetwork:
    """A network of other facts about the same variables."""
    return _over(network, network.store.derive(edges, origins))


def subset(network: AnyNetwork, chosen: Any) -> AnyNetwork:
    """The facts that an index array, a list or a Boolean array picks, with their origins."""
    return derive(network, network.store.edges.take(chosen), network.store.origins.take(chosen))


def citable(network: AnyNetwork, pair: tuple[int, int] | None = None) -> AnyNetwork:
    """The network with a fact for all that a conflict, or the support of a pair, may cite."""
    if not network.store.measured:
        return network
    from helly.network.measured import spelled_out

    store = spelled_out(network.store, pair)
    store.measured = ()
    return _over(network, store)


def derive_result(
    network: AnyNetwork, facts: Edges | AllPairs, verdict: Verdict, sparse: bool = False
) -> AnyNetwork:
    """A closure, minimal network or scenario of a network. Unless sparse, it states all."""
    if isinstance(facts, Edges):
        result = derive(network, facts)
    else:
        result = derive(network, Edges.of(network.calculus, network.store.edges.size, []))
        result.store.matrix = facts
    result.verdict = verdict
    return _measured_as(network, result) if sparse else result


@contextmanager
def asking(network: Network, timeout: float | None = None) -> Iterator[None]:
    """Run a question under a time limit, and give an inconsistency the network's conflict."""
    try:
        with nullcontext() if timeout is None else settings(timeout=timeout):
            yield
    except InconsistentError as error:
        raise InconsistentError(str(error), error.method, Network.copy(network).conflict) from None


def _holds_facts(value: object) -> bool:
    """Whether facts stand in the place of the name. A tuple of plain values can be a name."""
    if isinstance(value, tuple):
        return all(isinstance(item, tuple | list | Fact) for item in value)
    return not isinstance(value, str | bytes) and isinstance(value, Iterable)


def _three_parts(fact: Any) -> tuple[Any, ...]:
    ordered = isinstance(fact, Iterable) and not isinstance(fact, str | Set | Mapping)
    parts = tuple(fact) if ordered else ()
    if len(parts) != 3:
        raise InputError(f"a fact is a source, a relation and a target, not {fact!r}")
    return parts


def _over(network: AnyNetwork, store: Store) -> AnyNetwork:
    """A network like another, of a store with the same variables."""
    derived = _holding(type(network), store, network.name)
    derived.captions = dict(network.captions)
    return derived


def _measured_as(network: Network, result: AnyNetwork) -> AnyNetwork:
    """A new result that stands for the network, and so knows which regions are apart."""
    result.store.measured = network.store.measured
    return result


def _holding(cls: type[AnyNetwork], store: Store, name: str) -> AnyNetwork:
    # Our own constructor would make a store only to drop it. A user's subclass needs its own run.
    network = object.__new__(cls) if cls is Network else cls(store.calculus, name)
    _start(network, store, name)
    return network


def _start(network: Network, store: Store, name: str) -> None:
    network.calculus = store.calculus
    network.name = name
    network.notes = []
    network.captions = {}
    network.store = store
    network.solver = Solver(store)
