"""A network as boxes and arrows."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from helly.calculi import Relation
from helly.views.drawing import colours
from helly.views.drawing.canvas import Canvas, text_width
from helly.views.drawing.labels import Label, relation_label
from helly.views.drawing.layout import Floats, arrange, overlap, pierces

_NAME, _DETAIL, _RELATION = 9, 6.5, 7.5
_ALONG = np.linspace(0, 1, 81)[:, None]


class Arrow(NamedTuple):
    source: int
    relation: Relation
    target: int
    marked: bool


def draw_graph(
    canvas: Canvas, labels: Sequence[Label], arrows: Sequence[Arrow], chosen: Collection[int]
) -> None:
    marked = {end for arrow in arrows if arrow.marked for end in (arrow.source, arrow.target)}
    halves = np.array([_half(label) for label in labels]).reshape(-1, 2)
    texts = [relation_label(arrow.relation) for arrow in arrows]
    text_halves = np.array(
        [
            (text_width(text, _RELATION, arrow.marked) / 2 + 1.5, 5)
            for text, arrow in zip(texts, arrows, strict=True)
        ]
    ).reshape(-1, 2)
    bundles = defaultdict(list)
    for index, arrow in enumerate(arrows):
        bundles[frozenset((arrow.source, arrow.target))].append(index)
    lines = [bundle for pair, bundle in bundles.items() if len(pair) == 2]
    pairs = np.array([(arrows[b[0]].source, arrows[b[0]].target) for b in lines], int)
    label_halves = np.array([text_halves[b].max(axis=0) * (1, 2 * len(b) - 1) for b in lines])
    centres = arrange(halves, pairs.reshape(-1, 2), label_halves.reshape(-1, 2), marked)

    paths = {
        index: _path(arrows[index], position, len(bundle), centres, halves, text_halves[bundle])
        for bundle in bundles.values()
        for position, index in enumerate(bundle)
    }
    order = sorted(paths, key=lambda index: arrows[index].marked)
    for index in order:
        colour, width = (colours.RED, 1.8) if arrows[index].marked else (colours.LINE, 0.8)
        canvas.arrow(paths[index], colour, width)
    for index, spot in _label_spots(paths, order[::-1], text_halves, centres, halves).items():
        bold, half = arrows[index].marked, text_halves[index]
        colour = colours.RED if bold else colours.MUTED
        canvas.box((*(spot - half), *(spot + half)), "white", rounding=3)
        canvas.text(spot[0], spot[1], texts[index], _RELATION, colour, bold=bold)
    for index, (label, (x, y), half) in enumerate(zip(labels, centres, halves, strict=True)):
        bounds = (*(centres[index] - half), *(centres[index] + half))
        if index in marked:
            canvas.box(bounds, colours.PALE_RED, colours.RED, 4, linewidth=1.4)
        elif index in chosen:
            canvas.box(bounds, colours.PALE_GOLD, colours.GOLD, 4, linewidth=0.7)
        else:
            canvas.box(bounds, colours.PALE_BLUE, colours.BLUE, 4, linewidth=0.7)
        canvas.text(x, y - 4 * bool(label.detail), label.text, _NAME)
        if label.detail:
            canvas.text(x, y + 6, label.detail, _DETAIL, colours.MUTED)


def _half(label: Label) -> tuple[float, float]:
    width = max(text_width(label.text, _NAME), text_width(label.detail, _DETAIL), 10)
    return width / 2 + 5, 12.5 if label.detail else 9


def _path(
    arrow: Arrow, position: int, count: int, centres: Floats, halves: Floats, texts: Floats
) -> Floats:
    """The points of an arrow outside its two boxes. Arrows between the same two boxes bow apart."""
    start, end = centres[arrow.source], centres[arrow.target]
    if arrow.source == arrow.target:
        turn = 2 * np.pi * _ALONG
        height = halves[arrow.source, 1] / 2 + 10 + 7 * position
        points = start + np.hstack([-14 * np.sin(turn), height * (np.cos(turn) - 1)])
    else:
        forward = (end - start) * (1 if arrow.source < arrow.target else -1)
        normal = np.array([-forward[1], forward[0]]) / max(np.hypot(*forward), 1e-9)
        bow = (position - (count - 1) / 2) * (2 * abs(normal) @ texts.max(axis=0) + 10)
        points = start + _ALONG * (end - start) + 4 * _ALONG * (1 - _ALONG) * bow * normal
    ends = [arrow.source, arrow.target]
    outside = ~overlap(points[:, None], np.ones(2), centres[ends], halves[ends]).any(axis=1)
    return np.asarray(points[outside] if outside.sum() > 1 else points)


def _label_spots(
    paths: dict[int, Floats], order: list[int], sizes: Floats, centres: Floats, halves: Floats
) -> dict[int, Floats]:
    """For each arrow, the point along it where its label covers least."""
    if not paths:
        return {}
    corners = {i: path[np.linspace(0, len(path) - 1, 5).astype(int)] for i, path in paths.items()}
    starts = np.concatenate([points[:-1] for points in corners.values()])
    ends = np.concatenate([points[1:] for points in corners.values()])
    owners, tips = np.repeat(list(corners), 4), ends[3::4]
    spots: dict[int, Floats] = {}
    for index in order * 3:
        trials, size = paths[index][:, None], sizes[index]
        rest = [other for other in spots if other != index]
        taken = np.array([spots[other] for other in rest]).reshape(-1, 2)
        cost = 2 * abs(np.linspace(-1, 1, len(trials)))
        cost += 3 * overlap(trials, size + 2, centres, halves).sum(axis=1)
        cost += 3 * overlap(trials, size + 1, taken, sizes[rest]).sum(axis=1)
        cost += overlap(trials, size, tips, np.full(2, 7)).sum(axis=1)
        cost += 3 * (pierces(starts, ends, trials, size + 1) & (owners != index)).sum(axis=1)
        spots[index] = paths[index][cost.argmin()]
    return spots
