"""Closing a set of relations under converse, composition and intersection, and testing it.

Sets of relations are sets of masks here. They leave out the empty relation, as the paper does.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property, reduce
from itertools import chain
from operator import or_

import numpy as np
from numpy.typing import NDArray

from helly.calculi.bitsets import to_flags, to_words
from helly.calculi.model import Calculus, bits
from helly.control import current

_CACHED_CELLS = 1 << 19
_NARROW = 16  # atoms, up to which an array can have a place for every relation


class EffortSpentError(Exception):
    """An ``Arithmetic`` has done all the work that it was allowed."""


class Arithmetic:
    """Composition of many relations, with a bound on the work that is the same on any machine."""

    def __init__(self, calculus: Calculus, effort: float = math.inf) -> None:
        self.calculus = calculus
        self._effort = effort
        self._rows: dict[int, tuple[list[int], list[int]]] = {}
        self._atoms: dict[int, list[int]] = {}
        self._cached = 0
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
        self.spend(len(others))
        if self._cached > _CACHED_CELLS:
            self._rows, self._atoms, self._cached = {}, {}, 0
        if mask not in self._rows:
            self.spend(len(self._columns) * mask.bit_count() // 8)
            self._cached += len(self._columns)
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
        masks = [*closed, *(mask for mask in dict.fromkeys(seeds) if mask not in known)]
        known.update(masks)
        yield from masks[len(closed) :]
        narrow = len(self._columns) <= _NARROW
        combine = self._narrow_combiner(masks) if narrow else self._combiner(masks)
        done = len(closed)
        while done < len(masks) < self.calculus._full:
            fresh = sorted({self.calculus._converse(masks[done]), *combine(done)} - known)
            known.update(fresh)
            masks += fresh
            done += 1
            yield from fresh

    def _combiner(self, masks: list[int]) -> Callable[[int], list[int]]:
        """Composes and intersects the mask at a position with itself and with those before it."""

        def combine(position: int) -> list[int]:
            mask, others = masks[position], masks[: position + 1]
            before, after = self.compose(mask, others)
            return [*before, *after, *map(mask.__and__, others)]

        return combine

    def _narrow_combiner(self, masks: list[int]) -> Callable[[int], list[int]]:
        """The same on arrays, less results already returned. Positions must come in order."""
        array = np.empty(self.calculus._full, np.intp)
        array[: len(masks)] = masks
        unseen = np.ones(self.calculus._full + 1, bool)
        unseen[masks] = False

        def combine(position: int) -> list[int]:
            self.spend(16 + position // 32)
            mask = array[position] = masks[position]
            others = array[: position + 1]
            low, high = np.bitwise_or.reduce(self._octets[self.atoms(mask)])
            composed = low.take(others & 255, axis=0) | high.take(others >> 8, axis=0)
            results = np.concatenate([composed.ravel(), others & mask])
            fresh = results[unseen[results]]
            unseen[fresh] = False
            return list(fresh.tolist())

        return combine

    @cached_property
    def _octets(self) -> NDArray[np.uint16]:
        """Each atom composed with each value of a mask's low or high byte, on either side."""
        size, table = len(self._columns), self.calculus._table
        cells = np.zeros((size, _NARROW, 2), np.uint16)
        cells[:, :size] = np.stack([table, self._columns], axis=-1)
        has = (np.arange(256)[:, None] >> np.arange(8) & 1).astype(np.uint16)
        chosen = cells.reshape(size, 2, 1, 8, 2) * has[:, :, None]
        return np.asarray(np.bitwise_or.reduce(chosen, axis=3))

    def undistributed(self, masks: Collection[int]) -> tuple[int, int, int, bool] | None:
        """R, S and T that break distributivity, and whether R stands on the left of S ∩ T."""
        size, members = len(self.calculus.atoms), list(masks)
        numbers = {mask: number for number, mask in enumerate(members)}
        meeting = chain.from_iterable(self._meeting(members, numbers))
        pairs = np.fromiter(meeting, np.int32).reshape(-1, 3).T.copy()
        for first in members:
            self.spend(pairs.size // 32)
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
