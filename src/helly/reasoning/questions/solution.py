"""One scenario of a consistent network, and objects that realise it.

Atoms are chosen for the stated pairs only, which takes no n x n matrix. Objects are built from
those atoms, and the other pairs are read off the objects, so a scenario and a solution of one seed
always agree. The choice depends on the facts and the seed alone.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from helly.calculi import Calculus
from helly.calculi.domain import Regions
from helly.facts.edges import Edges, Labels, relabel
from helly.reasoning.methods import axes, points, search
from helly.reasoning.methods.classified import Classified
from helly.reasoning.methods.elimination import eliminate
from helly.reasoning.methods.factor import Factor
from helly.reasoning.methods.pairs import asked_pairs, first_statements
from helly.reasoning.verdict import Clash

if TYPE_CHECKING:
    from helly.objects.realise import Model


def scenario(facts: Classified, sparse: bool, seed: int) -> tuple[Edges, str]:
    """An atom for each pair, or each stated pair, and the method that chose them."""
    edges = facts.edges
    asked = asked_pairs(edges, sparse)
    if sparse:
        atoms, method = choose_atoms(facts, seed)
        return asked.with_labels(atoms[first_statements(edges)]), method
    if edges.calculus.tables.domain is not None:
        objects, method = model(facts, seed)
        return asked.with_labels(objects.labels(asked.sources, asked.targets)), method
    atoms, method = choose_atoms(Classified(asked + edges), seed)
    return asked.with_labels(atoms[: len(asked)]), method


def model(facts: Classified, seed: int) -> tuple[Model, str]:
    """Objects of which every fact holds, and the method that chose their atoms."""
    from helly.objects.realise import realise

    atoms, method = choose_atoms(facts, seed)
    return realise(facts.edges.with_labels(atoms)), method


def choose_atoms(facts: Classified, seed: int = 0) -> tuple[Labels, str]:
    """An atom for each fact, all true at once, and the method that chose them."""
    edges = facts.edges
    calculus, domain = edges.calculus, edges.calculus.tables.domain
    if parts := facts.axes():
        (xs, first), (ys, second) = (choose_atoms(part, seed) for part in parts)
        return axes.combine(calculus, xs, ys), max(first, second, key=len)
    if points.applies(calculus) and (atoms := points.place(edges, seed)) is not None:
        return atoms, "points"
    refinable = isinstance(domain, Regions) or points.applies(calculus)
    subalgebra = facts.nearest_subalgebra() if refinable else None
    if subalgebra is None:
        return _by_search(edges, seed), "search"
    refined, method = facts, "ve"
    if not facts.distributive:
        refined, method = distributive_refinement(facts, subalgebra, seed), "ve+search"
    if isinstance(domain, Regions):
        strongest = Factor.of(refined).strongest(edges.sources, edges.targets)
        return _preferred(calculus, domain, strongest), method
    atoms, _ = choose_atoms(Classified(facts.relaxed(subalgebra) + refined.edges), seed)
    return atoms[: len(edges)], method


def distributive_refinement(facts: Classified, subalgebra: int, seed: int) -> Classified:
    """A consistent network in the subalgebra that entails the facts. Only the core is searched."""
    elimination = eliminate(facts, subalgebra=subalgebra)
    core = elimination.core
    atoms = _by_search(core.compact()[0], seed)
    return Classified(elimination.entries() + core.with_labels(atoms))


def _by_search(edges: Edges, seed: int) -> Labels:
    atoms = search.refine(edges, seed)
    if atoms is None:
        raise Clash("search")
    return atoms


def _preferred(calculus: Calculus, regions: Regions, strongest: Labels) -> Labels:
    """The first possible atom of each label: a scenario, by Renz (IJCAI 1999)."""
    order = [1 << atom for atom in regions.preferred]
    return relabel(strongest, calculus, lambda mask: next(atom for atom in order if atom & mask))
