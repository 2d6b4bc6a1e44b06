"""Calculi that users define."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

from helly.calculi.builtin import BUILTIN
from helly.calculi.laws import require_laws
from helly.calculi.model import Calculus, LazyClasses, amended
from helly.calculi.products import multiply
from helly.calculi.trusted_classes import distributive_classes, tractable_classes
from helly.errors import InputError, TooLargeError
from helly.runtime.limits import MAX_ATOMS

_ATOM = re.compile(r"[^\s(){}\[\]]{1,200}")


def check_atom(atom: object) -> None:
    if not isinstance(atom, str):
        raise InputError(f"an atom's name must be a text, not {atom!r}")
    if not _ATOM.fullmatch(atom) or not atom.isprintable() or atom == "*":
        raise InputError(
            f"{atom[:80]!r} cannot name an atom: use up to 200 printable characters (in a file, "
            "UTF-8) without spaces or brackets, and keep * for the universal relation"
        )


def check_size(atoms: int) -> None:
    if atoms > MAX_ATOMS:
        raise TooLargeError(f"a calculus can have at most {MAX_ATOMS} atoms")


def check_name(name: str) -> None:
    if not isinstance(name, str) or not name.strip() or not name.isprintable():
        raise InputError(f"{name!r} cannot name a calculus: use printable text")
    if name.strip().lower() in BUILTIN:
        raise InputError(f"{name!r} is the name of a built-in calculus; choose another")


def unknown_atom(atom: object, atoms: Iterable[str]) -> InputError:
    from difflib import get_close_matches

    shown, names = str(atom)[:80], {name.casefold(): name for name in atoms}
    near = get_close_matches(shown.casefold(), names, n=1)
    hint = f"did you mean {names[near[0]]!r}?" if near else "no converse is given for it"
    return InputError(f"unknown atom {shown!r}; {hint}")


def assemble(
    name: str,
    atoms: Sequence[str],
    converses: Sequence[int],
    table: Sequence[Sequence[int]],
    identity: int,
    closure_decides_atomic: bool = False,
) -> Calculus:
    """A calculus from the fields of its tables, checked, with the classes that its laws justify.

    ``converses`` holds positions of atoms; ``table`` and ``identity`` hold masks.
    """
    size = len(atoms)
    check_name(name)
    check_size(size)
    for atom in atoms:
        check_atom(atom)
    if len(set(atoms)) != size:
        raise InputError("two atoms have the same name")
    if sorted(converses) != list(range(size)):
        raise InputError("the converses do not pair up the atoms")
    for position, atom in enumerate(atoms):
        if converses[converses[position]] != position:
            raise InputError(f"the converse of the converse of {atom} is not {atom}")
    if identity.bit_count() != 1 or not 0 < identity < 1 << size:
        raise InputError("the identity must be one atom")
    if len(table) != size or any(len(r) != size or min(r) < 0 or max(r) >> size for r in table):
        raise InputError(f"the composition table is not one of {size} atoms")
    calculus = Calculus(name, tuple(atoms), tuple(converses), table, identity)
    if not closure_decides_atomic:
        return calculus
    require_laws(calculus, "closure_decides_atomic")
    return amended(
        calculus,
        closure_decides_atomic=True,
        distributive=LazyClasses(distributive_classes, calculus),
        tractable=LazyClasses(tractable_classes, calculus),
    )


def product_of(factors: Sequence[Calculus], name: str, joiner: str) -> Calculus:
    """The product of two or more calculi, nested to the right."""
    check_name(name)
    size = 1
    for factor in factors:
        size *= len(factor.atoms)
        check_size(size)
    if len(factors) > MAX_ATOMS.bit_length():
        raise TooLargeError(f"a product can have at most {MAX_ATOMS.bit_length()} factors")
    first, *rest = factors
    if len(rest) > 1:
        rest = [product_of(rest, "+".join(factor.name for factor in rest), joiner)]
    calculus = multiply(first, rest[0], name, joiner)
    if len(set(calculus.atoms)) != size:
        raise InputError(f"two atoms of {name} have the same name once joined with {joiner!r}")
    return calculus


def from_table(
    name: str,
    composition: Mapping[tuple[str, str], str | Iterable[str]],
    *,
    converse: Mapping[str, str],
    identity: str,
    closure_decides_atomic: bool = False,
) -> Calculus:
    """A calculus from its composition table.

    Parameters
    ----------
    name
        Any printable text but the name of a built-in calculus.
    composition
        A cell for each pair of atoms: a list of atoms, a text of atoms with spaces or bars between
        them, or ``*``.
    converse
        The converse of each atom. Its keys are the atoms, in bit order.
    identity
        The atom that holds of an object and itself.
    closure_decides_atomic
        Declares that every closed atomic network is consistent.

    Raises
    ------
    InputError
        If a cell is missing, an atom is unknown, the converses do not pair up, or a declared
        calculus breaks a law.
    TooLargeError
        If there are more than 512 atoms.

    Examples
    --------
    >>> from helly import algebra
    >>> cells = {("same", "same"): "same", ("same", "other"): "other"}
    >>> cells |= {("other", "same"): "other", ("other", "other"): "*"}
    >>> converse = {"same": "same", "other": "other"}
    >>> equality = algebra.from_table("equality", cells, converse=converse, identity="same")
    >>> equality.relation("other") @ "other"
    <equality same|other>
    """
    if not isinstance(composition, Mapping) or not isinstance(converse, Mapping):
        raise InputError("give the composition table and the converses as dictionaries")
    atoms = list(converse)
    check_size(len(atoms))
    for atom in atoms:
        check_atom(atom)
    positions = {atom: position for position, atom in enumerate(atoms)}

    def position(atom: object, where: str) -> int:
        if not isinstance(atom, str) or atom not in positions:
            raise InputError(f"{where}: {unknown_atom(atom, atoms).cause}")
        return positions[atom]

    def mask(cell: object, where: str) -> int:
        if isinstance(cell, str):
            if cell.strip() == "*":
                return (1 << len(atoms)) - 1
            cell = [a for w in cell.split() for a in ([w] if w in positions else w.split("|")) if a]
        if not isinstance(cell, Iterable):
            raise InputError(f"{where}: give a text or a list of atoms, not {cell!r}")
        return sum({1 << position(atom, where) for atom in cell})

    for atom, image in converse.items():
        if not isinstance(image, str):
            raise InputError(f"the converse of {atom} must be one atom, not {image!r}")
    table = [[-1] * len(atoms) for _ in atoms]
    for pair, cell in composition.items():
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise InputError(f"a key of the composition table is a pair of atoms, not {pair!r}")
        where = f"the cell {pair[0]} ⋄ {pair[1]}"
        table[position(pair[0], where)][position(pair[1], where)] = mask(cell, where)
    check_complete(atoms, table)
    converses = [position(converse[atom], f"the converse of {atom}") for atom in atoms]
    one = 1 << position(identity, "the identity")
    return assemble(name, atoms, converses, table, one, closure_decides_atomic)


def check_complete(atoms: Sequence[str], table: Sequence[list[int]]) -> None:
    """Raise if a cell of the table is still -1."""
    for atom, row in zip(atoms, table, strict=True):
        if -1 in row:
            more = sum(other.count(-1) for other in table) - 1
            raise InputError(
                f"the composition table has no cell for {atom} : {atoms[row.index(-1)]}"
                + (f", nor for {more:,} more" if more else "")
            )
