"""Comparing a network with a reference: entailment, differences, precision and recall."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import astuple, dataclass

from helly.errors import InconsistentError, InputError
from helly.network.network import Network, subset
from helly.reasoning.entailment import Side
from helly.runtime.control import settings


@dataclass(frozen=True)
class Score:
    """Counts of facts, redundant ones left out. Scores add up, to that of a corpus."""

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
    """How two networks differ. Entailment raises ``InconsistentError`` unless both can hold."""

    missing: Network  # the first's facts that the second does not entail
    extra: Network  # the second's facts that the first does not entail
    score: Score
    consistent: tuple[bool, bool]

    @property
    def first_entails_second(self) -> bool:
        return self._none_of(self.extra)

    @property
    def second_entails_first(self) -> bool:
        return self._none_of(self.missing)

    @property
    def equivalent(self) -> bool:
        return self.first_entails_second and self.second_entails_first

    def _none_of(self, facts: Network) -> bool:
        if not all(self.consistent):
            side = "second" if self.consistent[0] else "first"
            raise InconsistentError(f"the {side} network is inconsistent")
        return not len(facts)


def compare(first: Network, second: Network, *, timeout: float | None = None) -> Comparison:
    """Compare two networks by what they entail. For the score, the first is the reference.

    >>> import helly
    >>> gold, guess = helly.Network("pa"), helly.Network("pa")
    >>> gold.add("a", "<", "b"); gold.add("b", "<", "c"); guess.add("a", "<", "c")
    >>> result = helly.compare(gold, guess)
    >>> result.first_entails_second, result.score.precision, result.score.recall
    (True, 1.0, 0.0)
    """
    if first.calculus != second.calculus:
        raise InputError(f"cannot compare {first.calculus.name} with {second.calculus.name} facts")
    both = Network.merge([first, second]).store.edges
    with settings(timeout=timeout):
        reference = Side(both.take(slice(len(first))))
        system = Side(both.take(slice(len(first), None)))
        correct, found = reference.entails(system.edges), system.entails(reference.edges)
        stated, expected = system.counted(), reference.counted()
    counts = correct & stated, stated, found & expected, expected
    score = Score(*(int(facts.sum()) for facts in counts))
    consistent = reference.consistent, system.consistent
    return Comparison(subset(first, ~found), subset(second, ~correct), score, consistent)


def compare_all(
    first: Iterable[Network], second: Iterable[Network], *, timeout: float | None = None
) -> dict[str, Comparison]:
    """Compare the networks of two corpora by name. One that a corpus lacks counts as empty.

    ``timeout`` holds for each pair.
    """
    return {a.name: compare(a, b, timeout=timeout) for a, b in paired(first, second)}


def paired(first: Iterable[Network], second: Iterable[Network]) -> list[tuple[Network, Network]]:
    """The networks of two corpora, matched by name."""
    ones, others = _by_name(first), _by_name(second)
    pairs = []
    for name, either in (ones | others).items():
        empty = Network(either.calculus, name)
        pairs.append((ones.get(name, empty), others.get(name, empty)))
    return pairs


def _by_name(networks: Iterable[Network]) -> dict[str, Network]:
    found: dict[str, Network] = {}
    for network in networks:
        if network.name in found:
            raise InputError(f"two networks of one corpus are named {network.name!r}")
        found[network.name] = network
    return found
