"""From a definition in atom names to a calculus."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import product

from helly.calculi.domain import EQUAL, GREATER, LESS, Coordinates, Domain, Regions
from helly.calculi.model import Calculus, Classes, bits

Atoms = Mapping[str, tuple[str, str]]  # by name: the signs or the converse, and the phrase
Aliases = Mapping[str, str]  # for some atoms, the spellings that mean that one of them holds
PointRelations = tuple[tuple[int, ...], ...]

SAME = "=, ==, eq, equal, equals, equal to, same, same as"

# The two maximal distributive subalgebras of the point algebra.
_IN_BOTH: PointRelations = ((LESS,), (EQUAL,), (GREATER,), (LESS, EQUAL, GREATER))
CONVEX: PointRelations = (*_IN_BOTH, (LESS, EQUAL), (EQUAL, GREATER))
STRICT: PointRelations = (*_IN_BOTH, (LESS, GREATER))


def of_coordinates(
    name: str,
    domain: Coordinates,
    atoms: Atoms,
    aliases: Aliases,
    distributive: Classes,
    tractable: Classes,
) -> Calculus:
    """The calculus whose converses and composition are those that concrete objects exhibit."""
    values = range(3 * len(domain.axes[0]))  # enough for three objects that share no coordinate
    objects = [
        candidate
        for candidate in product(values, repeat=domain.width)
        if all(candidate[i] < candidate[j] for i, j in domain.ordered)
    ]
    atom_of = {signs: atom for atom, signs in enumerate(domain.signs)}
    between = [
        [
            atom_of[tuple([(a[i] >= b[j]) + (a[i] > b[j]) for i, j in domain.compared])]
            for b in objects
        ]
        for a in objects
    ]
    converses = [0] * len(atoms)
    table = [[0] * len(atoms) for _ in atoms]
    for a, from_a in enumerate(between):
        for left, from_b in zip(from_a, between, strict=True):
            converses[left] = from_b[a]
            row = table[left]
            for right, result in zip(from_b, from_a, strict=True):
                row[right] |= 1 << result
    identity = between[0][0]
    return _calculus(
        name, domain, atoms, aliases, converses, table, identity, distributive, tractable
    )


def of_regions(
    name: str,
    domain: Regions,
    atoms: Atoms,
    aliases: Aliases,
    composition: str,
    distributive: Classes,
    tractable: Classes,
) -> Calculus:
    """The calculus whose table has a line ``R S : atoms`` for each two atoms other than EQ."""
    names = list(atoms)
    identity = names.index("EQ")
    table = [[1 << left] * len(names) for left in range(len(names))]
    table[identity] = [1 << right for right in range(len(names))]
    lines = [line.split(":") for line in composition.strip().splitlines()]
    cells = _masks(atoms, [cell for _, cell in lines])
    for (pair, _), cell in zip(lines, cells, strict=True):
        left, right = map(names.index, pair.split())
        table[left][right] = cell
    converses = [names.index(converse) for converse, _ in atoms.values()]
    return _calculus(
        name, domain, atoms, aliases, converses, table, identity, distributive, tractable
    )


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


def _calculus(
    name: str,
    domain: Domain,
    atoms: Atoms,
    aliases: Aliases,
    converses: Sequence[int],
    table: Sequence[Sequence[int]],
    identity: int,
    distributive: Classes,
    tractable: Classes,
) -> Calculus:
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
        tuple(converses),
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
