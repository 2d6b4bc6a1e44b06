"""The hidden objects of a planted network, seen through the atoms that hold between them."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from helly.calculi import Calculus
from helly.calculi.builtin import IA_SIGNS
from helly.errors import InputError
from helly.facts.edges import Indices

# A region is a closed interval, or a strip of the plane above it. These are the atoms that hold
# of two such regions, for each IA atom.
_REGION_ATOMS = {
    "rcc5": "DR DR PO PP PP PP EQ PPi PPi PPi PO DR DR",
    "rcc8": "DC EC PO TPP NTPP TPP EQ TPPi NTPPi TPPi PO EC DC",
}


def hidden_atoms(
    rng: np.random.Generator, calculus: Calculus, n: int, sources: Indices, targets: Indices
) -> Indices:
    """Draw n objects with coordinates in 0..n, and give the index of each pair's atom."""

    def compare(firsts: Indices, seconds: Indices) -> Indices:
        return np.asarray(np.sign(firsts[sources] - seconds[targets]) + 1, np.int32)

    def points() -> Indices:
        places = rng.integers(n + 1, size=n, dtype=np.int32)
        return compare(places, places)

    def intervals() -> Indices:
        one = rng.integers(n + 1, size=n, dtype=np.int32)
        other = rng.integers(n, size=n, dtype=np.int32)
        other += other >= one
        ends = np.minimum(one, other), np.maximum(one, other)
        atom_of = np.zeros((3, 3, 3, 3), np.int32)
        atom_of[tuple(np.transpose(IA_SIGNS))] = range(len(IA_SIGNS))
        return atom_of[tuple(compare(firsts, seconds) for firsts in ends for seconds in ends)]

    def regions() -> Indices:
        atoms = [calculus.atoms.index(atom) for atom in _REGION_ATOMS[calculus.name].split()]
        return np.array(atoms, np.int32)[intervals()]

    models: dict[str, Callable[[], Indices]] = {
        "pa": points,
        "ia": intervals,
        "rcc5": regions,
        "rcc8": regions,
        "cra": lambda: points() + 3 * (2 - points()),
        "ra": lambda: len(IA_SIGNS) * intervals() + intervals(),
    }
    if not calculus.tables.builtin:
        raise InputError(
            f"the objects of {calculus.name} are not known, so none can be planted; "
            "the random model takes any calculus"
        )
    return models[calculus.name]()
