"""The product of two calculi: one relation for each of two independent aspects."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from itertools import product

from helly.calculi.model import Calculus, Classes, LazyClasses, bits


class ProductClass(Collection[int]):
    """The relations R ⊗ S with R from one class and S from another."""

    # Not a dataclass, whose generated methods every start-up would have to compile.
    def __init__(self, first: Collection[int], second: Collection[int], width: int) -> None:
        self.first = first
        self.second = second
        self.width = width  # atoms of the second factor

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ProductClass) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.first, self.second, self.width))

    def __contains__(self, mask: object) -> bool:
        if not isinstance(mask, int):
            return False
        xs, ys = project(mask, self.width)
        return xs in self.first and ys in self.second and cross(xs, ys, self.width) == mask

    def __iter__(self) -> Iterator[int]:
        return (cross(xs, ys, self.width) for xs in self.first for ys in self.second)

    def __len__(self) -> int:
        return len(self.first) * len(self.second)


def cross(xs: int, ys: int, width: int) -> int:
    """The mask of R ⊗ S, where the calculus of S has ``width`` atoms."""
    return sum(ys << width * x for x in bits(xs))


def project(mask: int, width: int) -> tuple[int, int]:
    """The smallest R and S such that R ⊗ S contains the mask."""
    xs = ys = x = 0
    while mask:
        row = mask & ((1 << width) - 1)
        xs |= bool(row) << x
        ys |= row
        mask >>= width
        x += 1
    return xs, ys


def multiply(first: Calculus, second: Calculus, name: str, joiner: str) -> Calculus:
    """The calculus whose atoms are all pairs of atoms, named with ``joiner`` between the two.

    It checks nothing: users' products come through ``custom.product_of``.
    """
    width = len(second.atoms)
    pairs = list(product(range(len(first.atoms)), range(width)))
    # Multiplying by a mask with one bit for each x places a copy of the y mask at each.
    spread = [[cross(cell, 1, width) for cell in row] for row in first.tables.composition]
    return Calculus(
        name,
        tuple(f"{first.atoms[x]}{joiner}{second.atoms[y]}" for x, y in pairs),
        tuple(width * first.tables.converses[x] + second.tables.converses[y] for x, y in pairs),
        [[xs * ys for xs in spread[x] for ys in second.tables.composition[y]] for x, y in pairs],
        cross(first.tables.identity, second.tables.identity, width),
        first.closure_decides_atomic and second.closure_decides_atomic,
        LazyClasses(_distributive, first, second),
        LazyClasses(_tractable, first, second),
        factors=(first, second),
    )


def products_of(xs: Classes, ys: Classes, width: int) -> Mapping[str, ProductClass]:
    return {f"{x}x{y}": ProductClass(xs[x], ys[y], width) for x in xs for y in ys}


def _distributive(first: Calculus, second: Calculus) -> Classes:
    return products_of(first.tables.distributive, second.tables.distributive, len(second.atoms))


def _tractable(first: Calculus, second: Calculus) -> Classes:
    """Closure works on each factor apart, so it decides a product of classes that it decides."""
    if not first.tables.tractable and not second.tables.tractable:
        return {}
    xs, ys = (factor.tables.tractable or factor.tables.distributive for factor in (first, second))
    return products_of(xs, ys, len(second.atoms))
