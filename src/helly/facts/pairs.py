"""Equivalent facts in the plain forms that other programs need: each pair once, no loops."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from helly.facts.edges import Edges, nonempty, pack, relabel


def one_fact_per_pair(edges: Edges) -> Edges:
    """The facts about each pair intersected, in the place and direction of the first."""
    keys = pair_keys(edges)
    _, firsts, pairs = np.unique(keys, return_index=True, return_inverse=True)
    if len(firsts) == len(edges):
        return edges
    leaders, labels = firsts[pairs], edges.labels.copy()
    backward = edges.sources != edges.sources[leaders]
    labels[backward] = relabel(labels[backward], edges.calculus, edges.calculus.tables.converse)
    np.bitwise_and.at(labels, leaders, labels.copy())
    return edges.with_labels(labels).take(np.sort(firsts))


def pair_keys(edges: Edges) -> NDArray[np.int64]:
    """A number for each fact's pair, which is the same in both directions."""
    lows, highs = np.minimum(edges.sources, edges.targets), np.maximum(edges.sources, edges.targets)
    keys: NDArray[np.int64] = lows.astype(np.int64) * edges.size + highs
    return keys


def without_loops(edges: Edges) -> Edges:
    """A variable's true relation to itself goes. A false one becomes () to an added variable."""
    loops = edges.sources == edges.targets
    if not loops.any():
        return edges
    calculus = edges.calculus
    false = loops & ~nonempty(edges.labels & pack(calculus, [calculus.tables.identity]))
    variables = np.unique(edges.sources[false]).tolist()
    clashes = [(variable, 0, edges.size) for variable in variables]
    return edges.take(~loops) + Edges.of(calculus, edges.size + bool(clashes), clashes)


def without_empty(edges: Edges) -> Edges:
    """An empty relation becomes a clash: the two differ, yet each equals an added variable."""
    empty = ~nonempty(edges.labels)
    if not empty.any():
        return edges
    calculus, tables = edges.calculus, edges.calculus.tables
    labels = edges.labels.copy()
    labels[empty] = pack(calculus, [tables.full & ~tables.identity])
    ends = np.stack([edges.sources[empty], edges.targets[empty]], axis=1).ravel()
    added = np.arange(len(ends), dtype=np.int32) // 2 + edges.size
    equal = np.repeat(pack(calculus, [tables.identity]), len(ends), axis=0)
    ties = Edges(calculus, int(added[-1]) + 1, ends, added, equal)
    return edges.with_labels(labels) + ties
