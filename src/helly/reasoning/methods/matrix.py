"""The relations of all pairs, kept as a matrix until they are needed as a list of facts.

A list adds eight bytes per pair to the label's one or two, and counting or reading some cells
needs none.
"""

from __future__ import annotations

from helly._native import _core
from helly.calculi import Calculus
from helly.errors import TooLargeError
from helly.facts.edges import Edges, Indices, Labels, constrained, pack
from helly.reasoning.methods import axes
from helly.reasoning.methods.pairs import all_pairs, label_bytes, reserve_all_pairs
from helly.runtime.control import current
from helly.runtime.limits import MAX_FACTS
from helly.runtime.memory import reserve
from helly.runtime.wording import term

_PAIR_BYTES = 8


class Matrix:
    def __init__(self, calculus: Calculus, size: int, parts: tuple[_core.Matrix, ...]) -> None:
        self.calculus = calculus
        self.size = size
        self.parts = parts  # one, or one for each axis of a rectangle network

    def cells(self, sources: Indices, targets: Indices) -> Labels:
        per_part = [part.cells(sources, targets) for part in self.parts]
        labels = per_part[0] if len(per_part) == 1 else axes.combine(self.calculus, *per_part)
        labels[sources == targets] = pack(self.calculus, [self.calculus.tables.identity])
        return labels

    def count(self) -> int:
        """How many pairs are constrained."""
        return self.parts[0].count() if len(self.parts) == 1 else len(self.edges())

    def edges(self) -> Edges:
        """The constrained pairs, each from its lower variable."""
        calculus, size = self.calculus, self.size
        if len(self.parts) > 1:
            reserve_all_pairs(size, 2 * label_bytes(calculus))
            pairs = all_pairs(size)
            return constrained(Edges(calculus, size, *pairs, self.cells(*pairs)))
        reserve_list(calculus, self.count())
        return Edges(calculus, size, *self.parts[0].pairs(current()))


def reserve_list(calculus: Calculus, count: int) -> None:
    advice = f"use {term('sparse=True')}, or {term('len(closure)')} for their number"
    if count > MAX_FACTS:
        raise TooLargeError(f"{count:,} pairs are past the limit of {MAX_FACTS:,}; {advice}")
    reserve(count * (_PAIR_BYTES + label_bytes(calculus)), f"a list of {count:,} pairs", advice)
