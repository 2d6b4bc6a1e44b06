"""Networks of points, intervals and directions, decided on their coordinates.

The labels give constraints a <= b between coordinates. A cycle forces its coordinates equal, which
narrows labels and can give more constraints. All other coordinates are then placed apart. That
solves every consistent pre-convex network (Ligozat, AAAI 1996), and each round takes linear time.
"""

from __future__ import annotations

import numpy as np

from helly._native import _core
from helly.calculi import Calculus
from helly.calculi.builtin import CRA_SIGNS, IA_SIGNS
from helly.facts.edges import Edges, Labels, pack
from helly.reasoning.verdict import Clash
from helly.runtime.control import current

# Each atom's signs, and the coordinate of the source and of the target that each sign compares.
_SHAPES = {
    "pa": (((0,), (1,), (2,)), ((0, 0),)),
    "ia": (IA_SIGNS, ((0, 0), (0, 1), (1, 0), (1, 1))),
    "cra": (CRA_SIGNS, ((0, 0), (1, 1))),
}
_LESS, _EQUAL, _GREATER = range(3)


def applies(calculus: Calculus) -> bool:
    return calculus.tables.builtin and calculus.name in _SHAPES


def place(edges: Edges, seed: int = 0) -> Labels | None:
    """An atom for each fact, all true at once. None, outside pre-convex labels, proves nothing."""
    calculus = edges.calculus
    signs, compared = _SHAPES[calculus.name]
    count = edges.size * min(len(compared), 2)
    numbers = np.arange(count, dtype=np.int32)
    if seed:
        np.random.default_rng(seed % 2**64).shuffle(numbers)
    coordinates = numbers.reshape(edges.size, min(len(compared), 2)).T
    intervals = coordinates if calculus.name == "ia" else np.empty((2, 0), np.int32)
    comparisons = []
    for at, (own, other) in enumerate(compared):
        having = [sum(1 << a for a, key in enumerate(signs) if key[at] == s) for s in range(3)]
        ends = coordinates[own][edges.sources], coordinates[other][edges.targets]
        comparisons.append((*ends, pack(calculus, having)))

    labels = edges.labels
    while labels.all():
        lows, highs = [intervals[0]], [intervals[1]]
        for first, second, atoms_with in comparisons:
            at_most, at_least = labels & atoms_with[_GREATER] == 0, labels & atoms_with[_LESS] == 0
            lows += [first[at_most], second[at_least]]
            highs += [second[at_most], first[at_least]]
        position = _core.order_points(count, np.concatenate(lows), np.concatenate(highs), current())
        collapsed = np.flatnonzero(position[intervals[0]] == position[intervals[1]])
        if len(collapsed):
            raise Clash("points", int(collapsed[0]))
        holding, narrowed = labels.copy(), labels.copy()
        for first, second, atoms_with in comparisons:
            sign = np.sign(position[first] - position[second]) + 1
            holding &= atoms_with[sign]
            narrowed[sign == _EQUAL] &= atoms_with[_EQUAL]
        if holding.all():
            return holding
        if np.array_equal(narrowed, labels):
            return None
        labels = narrowed
    raise Clash("points", int(edges.sources[np.argmin(labels)]))
