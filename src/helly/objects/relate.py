"""The facts that hold among objects."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from helly.calculi import Calculus
from helly.calculi.domain import Coordinates, Regions
from helly.errors import InputError, TooLargeError
from helly.facts.edges import Edges
from helly.objects.coordinates import CoordinateModel
from helly.objects.globe import connected_on_globe
from helly.objects.graphs import Ints
from helly.objects.regions import DC, TPPI, rcc8_labels
from helly.objects.topology import CONVERSE, connected_pairs
from helly.runtime.limits import MAX_FACTS
from helly.runtime.memory import reserve
from helly.runtime.wording import term

_BYTES_PER_PAIR = 40  # while the arrays are put together
ALL_PAIRS_UNASKED = 1_000


def region_facts(
    calculus: Calculus, shapes: Any, tolerance: float, complete: Ints, wraps: bool
) -> Edges:
    """The connected pairs, and all other pairs among the sorted regions ``complete``."""
    domain = calculus.tables.domain
    assert isinstance(domain, Regions)
    size = len(shapes)
    rows, columns = _all_pairs(len(complete))
    firsts, seconds, atoms = (connected_on_globe if wraps else connected_pairs)(shapes, tolerance)
    position = np.full(size, -1, np.int64)
    position[complete] = np.arange(len(complete))
    both = (position[firsts] >= 0) & (position[seconds] >= 0)
    row, column = position[firsts[both]], position[seconds[both]]
    apart = np.ones(len(rows), bool)
    apart[row * (2 * len(complete) - row - 1) // 2 + column - row - 1] = False
    turned = atoms >= TPPI  # "part of" reads better than its converse
    sources, targets = np.where(turned, seconds, firsts), np.where(turned, firsts, seconds)
    atoms = np.where(turned, CONVERSE[atoms], atoms)
    masks = rcc8_labels(domain)
    complete = complete.astype(np.int32)
    return Edges(
        calculus,
        size,
        np.concatenate([sources.astype(np.int32), complete[rows[apart]]]),
        np.concatenate([targets.astype(np.int32), complete[columns[apart]]]),
        np.concatenate([masks[atoms], np.full(apart.sum(), masks[DC])]),
    )


def order_facts(
    calculus: Calculus, values: Any, names: Sequence[Hashable], tolerance: float, all_pairs: bool
) -> Edges:
    """All pairs; or for many objects, those next to each other, which entail all the others."""
    domain = calculus.tables.domain
    assert isinstance(domain, Coordinates)
    size, ranks = len(values), np.zeros(values.shape, np.int32)
    neighbours = []
    for axis in domain.axes:
        flat = values[:, axis].ravel()
        order = _sorting(flat)
        ordered = flat[order]
        rises = np.diff(ordered) > tolerance if tolerance else ordered[1:] != ordered[:-1]
        rank = np.zeros(len(flat), np.int32)
        rank[order[1:]] = np.cumsum(rises)
        ranks[:, axis] = rank.reshape(size, len(axis))
        owners = order // len(axis)
        neighbours.append(np.sort([owners[:-1], owners[1:]], axis=0))
        if domain.extended and (thin := np.flatnonzero(rank[::2] == rank[1::2])).size:
            raise InputError(f"the tolerance leaves {names[thin[0]]!r} no extent; lower it")
    if all_pairs or size <= ALL_PAIRS_UNASKED:
        sources, targets = _all_pairs(size)
    else:
        pairs = np.unique(np.concatenate(neighbours, axis=1), axis=1).astype(np.int32)
        sources, targets = pairs[0][pairs[0] != pairs[1]], pairs[1][pairs[0] != pairs[1]]
    labels = CoordinateModel(calculus, domain, ranks).labels(sources, targets)
    return Edges(calculus, size, sources, targets, labels)


def _sorting(values: Any) -> Ints:
    try:
        return np.argsort(values, kind="stable")
    except TypeError:
        raise InputError(
            "the tables mix numbers, dates and dates with a time zone, which cannot be compared"
        ) from None


def _all_pairs(size: int) -> tuple[Ints, Ints]:
    pairs, what = size * (size - 1) // 2, f"stating all pairs of {size:,} objects"
    if pairs > MAX_FACTS:
        raise TooLargeError(f"{what} takes {pairs:,} facts; the limit is {MAX_FACTS:,}")
    reserve(pairs * _BYTES_PER_PAIR, what, f"leave out {term('all_pairs=True')}")
    numbers = np.arange(size, dtype=np.int32)
    later = [numbers[row + 1 :] for row in range(size)]
    return np.repeat(numbers, numbers[::-1]), np.concatenate([numbers[:0], *later])
