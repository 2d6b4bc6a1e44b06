"""Exact answers for any network, by search with clause learning.

In a calculus with no licensed class, "consistent" means here that a closed atomic network exists
on all pairs.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product

import numpy as np

from helly._native import _core
from helly.calculi import Calculus
from helly.calculi.builtin import CRA_SIGNS, IA_SIGNS, Signs
from helly.facts.edges import Edges, Indices, Labels, pack
from helly.reasoning.methods.kernels import algebra
from helly.runtime.control import current

_ENDS = [(0, 0), (0, 1), (1, 0), (1, 1)]
# The points of two objects that a calculus compares, and the outcomes in each atom.
_COMPARISONS: dict[str, tuple[list[tuple[int, int]], Sequence[Signs]]] = {
    "pa": ([(0, 0)], [(0,), (1,), (2,)]),
    "cra": ([(0, 0), (1, 1)], CRA_SIGNS),
    "ia": (_ENDS, IA_SIGNS),
    "ra": (_ENDS + [(a + 2, b + 2) for a, b in _ENDS], [x + y for x in IA_SIGNS for y in IA_SIGNS]),
}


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
    walk = _search(edges.calculus).scenarios(edges, *asked, current())
    while (atoms := walk.next(current())) is not None:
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
    compared, signs = _COMPARISONS.get(calculus.name, ([], []))
    points = len({first for first, _ in compared})
    no_later = dict.fromkeys(product(range(points), repeat=2), 0)
    for atom, outcomes in enumerate(signs):
        for pair, outcome in zip(compared, outcomes, strict=True):
            no_later[pair] |= (outcome < 2) << atom
    return _core.Search(algebra(calculus), points, pack(calculus, no_later.values()))
