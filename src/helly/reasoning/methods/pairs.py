"""Sets of pairs, and small operations on their labels."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from helly._native import _core
from helly.calculi import Calculus
from helly.facts.edges import (
    Edges,
    Indices,
    Labels,
    nonempty,
    pack,
)
from helly.reasoning.methods.kernels import algebra
from helly.runtime.control import current
from helly.runtime.memory import reserve
from helly.runtime.wording import term

_LISTING_BYTES = 32  # per cell, for the arrays of numbers that listing all pairs goes through


@lru_cache(maxsize=32)
def label_bytes(calculus: Calculus) -> int:
    return pack(calculus, [0]).nbytes


def reserve_all_pairs(size: int, bytes_per_cell: float) -> None:
    """Refuse an n x n result that would not fit, and say what would."""
    advice = f"use {term('sparse=True')}, or {term('relations()')} for chosen pairs"
    reserve(bytes_per_cell * size * size, f"a result for all pairs of {size:,} variables", advice)


def all_pairs(size: int) -> tuple[Indices, Indices]:
    """Each pair once, from the lower variable."""
    sources, targets = np.triu_indices(size, 1)
    return sources.astype(np.int32), targets.astype(np.int32)


def first_statements(edges: Edges) -> NDArray[np.intp]:
    """The position of the first fact about each pair of different variables."""
    low, high = np.minimum(edges.sources, edges.targets), np.maximum(edges.sources, edges.targets)
    _, first = np.unique(low.astype(np.int64) * edges.size + high, return_index=True)
    first.sort()
    return np.compress(low[first] != high[first], first)


def asked_pairs(edges: Edges, sparse: bool) -> Edges:
    """All pairs, or with ``sparse`` the stated ones: each once, with the universal label."""
    if sparse:
        first = first_statements(edges)
        return unconstrained(edges, edges.sources[first], edges.targets[first])
    reserve_all_pairs(edges.size, _LISTING_BYTES + label_bytes(edges.calculus))
    return unconstrained(edges, *all_pairs(edges.size))


def unconstrained(edges: Edges, sources: Indices, targets: Indices) -> Edges:
    """Some pairs of a network's variables, with the universal label."""
    calculus = edges.calculus
    labels = repeated_label(calculus, calculus.tables.full, len(sources))
    return Edges(calculus, edges.size, sources, targets, labels)


def repeated_label(calculus: Calculus, mask: int, count: int) -> Labels:
    return np.repeat(pack(calculus, [mask]), count, axis=0)


def within(inner: Labels, outer: Labels) -> NDArray[np.bool_]:
    return ~nonempty(inner & ~outer)


def ascending(edges: Edges) -> Edges:
    """The same facts, each read from its lower variable."""
    turned = edges.sources > edges.targets
    labels = edges.labels.copy()
    labels[turned] = algebra(edges.calculus).converses(labels[turned])
    low, high = np.minimum(edges.sources, edges.targets), np.maximum(edges.sources, edges.targets)
    return Edges(edges.calculus, edges.size, low, high, labels)


def repeats(edges: Edges) -> NDArray[np.bool_]:
    """Facts that say nothing, or no more than another single fact about the same pair."""
    return _core.repeated(algebra(edges.calculus), edges, current()).view(bool)
