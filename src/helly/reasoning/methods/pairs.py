"""Sets of pairs, and small operations on their labels."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Calculus
from helly.facts.edges import Edges, Indices, Labels, nonempty, pack
from helly.reasoning.methods.kernels import algebra
from helly.runtime.memory import reserve


def reserve_all_pairs(size: int, bytes_a_cell: float, command: str) -> None:
    """Refuse an n x n result that would not fit, and name the sparse command that would."""
    advice = (
        f"use `helly {command} --sparse` (sparse=True in Python), or `helly query` for chosen pairs"
    )
    reserve(bytes_a_cell * size * size, f"a result for all pairs of {size:,} variables", advice)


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


def repeated_label(calculus: Calculus, mask: int, count: int) -> Labels:
    return np.repeat(pack(calculus, [mask]), count, axis=0)


def within(inner: Labels, outer: Labels) -> NDArray[np.bool_]:
    return ~nonempty(inner & ~outer)


def constrained(edges: Edges) -> Edges:
    """Without the universal labels."""
    return edges.take(~within(pack(edges.calculus, [edges.calculus.tables.full]), edges.labels))


def negated(edges: Edges) -> Edges:
    return edges.with_labels(edges.labels ^ pack(edges.calculus, [edges.calculus.tables.full]))


def ascending(edges: Edges) -> Edges:
    """The same facts, each read from its lower variable."""
    turned = edges.sources > edges.targets
    labels = edges.labels.copy()
    labels[turned] = algebra(edges.calculus).converses(labels[turned])
    low, high = np.minimum(edges.sources, edges.targets), np.maximum(edges.sources, edges.targets)
    return Edges(edges.calculus, edges.size, low, high, labels)
