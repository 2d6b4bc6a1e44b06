"""The classes that the solver may trust in a user's calculus.

A calculus gets them only if it obeys every law and its closed atomic networks are
declared consistent. Consistency is then a property of the table alone, so the
theorems about a built-in calculus hold for any other with the same table.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from helly.calculi.builtin import BUILTIN, NAMES
from helly.calculi.maximal import Search, named_by_size
from helly.calculi.model import Calculus, Classes, Tables, bits
from helly.calculi.subalgebras import EffortSpentError

# About a second of work. Stopping early loses speed in the solver, never an answer.
_EFFORT = 200_000
_MOST_CLASSES = 8
_MOST_ATOMS_SEARCHED = 16


class Isomorphism(NamedTuple):
    """A built-in calculus with the same table as another, and where its atoms are in the other."""

    builtin: Calculus
    positions: list[int]

    def translate(self, classes: Classes) -> Classes:
        """Classes of the built-in calculus, as masks of the other."""
        return {
            name: frozenset(sum(1 << self.positions[atom] for atom in bits(mask)) for mask in masks)
            for name, masks in classes.items()
        }


def distributive_classes(calculus: Calculus) -> Classes:
    if same := isomorphic_builtin(calculus):
        return same.translate(same.builtin.tables.distributive)
    search = Search(calculus, _EFFORT)
    explore = search.run if len(calculus.atoms) <= _MOST_ATOMS_SEARCHED else search.start
    with suppress(EffortSpentError):
        explore(calculus.tables.full)  # the label of a pair with no fact
    return dict(islice(named_by_size(search.subalgebras).items(), _MOST_CLASSES))


def tractable_classes(calculus: Calculus) -> Classes:
    same = isomorphic_builtin(calculus)
    return same.translate(same.builtin.tables.tractable) if same else {}


def isomorphic_builtin(calculus: Calculus) -> Isomorphism | None:
    if len(calculus.atoms) > _MOST_ATOMS_SEARCHED:
        return None
    for name in NAMES:
        builtin = BUILTIN[name]()
        if len(builtin.atoms) == len(calculus.atoms):
            positions = _match(builtin.tables, calculus.tables, [])
            if positions is not None:
                return Isomorphism(builtin, positions)
    return None


def _match(builtin: Tables, other: Tables, positions: list[int]) -> list[int] | None:
    """Extend a map of the first built-in atoms to one that keeps identity, converse and table."""
    atom, size = len(positions), len(builtin.atoms)
    if atom == size:
        return positions
    # A table can have symmetries, so try first the atom that has the same name.
    meaning = builtin.spelling.word
    for image in sorted(range(size), key=lambda at: meaning(other.atoms[at]) != 1 << atom):
        if image not in positions and _agrees(builtin, other, [*positions, image]):
            whole = _match(builtin, other, [*positions, image])
            if whole is not None:
                return whole
    return None


def _agrees(builtin: Tables, other: Tables, positions: list[int]) -> bool:
    if builtin.identity >> len(positions) - 1 & 1 != other.identity >> positions[-1] & 1:
        return False
    for a, x in enumerate(positions):
        for b, y in enumerate(positions):
            cell, image = builtin.composition[a][b], other.composition[x][y]
            if (
                (builtin.converses[a] == b) != (other.converses[x] == y)
                or cell.bit_count() != image.bit_count()
                or any(cell >> c & 1 != image >> z & 1 for c, z in enumerate(positions))
            ):
                return False
    return True
