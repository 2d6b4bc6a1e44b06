"""Cutting a large network into small connected parts, in which conflicts are cheap to find.

Parts grow from random centres until they meet. A fact across a border is in none, so a conflict
of a part is one of the whole, and each seed shows most short conflicts, but not all.
"""

from __future__ import annotations

import numpy as np

from helly.facts.edges import Edges, Indices
from helly.reasoning.methods import costs

_SHIFT_PER_SEED = 97  # any odd step will do: it moves the borders between runs


def partition(edges: Edges, seed: int) -> list[Indices]:
    """The positions of the facts inside each part."""
    count = len(edges) // costs.FACTS_PER_PART + 1
    centres = edges.sources[np.random.default_rng(seed).integers(len(edges), size=count)]
    part_of = np.full(edges.size, -1, np.int32)
    part_of[centres] = np.arange(count)
    sources, targets = edges.sources, edges.targets
    for _ in range(costs.MOST_RINGS):
        source_parts, target_parts = part_of[sources], part_of[targets]
        open_ended = (source_parts < 0) | (target_parts < 0)
        frontier = open_ended & (source_parts != target_parts)
        if not frontier.any():
            break
        reached = np.where(source_parts < 0, sources, targets)[frontier]
        part_of[reached] = np.maximum(source_parts, target_parts)[frontier]
        sources, targets = sources[open_ended], targets[open_ended]
    # What no centre reaches, such as small components, is shared out in runs of numbers.
    unreached = np.flatnonzero(part_of < 0)
    part_of[unreached] = count + (unreached + seed * _SHIFT_PER_SEED) * count // edges.size
    inside = np.flatnonzero(part_of[edges.sources] == part_of[edges.targets]).astype(np.int32)
    parts = part_of[edges.sources[inside]]
    order = np.argsort(parts, kind="stable")
    return np.split(inside[order], np.flatnonzero(np.diff(parts[order])) + 1)
