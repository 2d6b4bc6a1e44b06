"""Section 2: the calculi, their laws, and ORD-Horn."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from helly import calculi
from helly.algebra.convexity import neighbourhood_graph
from helly.algebra.reproduction import published
from helly.algebra.reproduction.finding import ALL_CALCULI, Finding, coincide, compared, holds
from helly.algebra.tables import laws
from helly.calculi import Relation
from helly.calculi.builtin.cra import PLANE_POINTS
from helly.calculi.builtin.ia import INTERVALS
from helly.calculi.builtin.pa import POINTS
from helly.calculi.domain import EQUAL, GREATER, LESS
from helly.calculi.model import bits


def findings() -> Iterator[Finding]:
    ia, graph = calculi.calculus("ia"), neighbourhood_graph("ia")
    sizes = [len(calculi.calculus(name).atoms) for name in ALL_CALCULI]
    yield compared(
        "Section 2", "atoms of PA, IA, RCC5, RCC8, CRA, RA", [3, 13, 5, 8, 9, 169], sizes
    )
    atoms = published.IA_DIMENSIONS
    claim = f"dimensions of {', '.join(atoms)}"
    yield compared("Table 1", claim, list(atoms.values()), list(map(graph.dimension, atoms)))
    interval = min((each for each in graph.convex() if each >= "o|eq"), key=len)
    yield compared("Section 2.1", "the interval [o, eq]", ia.relation("o|s|fi|eq"), interval)
    yield compared("Section 2.1", "o|eq is pre-convex", True, graph.is_preconvex("o|eq"))
    claim = "ORD-Horn is IA's pre-convex relations"
    yield coincide("Section 2.1", claim, ord_horn(), graph.preconvex())
    yield _cra_definitions()
    yield holds(
        "Proposition 1",
        "weak composition is composition",
        _weak_cells(),
        "every cell of PA and IA; CRA and RA are their products",
    )
    broken = (
        f"{name}: {law.counterexample}" for name in ALL_CALCULI for law in laws(name) if not law
    )
    yield holds("Proposition 2", "relation algebras, with the cycle law", broken)


def ord_horn() -> list[Relation]:
    """ORD-Horn by its own definition: conjunctions of clauses about end points, in each of which
    all literals but one are inequations, and that one is ≤ or =."""
    ia = calculi.calculus("ia")

    clauses = {0}
    for pair in INTERVALS.compared:
        positive = (LESS, EQUAL), (EQUAL,), (EQUAL, GREATER)
        clauses |= {INTERVALS.atoms_with(pair, *signs) for signs in positive}
    for pair in INTERVALS.compared:
        clauses |= {clause | INTERVALS.atoms_with(pair, LESS, GREATER) for clause in clauses}
    masks = {ia.tables.full}
    for clause in clauses:
        masks |= {mask & clause for mask in masks}
    return [Relation(ia, mask) for mask in sorted(masks - {0})]


def _cra_definitions() -> Finding:
    rows = [row.split(":") for row in published.CRA_ROWS.split()]
    atom_of = dict(zip(PLANE_POINTS.signs, calculi.calculus("cra").atoms, strict=True))
    printed = [name for name, _ in rows]
    defined = [atom_of[tuple(map("<=>".index, signs))] for _, signs in rows]
    finding = compared("Figure 2", "the names of CRA's atoms", " ".join(printed), " ".join(defined))
    wrong = [(name, right) for name, right in zip(printed, defined, strict=True) if name != right]
    if wrong and all(printed.count(name) == 2 and right not in printed for name, right in wrong):
        note = "; ".join(f"the second {name} should be {right}" for name, right in wrong)
        return finding._replace(status="misprint", note=note)
    return finding


def _weak_cells() -> Iterator[str]:
    """Cells a ⋄ b with an atom whose two objects have no third between them.

    Only the order of coordinates matters, so one pair for each atom stands for all. Its
    coordinates are three apart, which leaves room for a whole interval in each gap.
    """
    for name, domain in (("pa", POINTS), ("ia", INTERVALS)):
        ends, signs = domain.width, domain.signs
        calculus = calculi.calculus(name)
        atoms = calculus.atoms
        atom_of = {key: atom for atom, key in enumerate(signs)}
        pairs = product(combinations(range(2, 12, 3), ends), repeat=2)
        examples = {atom_of[_signs(x, z)]: (x, z) for x, z in pairs}
        realised = {
            (atom_of[_signs(x, y)], atom_of[_signs(y, z)], c)
            for c, (x, z) in examples.items()
            for y in combinations(range(14), ends)
        }
        for a, b in product(range(len(signs)), repeat=2):
            for c in bits(calculus.tables.composition[a][b]):
                if (a, b, c) not in realised:
                    yield f"{atoms[a]} ⋄ {atoms[b]} has {atoms[c]} only weakly"


def _signs(first: Sequence[int], second: Sequence[int]) -> tuple[int, ...]:
    return tuple((a >= b) + (a > b) for a, b in product(first, second))
