"""Taking facts one at a time beside measured regions. ``apart`` has the reason why it is exact."""

from __future__ import annotations

from itertools import product

import numpy as np

from helly.facts.edges import Edges, unpack
from helly.facts.measured import Measured, apart_mask
from helly.reasoning.apart import outer_borders
from helly.reasoning.incremental import Incremental

_MOST_PAIRS_ADDED = 200  # one at a time; for more, solving again costs less


class MeasuredIncremental:
    """Gives an elimination the pairs that are apart just before a new fact can rest on them."""

    def __init__(self, incremental: Incremental, listed: Edges, measured: Measured) -> None:
        self.capacity = incremental.capacity
        self._incremental: Incremental | None = incremental
        self._measured = measured
        self._members = set(measured.members.tolist())
        # Variables that were not measured, joined into places, and the regions that each borders.
        self._joined, self._borders = outer_borders(listed, measured)

    def takes(self, source: int, mask: int, target: int) -> bool:
        """Add a fact. False means that it clashes, or that the network must be solved again."""
        incremental, self._incremental = self._incremental, None  # until it is whole again
        first, second = self._place(source), self._place(target)
        ones, others = self._border(first), self._border(second)
        if incremental is None or len(ones) * len(others) > _MOST_PAIRS_ADDED:
            return False
        if first != second and ones and others:
            pairs = np.array(list(product(ones, others)), np.int32)
            apart = apart_mask(self._measured.found.calculus)
            for one, other in pairs[self._measured.apart(*pairs.T)].tolist():
                if not incremental.add(one, apart, other):
                    return False
        ends = np.array([[source], [target]], np.int32)
        holds = bool(unpack(incremental.strongest(*ends))[0] & mask)
        if holds and not incremental.add(source, mask, target):
            return False
        if holds and (outer := [each for each in (first, second) if each not in self._members]):
            self._borders[outer[-1]] = ones | others
            self._joined |= {each: outer[-1] for each in outer if each != outer[-1]}
        self._incremental = incremental
        return holds

    def _place(self, variable: int) -> int:
        while variable in self._joined:
            above = self._joined[variable]
            self._joined[variable] = self._joined.get(above, above)  # to keep the way short
            variable = above
        return variable

    def _border(self, place: int) -> set[int]:
        return {place} if place in self._members else self._borders.get(place, set())
