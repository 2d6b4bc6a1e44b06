"""Regions as unions of squares, at sites that lie apart on a grid.

A site witnesses one thing: that a region has a place of its own, that two regions overlap, or
that two touch. Its one or two seed regions have a square there, or half a square each if they
touch. So does every whole of a seed, grown by one ring for each unit of depth. No other region
comes near, so two regions meet only where the facts force them to.
"""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.objects.graphs import Ints, expand, expand_in_batches, find, offsets
from helly.objects.parts import PartOrder, check_size
from helly.runtime.control import current

# A shape is a half of the central square, or FULL + d for that square grown by d rings.
LEFT, RIGHT, FULL = 1, 2, 3
APART, TOUCH, OVERLAP = range(3)
Pairs = tuple[Ints, Ints]


class Sites:
    """The shape of each region at each of its sites, sorted by region and then by site."""

    def __init__(self, order: PartOrder, overlapping: Pairs, touching: Pairs) -> None:
        inside = np.repeat(np.arange(order.size), np.diff(order.starts)), order.wholes
        overlapping = _innermost(order, overlapping, inside)
        touching = _innermost(order, touching)
        own = np.flatnonzero(_needs_own_site(order, touching))
        shared = len(own) + np.arange(len(overlapping[0]))
        split = len(own) + len(shared) + np.arange(len(touching[0]))
        self.count = len(own) + len(shared) + len(split)

        seeds = np.concatenate([own, *overlapping, *touching])
        sites = np.concatenate([np.arange(len(own)), shared, shared, split, split])
        halves = np.repeat([FULL, LEFT, RIGHT], [len(own) + 2 * len(shared), *[len(split)] * 2])
        check_size(int(np.diff(order.starts)[seeds].sum()))
        seed, at = expand(order.starts, seeds)
        keys = order.wholes[at] * self.count + sites[seed]
        shapes = np.where(order.depths[at] > 0, FULL + order.depths[at], halves[seed])

        # A whole of both seeds is listed twice. Its shape is the union of the two.
        by_key = np.argsort(keys, kind="stable")
        keys, shapes = keys[by_key], shapes[by_key]
        again = np.flatnonzero(keys[1:] == keys[:-1])
        shapes[again] = np.maximum(np.maximum(shapes[again], shapes[again + 1]), FULL)
        self._keys, self._shapes = np.delete(keys, again + 1), np.delete(shapes, again + 1)
        regions, self._sites = np.divmod(self._keys, max(self.count, 1))
        self._starts = offsets(order.size, regions)

    def contact(self, firsts: Ints, seconds: Ints) -> Ints:
        """APART, TOUCH or OVERLAP for each pair of regions."""
        counts = np.diff(self._starts)
        swap = counts[firsts] > counts[seconds]
        fewer, more = np.where(swap, seconds, firsts), np.where(swap, firsts, seconds)
        contact = np.full(len(firsts), APART, np.uint8)
        for pair, mine in expand_in_batches(self._starts, fewer):
            wanted = more[pair].astype(np.int64) * self.count + self._sites[mine]
            shared, theirs = find(self._keys, wanted)
            halves = self._shapes[mine[shared]] + self._shapes[theirs] == LEFT + RIGHT
            np.maximum.at(contact, pair[shared], np.where(halves, TOUCH, OVERLAP).astype(np.uint8))
        return contact

    def polygons(self) -> list[list[Any]]:
        """The coordinates of each region's polygons. Regions share them, so they are tuples."""
        kinds = int(self._shapes.max(initial=FULL)) + 1
        pieces, piece_of = np.unique(self._sites * kinds + self._shapes, return_inverse=True)
        sites, shapes = np.divmod(pieces, kinds)
        reach, radius = kinds - FULL, np.maximum(shapes - FULL, 0) + 1
        rows, columns = np.divmod(sites, math.isqrt(max(self.count - 1, 0)) + 1)
        x, y = reach + columns * (2 * reach + 1), reach + rows * (2 * reach + 1)
        sides = (
            x - radius * (shapes != RIGHT),
            y - radius,
            x + radius * (shapes != LEFT),
            y + radius,
        )
        boxes: list[Any] = []
        for start in range(0, len(pieces), 1 << 16):
            current().poll()
            boxes += map(_box, *(side[start : start + (1 << 16)].tolist() for side in sides))
        ordered = np.fromiter(boxes, object, len(boxes))[piece_of]
        return [ordered[start:stop].tolist() for start, stop in pairwise(self._starts.tolist())]


def _box(x0: int, y0: int, x1: int, y1: int) -> Any:
    corner = x0, y0
    return ((corner, (x1, y0), (x1, y1), (x0, y1), corner),)


def _innermost(order: PartOrder, pairs: Pairs, also: Pairs | None = None) -> Pairs:
    """The distinct pairs, less those that already meet through a part, here or in ``also``."""

    def key(firsts: Ints, seconds: Ints) -> Ints:
        lower = np.minimum(firsts, seconds).astype(np.int64)
        return np.asarray(lower * order.size + np.maximum(firsts, seconds))

    keys = np.unique(key(*pairs), return_index=True)[0]
    firsts, seconds = np.divmod(keys, max(order.size, 1))
    needed = np.ones(len(keys), bool)
    known = [(firsts, seconds), (seconds, firsts)] + ([also] if also and len(keys) else [])
    for parts, others in known:
        for pair, step in expand_in_batches(order.step_starts, parts):
            needed[find(keys, key(order.step_wholes[step], others[pair]))[1]] = False
    return firsts[needed], seconds[needed]


def _needs_own_site(order: PartOrder, touching: Pairs) -> NDArray[np.bool_]:
    """Which regions have no other site at which only their own wholes cover them."""
    needed = np.ones(order.size, bool)
    # The ring around a strict part that lies in nothing else is such a place.
    only_step = np.diff(order.step_starts)[order.step_parts] == 1
    needed[order.step_wholes[only_step & (order.step_strict > 0)]] = False
    # So is half a square, unless a whole of the other half grows over it.
    grows = np.zeros(order.size, bool)
    grows[np.repeat(np.arange(order.size), np.diff(order.starts))[order.depths > 0]] = True
    for mine, other in (touching, touching[::-1]):
        needed[mine[~grows[other]]] = False
    return needed
