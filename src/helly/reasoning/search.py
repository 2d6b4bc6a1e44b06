"""Exact answers for any network, by search with clause learning.

In a calculus with no licensed class, "consistent" means here that a closed atomic network exists
on all pairs.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from helly import _core
from helly.control import current
from helly.edges import Edges, Indices, Labels
from helly.reasoning.kernels import algebra


def decide(edges: Edges) -> bool:
    """Whether the facts are consistent."""
    return _core.search_decide(algebra(edges.calculus), edges, current())


def refine(edges: Edges, seed: int = 0) -> Labels | None:
    """An atom for each fact, all true at once, or None if the facts are inconsistent.

    The result depends on the facts and the seed alone.
    """
    return _core.search_refine(algebra(edges.calculus), edges, seed % 2**64, current())


def strongest(edges: Edges, sources: Indices, targets: Indices) -> Labels | None:
    """Exactly the atoms that each asked pair can have, or None if the facts are inconsistent."""
    asked = _indices(sources), _indices(targets)
    return _core.search_strongest(algebra(edges.calculus), edges, *asked, current())


def scenarios(edges: Edges, sources: Indices, targets: Indices) -> Iterator[Labels]:
    """Each consistent choice of an atom for every asked pair, once."""
    asked = _indices(sources), _indices(targets)
    walk = _core.Scenarios(algebra(edges.calculus), edges, *asked, current())
    while (atoms := walk.next(current())) is not None:
        yield atoms


def clashing(edges: Edges) -> Indices | None:
    """The positions of some facts that are inconsistent on their own, or None if there are none.

    These are the facts that the refutation used, so fewer may suffice.
    """
    return _core.search_clashing(algebra(edges.calculus), edges, current())


def _indices(variables: Indices) -> Indices:
    return np.ascontiguousarray(variables, np.int32)
