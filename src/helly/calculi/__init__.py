"""Calculi and their relations."""

from __future__ import annotations

import copyreg
import os
from typing import Any

from helly.calculi.builtin import BUILTIN
from helly.calculi.model import Calculus, Relation, RelationLike
from helly.errors import InputError

__all__ = ["Calculus", "CalculusLike", "Relation", "RelationLike", "calculus"]

CalculusLike = Calculus | str | os.PathLike[str]


def calculus(name: CalculusLike, *, closure_decides_atomic: bool | None = None) -> Calculus:
    """A built-in calculus by name, or the one in a GQR ``.spec`` or ``.combination`` file.

    Parameters
    ----------
    name
        "pa", "ia", "rcc5", "rcc8", "cra" or "ra", another name of one such as "allen", or a path. A
        ``Calculus`` is returned as it is.
    closure_decides_atomic
        Declares of a file's calculus that every closed atomic network is consistent, and overrides
        the line of that name in the file. No table can show this, and without it a closed scenario
        is reported as "unknown".

    Raises
    ------
    InputError
        If the name is unknown, the file is faulty, or a declared calculus breaks a law.
    TooLargeError
        If the calculus has more than 512 atoms.

    Examples
    --------
    >>> import helly
    >>> helly.calculus("allen")
    <calculus ia: 13 atoms>
    """
    if isinstance(name, Calculus):
        known = name
    elif not isinstance(name, str | os.PathLike):
        raise InputError(f"{name!r} is not a calculus: give a name or the path of a .spec file")
    elif make := BUILTIN.get(os.fspath(name).strip().lower()):
        known = make()
    else:
        from helly.calculi.gqr import load

        return load(os.fspath(name), closure_decides_atomic)
    if closure_decides_atomic not in (None, known.closure_decides_atomic):
        raise InputError(f"closure_decides_atomic was settled when {known.name} was made")
    return known


def _pickled(value: Calculus) -> tuple[Any, ...]:
    """A built-in calculus travels by name, and any other as the fields of its tables."""
    if value.tables.builtin:
        return calculus, (value.name,)
    return Calculus, tuple(value.tables.fields().values())


copyreg.pickle(Calculus, _pickled)
