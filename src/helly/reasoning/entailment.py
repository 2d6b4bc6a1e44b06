"""Which facts of one network another entails, and the counts behind precision and recall.

The measure is TempEval-3's temporal awareness: the facts of each side's reduction are looked up
in the other side's closure. As in its scorer, a fact that clashes with earlier ones adds nothing
to its side's closure, but is still counted, and still matches the same fact on the other side.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from helly.facts.edges import Edges, triples
from helly.reasoning.consistent_subset import grow
from helly.reasoning.methods.pairs import within
from helly.reasoning.reasoner import Reasoner

if TYPE_CHECKING:
    from helly.facts.measured import Measured


class Side:
    """One of two networks over the same variables."""

    def __init__(self, edges: Edges, measured: Sequence[Measured] = ()) -> None:
        self.edges = edges
        self.measured = measured
        self._reasoner = self._reasoner_of(edges)
        self.consistent = self._reasoner.is_consistent()
        self._accepted = np.full(len(edges), self.consistent)
        if not self.consistent:
            known = self._reasoner.edges  # the listed facts, and then pairs that are apart
            accepted = np.arange(len(known)) >= len(edges)
            grow(known, accepted, np.arange(len(edges)))
            self._accepted = accepted[: len(edges)]
            self._reasoner = self._reasoner_of(edges.take(self._accepted))
            if measured and not self._reasoner.is_consistent():  # as a measured fact was dropped
                self._reasoner = Reasoner(edges.take(self._accepted))

    def counted(self) -> NDArray[np.bool_]:
        """The facts that a score counts: all but the redundant ones."""
        counted = ~self._accepted
        counted[np.flatnonzero(self._accepted)[self._reasoner.prime()]] = True
        return counted

    def entails(self, facts: Edges) -> NDArray[np.bool_]:
        """Which of some facts follow from this side's."""
        strongest = self._reasoner.strongest(facts.sources, facts.targets)
        follows = within(strongest, facts.labels)
        if not self.consistent:
            converse = self.edges.calculus.tables.converse
            clashing = set(triples(self.edges.take(~self._accepted)))
            clashing |= {(target, converse(mask), source) for source, mask, target in clashing}
            follows |= np.fromiter((fact in clashing for fact in triples(facts)), bool, len(facts))
        return follows

    def _reasoner_of(self, edges: Edges) -> Reasoner:
        if not self.measured:
            return Reasoner(edges)
        from helly.reasoning.measured import MeasuredReasoner

        return MeasuredReasoner(edges, self.measured)
