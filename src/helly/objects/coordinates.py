"""Points, intervals, plane points and rectangles: objects that are tuples of numbers.

An atom of these calculi fixes how the coordinates of two objects compare. Merging the equal
coordinates leaves a graph of strict inequalities, and the longest path to each is its value.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Calculus
from helly.calculi.domain import EQUAL, GREATER, LESS, Coordinates
from helly.facts.edges import Edges, Indices, Labels
from helly.objects.graphs import Ints, atom_labels, atoms_of, components, levels

_BATCH = 1 << 18


@dataclass(frozen=True)
class CoordinateModel:
    """One row for each object: x, (start, end), (x, y) or (x0, y0, x1, y1)."""

    calculus: Calculus
    domain: Coordinates
    values: NDArray[Any]

    def objects(self) -> list[Any]:
        """Integers or lists of integers, in the order of the variables."""
        return list((self.values[:, 0] if self.domain.width == 1 else self.values).tolist())

    def labels(self, sources: Indices, targets: Indices) -> Labels:
        """The atom that holds between the objects of each pair, stated or not."""
        return atom_labels(self.calculus)[atoms_between(self.domain, self.values, sources, targets)]


def atoms_between(
    domain: Coordinates, values: NDArray[Any], sources: Indices, targets: Indices
) -> Ints:
    """The atom that holds between each pair of rows."""
    columns = np.ascontiguousarray(values.T)
    atoms = np.empty(len(sources), np.uint8)
    for start in range(0, len(sources), _BATCH):
        part = slice(start, start + _BATCH)
        firsts, seconds = columns.take(sources[part], 1), columns.take(targets[part], 1)
        digits = np.zeros(firsts.shape[1], np.int16)
        for i, j in domain.compared:
            digits *= 3
            digits += firsts[i] >= seconds[j]
            digits += firsts[i] > seconds[j]
        atoms[part] = _atom_by_digits(domain)[digits]
    return atoms


@cache
def _atom_by_digits(domain: Coordinates) -> Ints:
    """The atom whose signs are the digits of a number in base 3."""
    atoms = np.zeros((3,) * len(domain.compared), np.uint8)
    for atom, signs in enumerate(domain.signs):
        atoms[signs] = atom
    return atoms.ravel()


def place(edges: Edges, domain: Coordinates) -> CoordinateModel:
    """The smallest integers, from 0, that satisfy the facts."""
    atoms, width = atoms_of(edges.labels), domain.width
    own = np.arange(edges.size, dtype=np.int32) * width
    less = [(own + i, own + j) for i, j in domain.ordered]
    equal = []
    for (i, j), signs in zip(domain.compared, np.array(domain.signs, np.uint8).T, strict=True):
        sign = signs[atoms]
        first, second = edges.sources * width + i, edges.targets * width + j
        below, same, above = sign == LESS, sign == EQUAL, sign == GREATER
        less += [(first[below], second[below]), (second[above], first[above])]
        equal.append((first[same], second[same]))
    count, merged = components(edges.size * width, *map(np.concatenate, zip(*equal, strict=True)))
    lower, upper = (merged[np.concatenate(side)] for side in zip(*less, strict=True))
    values = levels(count, lower, upper)[merged].reshape(-1, width)
    return CoordinateModel(edges.calculus, domain, values)
