"""The hidden objects of a planted network, seen through the atoms that hold between them."""

from __future__ import annotations

import numpy as np

from helly import calculi
from helly.calculi import Calculus
from helly.calculi.domain import RCC8_ATOMS, Regions
from helly.errors import InputError
from helly.facts.edges import Indices
from helly.objects.coordinates import atoms_between
from helly.objects.graphs import Ints
from helly.runtime.wording import term

# A region is a closed interval, or a strip of the plane above it.
_RCC8_OF_IA = {
    "b": "DC", "m": "EC", "o": "PO", "s": "TPP", "d": "NTPP", "f": "TPP", "eq": "EQ",
    "bi": "DC", "mi": "EC", "oi": "PO", "si": "TPPi", "di": "NTPPi", "fi": "TPPi",
}  # fmt: skip


def hidden_atoms(
    rng: np.random.Generator, calculus: Calculus, n: int, sources: Indices, targets: Indices
) -> Ints:
    """Draw n objects with coordinates in 0..n, and give the index of each pair's atom."""
    domain = calculus.tables.domain
    if domain is None:
        raise InputError(
            f"the objects of {calculus.name} are not known, so none can be planted; "
            f"{term('random_network()')} takes any calculus"
        )
    if isinstance(domain, Regions):
        ia = calculi.calculus("ia")
        atoms = [domain.of_rcc8[RCC8_ATOMS.index(_RCC8_OF_IA[atom])] for atom in ia.atoms]
        return np.array(atoms, np.uint8)[hidden_atoms(rng, ia, n, sources, targets)]
    columns = np.empty((domain.width, n), np.int32)
    for axis in domain.axes:
        one = rng.integers(n + 1, size=n, dtype=np.int32)
        if domain.extended:
            other = rng.integers(n, size=n, dtype=np.int32)
            other += other >= one
            columns[axis[0]], columns[axis[1]] = np.minimum(one, other), np.maximum(one, other)
        else:
            columns[axis[0]] = one
    return atoms_between(domain, columns.T, sources, targets)
