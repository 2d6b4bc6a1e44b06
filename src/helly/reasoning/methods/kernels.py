"""A calculus as the C++ kernels take it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from functools import lru_cache, partial
from typing import Any

import numpy as np

from helly._native import _core
from helly.calculi import Calculus
from helly.calculi.products import ProductClass
from helly.facts.edges import Edges, Labels, pack, words_per_label

# Masks over the class bits that the kernels use.
DISTRIBUTIVE = 0x00FF
TRACTABLE = 0xFF00
_CLASSES_OF_A_KIND = 8
_MOST_MEMBERS = 200_000


@lru_cache(maxsize=32)
def algebra(calculus: Calculus) -> _core.Algebra:
    """The kernels' tables for a calculus."""
    distributive = list(calculus.tables.distributive.values())[:_CLASSES_OF_A_KIND]
    # Closure decides a distributive subalgebra too, so those stand in where no class is known.
    tractable = list(calculus.tables.tractable.values())[:_CLASSES_OF_A_KIND] or distributive
    unused: list[Collection[int]] = [()] * (_CLASSES_OF_A_KIND - len(distributive))
    classes = distributive + unused + tractable
    packer = partial(pack, calculus)
    if not _works_by_factors(calculus, classes):
        listed = [members if len(members) <= _MOST_MEMBERS else () for members in classes]
        return _core.Algebra(_tables(calculus, listed, packer), [])
    factors = [
        _tables(factor, [getattr(members, side, ()) for members in classes], _pack_two_bytes)
        for factor, side in zip(calculus.tables.factors, ("first", "second"), strict=True)
    ]
    return _core.Algebra(_tables(calculus, [], packer), factors)


def classes_of(edges: Edges) -> int:
    """The bits of the classes that hold every label."""
    return algebra(edges.calculus).shared_classes(edges.labels)


def _works_by_factors(calculus: Calculus, classes: list[Collection[int]]) -> bool:
    return (
        words_per_label(calculus) > 0
        and len(calculus.tables.factors) == 2
        and not any(map(words_per_label, calculus.tables.factors))
        and all(isinstance(members, ProductClass) or not members for members in classes)
    )


def _pack_two_bytes(masks: Iterable[int]) -> Labels:
    return np.fromiter(masks, np.uint16)


def _tables(
    calculus: Calculus, classes: list[Collection[int]], packer: Callable[[Iterable[int]], Labels]
) -> tuple[Any, ...]:
    table = packer(cell for row in calculus.tables.composition for cell in row)
    return (
        calculus.tables.converses,
        table,
        packer([calculus.tables.identity]),
        list(map(packer, classes)),
    )
