"""Closing a set of relations under converse, composition and intersection, and testing it.

Sets of relations are sets of masks here. They leave out the empty relation, as the paper does.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from helly.calculi.bitsets import table_words, to_flags, to_keys, to_words
from helly.calculi.model import Calculus, bits
from helly.runtime.control import current

_NARROW = 16  # atoms, up to which an array can have a place for every relation


class EffortSpentError(Exception):
    """An ``Arithmetic`` has done all the work that it was allowed."""


class Arithmetic:
    """Composition of many relations, with a bound on the work that is the same on any machine."""

    def __init__(self, calculus: Calculus, effort: float = math.inf) -> None:
        self.calculus = calculus
        self._effort = effort
        self._size = len(calculus.atoms)

    def spend(self, steps: int) -> None:
        current().poll()
        self._effort -= steps
        if self._effort < 0:
            raise EffortSpentError

    def compose(self, mask: int, others: NDArray[np.uint64]) -> NDArray[np.uint64]:
        """``mask ⋄ other`` and ``other ⋄ mask``, as words, for each row of words."""
        self.spend(64 + len(others) // 4)
        with_atoms = np.zeros((-(-self._size // 4) * 4, 2, others.shape[1]), np.uint64)
        with_atoms[: self._size] = np.bitwise_or.reduce(self._cells[list(bits(mask))])
        # The result for each value of each four bits, so that one look-up serves four atoms.
        by_four = with_atoms.reshape(len(with_atoms) // 4, 4, -1)
        tables = np.zeros((len(by_four), 16, by_four.shape[2]), np.uint64)
        for bit in range(4):
            tables[:, 1 << bit : 2 << bit] = tables[:, : 1 << bit] | by_four[:, bit, None]
        octets = others.view(np.uint8).T
        results = np.zeros((len(others), tables.shape[2]), np.uint64)
        for place, table in enumerate(tables):
            results |= table.take(octets[place // 2] >> 4 * (place % 2) & 15, axis=0)
        return results.reshape(len(others), 2, -1)

    @cached_property
    def _cells(self) -> NDArray[np.uint64]:
        """For each two atoms, their composition in that order and in the other."""
        cells = table_words(self.calculus)
        return np.stack([cells, cells.swapaxes(0, 1)], axis=2)

    def generate(self, seeds: Iterable[int], closed: Collection[int] = ()) -> Iterator[int]:
        """Each relation that the seeds add to a closed set, as soon as it is found."""
        known = {0, *closed}
        masks = [*closed, *(mask for mask in dict.fromkeys(seeds) if mask not in known)]
        known.update(masks)
        yield from masks[len(closed) :]
        narrow = self._size <= _NARROW
        combine = self._narrow_combiner(masks) if narrow else self._combiner(masks)
        done = len(closed)
        while done < len(masks) < self.calculus.tables.full:
            fresh = sorted({self.calculus.tables.converse(masks[done]), *combine(done)} - known)
            known.update(fresh)
            masks += fresh
            done += 1
            yield from fresh

    def _combiner(self, masks: list[int]) -> Callable[[int], list[int]]:
        """Composes and intersects the mask at a position with itself and with those before it.

        It leaves out results that it has returned before. Positions must come in order.
        """
        words = to_words(masks, self._size)
        seen: set[bytes] = set()

        def combine(position: int) -> list[int]:
            nonlocal words
            if position == len(words):
                words = to_words(masks, self._size)
            others = words[: position + 1]
            composed = self.compose(masks[position], others).reshape(-1, words.shape[1])
            fresh = set(to_keys(np.concatenate([composed, others & words[position]]))) - seen
            seen.update(fresh)
            return [int.from_bytes(key, "little") for key in fresh]

        return combine

    def _narrow_combiner(self, masks: list[int]) -> Callable[[int], list[int]]:
        """The same, with a place in an array for each relation."""
        array = np.empty(self.calculus.tables.full, np.intp)
        array[: len(masks)] = masks
        unseen = np.ones(self.calculus.tables.full + 1, bool)
        unseen[masks] = False

        def combine(position: int) -> list[int]:
            self.spend(16 + position // 32)
            mask = array[position] = masks[position]
            others = array[: position + 1]
            low, high = np.bitwise_or.reduce(self._octets[list(bits(mask))])
            composed = low.take(others & 255, axis=0) | high.take(others >> 8, axis=0)
            results = np.concatenate([composed.ravel(), others & mask])
            fresh = results[unseen[results]]
            unseen[fresh] = False
            return list(fresh.tolist())

        return combine

    @cached_property
    def _octets(self) -> NDArray[np.uint16]:
        """Each atom composed with each value of a mask's low or high byte, on either side."""
        size = self._size
        cells = np.zeros((size, _NARROW, 2), np.uint16)
        cells[:, :size] = self._cells[..., 0]
        has = (np.arange(256)[:, None] >> np.arange(8) & 1).astype(np.uint16)
        chosen = cells.reshape(size, 2, 1, 8, 2) * has[:, :, None]
        return np.asarray(np.bitwise_or.reduce(chosen, axis=3))

    def undistributed(self, masks: Collection[int]) -> tuple[int, int, int, bool] | None:
        """R, S and T that break distributivity, and whether R stands on the left of S ∩ T."""
        members = list(masks)
        numbers = {mask: number for number, mask in enumerate(members)}
        meeting = chain.from_iterable(self._meeting(members, numbers))
        pairs = np.fromiter(meeting, np.intp).reshape(-1, 3).T.copy()
        if not pairs.size:
            return None
        operands = to_words(numbers, self._size)
        for first in members:
            self.spend(pairs.size // 32)
            sides = self.compose(first, operands).transpose(1, 2, 0)
            for on_left, results in zip((True, False), sides, strict=True):
                for word in results:
                    with_second, with_third, with_both = word.take(pairs)
                    if (wrong := with_second & with_third != with_both).any():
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
    between = np.empty((size, size, words.shape[1]), np.uint64)
    for atom in range(size):
        current().poll()
        around = has[:, atom]
        chosen = np.where(has[around][:, :, None], words[around][:, None], words[0])
        between[atom] = np.bitwise_and.reduce(chosen)
    return between


def atoms_without_median(masks: Collection[int], size: int) -> tuple[int, int, int] | None:
    """Three atoms whose pairwise hulls share nothing.

    There are none exactly when the intersections of the masks are a Helly class (the criterion
    of Berge and Duchet). It visits triples of atoms, which are far fewer than those of relations.
    """
    between = hulls(masks, size)
    # A hull that has every atom has the third one, which is then in all three hulls.
    bounded = np.triu((between != to_words([(1 << size) - 1], size)).any(axis=2), 1)
    for x in range(size - 2):
        current().poll()
        later = np.flatnonzero(bounded[x])
        row = between[x, later]
        shared = (row[:, None] & row[None] & between[later][:, later]).any(axis=2)
        if not shared.all():
            y, z = map(int, later[np.argwhere(~shared)[0]])
            return x, y, z
    return None
