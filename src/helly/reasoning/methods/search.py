"""Exact answers for any network, by search with clause learning.

It narrows the stated labels into one tractable class, where closure decides. In a calculus with no
such class, "consistent" means here that a closed atomic network exists on all pairs. The time can
be exponential, so questions give it only what other methods leave.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

import numpy as np

from helly._native import _core
from helly.calculi import Calculus
from helly.calculi.domain import EQUAL, LESS, Coordinates
from helly.facts.edges import Edges, Indices, Labels, pack
from helly.reasoning.methods.kernels import algebra
from helly.runtime.control import current


def decide(edges: Edges) -> bool:
    """Whether the facts are consistent."""
    return _search(edges.calculus).decide(edges, current())


def refine(edges: Edges, seed: int = 0) -> Labels | None:
    """An atom for each fact, all true at once, or None if the facts are inconsistent.

    The result depends on the facts and the seed alone.
    """
    return _search(edges.calculus).refine(edges, seed % 2**64, current())


def strongest(edges: Edges, sources: Indices, targets: Indices) -> Labels | None:
    """Exactly the atoms that each asked pair can have, or None if the facts are inconsistent."""
    asked = _indices(sources), _indices(targets)
    return _search(edges.calculus).strongest(edges, *asked, current())


def scenarios(edges: Edges, sources: Indices, targets: Indices) -> Iterator[Labels]:
    """Each consistent choice of an atom for every asked pair, once."""
    asked = _indices(sources), _indices(targets)
    listing = _search(edges.calculus).scenarios(edges, *asked, current())
    while (atoms := listing.next(current())) is not None:
        yield atoms


def clashing(edges: Edges) -> Indices | None:
    """The positions of some facts that are inconsistent on their own, or None if there are none.

    These are the facts that the refutation used, so fewer may suffice.
    """
    return _search(edges.calculus).clashing(edges, current())


def _indices(variables: Indices) -> Indices:
    return np.ascontiguousarray(variables, np.int32)


@lru_cache(maxsize=32)
def _search(calculus: Calculus) -> _core.Search:
    """Where objects are coordinates, the kernel is told in which atoms each is at most another."""
    domain = calculus.tables.domain
    if not isinstance(domain, Coordinates):
        return _core.Search(algebra(calculus), 0, pack(calculus, []))
    points = [point for axis in domain.axes for point in axis]
    at_most = [
        domain.atoms_with(pair, LESS, EQUAL) if pair in domain.compared else 0
        for pair in product(points, repeat=2)
    ]
    return _core.Search(algebra(calculus), len(points), pack(calculus, at_most))
