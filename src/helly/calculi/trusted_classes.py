"""The classes that the solver may trust in a user's calculus.

A calculus gets them only if it obeys every law and its closed atomic networks are
declared consistent. Consistency is then a property of the table alone, so the
theorems about a built-in calculus hold for any other with the same table.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import islice

from helly.calculi.builtin import BUILTIN, NAMES
from helly.calculi.maximal import Search, named_by_size
from helly.calculi.model import Calculus, Classes, bits
from helly.calculi.subalgebras import EffortSpentError

# About a second of work. Stopping early loses speed in the solver, never an answer.
_EFFORT = 200_000
_MOST_CLASSES = 8
_MOST_ATOMS_SEARCHED = 16


def distributive_classes(calculus: Calculus) -> Classes:
    if twin := builtin_twin(calculus):
        return renamed(twin[0].tables.distributive, twin[1])
    search = Search(calculus, _EFFORT)
    explore = search.run if len(calculus.atoms) <= _MOST_ATOMS_SEARCHED else search.start
    with suppress(EffortSpentError):
        explore(calculus.tables.full)  # the label of a pair with no fact
    return dict(islice(named_by_size(search.found).items(), _MOST_CLASSES))


def tractable_classes(calculus: Calculus) -> Classes:
    twin = builtin_twin(calculus)
    return renamed(twin[0].tables.tractable, twin[1]) if twin else {}


def renamed(classes: Classes, places: list[int]) -> Classes:
    return {
        name: frozenset(sum(1 << places[atom] for atom in bits(mask)) for mask in masks)
        for name, masks in classes.items()
    }


def builtin_twin(calculus: Calculus) -> tuple[Calculus, list[int]] | None:
    """The built-in calculus with the same table, and where each of its atoms is in this one."""
    if len(calculus.atoms) > _MOST_ATOMS_SEARCHED:
        return None
    for name in NAMES:
        twin = BUILTIN[name]()
        if len(twin.atoms) == len(calculus.atoms) and (places := _match(twin, calculus, [])):
            return twin, places
    return None


def _match(twin: Calculus, calculus: Calculus, places: list[int]) -> list[int] | None:
    """Extend a map of the twin's first atoms to one that keeps identity, converse and table."""
    new = len(places)
    if new == len(twin.atoms):
        return places
    # A table can have symmetries, so try first the atom that has the same name.
    meant = twin.tables.spelling.word
    for place in sorted(range(len(twin.atoms)), key=lambda p: meant(calculus.atoms[p]) != 1 << new):
        if place not in places and _agrees(twin, calculus, [*places, place]):
            found = _match(twin, calculus, [*places, place])
            if found is not None:
                return found
    return None


def _agrees(twin: Calculus, calculus: Calculus, places: list[int]) -> bool:
    if twin.tables.identity >> len(places) - 1 & 1 != calculus.tables.identity >> places[-1] & 1:
        return False
    for a, x in enumerate(places):
        for b, y in enumerate(places):
            ours, theirs = twin.tables.composition[a][b], calculus.tables.composition[x][y]
            if (
                (twin.tables.converses[a] == b) != (calculus.tables.converses[x] == y)
                or ours.bit_count() != theirs.bit_count()
                or any(ours >> c & 1 != theirs >> z & 1 for c, z in enumerate(places))
            ):
                return False
    return True
