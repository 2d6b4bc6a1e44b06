"""Which variables to draw, when there are too many to read."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from helly.facts.edges import Edges


class Budget(NamedTuple):
    variables: int
    pairs: float


def fits(edges: Edges, budget: Budget) -> bool:
    if edges.size > budget.variables:
        return False
    ends = np.sort([edges.sources, edges.targets], axis=0).astype(np.int64)
    # A graph that is nearly a forest stays readable for longer.
    return len(np.unique(ends[0] * edges.size + ends[1])) <= max(budget.pairs, 1.25 * edges.size)


def busiest(edges: Edges) -> int:
    return int(np.bincount(np.append(edges.sources, edges.targets), minlength=1).argmax())


def surroundings(
    edges: Edges, centres: Sequence[int], budget: Budget, radius: int | None
) -> list[int]:
    """The centres and, ring by ring, as many of the variables around them as the budget allows."""
    ends = np.append(edges.sources, edges.targets), np.append(edges.targets, edges.sources)
    chosen = list(dict.fromkeys(centres))
    inside = np.zeros(edges.size, bool)
    inside[chosen] = True
    degrees = np.bincount(ends[0])

    def links(variable: int) -> int:
        others = np.unique(ends[1][ends[0] == variable])
        return int(inside[others].sum())

    pairs = sum(map(links, chosen)) // 2
    for _ in range(edges.size if radius is None else radius):
        outward = inside[ends[0]] & ~inside[ends[1]]
        ring, which = np.unique(ends[1][outward], return_inverse=True)
        if not len(ring):
            break
        # A tie to a hub counts for little, so that one hub's neighbours do not crowd out the rest.
        ties = np.bincount(which, 1 / degrees[ends[0][outward]])
        for variable in ring[np.argsort(-ties, kind="stable")].tolist():
            pairs += links(variable)
            if len(chosen) >= budget.variables or pairs > budget.pairs:
                return chosen
            chosen.append(variable)
            inside[variable] = True
    return chosen
