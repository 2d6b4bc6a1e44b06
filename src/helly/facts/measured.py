"""What measuring regions showed without a fact: those that were not found to meet are apart."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Calculus
from helly.calculi.domain import Regions
from helly.facts.edges import Edges, Indices

Keys = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Measured:
    """Regions that were all compared. A pair of them is apart unless ``found`` has it.

    A pair that was found is known only by its fact, so it is unknown once that is removed.
    """

    members: Indices
    found: Edges
    exact: bool  # without a tolerance, so that the shapes themselves prove the pairs consistent
    files: str | NDArray[np.object_] | None  # of each member

    @cached_property
    def found_keys(self) -> Keys:
        return np.sort(pair_keys(self.found.sources, self.found.targets))

    @cached_property
    def _positions(self) -> Indices:
        """Each variable's position among the members, or -1. The last stands for all later ones."""
        positions = np.full(int(self.members.max(initial=0)) + 2, -1, np.int32)
        positions[self.members] = np.arange(len(self.members))
        return positions

    def positions(self, variables: Indices) -> Indices:
        return self._positions.take(variables, mode="clip")

    def has(self, variables: Indices) -> NDArray[np.bool_]:
        return self.positions(variables) >= 0

    def apart(self, sources: Indices, targets: Indices) -> NDArray[np.bool_]:
        """Which of some pairs are known to be apart, with no fact that says so."""
        inside = self.has(sources) & self.has(targets) & (sources != targets)
        return np.asarray(inside & ~among(pair_keys(sources, targets), self.found_keys))

    def is_apart(self, source: int, target: int) -> bool:
        """``apart``, for one pair of members."""
        keys, key = self.found_keys, min(source, target) << 32 | max(source, target)
        at = keys.searchsorted(key)
        return source != target and bool(at == len(keys) or keys[at] != key)

    def count_apart(self) -> int:
        return len(self.members) * (len(self.members) - 1) // 2 - len(self.found)

    def is_same(self, other: Measured) -> bool:
        return np.array_equal(self.members, other.members) and self.leads(other.found, whole=True)

    def leads(self, edges: Edges, whole: bool = False) -> bool:
        """Whether some facts start with those that were found, or are just those."""
        found = self.found
        first = edges if whole else edges.take(slice(len(found)))
        return all(map(np.array_equal, (*ends(first), first.labels), (*ends(found), found.labels)))

    def finding(self, facts: Edges) -> Measured:
        """The same knowledge, once some pairs that are apart have their facts, one each."""
        return replace(self, found=self.found + facts.take(self.apart(*ends(facts))))

    def renumbered(self, numbers: Indices, size: int) -> Measured:
        """The same, in a network of ``size`` variables that has these under new numbers."""
        return replace(
            self, members=numbers[self.members], found=self.found.renumbered(numbers, size)
        )


def apart_mask(calculus: Calculus) -> int:
    """DC, or DR in RCC5."""
    return _from_rcc8(calculus, 0b00000001)


def holding_mask(calculus: Calculus) -> int:
    """The atoms by which the first region holds the second: EQ, TPPi and NTPPi."""
    return _from_rcc8(calculus, 0b11001000)


def held_mask(calculus: Calculus) -> int:
    return calculus.tables.converse(holding_mask(calculus))


def _from_rcc8(calculus: Calculus, mask: int) -> int:
    domain = calculus.tables.domain
    assert isinstance(domain, Regions)
    return domain.from_rcc8(mask)


def ends(edges: Edges) -> tuple[Indices, Indices]:
    return edges.sources, edges.targets


def pair_keys(sources: Indices, targets: Indices) -> Keys:
    """A number for each pair, whatever its direction."""
    keys: Keys = np.minimum(sources, targets).astype(np.int64) << 32
    keys |= np.maximum(sources, targets)
    return keys


def key_pairs(keys: Keys) -> tuple[Indices, Indices]:
    return (keys >> 32).astype(np.int32), (keys & 0xFFFFFFFF).astype(np.int32)


def distinct_keys(*parts: Keys) -> Keys:
    keys = np.sort(np.concatenate(parts))
    return np.compress(np.diff(keys, prepend=-1) != 0, keys)


def among(keys: Keys, ordered: Keys) -> NDArray[np.bool_]:
    """Which keys a sorted array has."""
    if not len(ordered):
        return np.zeros(len(keys), bool)
    return np.asarray(ordered.take(np.searchsorted(ordered, keys), mode="clip") == keys)
