"""One scenario of a consistent network."""

from __future__ import annotations

import numpy as np

from helly.calculi import Calculus
from helly.facts.edges import Edges, Labels, relabel
from helly.reasoning.methods import axes, points, search
from helly.reasoning.methods.elimination import eliminate, nearest_subalgebra
from helly.reasoning.methods.factor import Factor
from helly.reasoning.methods.kernels import DISTRIBUTIVE, algebra, classes_of
from helly.reasoning.verdict import Clash

# Taking the first possible atom on each pair of a closed network of Ĥ8 or Ĥ5 gives a scenario
# (Renz, IJCAI 1999). Those classes hold the distributive subalgebras.
_PREFERRED = {
    "rcc8": ("DC", "EC", "PO", "TPP", "TPPi", "NTPP", "NTPPi", "EQ"),
    "rcc5": ("DR", "PO", "PP", "PPi", "EQ"),
}


def choose_atoms(edges: Edges, seed: int = 0) -> tuple[Labels, str]:
    """An atom for each fact, all true at once, and the method that chose them."""
    calculus = edges.calculus
    if parts := axes.split(edges):
        (xs, first), (ys, second) = (choose_atoms(part, seed) for part in parts)
        return axes.combine(calculus, xs, ys), max(first, second, key=len)
    if points.applies(calculus) and (atoms := points.place(edges, seed)) is not None:
        return atoms, "points"
    subalgebra = nearest_subalgebra(edges)
    if subalgebra is None or not calculus.tables.builtin:
        return _searched(edges, seed), "search"
    refined, method = edges, "ve"
    if not classes_of(edges) & DISTRIBUTIVE:
        refined, method = distributive_refinement(edges, subalgebra, seed), "ve+search"
    if calculus.name in _PREFERRED:
        strongest = Factor.of(refined).strongest(edges.sources, edges.targets)
        return _preferred(calculus, strongest), method
    relaxed = edges.with_labels(algebra(calculus).hulls(subalgebra, edges.labels))
    return choose_atoms(relaxed + refined, seed)[0][: len(edges)], method


def distributive_refinement(edges: Edges, subalgebra: int, seed: int) -> Edges:
    """A consistent network in the subalgebra that entails the facts. Only the core is searched."""
    done = eliminate(edges, subalgebra=subalgebra)
    return done.entries() + done.core.with_labels(_searched(done.core.compact()[0], seed))


def _searched(edges: Edges, seed: int) -> Labels:
    atoms = search.refine(edges, seed)
    if atoms is None:
        raise Clash("search")
    return atoms


def _preferred(calculus: Calculus, labels: Labels) -> Labels:
    order = [calculus.tables.mask(atom) for atom in _PREFERRED[calculus.name]]
    return np.asarray(relabel(labels, calculus, lambda mask: next(a for a in order if a & mask)))
