"""Facts, with what their labels allow.

Every choice of method starts from the classes that hold the labels. Finding those is a pass over
the facts, and so is splitting the axes. Each is done when first needed and then travels with the
facts, so no step repeats it. The facts never change, so each value is the same whichever thread
sets it, and it is set only when whole.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly._native import _core
from helly.facts.edges import Edges
from helly.reasoning.methods import axes
from helly.reasoning.methods.kernels import DISTRIBUTIVE, algebra
from helly.reasoning.verdict import Clash
from helly.runtime.control import current


class Classified:
    # Not cached_property: in Python 3.11 it makes all networks wait on one lock.
    _classes: int | None = None
    _label_classes: NDArray[np.uint16] | None = None
    _axes: tuple[Classified, ...] | None = None

    def __init__(self, edges: Edges) -> None:
        self.edges = edges

    @property
    def classes(self) -> int:
        """The bits of the classes that hold every label. With any, closure decides the facts."""
        if self._classes is None:
            self._classes = algebra(self.edges.calculus).shared_classes(self.edges.labels)
        return self._classes

    @property
    def distributive(self) -> bool:
        """Whether one distributive subalgebra holds every label."""
        return bool(self.classes & DISTRIBUTIVE)

    def within(self, classes: int) -> NDArray[np.bool_]:
        """Which labels lie in any of some classes."""
        if self.classes & classes:
            return np.ones(len(self.edges), bool)
        if self._label_classes is None:
            self._label_classes = algebra(self.edges.calculus).classes(self.edges.labels)
        return np.asarray(self._label_classes & classes != 0)

    def nearest_subalgebra(self) -> int | None:
        """The class bit of the distributive subalgebra that holds most labels, if there is one."""
        candidates = self.classes if self.distributive else algebra(self.edges.calculus).known
        bits = [bit for bit in range(DISTRIBUTIVE.bit_length()) if candidates >> bit & 1]
        if self.distributive:
            return bits[0]
        return max(bits, key=lambda bit: np.count_nonzero(self.within(1 << bit)), default=None)

    def relaxed(self, subalgebra: int) -> Edges:
        """The facts with each label widened to its hull in a subalgebra."""
        edges = self.edges
        return edges.with_labels(algebra(edges.calculus).hulls(subalgebra, edges.labels))

    def axes(self) -> tuple[Classified, ...]:
        """The independent networks that these facts split into, or none."""
        if self._axes is None:
            self._axes = tuple(map(Classified, axes.split(self.edges)))
        return self._axes

    def intersected(self) -> Classified:
        """Equivalent facts, which are distributive if intersecting repeated facts makes them so.

        They are not kept, as they take as much memory as these.
        """
        if self.distributive:
            return self
        edges = self.edges
        # An elimination that keeps every variable leaves each pair once.
        tables, kept = algebra(edges.calculus), np.arange(edges.size, dtype=np.int32)
        outcome = _core.eliminate(tables, edges, 0, False, False, kept, math.inf, current())
        if not isinstance(outcome, tuple):
            raise Clash("ve", outcome)
        return Classified(Edges(edges.calculus, edges.size, *outcome[-1]))

    def subset(self, positions: NDArray[Any]) -> Classified:
        """The facts at some positions, which ascend. Fewer labels may lie in more classes."""
        return self if len(positions) == len(self.edges) else Classified(self.edges.take(positions))
