"""The questions about a network with measured regions, answered as if all pairs were stated."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from helly.facts.edges import Edges, Indices, Labels, constrained
from helly.facts.measured import Keys, Measured, among, apart_mask, ends, held_mask, pair_keys
from helly.objects.graphs import Ints
from helly.reasoning.apart import Apart, MostlyApart
from helly.reasoning.methods.pairs import asked_pairs, first_statements, repeated_label
from helly.reasoning.reasoner import Reasoner, no_clash
from helly.reasoning.verdict import Verdict

if TYPE_CHECKING:
    from helly.facts.store import AllPairs
    from helly.reasoning.methods.factor import Factor


class MeasuredReasoner(Reasoner):
    """Its ``edges`` are the listed facts, and after them those that ``Apart`` finds needed."""

    def __init__(
        self, listed: Edges, measured: Sequence[Measured], factor: Factor | None = None
    ) -> None:
        self._listed = listed
        self._apart = Apart(listed, measured)
        needed = self._apart.needed()
        super().__init__(listed + needed if len(needed) else listed, factor)

    def strongest(self, sources: Indices, targets: Indices) -> Labels:
        self.require_consistent()
        calculus = self.edges.calculus
        labels = repeated_label(calculus, apart_mask(calculus), len(sources))
        rest = np.flatnonzero(~self._apart.holds(sources, targets))
        if len(rest):
            labels[rest] = super().strongest(sources[rest], targets[rest])
        if len(rest := _undecided(labels, rest)):
            labels[rest[self._held_apart(sources[rest], targets[rest])]] = apart_mask(calculus)
        tried: Keys = np.zeros(0, np.int64)
        for in_full in False, True:  # one neighbour mostly shows that a region cannot hold another
            if len(rest := _undecided(labels, rest)):
                pairs = Edges(calculus, self.edges.size, sources[rest], targets[rest], labels[rest])
                more = self._apart.asked(pairs, in_full)
                if not among(keys := pair_keys(*ends(more)), tried).all():
                    labels[rest] &= Reasoner(self.edges + more).strongest(*ends(pairs))
                tried = keys
        return labels

    def minimal(self, sparse: bool) -> tuple[Edges | AllPairs, Verdict]:
        if not sparse and 2 * self._apart.count_members() < self.edges.size:
            return self._with_all_pairs().minimal(sparse)
        start = self._start()
        asked = asked_pairs(self._listed, sparse=True) if sparse else self._apart.others()
        answers = asked.with_labels(self.strongest(*ends(asked)))
        minimal = constrained(answers) if sparse else MostlyApart(answers)
        return minimal, no_clash(True, "ve" if self.factor() else "search", start)

    def closure(self, method: str, sparse: bool) -> tuple[Edges | AllPairs, Verdict]:
        if not sparse:
            if method in ("auto", "ve") and self._facts.distributive:
                return self.minimal(sparse)
            return self._with_all_pairs().closure(method, sparse)
        closed, verdict = super().closure(method, sparse)
        assert isinstance(closed, Edges)
        labels = closed.labels.copy()
        labels[self._apart.holds(*ends(closed))] &= apart_mask(closed.calculus)
        if not labels.all():  # a clash that the triangulation alone did not show
            self.require_consistent()
        return closed.with_labels(labels), verdict

    def scenario(self, sparse: bool, seed: int) -> tuple[Edges, Verdict]:
        """Objects meet only where facts force them to, so the other pairs come out apart."""
        atoms, verdict = super().scenario(sparse, seed)
        return self._of_listed_pairs(atoms) if sparse else atoms, verdict

    def scenarios(self, sparse: bool) -> Iterator[tuple[Edges, Verdict]]:
        if sparse:
            for atoms, verdict in super().scenarios(sparse):
                yield self._of_listed_pairs(atoms), verdict
        else:
            yield from self._with_all_pairs().scenarios(sparse)

    def prime(self) -> Indices:
        """Of the listed facts alone, so that the result says the same in any file."""
        self.require_consistent()
        return super().prime() if self.edges is self._listed else Reasoner(self._listed).prime()

    def _held_apart(self, sources: Indices, targets: Indices) -> Indices:
        """The positions of pairs that lie in two regions that are apart. That takes no solving."""
        positions, *holders = self._apart.around(sources, targets)
        for at, parts in enumerate((sources, targets)):
            if len(positions):
                labels = super().strongest(parts[positions], holders[at])
                inside = labels | (held := held_mask(self.edges.calculus)) == held
                positions, holders = positions[inside], [each[inside] for each in holders]
        return positions

    def _of_listed_pairs(self, atoms: Edges) -> Edges:
        return atoms.take(slice(len(first_statements(self._listed))))

    def _with_all_pairs(self) -> Reasoner:
        return Reasoner(self._listed + self._apart.every())


def _undecided(labels: Labels, positions: Ints) -> Ints:
    """Those whose label is more than one atom, and so may still be narrowed."""
    return np.compress(labels[positions] & (labels[positions] - 1) != 0, positions)
