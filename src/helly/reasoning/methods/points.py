"""Networks of points, intervals and directions, decided on their coordinates.

The labels give constraints a <= b between coordinates. A cycle forces its coordinates equal, which
narrows labels and can give more constraints. All other coordinates are then placed apart. That
solves every consistent pre-convex network (Ligozat, AAAI 1996), and each round takes linear time.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from helly._native import _core
from helly.calculi import Calculus
from helly.calculi.domain import EQUAL, GREATER, LESS, Coordinates
from helly.facts.edges import Edges, Labels, pack, words_per_label
from helly.reasoning.verdict import Clash
from helly.runtime.control import current


def applies(calculus: Calculus) -> bool:
    """Objects must be coordinates, and a label one number: rectangles go axis by axis."""
    return isinstance(calculus.tables.domain, Coordinates) and not words_per_label(calculus)


def place(edges: Edges, seed: int = 0) -> Labels | None:
    """An atom for each fact, all true at once. None, outside pre-convex labels, proves nothing."""
    domain = edges.calculus.tables.domain
    assert isinstance(domain, Coordinates), "the caller checks that the method applies"
    count = edges.size * domain.width
    numbers = np.arange(count, dtype=np.int32)
    if seed:
        np.random.default_rng(seed % 2**64).shuffle(numbers)
    coordinates = numbers.reshape(edges.size, domain.width).T
    extents = [(coordinates[start], coordinates[end]) for start, end in domain.ordered]
    comparisons = [
        (coordinates[own][edges.sources], coordinates[other][edges.targets], atoms_with)
        for (own, other), atoms_with in _atoms_by_sign(edges.calculus, domain).items()
    ]

    labels = edges.labels
    while labels.all():
        lows, highs = [starts for starts, _ in extents], [ends for _, ends in extents]
        for first, second, atoms_with in comparisons:
            at_most, at_least = labels & atoms_with[GREATER] == 0, labels & atoms_with[LESS] == 0
            lows += [first[at_most], second[at_least]]
            highs += [second[at_most], first[at_least]]
        position = _core.order_points(count, np.concatenate(lows), np.concatenate(highs), current())
        for starts, ends in extents:
            collapsed = np.flatnonzero(position[starts] == position[ends])
            if len(collapsed):
                raise Clash("points", int(collapsed[0]))
        holding, narrowed = labels.copy(), labels.copy()
        for first, second, atoms_with in comparisons:
            sign = np.sign(position[first] - position[second]) + EQUAL
            holding &= atoms_with[sign]
            narrowed[sign == EQUAL] &= atoms_with[EQUAL]
        if holding.all():
            return holding
        if np.array_equal(narrowed, labels):
            return None
        labels = narrowed
    raise Clash("points", int(edges.sources[np.argmin(labels)]))


@cache
def _atoms_by_sign(calculus: Calculus, domain: Coordinates) -> dict[tuple[int, int], Labels]:
    """For each compared pair of coordinates, the atoms in which it has each sign."""
    return {
        pair: pack(calculus, [domain.atoms_with(pair, sign) for sign in (LESS, EQUAL, GREATER)])
        for pair in domain.compared
    }
