"""The array routines that both constructions share."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Calculus
from helly.errors import InconsistentError
from helly.facts.edges import Labels, distinct, pack
from helly.runtime.control import current

Ints = NDArray[Any]
_WORTH_VECTORISING = 48
_BATCH = 1 << 20


def atom_labels(calculus: Calculus) -> Labels:
    """The label of each single atom."""
    return pack(calculus, (1 << atom for atom in range(len(calculus.atoms))))


def atoms_of(labels: Labels) -> Ints:
    """The position of each label's single atom."""
    masks, codes = distinct(labels)
    if 0 in masks:
        raise InconsistentError
    if any(mask.bit_count() > 1 for mask in masks):
        raise ValueError("only a network of single atoms can be realised")
    return np.array([mask.bit_length() - 1 for mask in masks], np.uint8)[codes]


def components(size: int, firsts: Ints, seconds: Ints) -> tuple[int, Ints]:
    """The number of connected components, and each vertex's component."""
    root = np.arange(size, dtype=np.int32)
    while len(firsts):
        np.minimum.at(root, np.maximum(firsts, seconds), np.minimum(firsts, seconds))
        while not np.array_equal(root, higher := root[root]):
            root = higher
        apart = root[firsts] != root[seconds]
        firsts, seconds = root[firsts[apart]], root[seconds[apart]]
    is_root = root == np.arange(size)
    return int(is_root.sum()), (np.cumsum(is_root, dtype=np.int32) - 1)[root]


def offsets(size: int, rows: Ints) -> Ints:
    """Where each row starts, and the last ends, once items are sorted by row."""
    return np.concatenate([[0], np.cumsum(np.bincount(rows, minlength=size))])


def expand(starts: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """For every item of the given rows: its row's position in ``rows``, and its own position."""
    counts = starts[rows + 1] - starts[rows]
    owners = np.repeat(np.arange(len(rows)), counts)
    shifts = starts[rows] - (np.cumsum(counts) - counts)
    return owners, np.arange(len(owners)) + shifts[owners]


def expand_in_batches(starts: Ints, rows: Ints) -> Iterator[tuple[Ints, Ints]]:
    """``expand``, in pieces of bounded memory."""
    batch = np.cumsum(starts[rows + 1] - starts[rows]) // _BATCH
    cuts = [0, *(np.flatnonzero(np.diff(batch)) + 1).tolist(), len(rows)]
    for at in range(len(cuts) - 1):
        current().poll()
        owners, items = expand(starts, rows[cuts[at] : cuts[at + 1]])
        yield owners + cuts[at], items


def find(keys: Ints, wanted: Ints) -> tuple[NDArray[np.bool_], Ints]:
    """Which wanted keys are among the sorted ``keys``, and the positions of those that are."""
    at = np.searchsorted(keys, wanted)
    present = at < len(keys)
    present[present] = keys[at[present]] == wanted[present]
    return present, at[present]


def levels(size: int, lower: Ints, upper: Ints) -> Ints:
    """The length of the longest path to each vertex. A cycle is an inconsistency."""
    starts, above = offsets(size, lower), upper[np.argsort(lower, kind="stable")]
    waiting = np.bincount(upper, minlength=size)
    level = np.zeros(size, np.int64)
    start_of, above_at, waiting_for, level_of = starts.data, above.data, waiting.data, level.data
    ready, height = np.flatnonzero(waiting == 0).tolist(), 0
    while ready:
        height += 1
        if height % 256 == 1:
            current().poll()
        # A long chain has a level for each vertex, and NumPy's cost per call would dominate.
        if sum(start_of[v + 1] - start_of[v] for v in ready) < _WORTH_VECTORISING:
            freed = []
            for vertex in ready:
                for successor in above_at[start_of[vertex] : start_of[vertex + 1]]:
                    waiting_for[successor] -= 1
                    if not waiting_for[successor]:
                        level_of[successor] = height
                        freed.append(successor)
            ready = freed
        else:
            reached = above[expand(starts, np.array(ready))[1]]
            np.subtract.at(waiting, reached, 1)
            ready = list(set(reached[waiting[reached] == 0].tolist()))
            level[ready] = height
    if waiting.any():
        raise InconsistentError
    return level
