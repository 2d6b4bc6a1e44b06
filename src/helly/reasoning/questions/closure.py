"""The algebraic closure, by each of the paper's three methods, and what it proves.

All three give the same labels, so the choice is one of cost. A closure proves consistency where
one tractable class holds the facts, as stated or as it narrowed them, or where it is a scenario.
"""

from __future__ import annotations

import math
from contextlib import suppress

import numpy as np

from helly.errors import InputError
from helly.facts.edges import Edges, constrained, unpack
from helly.reasoning.methods import costs
from helly.reasoning.methods.classified import Classified
from helly.reasoning.methods.elimination import OverBudget
from helly.reasoning.methods.factor import Factor, ranks
from helly.reasoning.methods.kernels import DISTRIBUTIVE, algebra
from helly.reasoning.methods.matrix import Matrix
from helly.reasoning.methods.pairs import ascending, label_bytes, reserve_all_pairs
from helly.reasoning.methods.path_consistency import (
    partial_path_consistency,
    path_consistency,
    triangulate,
)
from helly.reasoning.verdict import Clash, joined

METHODS = ("auto", "pc", "ppc", "ve")
_FLAG_BYTES = 0.25  # per cell, for the sweep's marks of what changed


def close(facts: Classified, method: str, sparse: bool) -> tuple[Edges | Matrix, str, bool]:
    """The closure of all pairs or a triangulation, its method, and if it proves consistency."""
    if method not in METHODS:
        raise InputError(f"a closure's method is one of {', '.join(METHODS)}, not {method!r}")
    try:
        return _sparse(facts, method) if sparse else _dense(facts, method)
    except Clash as clash:
        raise Clash(clash.method if method == "auto" else method, clash.variable) from None


def _dense(facts: Classified, method: str) -> tuple[Matrix, str, bool]:
    calculus, size = facts.edges.calculus, facts.edges.size
    if parts := facts.axes():
        across, up = parts
        reserve_all_pairs(size, 2 * (label_bytes(across.edges.calculus) + _FLAG_BYTES))
        xs, x_method, x_proved = _dense(across, method)
        ys, y_method, y_proved = _dense(up, method)
        matrix = Matrix(calculus, size, xs.parts + ys.parts)
        return matrix, joined(x_method, y_method), x_proved and y_proved
    reserve_all_pairs(size, label_bytes(calculus) + _FLAG_BYTES)
    if not facts.distributive and _worth_intersecting(facts, method):
        facts = facts.intersected()
    if method == "ppc":
        return _complete_triangulation(facts)
    thin = method == "auto" and costs.sparse_enough_to_eliminate(size, len(facts.edges))
    if facts.distributive and (method == "ve" or thin):
        budget = math.inf if method == "ve" else costs.elimination_before_sweep(size)
        with suppress(OverBudget):
            return Factor.of(facts, budget).matrix(), "ve", True
    closed = path_consistency(facts.edges, facts.distributive)
    return closed, "pc", _proves_consistency(closed, facts)


def _worth_intersecting(facts: Classified, method: str) -> bool:
    """Intersecting repeated facts may make them distributive. Path consistency does it anyway."""
    count = len(facts.edges)
    if method != "auto":
        return method != "pc"
    if count < costs.FEW_FACTS:
        return True
    return costs.mostly_distributive(int(np.count_nonzero(facts.within(DISTRIBUTIVE))), count)


def _complete_triangulation(facts: Classified) -> tuple[Matrix, str, bool]:
    edges = facts.edges
    graph = triangulate(edges)
    closed = partial_path_consistency(facts, graph)
    if not facts.distributive:
        matrix = path_consistency(closed, distributive=False)
        return matrix, "ppc+pc", _proves_consistency(matrix, facts)
    rank = ranks(graph.arrays()[0])
    starts = np.searchsorted(rank[closed.sources], np.arange(edges.size + 1)).astype(np.int64)
    factor = Factor(edges.calculus, rank, starts, rank[closed.targets], closed.labels)
    return factor.matrix(), "ppc", True


def _sparse(stated: Classified, method: str) -> tuple[Edges, str, bool]:
    edges, facts = stated.edges, stated.intersected()
    graph = triangulate(edges)
    small = method == "auto" and edges.size <= costs.MOST_VARIABLES_COMPLETED
    by_elimination = facts.distributive and (method == "ve" or small)
    if method != "pc" and not by_elimination:
        closed = partial_path_consistency(facts, graph)
        return ascending(closed), "ppc", bool(facts.classes or Classified(closed).classes)
    order, starts, later = graph.arrays()
    pairs = np.repeat(order, np.diff(starts)), order[later]
    if by_elimination:
        labels = Factor.of(facts).strongest(*pairs)
        method, proved = "ve", True
    else:
        matrix, method, proved = _dense(facts, method)
        labels = matrix.cells(*pairs)
    closed = constrained(Edges(edges.calculus, edges.size, *pairs, labels))
    return ascending(closed), method, proved


def _proves_consistency(closed: Matrix, facts: Classified) -> bool:
    if facts.classes:
        return True
    stated = facts.edges
    calculus, size = stated.calculus, stated.size
    if algebra(calculus).known:
        return all(
            Classified(part.with_labels(closed.cells(part.sources, part.targets))).classes
            for part in (stated.take(slice(costs.FACTS_SAMPLED_FOR_A_CLASS)), stated)
        )
    if not calculus.closure_decides_atomic or closed.count() < size * (size - 1) // 2:
        return False
    return all(mask.bit_count() == 1 for mask in unpack(closed.edges().labels))
