"""Points, intervals, plane points and rectangles: objects that are tuples of numbers.

An atom of these calculi fixes how the coordinates of two objects compare. Merging the equal
coordinates leaves a graph of strict inequalities, and the longest path to each is its value.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Calculus
from helly.calculi.builtin import CRA_SIGNS, IA_SIGNS, Signs
from helly.facts.edges import Edges, Indices, Labels, pack
from helly.objects.graphs import Ints, atoms_of, classes, levels

_LESS, _EQUAL, _GREATER = range(3)
_BATCH = 1 << 18
# The coordinates that lie on each axis, and each atom's comparisons, axis by axis.
_AXES_AND_SIGNS: dict[str, tuple[list[tuple[int, ...]], Sequence[Signs]]] = {
    "pa": ([(0,)], [(_LESS,), (_EQUAL,), (_GREATER,)]),
    "ia": ([(0, 1)], IA_SIGNS),
    "cra": ([(0,), (1,)], CRA_SIGNS),
    "ra": ([(0, 2), (1, 3)], [x + y for x in IA_SIGNS for y in IA_SIGNS]),
}


class Scheme(NamedTuple):
    """How the atoms of a calculus read as comparisons of coordinates."""

    width: int
    ordered: list[tuple[int, int]]  # within one object, the first is below the second
    compared: list[tuple[int, int]]  # a coordinate of the source with one of the target
    signs: Ints  # for each atom, the outcome of each comparison
    atom_at: Ints  # the atom whose signs are the digits of a number in base 3


@cache
def _scheme(name: str) -> Scheme:
    axes, signs = _AXES_AND_SIGNS[name]
    width, ordered = sum(map(len, axes)), [(axis[0], axis[1]) for axis in axes if len(axis) == 2]
    compared = [(i, j) for axis in axes for i in axis for j in axis]
    table = np.array(signs, np.uint8)
    atom_at = np.zeros(3 ** len(compared), np.uint8)
    atom_at[table @ 3 ** np.arange(len(compared))[::-1]] = np.arange(len(table))
    return Scheme(width, ordered, compared, table, atom_at)


@dataclass(frozen=True)
class Coordinates:
    """One row for each object: x, (start, end), (x, y) or (x0, y0, x1, y1)."""

    calculus: Calculus
    values: NDArray[Any]

    def objects(self) -> list[Any]:
        return list((self.values[:, 0] if self.calculus.name == "pa" else self.values).tolist())

    def labels(self, sources: Indices, targets: Indices) -> Labels:
        scheme = _scheme(self.calculus.name)
        columns = np.ascontiguousarray(self.values.T)
        atoms = np.empty(len(sources), np.uint8)
        for start in range(0, len(sources), _BATCH):
            part = slice(start, start + _BATCH)
            firsts, seconds = columns.take(sources[part], 1), columns.take(targets[part], 1)
            digits = np.zeros(firsts.shape[1], np.int16)
            for i, j in scheme.compared:
                digits *= 3
                digits += firsts[i] >= seconds[j]
                digits += firsts[i] > seconds[j]
            atoms[part] = scheme.atom_at[digits]
        return pack(self.calculus, (1 << atom for atom in range(len(scheme.signs))))[atoms]


def place(edges: Edges) -> Coordinates:
    """The smallest integers, from 0, that satisfy the facts."""
    scheme = _scheme(edges.calculus.name)
    atoms, width = atoms_of(edges.labels), scheme.width
    own = np.arange(edges.size, dtype=np.int32) * width
    less = [(own + i, own + j) for i, j in scheme.ordered]
    equal = []
    for column, (i, j) in enumerate(scheme.compared):
        sign = scheme.signs[:, column][atoms]
        first, second = edges.sources * width + i, edges.targets * width + j
        below, same, above = sign == _LESS, sign == _EQUAL, sign == _GREATER
        less += [(first[below], second[below]), (second[above], first[above])]
        equal.append((first[same], second[same]))
    count, merged = classes(edges.size * width, *map(np.concatenate, zip(*equal, strict=True)))
    lower, upper = (merged[np.concatenate(side)] for side in zip(*less, strict=True))
    return Coordinates(edges.calculus, levels(count, lower, upper)[merged].reshape(-1, width))
