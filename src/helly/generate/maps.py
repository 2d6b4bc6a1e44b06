"""A grid of square regions, nested in ever larger blocks, as an RCC8 network."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from helly.calculi import calculus
from helly.errors import InputError
from helly.facts.edges import Edges, Indices, Labels
from helly.generate.graphs import check_size

_BLOCK = 8


def nested_cells(rng: np.random.Generator, side: int) -> Edges:
    """The facts of a nested map, with its regions numbered at random."""
    if side < 1:
        raise InputError(f"the side of a map must be 1 or more, not {side}")
    sides = [side]
    while sides[-1] > 1:
        sides.append(-(-sides[-1] // _BLOCK))
    sizes = [across * across for across in sides]
    check_size(sum(sizes), 4 * sum(sizes))
    numbers = np.arange(sum(sizes), dtype=np.int32)
    rng.shuffle(numbers)
    levels = np.split(numbers, np.cumsum(sizes)[:-1])
    grids = [level.reshape(across, across) for level, across in zip(levels, sides, strict=True)]
    sources, targets, labels = (
        np.concatenate(column, axis=None) for column in zip(*_facts(grids), strict=True)
    )
    return Edges(calculus("rcc8"), len(numbers), sources, targets, labels)


def _facts(grids: list[Indices]) -> Iterator[tuple[Indices, Indices, Labels]]:
    ec, eq, tpp, ntpp = (
        np.uint8(calculus("rcc8").relation(atom).mask) for atom in ("EC", "EQ", "TPP", "NTPP")
    )
    for level, grid in enumerate(grids):
        side = len(grid)
        for up, right in (0, 1), (1, 0), (1, 1):
            neighbours = grid[up:, right:]
            yield grid[: side - up, : side - right], neighbours, np.full(neighbours.shape, ec)
        if side > 1:
            # The last block of a row or column is cut short, down to a single region.
            place = np.arange(side)
            first = place % _BLOCK == 0
            last = (place % _BLOCK == _BLOCK - 1) | (place == side - 1)
            labels = np.where(np.logical_or.outer(first | last, first | last), tpp, ntpp)
            labels[np.logical_and.outer(first & last, first & last)] = eq
            yield grid, grids[level + 1][np.ix_(place // _BLOCK, place // _BLOCK)], labels
