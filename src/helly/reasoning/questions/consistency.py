"""Can all the facts be true?

Elimination removes every variable that cannot matter, and the cheapest method that is exact for
the remaining core decides it. A clash is always right. Finding none is a proof only where a
theorem covers the method and the labels, so a named method may leave the question open.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from helly.errors import InputError
from helly.facts.edges import Edges
from helly.reasoning.methods import costs, points, search
from helly.reasoning.methods.classified import Classified
from helly.reasoning.methods.elimination import Elimination, OverBudget, eliminate
from helly.reasoning.methods.path_consistency import (
    partial_path_consistency,
    path_consistency,
    triangulate,
)
from helly.reasoning.verdict import Clash, joined


class Decision(NamedTuple):
    """A method found no clash."""

    proved: bool
    method: str
    elimination: Elimination | None = None  # of all variables of a distributive network


def decide(facts: Classified, method: str = "auto") -> Decision:
    """Raises ``Clash`` if the method shows the facts inconsistent."""
    if method not in METHODS:
        raise InputError(f"the method is one of {', '.join(METHODS)}, not {method!r}")
    if parts := facts.axes():
        first, second = (decide(part, method) for part in parts)
        return Decision(first.proved and second.proved, joined(first.method, second.method))
    if method == "auto":
        if costs.mostly_unmentioned(facts.edges.size, len(facts.edges)):
            return _on_mentioned_variables(_automatic, facts.edges)
        return _automatic(facts)
    try:
        return Decision(_NAMED[method](facts), method)
    except Clash as clash:
        raise Clash(method, clash.variable) from None


def refuted(edges: Edges) -> bool:
    try:
        decide(Classified(edges))
    except Clash:
        return True
    return False


def _on_mentioned_variables(
    decider: Callable[[Classified], Decision], edges: Edges, *methods_before: str
) -> Decision:
    """Decide renumbered facts. A clash gets the old number of its variable, or of their first."""
    mentioned, variables = edges.compact()
    try:
        proved, method, _ = decider(Classified(mentioned))
    except Clash as clash:
        near = int(variables[clash.variable or 0]) if len(variables) else None
        raise Clash(joined(*methods_before, clash.method), near) from None
    return Decision(proved, joined(*methods_before, method))


def _automatic(facts: Classified) -> Decision:
    edges = facts.edges
    size, count = edges.size, len(edges)
    tractable, distributive = bool(facts.classes), facts.distributive
    if tractable and not distributive and costs.too_dense_to_eliminate(size, count):
        return _decide_core(facts)
    on_points = tractable and size > costs.SMALL_CORE and points.applies(edges.calculus)
    budget = costs.elimination_before_points(size, count) if on_points else math.inf
    try:
        elimination = eliminate(facts, budget=budget)
    except OverBudget:
        return Decision(points.place(edges) is not None, "points")
    if distributive:
        return Decision(True, "ve", elimination)
    if not len(elimination.order):
        return _on_mentioned_variables(_decide_core, elimination.core)
    if not len(elimination.core):
        return Decision(True, "ve")
    return _on_mentioned_variables(_decide_core, elimination.core, "ve")


def _decide_core(facts: Classified) -> Decision:
    core = facts.edges
    on_points = core.size > costs.SMALL_CORE and points.applies(core.calculus)
    if on_points and points.place(core) is not None:
        return Decision(True, "points")
    if not facts.classes:
        return Decision(_by_search(facts), "search")
    if costs.worth_triangulating(core.size, len(core)):
        graph = triangulate(core)
        if costs.few_triangles(core.size, graph.triangles):
            partial_path_consistency(facts, graph, verdict_only=True)
            return Decision(True, "ppc")
    path_consistency(core, facts.distributive)
    return Decision(True, "pc")


def _by_path_consistency(facts: Classified) -> bool:
    from helly.reasoning.questions.closure import close

    _, _, proved = close(facts.intersected(), "pc", sparse=False)
    return proved


def _by_partial_path_consistency(stated: Classified) -> bool:
    facts = stated.intersected()
    tractable = bool(facts.classes)
    closed = partial_path_consistency(facts, triangulate(facts.edges), verdict_only=tractable)
    return tractable or bool(Classified(closed).classes)


def _by_elimination(facts: Classified) -> bool:
    core = eliminate(facts).core
    if len(core):
        eliminate(Classified(core), everything=True)
    return not len(core) and core.calculus.closure_decides_atomic


def _by_search(facts: Classified) -> bool:
    if not search.decide(facts.edges):
        raise Clash("search")
    return facts.edges.calculus.closure_decides_atomic


# The methods that can be asked for. Each raises a clash, or says whether it proved consistency.
_NAMED = {
    "pc": _by_path_consistency,
    "ppc": _by_partial_path_consistency,
    "ve": _by_elimination,
    "search": _by_search,
}
METHODS = ("auto", *_NAMED)
