"""The laws of a relation algebra, checked on a composition table.

Converse and composition are defined atom by atom, so they distribute over union, and a law that
holds of all atoms holds of all relations. The Boolean laws hold of any sets.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from helly.calculi.bitsets import table_words, to_flags, to_keys
from helly.calculi.model import Calculus, Relation, bits
from helly.errors import InputError
from helly.runtime.control import current


@dataclass(frozen=True)
class Law:
    """A law, and whether it holds. It is true if it does.

    Attributes
    ----------
    name, statement
        What the law is called, and what it says.
    witness
        Relations that break it, or none.
    counterexample
        How they break it, in words.

    Examples
    --------
    >>> from helly import algebra
    >>> law = algebra.is_helly("pa", ["<=", ">=", "!="])
    >>> bool(law), law.counterexample
    (False, '{< =}, {= >} and {< >} meet in pairs, but share no atom')
    """

    name: str
    statement: str
    witness: tuple[Relation, ...] = ()
    counterexample: str = ""

    @property
    def holds(self) -> bool:
        """Whether nothing breaks the law.

        Examples
        --------
        >>> from helly import algebra
        >>> algebra.laws("pa")[0].holds
        True
        """
        return not self.witness

    def __bool__(self) -> bool:
        return self.holds


Failure = tuple[tuple[int, ...], str] | None


def braced(calculus: Calculus, mask: int) -> str:
    """A relation as it is written inside a formula."""
    return "{" + " ".join(Relation(calculus, mask)) + "}"


def _involution(calculus: Calculus) -> Failure:
    for a, converse in enumerate(calculus.tables.converses):
        if (back := calculus.tables.converses[converse]) != a:
            return (a,), f"the converse of ({calculus.atoms[a]})˘ is {calculus.atoms[back]}"
    return None


def _identity(calculus: Calculus) -> Failure:
    one, tables = str(calculus.identity), calculus.tables
    for a, name in enumerate(calculus.atoms):
        for text, composed in (
            (f"{one} ⋄ {name}", tables.compose(tables.identity, 1 << a)),
            (f"{name} ⋄ {one}", tables.compose(1 << a, tables.identity)),
        ):
            if composed != 1 << a:
                return (a,), f"{text} is {braced(calculus, composed)}, not {name}"
    return None


def _converse_of_composition(calculus: Calculus) -> Failure:
    table, converses = calculus.tables.composition, calculus.tables.converses
    converse = cache(calculus.tables.converse)
    for a, row in enumerate(table):
        current().poll()
        for b, cell in enumerate(row):
            if converse(cell) != (mirrored := table[converses[b]][converses[a]]):
                x, y = calculus.atoms[a], calculus.atoms[b]
                return (a, b), (
                    f"({x} ⋄ {y})˘ is {braced(calculus, converse(cell))}, "
                    f"but {y}˘ ⋄ {x}˘ is {braced(calculus, mirrored)}"
                )
    return None


def _cycle(calculus: Calculus) -> Failure:
    names, converses, cells = calculus.atoms, calculus.tables.converses, table_words(calculus)
    # Seen as a matrix, composing with an atom must be the transpose of composing with its converse.
    for on_left, table in ((True, cells), (False, cells.swapaxes(0, 1))):
        for fixed, converse in enumerate(converses):
            current().poll()
            lost = to_flags(table[fixed], len(names)) & ~to_flags(table[converse], len(names)).T
            if lost.any():
                other, c = map(int, np.argwhere(lost)[0])
                a, b = (fixed, other) if on_left else (other, fixed)
                x, y, z, turned = names[a], names[b], names[c], names[converse]
                missing = f"{turned} ⋄ {z} lacks {y}" if on_left else f"{z} ⋄ {turned} lacks {x}"
                return (a, b, c), f"{x} ⋄ {y} has {z}, but {missing}"
    return None


def _associativity(calculus: Calculus) -> Failure:
    table, cells = calculus.tables.composition, table_words(calculus)
    numbers: dict[bytes, int] = {}

    def composer(rows: NDArray[np.uint64]) -> Callable[[int], NDArray[np.int32]]:
        """A relation composed with each atom. Tables repeat themselves, so number the results."""

        @cache
        def compose(mask: int) -> NDArray[np.int32]:
            keys = to_keys(np.bitwise_or.reduce(rows[list(bits(mask))]))
            return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int32)

        return compose

    then_atom, after_atom = composer(cells), composer(np.ascontiguousarray(cells.swapaxes(0, 1)))
    for b, row in enumerate(table):
        current().poll("checking associativity", b / len(table))
        lefts = np.array([then_atom(other[b]) for other in table])
        differs = lefts != np.array([after_atom(cell) for cell in row]).T
        if differs.any():
            a, c = map(int, np.argwhere(differs)[0])
            x, y, z = (calculus.atoms[atom] for atom in (a, b, c))
            left = calculus.tables.compose(table[a][b], 1 << c)
            right = calculus.tables.compose(1 << a, row[c])
            odd = calculus.atoms[next(bits(left ^ right))]
            sides = [f"({x} ⋄ {y}) ⋄ {z}", f"{x} ⋄ ({y} ⋄ {z})"]
            has, lacks = sides if odd in Relation(calculus, left) else sides[::-1]
            return (a, b, c), f"{has} has {odd}, but {lacks} lacks it"
    return None


def _absorption(calculus: Calculus) -> Failure:
    full = calculus.tables.full
    for a, name in enumerate(calculus.atoms):
        for text, composed in (
            (f"* ⋄ {name}", calculus.tables.compose(full, 1 << a)),
            (f"{name} ⋄ *", calculus.tables.compose(1 << a, full)),
        ):
            if composed != full:
                return (a,), f"{text} lacks {braced(calculus, full ^ composed)}"
    return None


# Cheapest first. All but the last make a relation algebra.
LAWS: dict[str, tuple[str, Callable[[Calculus], Failure]]] = {
    "involution": ("R˘˘ = R", _involution),
    "identity": ("id ⋄ R = R = R ⋄ id", _identity),
    "converse": ("(R ⋄ S)˘ = S˘ ⋄ R˘", _converse_of_composition),
    "cycle": ("R ⋄ S meets T iff R˘ ⋄ T meets S iff T ⋄ S˘ meets R", _cycle),
    "associativity": ("(R ⋄ S) ⋄ T = R ⋄ (S ⋄ T)", _associativity),
    "absorption": ("* ⋄ R = * = R ⋄ * unless R is empty", _absorption),
}


def check_laws(calculus: Calculus, *names: str) -> Iterator[Law]:
    """The named laws, or all of them, each checked when it is asked for."""
    for name in names or LAWS:
        statement, check = LAWS[name]
        # A product obeys each of these laws if its factors do.
        factors = calculus.tables.factors
        inherited = factors and all(obeys(factor, name) for factor in factors)
        failure = None if inherited else check(calculus)
        if failure is None:
            yield Law(name, statement)
        else:
            witness = tuple(Relation(calculus, 1 << atom) for atom in failure[0])
            yield Law(name, statement, witness, failure[1])


def obeys(calculus: Calculus, *names: str) -> bool:
    """Whether the named laws, or all of them, hold."""
    return all(check_laws(calculus, *names))


def require_laws(calculus: Calculus, purpose: str) -> None:
    for law in check_laws(calculus):
        if not law:
            raise InputError(
                f"{purpose} needs a table that obeys every law, and {calculus.name} breaks "
                f"the {law.name} law: {law.counterexample}"
            )
