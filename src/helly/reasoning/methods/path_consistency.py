"""Path consistency: R_ij &= R_ik ⋄ R_kj until nothing changes, on all pairs or a triangulation.

No atom of any scenario is lost, so an empty label refutes every network. No empty label proves
consistency only where one tractable class holds the facts.
"""

from __future__ import annotations

from helly._native import _core
from helly.facts.edges import Edges
from helly.reasoning.methods.classified import Classified
from helly.reasoning.methods.kernels import algebra
from helly.reasoning.methods.matrix import Matrix
from helly.reasoning.verdict import Clash
from helly.runtime.control import current


def triangulate(edges: Edges) -> _core.Triangulation:
    return _core.triangulate(edges.size, edges.sources, edges.targets, current())


def path_consistency(edges: Edges, distributive: bool) -> Matrix:
    """The closure of all pairs. Distributive facts take a single sweep."""
    closed = _core.path_consistency(algebra(edges.calculus), edges, distributive, current())
    if closed is None:
        raise Clash("pc")
    return Matrix(edges.calculus, edges.size, (closed,))


def partial_path_consistency(
    facts: Classified, graph: _core.Triangulation, verdict_only: bool = False
) -> Edges:
    """The constrained edges of the triangulation, in elimination order."""
    edges = facts.edges
    closed = _core.partial_path_consistency(
        algebra(edges.calculus), edges, graph, facts.distributive, verdict_only, current()
    )
    if closed is None:
        raise Clash("ppc")
    return Edges(edges.calculus, edges.size, *closed)
