"""Places for labelled boxes joined by labelled lines.

Stress majorisation gives the overall shape. Boxes then move one at a time to where they hide
least, which general graph layouts, made for points, do not do.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.objects.graphs import Ints, components
from helly.runtime.control import current

Floats = NDArray[Any]
_STARTS, _SWEEPS, _TRIALS, _GAP = 8, 24, 40, 22.0
_EFFORT = 150_000  # a sweep costs about boxes times lines


def arrange(halves: Floats, pairs: Ints, label_halves: Floats, leading: Collection[int]) -> Floats:
    """The centre of each box, from half the size of each box and of each line's label.

    Components are set in rows, beginning with any that has one of the ``leading`` boxes.
    """
    count, component = components(len(halves), pairs[:, 0], pairs[:, 1])
    groups = sorted((np.flatnonzero(component == c) for c in range(count)), key=lambda g: -len(g))
    centres = np.zeros((len(halves), 2))
    for group in groups:
        own = np.isin(pairs[:, 0], group)
        if len(group) > 1:
            graph = _Graph(halves[group], np.searchsorted(group, pairs[own]), label_halves[own])
            centres[group] = graph.arrange()
        centres[group] -= (centres[group] - halves[group]).min(axis=0)
    sizes = [(centres[group] + halves[group]).max(axis=0) + _GAP for group in groups]
    row_width = max([440.0, 1.2 * sum(w * h for w, h in sizes) ** 0.5, *(w for w, _ in sizes)])
    x = y = tallest = 0.0
    for index in sorted(
        range(count), key=lambda at: (set(leading).isdisjoint(groups[at]), -sizes[at][1])
    ):
        width, height = sizes[index]
        if x + width > row_width:
            x, y, tallest = 0.0, y + tallest, 0.0
        centres[groups[index]] += x, y
        x, tallest = x + width, max(tallest, height)
    return centres


def overlap(centres: Floats, halves: Floats, others: Floats, other_halves: Floats) -> Floats:
    """How deep boxes reach into each other; 0 where they are apart."""
    return np.asarray(np.maximum((halves + other_halves - abs(centres - others)).min(axis=-1), 0))


def pierces(starts: Floats, ends: Floats, centres: Floats, halves: Floats) -> Floats:
    """Whether segments pass through boxes."""
    half, offset = (ends - starts) / 2, (starts + ends) / 2 - centres
    sideways = abs(half[..., 0]) * halves[..., 1] + abs(half[..., 1]) * halves[..., 0]
    near = (abs(offset) < halves + abs(half)).all(axis=-1)
    return np.asarray(near & (abs(_cross(half, offset)) < sideways))


def _cross(first: Floats, second: Floats) -> Floats:
    return np.asarray(first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0])


def _crosses(a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    def splits(start: Floats, end: Floats, first: Floats, second: Floats) -> Floats:
        return _cross(end - start, first - start) * _cross(end - start, second - start) < -1e-3

    return splits(a, b, c, d) & splits(c, d, a, b)


class _Graph:
    """One connected component."""

    def __init__(self, halves: Floats, pairs: Ints, label_halves: Floats) -> None:
        self.halves, self.pairs, self.label_halves = halves, pairs, label_halves
        size, (firsts, seconds) = len(halves), pairs.T
        degrees = np.bincount(pairs.ravel(), minlength=size)
        crowding = 2.2 * np.maximum(degrees[firsts], degrees[seconds]) + 40 * min(
            len(pairs) / size - 1, 3
        )
        lengths = 30 + crowding + 0.75 * (halves[pairs, 0].sum(axis=1) + label_halves[:, 0])
        apart = np.full((size, size), np.inf)
        apart[firsts, seconds] = apart[seconds, firsts] = lengths
        np.fill_diagonal(apart, 0)
        for via in range(size):
            apart = np.minimum(apart, apart[:, via, None] + apart[via])
        self.apart = apart
        self.weights = np.divide(1, apart**2, out=np.zeros_like(apart), where=apart > 0)
        self.random = np.random.default_rng(0)

    def arrange(self) -> Floats:
        starts = sorted((self._majorise() for _ in range(_STARTS)), key=self._total_cost)
        # A small graph is quick to refine, and a dense one has many poor local optima.
        size = len(self.halves)
        tries = 4 if size <= 12 and len(self.pairs) > size + 1 else 1
        return min(map(self._refine, starts[:tries]), key=self._total_cost)

    def _refine(self, at: Floats) -> Floats:
        sweeps = min(_SWEEPS, 1 + _EFFORT // (len(at) * len(self.pairs)))
        for sweep in range(sweeps):
            current().poll("laying out", sweep / sweeps)
            for box in range(len(at)):
                reach = self.random.choice([4, 15, 45, 110], (_TRIALS, 1))
                trials = at[box] + reach * self.random.normal(size=(_TRIALS, 2))
                trials[0] = at[box]
                at[box] = trials[self._cost(at, box, trials).argmin()]
        return at

    def _majorise(self) -> Floats:
        at = self.random.normal(size=(len(self.halves), 2))
        inverse = np.linalg.pinv(np.diag(self.weights.sum(axis=1)) - self.weights)
        for _ in range(150):
            distances = np.maximum(np.linalg.norm(at[:, None] - at, axis=2), 1e-6)
            pull = self.weights * self.apart / distances
            at = inverse @ (np.diag(pull.sum(axis=1)) - pull) @ at
        at = at @ np.linalg.svd(at, full_matrices=False)[2].T  # the long side lies flat
        if (at[self.pairs[:, 1], 0] - at[self.pairs[:, 0], 0]).sum() < 0:
            at[:, 0] *= -1  # most arrows read from left to right
        return np.asarray(at * [1, 0.8])

    def _total_cost(self, at: Floats) -> float:
        return sum(float(self._cost(at, box, at[box, None])[0]) for box in range(len(at)))

    def _cost(self, at: Floats, box: int, trials: Floats) -> Floats:
        """How bad each trial place is for one box. Axes: trial, own line, other box or line."""
        own, others = (self.pairs == box).any(axis=1), np.arange(len(at)) != box
        half, boxes, halves = self.halves[box], at[others], self.halves[others]
        partners = self.pairs[own].sum(axis=1) - box
        starts, ends = at[self.pairs[~own, 0]], at[self.pairs[~own, 1]]
        here, start, end = trials[:, None], trials[:, None, None], at[partners][:, None]
        labels = _middle(start, half, end, self.halves[partners][:, None])
        label_halves = self.label_halves[own][:, None]
        rest = self.halves[self.pairs[~own]]
        other_labels = _middle(starts, rest[:, 0], ends, rest[:, 1]), self.label_halves[~own]

        # Boxes are wide and flat, so they can sit closer above each other than side by side.
        distances = np.linalg.norm((here - boxes) * [1, 1.25], axis=2)
        cost = 3 * (distances - self.apart[box, others]) ** 2 @ self.weights[box, others]
        depth = overlap(here, half + 8, boxes, halves)
        cost += (depth + 6 * (depth > 0)).sum(axis=1)
        cost += 6 * pierces(starts, ends, here, half + 5).sum(axis=1)
        strangers = partners[:, None] != np.flatnonzero(others)
        cost += 6 * (pierces(start, end, boxes, halves + 5) & strangers).sum(axis=(1, 2))
        cost += 1.2 * _crosses(start, end, starts, ends).sum(axis=(1, 2))
        cost += 0.5 * overlap(labels, label_halves + 10, start, half).sum(axis=(1, 2))
        cost += 0.3 * overlap(labels, label_halves + 3, boxes, halves).sum(axis=(1, 2))
        cost += 0.3 * overlap(here, half + 3, *other_labels).sum(axis=1)
        cost += 0.15 * overlap(labels, label_halves + 2, *other_labels).sum(axis=(1, 2))
        cost += 0.4 * pierces(start, end, *other_labels).sum(axis=(1, 2))
        cost += 0.4 * pierces(starts, ends, labels, label_halves).sum(axis=(1, 2))
        siblings = overlap(labels, label_halves + 2, labels.swapaxes(1, 2), label_halves[:, 0])
        return np.asarray(cost + 0.1 * siblings.sum(axis=(1, 2)))


def _middle(start: Floats, start_half: Floats, end: Floats, end_half: Floats) -> Floats:
    """The middle of the part of a line that shows between two boxes."""
    span = np.maximum(abs(end - start), 1e-6)
    hidden = [np.minimum((half / span).min(axis=-1), 1) for half in (start_half, end_half)]
    return np.asarray(start + (end - start) * ((1 + hidden[0] - hidden[1]) / 2)[..., None])
