"""Comparing a network with a reference: entailment, differences, precision and recall."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass, field
from typing import Any

import numpy as np

from helly.errors import InconsistentError, InputError
from helly.facts import Note
from helly.network.aligning import aligned, paired
from helly.network.linking import unused_links
from helly.network.merging import concatenate, measured_in
from helly.network.network import Network, derive, subset
from helly.reasoning.entailment import Side
from helly.runtime.control import settings
from helly.runtime.wording import counted, some


@dataclass(frozen=True)
class Score:
    """Counts of facts, redundant ones left out. Scores add up, to that of a corpus.

    Attributes
    ----------
    correct, stated
        The second network's facts that the first entails, and all of them.
    found, expected
        The first network's facts that the second entails, and all of them.
    precision, recall, f1
        The two shares, and their harmonic mean; 0 where there is no fact.

    Examples
    --------
    >>> import helly
    >>> total = helly.Score(1, 2, 1, 1) + helly.Score(2, 2, 2, 5)
    >>> total.precision, total.recall, total.f1
    (0.75, 0.5, 0.6)
    """

    correct: int = 0  # of the second network's facts, those that the first entails
    stated: int = 0  # the second network's facts
    found: int = 0  # of the first network's facts, those that the second entails
    expected: int = 0  # the first network's facts

    @property
    def precision(self) -> float:
        return self.correct / self.stated if self.stated else 0.0

    @property
    def recall(self) -> float:
        return self.found / self.expected if self.expected else 0.0

    @property
    def f1(self) -> float:
        both = self.precision + self.recall
        return 2 * self.precision * self.recall / both if both else 0.0

    def __add__(self, other: Score) -> Score:
        return Score(*map(sum, zip(astuple(self), astuple(other), strict=True)))


@dataclass(frozen=True)
class Comparison:
    """How two networks differ. Its truth is that of ``equivalent``.

    Attributes
    ----------
    missing, extra
        The first's facts that the second does not entail, and the other way round. For a
        network made from shapes, these include regions that are apart: each pair that the other
        has a fact on, and up to 1,000 more.
    score
        A ``Score``, with the first as the reference.
    consistent
        Whether each of the two is.
    notes
        Doubts about how the variables were matched, such as that the sides share few.
    first_entails_second, second_entails_first, equivalent
        These raise ``InconsistentError`` unless both networks are consistent.

    Examples
    --------
    >>> import helly
    >>> gold = helly.Network("pa", "story", facts=[("a", "<", "b"), ("b", "<", "c")])
    >>> guess = helly.Network("pa", "story", facts=[("a", "<", "c")])
    >>> comparison = helly.compare(gold, guess)
    >>> comparison.equivalent, len(comparison.missing), len(comparison.extra)
    (False, 2, 0)
    """

    missing: Network  # the first's facts that the second does not entail
    extra: Network  # the second's facts that the first does not entail
    score: Score
    consistent: tuple[bool, bool]
    _find_conflict: Callable[[], Network | None] | None = field(
        default=None, repr=False, compare=False
    )
    notes: tuple[Note, ...] = field(default=(), compare=False)

    @property
    def first_entails_second(self) -> bool:
        return self._none_of(self.extra)

    @property
    def second_entails_first(self) -> bool:
        return self._none_of(self.missing)

    @property
    def equivalent(self) -> bool:
        return self.first_entails_second and self.second_entails_first

    def __bool__(self) -> bool:
        return self.equivalent

    def _none_of(self, facts: Network) -> bool:
        if not all(self.consistent):
            side = "second" if self.consistent[0] else "first"
            raise InconsistentError(f"the {side} network is inconsistent", "", self._find_conflict)
        return not len(facts)


def compare(first: Network, second: Network, *, timeout: float | None = None) -> Comparison:
    """Compare two networks by what they entail.

    Equal names are one variable, but two annotations of one text are matched by their spans, and
    an event's id is joined to its instance. Read the result's ``notes`` for any doubt about that.

    Parameters
    ----------
    first, second
        For the score, the first is the reference.
    timeout
        Seconds, or None for no limit.

    Raises
    ------
    InputError
        If the calculi differ.
    TimeLimitError
        If the time runs out.

    Examples
    --------
    >>> import helly
    >>> gold = helly.Network("pa", "story", facts=[("a", "<", "b"), ("b", "<", "c")])
    >>> guess = helly.Network("pa", "story", facts=[("a", "<", "c")])
    >>> result = helly.compare(gold, guess)
    >>> result.first_entails_second, result.score.precision, result.score.recall
    (True, 1.0, 0.0)
    """
    if first.calculus != second.calculus:
        raise InputError(f"cannot compare {first.calculus.name} with {second.calculus.name} facts")
    with settings(timeout=timeout):
        sides, notes, _ = aligned([first, second], paired=True)
        merged = concatenate(sides)
        both = merged.store.edges
        reference = Side(both.take(slice(len(first))), measured_in(merged, first))
        system = Side(both.take(slice(len(first), None)), measured_in(merged, second))
        correct, recalled = reference.entails(system.edges), system.entails(reference.edges)
        stated, expected = system.counted(), reference.counted()
        missing = _not_entailed(first, ~recalled, merged, reference, system)
        extra = _not_entailed(second, ~correct, merged, system, reference)
    counts = correct & stated, stated, recalled & expected, expected
    score = Score(*(int(facts.sum()) for facts in counts))
    consistent = reference.consistent, system.consistent
    clashing = second if reference.consistent else first
    find_conflict = None if all(consistent) else clashing.copy().conflict
    notes += _few_shared(sides[0], sides[1], both.size) + unused_links(first, second)
    return Comparison(missing, extra, score, consistent, find_conflict, tuple(notes))


def _few_shared(first: Network, second: Network, together: int) -> list[Note]:
    """A note if most variables even of the smaller side are not in the other."""
    sizes = len(first.store.variables), len(second.store.variables)
    shared = sum(sizes) - together
    if 2 * shared >= min(sizes) and shared >= min(2, *sizes):
        return []
    ones, others = (
        some((name for name in own.store.variables if other.store.names.find(name) is None), 2)
        for own, other in ((first, second), (second, first))
    )
    few = f"only {counted(shared, 'variable')}" if shared else "no variable"
    sides = f"the first has {sizes[0]:,} ({ones}) and the second {sizes[1]:,} ({others})"
    return [Note(f"the two sides share {few}: {sides}")]


def _not_entailed(
    network: Network, listed: Any, merged: Network, own: Side, other: Side
) -> Network:
    """Some listed facts, and the measured regions that only this side knows to be apart."""
    if not own.measured:
        return subset(network, listed)
    from helly.network.measured import with_apart
    from helly.reasoning.differences import apart_only_in

    facts, size = apart_only_in(own, other), network.store.edges.size
    numbers = np.zeros(facts.size, np.int32)
    numbers[merged.store.names.numbers(network.store.variables)] = np.arange(size)
    store = with_apart(network.store, facts.renumbered(numbers, size))
    chosen = np.append(listed, np.ones(len(facts), bool))
    return derive(network, store.edges.take(chosen), store.origins.take(chosen))


def compare_all(
    first: Iterable[Network], second: Iterable[Network], *, timeout: float | None = None
) -> dict[str, Comparison]:
    """Compare the networks of two corpora by name. One that a corpus lacks counts as empty.

    Names that differ only in case, folder or an ending such as ".tml" match too, and so do
    annotations whose file names or texts are equal.

    Parameters
    ----------
    first, second
        The networks of each corpus. For the scores, the first is the reference.
    timeout
        Seconds for each pair, or None for no limit.

    Raises
    ------
    InputError
        If two networks of one corpus share a name, or the calculi differ.
    TimeLimitError
        If the time runs out.

    Examples
    --------
    >>> import helly
    >>> gold = helly.Network("pa", "story", facts=[("a", "<", "b"), ("b", "<", "c")])
    >>> guess = helly.Network("pa", "story", facts=[("a", "<", "c")])
    >>> helly.compare_all([gold], [guess])["story"].score
    Score(correct=1, stated=1, found=0, expected=2)
    """
    return {a.name: compare(a, b, timeout=timeout) for a, b in paired(first, second)}
