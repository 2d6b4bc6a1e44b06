"""Cutting a large network into small connected parts, in which conflicts are cheap to find."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from helly.facts.edges import Edges, Indices

_FACTS_A_DISTRICT = 2000
_MOST_RINGS = 24


def districts(edges: Edges, seed: int) -> Iterator[Indices]:
    """The facts inside each district. Districts spread from random centres until they meet.

    A fact across a border is in none, so each seed shows most short conflicts, but not all.
    """
    count = len(edges) // _FACTS_A_DISTRICT + 1
    centres = edges.sources[np.random.default_rng(seed).integers(len(edges), size=count)]
    owners = np.full(edges.size, -1, np.int32)
    owners[centres] = np.arange(count)
    sources, targets = edges.sources, edges.targets
    for _ in range(_MOST_RINGS):
        ours, theirs = owners[sources], owners[targets]
        open_ended = (ours < 0) | (theirs < 0)
        spreading = open_ended & (ours != theirs)
        if not spreading.any():
            break
        reached = np.where(ours < 0, sources, targets)[spreading]
        owners[reached] = np.maximum(ours, theirs)[spreading]
        sources, targets = sources[open_ended], targets[open_ended]
    # What no centre reaches, such as small components, is shared out in runs of numbers.
    left = np.flatnonzero(owners < 0)
    owners[left] = count + (left + seed * 97) * count // edges.size
    inside = np.flatnonzero(owners[edges.sources] == owners[edges.targets]).astype(np.int32)
    homes = owners[edges.sources[inside]]
    order = np.argsort(homes, kind="stable")
    yield from np.split(inside[order], np.flatnonzero(np.diff(homes[order])) + 1)
