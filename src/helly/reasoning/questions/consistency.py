"""Can all the facts be true? The choice of method."""

from __future__ import annotations

import math
from typing import NamedTuple

from helly.errors import InputError
from helly.facts.edges import Edges
from helly.reasoning.methods import axes, closure, points, search
from helly.reasoning.methods.elimination import Elimination, OverBudget, classified, eliminate
from helly.reasoning.methods.kernels import DISTRIBUTIVE, classes_of
from helly.reasoning.verdict import Clash, joined

METHODS = (*closure.METHODS, "search")
_SMALL_CORE = 400  # variables; below this, the row kernel beats any set-up


class Decision(NamedTuple):
    """A method found no clash."""

    proved: bool
    method: str
    elimination: Elimination | None = None  # when it removed every variable of a distributive one


def decide(edges: Edges, method: str = "auto") -> Decision:
    """Raises ``Clash`` if the method shows the facts inconsistent."""
    if method not in METHODS:
        raise InputError(f"the method is one of {', '.join(METHODS)}, not {method!r}")
    if parts := axes.split(edges):
        first, second = (decide(part, method) for part in parts)
        return Decision(first.proved and second.proved, joined(first.method, second.method))
    if method == "auto":
        return _automatic(edges)
    try:
        return Decision(_by_method(edges, method), method)
    except Clash as clash:
        raise Clash(method, clash.variable) from None


def refuted(edges: Edges) -> bool:
    try:
        decide(edges)
    except Clash:
        return True
    return False


def _by_method(edges: Edges, method: str) -> bool:
    if method == "search":
        return _by_search(edges)
    if method == "ve":
        core = eliminate(edges).core
        if len(core):
            eliminate(core, everything=True)
        return not len(core) and edges.calculus.closure_decides_atomic
    edges, classes = classified(edges)
    if method == "pc":
        return closure.close(edges, "pc", sparse=False)[1].status == "consistent"
    closed = closure.partial_path_consistency(
        edges, classes, closure.triangulate(edges), verdict_only=bool(classes)
    )
    return bool(classes or classes_of(closed))


def _by_search(edges: Edges) -> bool:
    if not search.decide(edges):
        raise Clash("search")
    return edges.calculus.closure_decides_atomic


def _automatic(edges: Edges) -> Decision:
    if edges.size > 4 * len(edges) + 1_000_000:  # unmentioned variables would take the memory
        mentioned, variables = edges.compact()
        try:
            return _automatic(mentioned)._replace(elimination=None)
        except Clash as clash:
            raise Clash(clash.method, int(variables[clash.variable or 0])) from None
    classes = classes_of(edges)
    if classes and not classes & DISTRIBUTIVE and len(edges) > 6 * edges.size:
        return Decision(*_decide_core(edges))  # hardly any variable could be eliminated
    # Where elimination fills a large network up, its coordinates decide it in linear time.
    on_points = classes and points.applies(edges.calculus) and edges.size > _SMALL_CORE
    patience = 60 if len(edges) < 3 * edges.size else 12  # a very thin network seldom fills up
    try:
        done = eliminate(edges, budget=2e5 + patience * len(edges) if on_points else math.inf)
    except OverBudget:
        return Decision(points.place(edges) is not None, "points")
    if classes & DISTRIBUTIVE:
        return Decision(True, "ve", done)
    if not len(done.core) and len(done.order):
        return Decision(True, "ve")
    core, variables = done.core.compact()
    before = ["ve"] if len(done.order) else []
    try:
        proved, method = _decide_core(core)
    except Clash as clash:
        near = int(variables[clash.variable or 0]) if len(variables) else None
        raise Clash(joined(*before, clash.method), near) from None
    return Decision(proved, joined(*before, method))


def _decide_core(core: Edges) -> tuple[bool, str]:
    classes = classes_of(core)
    large = core.size > _SMALL_CORE
    if large and points.applies(core.calculus) and points.place(core) is not None:
        return True, "points"
    if not classes:
        return _by_search(core), "search"
    # A triangle costs about a hundred times what it does in the row kernel, which has n^3 of them.
    if large and 40 * len(core) < core.size**2:
        graph = closure.triangulate(core)
        if 600 * graph.triangles < core.size**3:
            closure.partial_path_consistency(core, classes, graph, verdict_only=True)
            return True, "ppc"
    closure.path_consistency(core, classes)
    return True, "pc"
