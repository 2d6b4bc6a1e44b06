"""Calculi and their relations."""

from __future__ import annotations

import os

from helly.calculi.builtin import BUILTIN
from helly.calculi.model import Calculus, Relation, RelationLike
from helly.errors import InputError

__all__ = ["Calculus", "CalculusLike", "Relation", "RelationLike", "calculus"]

CalculusLike = Calculus | str | os.PathLike[str]


def calculus(name: CalculusLike) -> Calculus:
    """A built-in calculus, by name."""
    if isinstance(name, Calculus):
        return name
    make = BUILTIN.get(os.fspath(name).strip().lower())
    if make is None:
        raise InputError(f"unknown calculus {name!r}; choose pa, ia, rcc5, rcc8, cra or ra")
    return make()
