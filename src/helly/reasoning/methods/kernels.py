"""A calculus as the C++ kernels take it.

The kernels know a class by one bit of sixteen: distributive subalgebras in the low byte, and
tractable classes in the high one. The tables are made once per calculus.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from functools import lru_cache, partial
from typing import Any

import numpy as np

from helly._native import _core
from helly.calculi import Calculus
from helly.calculi.products import ProductClass
from helly.facts.edges import Labels, pack, words_per_label

DISTRIBUTIVE = 0x00FF
_CLASSES_PER_KIND = DISTRIBUTIVE.bit_length()
_MOST_MEMBERS = 200_000  # a larger class is not listed, and the kernels do without it


@lru_cache(maxsize=32)
def algebra(calculus: Calculus) -> _core.Algebra:
    """The kernels' tables for a calculus."""
    tables = calculus.tables
    distributive = list(tables.distributive.values())[:_CLASSES_PER_KIND]
    # Closure decides a distributive subalgebra too, so those stand in where no class is known.
    tractable = list(tables.tractable.values())[:_CLASSES_PER_KIND] or distributive
    unused: list[Collection[int]] = [()] * (_CLASSES_PER_KIND - len(distributive))
    classes = distributive + unused + tractable
    packer = partial(pack, calculus)
    if not _works_by_factors(calculus, classes):
        listed = [members if len(members) <= _MOST_MEMBERS else () for members in classes]
        return _core.Algebra(_definition(calculus, listed, packer), [])
    factors = [
        _definition(factor, [getattr(members, side, ()) for members in classes], _pack_two_bytes)
        for factor, side in zip(tables.factors, ("first", "second"), strict=True)
    ]
    return _core.Algebra(_definition(calculus, [], packer), factors)


def _works_by_factors(calculus: Calculus, classes: list[Collection[int]]) -> bool:
    factors = calculus.tables.factors
    return (
        words_per_label(calculus) > 0
        and len(factors) == 2
        and not any(map(words_per_label, factors))
        and all(isinstance(members, ProductClass) or not members for members in classes)
    )


def _pack_two_bytes(masks: Iterable[int]) -> Labels:
    return np.fromiter(masks, np.uint16)


def _definition(
    calculus: Calculus, classes: list[Collection[int]], packer: Callable[[Iterable[int]], Labels]
) -> tuple[Any, ...]:
    tables = calculus.tables
    composition = packer(cell for row in tables.composition for cell in row)
    return tables.converses, composition, packer([tables.identity]), list(map(packer, classes))
