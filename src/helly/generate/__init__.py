"""Seeded random networks, for tests and benchmarks.

The same arguments give the same network, for one version of NumPy. ``labels`` is "any", "atoms",
"NP8" (the RCC8 relations outside every tractable class), or the name of a distributive or
tractable class of the calculus, such as C_IA, ORD-Horn or D8_41. No label is empty or universal,
and no pair is stated twice.
"""

from __future__ import annotations

import numpy as np

from helly import calculi
from helly.calculi import CalculusLike
from helly.errors import InputError
from helly.facts.edges import Edges, Indices
from helly.generate.graphs import preferential_pairs, random_pairs
from helly.generate.labels import labels_around, random_labels
from helly.generate.maps import nested_cells
from helly.generate.objects import hidden_atoms
from helly.network import Network, network_of

__all__ = ["nested_map", "planted", "random_network", "scale_free"]


def planted(
    calculus: CalculusLike, n: int, degree: float, labels: str = "any", seed: int = 0
) -> Network:
    """A consistent network of n variables, on random pairs at an average degree.

    Objects with coordinates in 0..n are drawn first, and each label holds of them.

    Parameters
    ----------
    calculus
        A built-in calculus, or its name.
    n
        The number of variables.
    degree
        The average number of facts per variable, from 0 to n - 1.
    labels
        "any", "atoms", or the name of a class of the calculus, such as "ORD-Horn".
    seed
        0 or more. The same arguments give the same network.

    Raises
    ------
    InputError
        If the calculus is not built in, the class is unknown, or a number is out of range.
    TooLargeError
        If the network would not fit in the limits or in memory.

    Examples
    --------
    >>> from helly import generate
    >>> generate.planted("ia", 100, 10, labels="C_IA")
    <ia network 'planted-ia-100-seed0': 100 variables, 500 facts>
    """
    rng = _generator(seed)
    return _plant("planted", calculus, n, random_pairs(rng, n, degree), labels, rng, seed)


def scale_free(calculus: CalculusLike, n: int, labels: str = "any", seed: int = 0) -> Network:
    """A consistent network on a Barabási–Albert graph: each variable joins two earlier ones.

    Parameters
    ----------
    calculus
        A built-in calculus, or its name.
    n
        The number of variables.
    labels
        "any", "atoms", or the name of a class of the calculus, such as "ORD-Horn".
    seed
        0 or more. The same arguments give the same network.

    Raises
    ------
    InputError
        If the calculus is not built in, the class is unknown, or a number is out of range.
    TooLargeError
        If the network would not fit in the limits or in memory.

    Examples
    --------
    >>> from helly import generate
    >>> len(generate.scale_free("rcc8", 1000, labels="D8_41"))
    1997
    """
    rng = _generator(seed)
    return _plant("scale-free", calculus, n, preferential_pairs(rng, n), labels, rng, seed)


def random_network(
    calculus: CalculusLike,
    n: int,
    degree: float,
    label_size: float | None = None,
    labels: str = "any",
    seed: int = 0,
) -> Network:
    """The model A(n, d, l): random labels on random pairs. It need not be consistent.

    Each atom is in a label with the same probability. A label that is empty, universal or outside
    the class is drawn again.

    Parameters
    ----------
    calculus
        A calculus, its name, or the path of its file.
    n
        The number of variables.
    degree
        The average number of facts per variable, from 0 to n - 1.
    label_size
        The mean number of atoms in a label as first drawn. By default, half of the atoms.
    labels
        "any", "atoms", or the name of a class of the calculus, such as "ORD-Horn". RCC8 also
        has "NP8".
    seed
        0 or more. The same arguments give the same network.

    Raises
    ------
    InputError
        If the calculus or the class is unknown, or a number is out of range.
    TooLargeError
        If the network would not fit in the limits or in memory.

    Examples
    --------
    >>> from helly import generate
    >>> len(generate.random_network("ia", 130, 10.25, 6.5))
    666
    """
    calculus = calculi.calculus(calculus)
    rng = _generator(seed)
    sources, targets = random_pairs(rng, n, degree)
    drawn = random_labels(rng, calculus, labels, len(sources), label_size)
    edges = Edges(calculus, n, sources, targets, drawn)
    return network_of(edges, name=f"random-{calculus.name}-{n}-seed{seed}")


def nested_map(side: int, seed: int = 0) -> Network:
    """An RCC8 map of side x side cells, in blocks of 8 x 8, in blocks of blocks, up to one root.

    Each region is related to its right, upper and upper-right neighbours and to its block.

    Parameters
    ----------
    side
        The number of cells along each side, 1 or more.
    seed
        0 or more. It shuffles the variables.

    Raises
    ------
    InputError
        If a number is out of range.
    TooLargeError
        If the network would not fit in the limits or in memory.

    Examples
    --------
    >>> from helly import generate
    >>> generate.nested_map(40)
    <rcc8 network 'map-40-seed0': 1,626 variables, 6,322 facts>
    """
    return network_of(nested_cells(_generator(seed), side), name=f"map-{side}-seed{seed}")


def _generator(seed: int) -> np.random.Generator:
    if seed < 0:
        raise InputError(f"the seed must be 0 or more, not {seed}")
    return np.random.default_rng(seed)


def _plant(
    model: str,
    calculus: CalculusLike,
    n: int,
    pairs: tuple[Indices, Indices],
    labels: str,
    rng: np.random.Generator,
    seed: int,
) -> Network:
    calculus = calculi.calculus(calculus)
    atoms = hidden_atoms(rng, calculus, n, *pairs)
    edges = Edges(calculus, n, *pairs, labels_around(rng, calculus, labels, atoms))
    return network_of(edges, name=f"{model}-{calculus.name}-{n}-seed{seed}")
