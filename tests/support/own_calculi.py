"""Calculi for tests, as tables and as GQR's files."""

import random
from functools import cache
from itertools import product

from helly import algebra


def tabulated(name, atoms, converse, compose, identity, declared=False):
    cells = {(a, b): compose(a, b) for a, b in product(atoms, repeat=2)}
    converses = {atom: converse(atom) for atom in atoms}
    return algebra.from_table(
        name, cells, converse=converses, identity=identity, closure_decides_atomic=declared
    )


def observed(name, objects, relate, declared=False):
    """The calculus that some objects show."""
    between = {(a, b): relate(a, b) for a, b in product(objects, repeat=2)}
    converses = {atom: between[b, a] for (a, b), atom in between.items()}
    cells = {pair: set() for pair in product(converses, repeat=2)}
    for a, b, c in product(objects, repeat=3):
        cells[between[a, b], between[b, c]].add(between[a, c])
    identity = between[objects[0], objects[0]]
    return tabulated(name, converses, converses.get, lambda *pair: cells[pair], identity, declared)


@cache
def dial(hours, declared=False):
    """Atom hk says that the target is k hours on."""
    atoms = [f"h{hour}" for hour in range(hours)]
    hour = {atom: place for place, atom in enumerate(atoms)}
    return tabulated(
        f"dial{hours}",
        atoms,
        lambda a: atoms[-hour[a]],
        lambda a, b: [atoms[(hour[a] + hour[b]) % hours]],
        "h0",
        declared,
    )


@cache
def branching(declared=False):
    """Moments of a time that branches toward the future; ``|`` is on another branch."""
    paths = ["".join(path) for depth in range(4) for path in product("lr", repeat=depth)]

    def relate(a, b):
        return "=" if a == b else "<" if b.startswith(a) else ">" if a.startswith(b) else "|"

    return observed("branching", paths, relate, declared)


def arbitrary(seed, size=4, cyclic=False):
    """A random table with a true identity, and with the cycle law if asked."""
    chance, converse = random.Random(seed), [0, 2, 1, *range(3, size)]
    triples = {t for t in product(range(1, size), repeat=3) if chance.random() < 0.5 - cyclic / 4}
    triples |= {t for a in range(size) for t in ((0, a, a), (a, 0, a), (a, converse[a], 0))}
    for _ in range(3 * cyclic):
        triples |= {(converse[a], c, b) for a, b, c in triples}
        triples |= {(c, converse[b], a) for a, b, c in triples}
    atoms = "eabcdfgh"[:size]
    return tabulated(
        f"arbitrary{seed}",
        atoms,
        lambda a: atoms[converse[atoms.index(a)]],
        lambda a, b: [c for c in atoms if tuple(map(atoms.index, (a, b, c))) in triples],
        "e",
    )


def write_spec(folder, calculus, name=None, extra="", rename=str, order=list):
    """Write a calculus as GQR's three files, and return the path of the .spec."""
    name = name or calculus.name
    converses = (
        f"{rename(atom)} :: {rename(str(calculus.relation([atom]).converse))}\n"
        for atom in order(calculus.atoms)
    )
    cells = (
        f"{rename(a)} : {rename(b)} :: ( {' '.join(map(rename, cell))} )\n"
        for (a, b), cell in algebra.composition_table(calculus).items()
    )
    (folder / f"{name}.conv").write_text("".join(converses))
    (folder / f"{name}.comp").write_text("".join(cells))
    (folder / f"{name}.spec").write_text(
        f"# for a test\ncomp_table_file {name}.comp\nconverse_file {name}.conv\n"
        f"identity {rename(str(calculus.identity))}\ncalculus_size {len(calculus.atoms)}\n{extra}"
    )
    return folder / f"{name}.spec"
