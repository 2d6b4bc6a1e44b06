"""The search for all maximal distributive subalgebras of a calculus.

Each one holds the closure of the atoms. A relation that can join that closure generates a seed,
and every distributive subalgebra is a union of seeds, so the search takes or leaves each seed in
turn, as Bron and Kerbosch do for cliques.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator
from itertools import combinations, groupby

from helly.calculi.bitsets import to_mask
from helly.calculi.laws import obeys
from helly.calculi.model import Calculus
from helly.calculi.subalgebras import Arithmetic, atoms_without_median, hulls
from helly.runtime.control import current

Masks = frozenset[int]
_REMEMBERED_FAILURES = 1 << 20


def named_by_size(subalgebras: Iterable[Masks]) -> dict[str, Masks]:
    """Subalgebras under names such as D30 and D30_2, the largest first."""
    named: dict[str, Masks] = {}
    ordered = sorted(subalgebras, key=lambda masks: (-len(masks), sorted(masks)))
    for size, equals in groupby(ordered, len):
        for number, masks in enumerate(equals, 1):
            named[f"D{size}" if number == 1 else f"D{size}_{number}"] = masks
    return named


class Search:
    """One search. Wherever it is stopped, ``subalgebras`` holds distributive ones, none
    inside another; once ``run`` returns they are the maximal ones."""

    def __init__(self, calculus: Calculus, effort: float = math.inf) -> None:
        self.calculus = calculus
        self.subalgebras: list[Masks] = []
        self.seeds: dict[Masks, int] = {}  # each with a relation that generates it
        self.obstacle: Collection[int] = ()  # relations from the atoms that are not distributive
        self._size = len(calculus.atoms)
        self._arithmetic = Arithmetic(calculus, effort)
        self._excluded: set[int] = set()
        self._helly_decides = False

    def start(self, *required: int) -> Masks | None:
        """The closure of the atoms and the required relations, if that is distributive."""
        # Theorem 1 rests on these laws alone.
        self._helly_decides = obeys(self.calculus, "identity", "cycle")
        return self._join(frozenset(), [*(1 << atom for atom in range(self._size)), *required])

    def run(self, *required: int) -> None:
        """Find all those that have the required relations."""
        base = self.start(*required)
        if base is None:
            return
        grown = base  # greedily, so that a search that is cut short has a large one to show
        for mask in self._candidates(base):
            current().poll("looking for subalgebras")
            # A relation and its converse generate the same seed.
            if mask not in base and self.calculus.tables.converse(mask) >= mask:
                seed = self._join(base, [mask])
                if seed is not None:
                    self.seeds.setdefault(seed, mask)
                    grown = self._join(grown, [mask]) or grown
                elif len(self._excluded) < _REMEMBERED_FAILURES:
                    self._excluded.update((mask, self.calculus.tables.converse(mask)))
        # The largest seeds first: they contain the most others.
        pending = [(base, [self.seeds[seed] for seed in sorted(self.seeds, key=len)[::-1]])]
        while pending:
            current().poll("combining subalgebras")
            pending += self._branches(*pending.pop())

    def _branches(self, held: Masks, undecided: list[int]) -> list[tuple[Masks, list[int]]]:
        """What is left to try, given a subalgebra and the seeds that each fit with it."""
        if any(known >= held and known.issuperset(undecided) for known in self.subalgebras):
            return []
        if self._join(held, undecided) is not None:
            return []
        first, *rest = undecided
        taken = self._join(held, [first])
        assert taken is not None
        fitting = [mask for mask in rest if mask not in taken and self._join(taken, [mask])]
        return [(held, rest), (taken, fitting)]

    def _join(self, held: Masks, seeds: Iterable[int]) -> Masks | None:
        """The subalgebra that the seeds generate with ``held``, if it is distributive."""
        masks, test_at = set(held), 2 * max(len(held), self._size)
        seeds = list(seeds)
        if held.issuperset(seeds):
            return held
        # Part of a distributive subalgebra is distributive, so test on the way and fail early.
        within_known = any(known >= held and known.issuperset(seeds) for known in self.subalgebras)
        for mask in self._arithmetic.generate(seeds, held):
            if mask in self._excluded:
                return None
            masks.add(mask)
            if len(masks) == test_at and not within_known:
                if not self._distributive(masks):
                    return None
                test_at *= 2
        joined = frozenset(masks)
        if not within_known:
            if not self._distributive(joined):
                return None
            others = [known for known in self.subalgebras if not known <= joined]
            self.subalgebras = [*others, joined]
        return joined

    def _distributive(self, masks: Collection[int]) -> bool:
        self._arithmetic.spend(len(masks) * self._size // 8)
        if self._helly_decides:
            passes = atoms_without_median(masks, self._size) is None
        else:
            passes = self._arithmetic.undistributed(masks) is None
        if not passes and not self.subalgebras:
            self.obstacle = masks
        return passes

    def _candidates(self, base: Masks) -> Iterator[int]:
        """The relations that keep ``base`` Helly, found atom by atom.

        One that has the atoms x and y must have, for each z, an atom in all three hulls of x, y
        and z. Each such rule is checked when the last atom that it mentions is decided.
        """
        rules: list[set[tuple[int, int]]] = [set() for _ in range(self._size)]
        if self._helly_decides:
            between = hulls(base, self._size)
            for x, y in combinations(range(self._size), 2):
                self._arithmetic.spend(self._size)
                pair = 1 << x | 1 << y
                for medians in set(map(to_mask, between[x, y] & between[x] & between[y])):
                    if not medians & pair:
                        rules[(medians | pair).bit_length() - 1].add((pair, medians))
        pending = [(0, 0)]
        while pending:
            mask, atom = pending.pop()
            if atom == self._size:
                if mask:
                    yield mask
                continue
            self._arithmetic.spend(1 + len(rules[atom]) // 8)
            for choice in (mask | 1 << atom, mask):
                if all(choice & medians or choice & pair != pair for pair, medians in rules[atom]):
                    pending.append((choice, atom + 1))
