"""Taking facts one at a time beside measured regions. ``apart`` has the reason why it is exact."""

from __future__ import annotations

from collections import defaultdict
from itertools import product

from helly.facts.edges import Edges, Indices, Labels
from helly.facts.measured import Measured, apart_mask, ends, held_mask, holding_mask
from helly.reasoning.apart import meeting, stated_and_removed, wholes_and_parts
from helly.reasoning.incremental import Incremental
from helly.reasoning.methods.elimination import OverBudget

Pair = tuple[int, int]
Links = defaultdict[int, list[int]]

_MOST_STEPS = 200  # variables walked, or pairs added, for one fact. Past that, solve again.


class MeasuredIncremental:
    """Gives an elimination the pairs that are apart just before a fact can rest on them.

    Its capacity is 0 while the elimination is being changed, and stays so if that fails.
    """

    def __init__(
        self, incremental: Incremental, listed: Edges, edges: Edges, measured: Measured
    ) -> None:
        """The elimination is of ``edges``: the listed facts, and then pairs that are apart."""
        self.capacity = incremental.capacity
        self._incremental, self._measured = incremental, measured
        self._members = set(measured.members.tolist())
        self._full, self._apart = listed.calculus.tables.full, apart_mask(listed.calculus)
        self._holding, self._held = holding_mask(listed.calculus), held_mask(listed.calculus)
        self._listed = len(listed)
        # What the elimination has after those: a pair that is apart, or a fact's position.
        self._later: list[Pair | int] = [*_pairs(*ends(edges.take(slice(len(listed), None))))]
        self._added: list[tuple[int, list[list[int]]]] = []  # its start, and the links it grew
        stated, removed = stated_and_removed(listed, measured)
        self._removed = {*_pairs(*ends(removed)), *_pairs(removed.targets, removed.sources)}
        wholes, parts = wholes_and_parts(stated)
        self._wholes, self._parts = self._links(parts, wholes), self._links(wholes, parts)
        self._beside = self._links(*meeting(stated))
        self._settled = len(self._later)

    def strongest(self, sources: Indices, targets: Indices) -> Labels | None:
        """None where it is better to solve again."""
        if len(sources) != 1:
            return None
        try:
            self._give(int(sources[0]), self._full, int(targets[0]))
        except OverBudget:
            return None
        labels = self._incremental.strongest(sources, targets)
        self._take_back(self._settled)
        return labels

    def conflict_with(self, source: int, mask: int, target: int) -> list[Pair | int] | None:
        """Pairs that are apart, and positions of facts, that rule the new one out, if any do.

        Raises OverBudget where it is better to solve again.
        """
        self._give(source, mask, target)
        clashing = self._incremental.conflict_with(source, mask, target)
        if clashing is None:
            return None
        cited = [at if at < self._listed else self._later[at - self._listed] for at in clashing]
        self._take_back(self._settled)
        return cited

    def add(self, source: int, mask: int, target: int) -> bool:
        """Take the fact that ``conflict_with`` just passed. False means solving again."""
        capacity, self.capacity = self.capacity, 0
        if not self._incremental.add(source, mask, target):
            return False
        grown = []
        for one, other, holding, held in (
            (source, target, self._holding, self._held),
            (target, source, self._held, self._holding),
        ):
            kinds = (self._parts, holding), (self._wholes, held), (self._beside, ~self._apart)
            for links, atoms in () if one in self._members else kinds:
                if mask & atoms:
                    links[one].append(other)
                    grown.append(links[one])
        self._later.append(self._listed + len(self._added))
        self._added.append((self._settled, grown))
        self._settled, self.capacity = len(self._later), capacity
        return True

    def undo(self) -> bool:
        """Take back the last added fact. False means that there is none."""
        if not (self._added and self.capacity):
            return False
        self._settled, grown = self._added.pop()
        for links in grown:
            links.pop()
        self._take_back(self._settled)
        return True

    def _give(self, source: int, mask: int, target: int) -> None:
        """Add the pairs that a fact could make meet."""
        ones, others = self._holders(source), self._holders(target)
        blocks = [] if mask == self._apart else [(ones, others)]
        for holders, part, atoms in (ones, target, self._holding), (others, source, self._held):
            if holders and mask & atoms and part not in self._members:
                inner = self._reach(self._parts, part)
                near = {each for one in inner for each in self._beside.get(one, ())}
                blocks.append((holders, self._holders(*near)))
        if not self.capacity or sum(len(a) * len(b) for a, b in blocks) > _MOST_STEPS:
            raise OverBudget
        pairs = {pair for block in blocks for pair in product(*block)}
        if not pairs.isdisjoint(self._removed):
            raise OverBudget
        capacity, self.capacity = self.capacity, 0
        for first, second in sorted(pairs):
            if self._measured.is_apart(first, second):
                if not self._incremental.add(first, self._apart, second):
                    raise OverBudget
                self._later.append((first, second))
        self.capacity = capacity

    def _take_back(self, kept: int) -> None:
        capacity, self.capacity = self.capacity, 0
        while len(self._later) > kept:
            self._incremental.undo()
            self._later.pop()
        self.capacity = capacity

    def _holders(self, *variables: int) -> set[int]:
        return self._reach(self._wholes, *variables) & self._members

    @staticmethod
    def _reach(links: Links, *variables: int) -> set[int]:
        reached, waiting = set(variables), list(variables)
        while waiting:
            new = set(links.get(waiting.pop(), ())) - reached
            reached |= new
            waiting += new
            if len(reached) > _MOST_STEPS:
                raise OverBudget
        return reached

    def _links(self, firsts: Indices, seconds: Indices) -> Links:
        """From the variables that were not measured."""
        links: Links = defaultdict(list)
        outer = ~self._measured.has(firsts)
        for first, second in _pairs(firsts[outer], seconds[outer]):
            links[first].append(second)
        return links


def _pairs(firsts: Indices, seconds: Indices) -> list[Pair]:
    return list(zip(firsts.tolist(), seconds.tolist(), strict=True))
