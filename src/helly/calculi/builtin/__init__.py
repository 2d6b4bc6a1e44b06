"""The six calculi of the paper, each built when it is first asked for.

To add one, write a module here that defines ``CALCULUS``, and give it a line in ``NAMES``.
"""

from __future__ import annotations

from functools import cache, partial
from importlib import import_module

from helly.calculi.model import Calculus

# Each calculus by its name, which is also its module's, with its other names.
NAMES = {
    "pa": ("point",),
    "ia": ("allen",),
    "rcc5": (),
    "rcc8": (),
    "cra": ("cd", "cardir"),
    "ra": ("rectangle",),
}


@cache
def _load(name: str) -> Calculus:
    calculus: Calculus = import_module(f"{__name__}.{name}").CALCULUS
    return calculus


# What gives the calculus, under each of its names.
BUILTIN = {
    spelling: partial(_load, name) for name, others in NAMES.items() for spelling in (name, *others)
}
