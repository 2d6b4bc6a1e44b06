"""The relations of all pairs, kept as a matrix until they are needed as a list of facts."""

from __future__ import annotations

from dataclasses import dataclass

from helly._native import _core
from helly.calculi import Calculus
from helly.errors import TooLargeError
from helly.facts.edges import Edges, Indices, Labels, pack
from helly.reasoning.methods import axes
from helly.reasoning.methods.pairs import all_pairs, constrained, reserve_all_pairs
from helly.runtime.control import current
from helly.runtime.limits import MAX_FACTS
from helly.runtime.memory import reserve

_ADVICE = "use --sparse, or --count"


@dataclass(frozen=True)
class Matrix:
    calculus: Calculus
    size: int
    parts: tuple[_core.Matrix, ...]  # one, or one for each axis of a rectangle network

    def cells(self, sources: Indices, targets: Indices) -> Labels:
        found = [part.cells(sources, targets) for part in self.parts]
        labels = found[0] if len(found) == 1 else axes.combine(self.calculus, *found)
        labels[sources == targets] = pack(self.calculus, [self.calculus.tables.identity])
        return labels

    def count(self) -> int:
        """How many pairs are constrained."""
        return self.parts[0].count() if len(self.parts) == 1 else len(self.edges())

    def edges(self) -> Edges:
        """The constrained pairs, each from its lower variable."""
        if len(self.parts) > 1:
            reserve_all_pairs(self.size, 48, "close")
            pairs = all_pairs(self.size)
            return constrained(Edges(self.calculus, self.size, *pairs, self.cells(*pairs)))
        count = self.count()
        if count > MAX_FACTS:
            raise TooLargeError(f"{count:,} pairs are past the limit of {MAX_FACTS:,}; {_ADVICE}")
        needed = count * (8 + pack(self.calculus, [0]).nbytes)
        reserve(needed, f"a list of {count:,} pairs", _ADVICE)
        return Edges(self.calculus, self.size, *self.parts[0].pairs(current()))
