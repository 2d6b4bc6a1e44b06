"""The algebraic closure, by each of the paper's three methods."""

from __future__ import annotations

import math
import time
from contextlib import suppress

import numpy as np

from helly._native import _core
from helly.errors import InputError
from helly.facts.edges import Edges, pack, unpack
from helly.reasoning.methods import axes
from helly.reasoning.methods.elimination import OverBudget, classified, eliminate
from helly.reasoning.methods.factor import Factor, ranks
from helly.reasoning.methods.kernels import DISTRIBUTIVE, algebra, classes_of
from helly.reasoning.methods.matrix import Matrix
from helly.reasoning.methods.pairs import ascending, constrained, reserve_all_pairs
from helly.reasoning.verdict import Clash, Verdict, joined
from helly.runtime.control import current

METHODS = ("auto", "pc", "ppc", "ve")
_SMALL_ENOUGH_TO_COMPLETE = 4000


def close(edges: Edges, method: str, sparse: bool) -> tuple[Edges | Matrix, Verdict]:
    """The closure of all pairs, or of a triangulation, and what it proves."""
    if method not in METHODS:
        raise InputError(f"a closure's method is one of {', '.join(METHODS)}, not {method!r}")
    algebra(edges.calculus)  # the tables are made once, and are no part of the reasoning time
    start = time.perf_counter()
    try:
        closed, method, proved = (_sparse if sparse else _dense)(edges, method)
    except Clash as clash:
        raise Clash(clash.method if method == "auto" else method, clash.variable) from None
    status = "consistent" if proved else "unknown"
    return closed, Verdict(status, method, time.perf_counter() - start)


def triangulate(edges: Edges) -> _core.Triangulation:
    return _core.triangulate(edges.size, edges.sources, edges.targets, current())


def path_consistency(edges: Edges, classes: int) -> Matrix:
    tables, distributive = algebra(edges.calculus), bool(classes & DISTRIBUTIVE)
    closed = _core.path_consistency(tables, edges, distributive, current())
    if closed is None:
        raise Clash("pc")
    return Matrix(edges.calculus, edges.size, (closed,))


def partial_path_consistency(
    edges: Edges, classes: int, graph: _core.Triangulation, verdict_only: bool = False
) -> Edges:
    """The constrained edges of the triangulation, in elimination order."""
    tables, distributive = algebra(edges.calculus), bool(classes & DISTRIBUTIVE)
    closed = _core.partial_path_consistency(
        tables, edges, graph, distributive, verdict_only, current()
    )
    if closed is None:
        raise Clash("ppc")
    return Edges(edges.calculus, edges.size, *closed)


def proves_consistency(closed: Matrix, stated: Edges) -> bool:
    """Whether the closure narrowed the facts into one tractable class, or into a scenario."""
    calculus, size = stated.calculus, stated.size
    if algebra(calculus).known:
        return all(  # a few facts usually show that no class holds them
            classes_of(facts.with_labels(closed.cells(facts.sources, facts.targets)))
            for facts in (stated.take(slice(256)), stated)
        )
    if not calculus.closure_decides_atomic or closed.count() < size * (size - 1) // 2:
        return False
    return all(mask.bit_count() == 1 for mask in unpack(closed.edges().labels))


def _dense(edges: Edges, method: str) -> tuple[Matrix, str, bool]:
    calculus, size = edges.calculus, edges.size
    if parts := axes.split(edges):
        reserve_all_pairs(size, 4.5, "close")
        (xs, first, proved), (ys, second, also) = (_dense(part, method) for part in parts)
        return Matrix(calculus, size, xs.parts + ys.parts), joined(first, second), proved and also
    reserve_all_pairs(size, pack(calculus, [0]).nbytes + 0.25, "close")
    classes = classes_of(edges)
    # Path consistency intersects repeated facts itself, so only the other methods need this.
    if not classes & DISTRIBUTIVE and method != "pc" and _few_labels_are_hard(edges, method):
        edges, classes = classified(edges)
    if method == "ppc":
        return _complete_triangulation(edges, classes)
    if classes & DISTRIBUTIVE and (method == "ve" or (method == "auto" and _is_sparse(edges))):
        # A network that fills up is closed sooner by the blocked sweep.
        budget = math.inf if method == "ve" else 1e5 + size**3 / 800
        with suppress(OverBudget):
            return Factor.from_elimination(eliminate(edges, budget=budget)).matrix(), "ve", True
    closed = path_consistency(edges, classes)
    return closed, "pc", bool(classes) or proves_consistency(closed, edges)


def _few_labels_are_hard(edges: Edges, method: str) -> bool:
    """Whether intersecting repeated facts first is worth a try."""
    if method != "auto" or len(edges) < 256:
        return True
    classes = algebra(edges.calculus).classes(edges.labels)
    return bool(2 * np.count_nonzero(classes & DISTRIBUTIVE) > len(edges))


def _is_sparse(edges: Edges) -> bool:
    return edges.size < 64 or 16 * len(edges) < edges.size**2


def _complete_triangulation(edges: Edges, classes: int) -> tuple[Matrix, str, bool]:
    graph = triangulate(edges)
    closed = partial_path_consistency(edges, classes, graph)
    if not classes & DISTRIBUTIVE:
        matrix = path_consistency(closed, classes)
        return matrix, "ppc+pc", bool(classes) or proves_consistency(matrix, edges)
    rank = ranks(graph.arrays()[0])
    starts = np.searchsorted(rank[closed.sources], np.arange(edges.size + 1)).astype(np.int64)
    factor = Factor(edges.calculus, rank, starts, rank[closed.targets], closed.labels)
    return factor.matrix(), "ppc", True


def _sparse(edges: Edges, method: str) -> tuple[Edges, str, bool]:
    merged, classes = classified(edges)
    graph = triangulate(edges)
    by_elimination = classes & DISTRIBUTIVE and (
        method == "ve" or (method == "auto" and edges.size <= _SMALL_ENOUGH_TO_COMPLETE)
    )
    if method != "pc" and not by_elimination:
        closed = partial_path_consistency(merged, classes, graph)
        return ascending(closed), "ppc", bool(classes or classes_of(closed))
    order, starts, later = graph.arrays()
    pairs = np.repeat(order, np.diff(starts)), order[later]
    if by_elimination:
        labels, method, proved = Factor.of(merged).strongest(*pairs), "ve", True
    else:
        matrix, method, proved = _dense(merged, method)
        labels = matrix.cells(*pairs)
    return ascending(constrained(Edges(edges.calculus, edges.size, *pairs, labels))), method, proved
