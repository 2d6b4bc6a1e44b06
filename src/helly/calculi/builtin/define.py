"""From a definition in atom names to a calculus."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence

from helly.calculi.domain import EQUAL, GREATER, LESS, Coordinates, Domain
from helly.calculi.model import Calculus, Classes, bits

Atoms = Mapping[str, tuple[str, str]]  # by name: what it says in the domain, and its phrase
Table = list[list[int]]
PointRelations = tuple[tuple[int, ...], ...]

SAME = "=, ==, eq, equal, equals, equal to, same, same as"

# The two maximal distributive subalgebras of the point algebra.
_IN_BOTH: PointRelations = ((LESS,), (EQUAL,), (GREATER,), (LESS, EQUAL, GREATER))
CONVEX: PointRelations = (*_IN_BOTH, (LESS, EQUAL), (EQUAL, GREATER))
STRICT: PointRelations = (*_IN_BOTH, (LESS, GREATER))


def calculus(
    name: str,
    domain: Domain,
    atoms: Atoms,
    aliases: Mapping[str, str],
    table: Table,
    distributive: Classes,
    tractable: Classes,
) -> Calculus:
    """A calculus with the identity and the converses that its table implies.

    ``aliases`` has, for some atoms, the spellings that mean that one of them holds.
    """
    identity = table.index(_masks(atoms, atoms))
    converses = tuple([cell >> identity & 1 for cell in row].index(1) for row in table)
    phrases = tuple(phrase for _, phrase in atoms.values())
    spellings = {
        spelling: mask
        for mask, listed in zip(_masks(atoms, aliases), aliases.values(), strict=True)
        for spelling in listed.split(", ")
    }
    spellings |= {phrase: 1 << atom for atom, phrase in enumerate(phrases)}
    return Calculus(
        name,
        tuple(atoms),
        converses,
        table,
        1 << identity,
        closure_decides_atomic=True,
        distributive=distributive,
        tractable=tractable,
        aliases=spellings,
        phrases=phrases,
        builtin=True,
        domain=domain,
    )


def derived_table(domain: Coordinates) -> Table:
    """The composition table that follows from how each atom compares coordinates.

    Three objects can have three atoms just when no three coordinates, one of each, contradict.
    """
    full = (1 << len(domain.signs)) - 1
    table = [[full] * len(domain.signs) for _ in domain.signs]
    signs_of = dict(zip(domain.compared, zip(*domain.signs, strict=True), strict=True))
    for i, k in domain.compared:
        less, equal, greater = (domain.atoms_with((i, k), sign) for sign in (LESS, EQUAL, GREATER))
        # The atoms that are left by each sign of i against j, and then each of j against k.
        allowed = (less, less, full), (less, equal, greater), (full, greater, greater)
        for j in next(axis for axis in domain.axes if i in axis):
            for row, first in zip(table, signs_of[i, j], strict=True):
                for atom, second in enumerate(signs_of[j, k]):
                    row[atom] &= allowed[first][second]
    return table


def written_table(atoms: Atoms, text: str) -> Table:
    """The composition table that has a line ``R S : atoms`` for each two atoms other than EQ."""
    names = list(atoms)
    table = [[1 << left] * len(names) for left in range(len(names))]
    table[names.index("EQ")] = _masks(atoms, names)
    lines = [line.split(":") for line in text.strip().splitlines()]
    cells = _masks(atoms, [cell for _, cell in lines])
    for (pair, _), cell in zip(lines, cells, strict=True):
        left, right = map(names.index, pair.split())
        table[left][right] = cell
    return table


def conjunctions(domain: Coordinates, allowed: Sequence[PointRelations]) -> frozenset[int]:
    """The relations that restrict each compared pair to one of its allowed point relations."""
    relations = {(1 << len(domain.signs)) - 1}
    for pair, choices in zip(domain.compared, allowed, strict=True):
        masks = [domain.atoms_with(pair, *signs) for signs in choices]
        relations = {relation & mask for relation in relations for mask in masks}
    return frozenset(relations - {0})


def preconvex(domain: Coordinates, convex: Collection[int]) -> frozenset[int]:
    """Each convex relation less any of its atoms of lower dimension."""
    dimensions = [domain.dimension(atom) for atom in range(len(domain.signs))]
    return frozenset(mask for relation in convex for mask in thinned(relation, dimensions))


def thinned(relation: int, dimensions: Sequence[int]) -> list[int]:
    """A relation less each choice of its atoms of lower dimension."""
    atoms = list(bits(relation))
    highest = max([dimensions[atom] for atom in atoms])
    variants = [relation]
    for atom in atoms:
        if dimensions[atom] < highest:
            variants += [variant ^ 1 << atom for variant in variants]
    return variants


def atom_closure(atoms: Atoms, others: str) -> frozenset[int]:
    """The atoms, the universal relation, and other relations with commas between them."""
    return frozenset(_masks(atoms, [*atoms, "*", *others.split(",")]))


def _masks(atoms: Atoms, relations: Iterable[str]) -> list[int]:
    masks = {atom: 1 << position for position, atom in enumerate(atoms)}
    masks["*"] = (1 << len(atoms)) - 1
    return [sum(map(masks.__getitem__, relation.split())) for relation in relations]
