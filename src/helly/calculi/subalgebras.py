"""Closing a set of relations under converse, composition and intersection, and testing it.

Sets of relations are sets of masks here. They leave out the empty relation, as the paper does.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator
from functools import reduce
from operator import or_

import numpy as np
from numpy.typing import NDArray

from helly.calculi.bitsets import to_flags, to_words
from helly.calculi.model import Calculus, bits
from helly.control import current

_CACHED_CELLS = 1 << 22


class EffortSpentError(Exception):
    """An ``Arithmetic`` has done all the work that it was allowed."""


class Arithmetic:
    """Composition of many relations, with a bound on the work that is the same on any machine."""

    def __init__(self, calculus: Calculus, effort: float = math.inf) -> None:
        self.calculus = calculus
        self._effort = effort
        self._rows: dict[int, tuple[list[int], list[int]]] = {}
        self._atoms: dict[int, list[int]] = {}
        self._columns = list(zip(*calculus._table, strict=True))

    def spend(self, steps: int) -> None:
        current().poll()
        self._effort -= steps
        if self._effort < 0:
            raise EffortSpentError

    def atoms(self, mask: int) -> list[int]:
        if mask not in self._atoms:
            self._atoms[mask] = list(bits(mask))
        return self._atoms[mask]

    def compose(self, mask: int, others: Collection[int]) -> tuple[list[int], list[int]]:
        """``mask ⋄ other`` and ``other ⋄ mask`` for each of the others."""
        self.spend(len(others) + len(self._columns))
        if mask not in self._rows:
            if len(self._rows) * len(self._columns) > _CACHED_CELLS:
                self._rows.clear()
            atoms = self.atoms(mask)
            self._rows[mask] = (
                [reduce(or_, map(column.__getitem__, atoms), 0) for column in self._columns],
                [reduce(or_, map(row.__getitem__, atoms), 0) for row in self.calculus._table],
            )
        before, after = (row.__getitem__ for row in self._rows[mask])
        members = list(map(self.atoms, others))
        return (
            [reduce(or_, map(before, atoms), 0) for atoms in members],
            [reduce(or_, map(after, atoms), 0) for atoms in members],
        )

    def generate(self, seeds: Iterable[int], closed: Collection[int] = ()) -> Iterator[int]:
        """Each relation that the seeds add to a closed set, as soon as it is found."""
        known = {0, *closed}
        combined = list(closed)
        waiting = [mask for mask in dict.fromkeys(seeds) if mask not in known]
        known.update(waiting)
        yield from waiting
        for mask in waiting:  # which grows as it is read
            combined.append(mask)
            before, after = self.compose(mask, combined)
            found = {self.calculus._converse(mask), *before, *after, *map(mask.__and__, combined)}
            fresh = sorted(found - known)
            known.update(fresh)
            waiting += fresh
            yield from fresh

    def undistributed(self, masks: Collection[int]) -> tuple[int, int, int, bool] | None:
        """R, S and T that break distributivity, and whether R stands on the left of S ∩ T."""
        size, members = len(self.calculus.atoms), list(masks)
        # Composition distributes over union, but intersection does not, so try every R.
        for position, first in enumerate(members):
            self.spend(len(members) ** 2 // 16)
            if not position:
                numbers = {mask: number for number, mask in enumerate(members)}
                pairs = np.array(list(self._meeting(members, numbers)), np.int32).reshape(-1, 3).T
            for on_left, results in zip((True, False), self.compose(first, numbers), strict=True):
                words = to_words(results, size)
                wrong = (words[pairs[0]] & words[pairs[1]] != words[pairs[2]]).any(axis=1)
                if wrong.any():
                    second, third, _ = pairs[:, wrong.argmax()]
                    return first, members[second], members[third], on_left
        return None

    def _meeting(self, masks: list[int], numbers: dict[int, int]) -> Iterator[tuple[int, int, int]]:
        """The numbers of each two masks that meet and of their intersection, which may be new."""
        for i, first in enumerate(masks):
            self.spend(i)
            for j, second in enumerate(masks[:i]):
                if (both := first & second) not in (0, first, second):
                    yield j, i, numbers.setdefault(both, len(numbers))


def hulls(masks: Collection[int], size: int) -> NDArray[np.uint64]:
    """For each two atoms, the intersection of the relations that have both."""
    words = to_words([(1 << size) - 1, *masks], size)
    has = to_flags(words, size)
    found = np.empty((size, size, words.shape[1]), np.uint64)
    for atom in range(size):
        current().poll()
        around = has[:, atom]
        chosen = np.where(has[around][:, :, None], words[around][:, None], words[0])
        found[atom] = np.bitwise_and.reduce(chosen)
    return found


def atoms_without_median(masks: Collection[int], size: int) -> tuple[int, int, int] | None:
    """Three atoms whose pairwise hulls share nothing.

    There are none exactly when the intersections of the masks are a Helly class (the criterion
    of Berge and Duchet). It visits triples of atoms, which are far fewer than those of relations.
    """
    between = hulls(masks, size)
    for x in range(size - 2):
        current().poll()
        row = between[x, x + 1 :]
        shared = (row[:, None] & row[None] & between[x + 1 :, x + 1 :]).any(axis=2)
        if not shared.all():
            y, z = map(int, np.argwhere(~shared)[0] + x + 1)
            return x, y, z
    return None
