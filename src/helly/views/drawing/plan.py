"""Points, rectangles and regions in the plane, with north up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from helly.objects.graphs import Ints
from helly.views.drawing import colours
from helly.views.drawing.canvas import Canvas, text_width
from helly.views.drawing.labels import Label
from helly.views.drawing.layout import Floats, overlap

# Dark enough for text, since a name has the colour of its outline.
_COLOURS = ("#1f4e79", "#b4500f", "#1b7040", "#8a2a6b", "#0f7380", "#7a6a00", "#5a3fa8", "#a82a35")
_SIZE, _LINE = 8.5, 11


def draw_points(
    canvas: Canvas, labels: Sequence[Label], values: Ints, chosen: Collection[int]
) -> None:
    places = defaultdict(list)
    for index, (x, y) in enumerate(values.tolist()):
        places[x, y].append(index)
    columns, rows = values.max(axis=0).tolist()
    step_x = min(max(text_width(str(label), _SIZE) for label in labels) + 16, 900 / (columns + 1))
    step_x, step_y = max(step_x, 40), _LINE * max(map(len, places.values())) + 16
    for x in range(columns + 1):
        canvas.line([(x * step_x, 14), (x * step_x, -rows * step_y - 14)], colours.FAINT)
    for y in range(rows + 1):
        canvas.line([(-14, -y * step_y), (columns * step_x + 14, -y * step_y)], colours.FAINT)
    for (x, y), here in places.items():
        canvas.dot(x * step_x, -y * step_y, colours.BLUE)
        for line, index in enumerate(here):
            spot = x * step_x + 5, -y * step_y - 8 - _LINE * line
            canvas.text(*spot, str(labels[index]), _SIZE, align="left", bold=index in chosen)
    canvas.arrow([(-32, 14), (-32, -10)], colours.MUTED)
    canvas.text(-32, -17, "N", 7.5, colours.MUTED)


def draw_boxes(
    canvas: Canvas,
    labels: Sequence[Label],
    pieces: Sequence[tuple[int, Sequence[int]]],
    chosen: Collection[int],
) -> None:
    """Each piece is a label's index and x0, y0, x1, y1. Equal pieces are drawn once."""
    owners = defaultdict(list)
    for index, bounds in pieces:
        owners[tuple(bounds)].append(index)
    ordered = sorted(owners, key=lambda box: (box[0] - box[2]) * (box[3] - box[1]))
    grid = np.array([(x0, -y1, x1, -y0) for x0, y0, x1, y1 in ordered], float)
    names = [owners[box] for box in ordered]
    sizes = np.array(
        [
            (max(text_width(str(labels[i]), _SIZE, i in chosen) for i in here), _LINE * len(here))
            for here in names
        ]
    )
    # Cells are stretched until every name fits in its box, as far as the page allows.
    needed = ((sizes + 8) / (grid[:, 2:] - grid[:, :2])).max(axis=0)
    extent = grid[:, 2:].max(axis=0) - grid[:, :2].min(axis=0)
    cell = np.maximum(np.minimum(needed, 1400 / extent), 16)
    cell[1] = max(cell[1], 0.6 * cell[0])
    tries = [grid * np.tile(cell * (stretch, 1), 2) for stretch in (1, 1.3, 1.7, 2.2)]
    placed = [(boxes, *_name_spots(boxes, sizes / 2)) for boxes in tries]
    boxes, spots, hidden = min(placed, key=lambda each: each[2].sum())
    outlines = _outline_colours(grid, [here[0] for here in names])
    for box, colour in zip(boxes, outlines, strict=True):
        canvas.box(box, (colour, 0.09), colour, linewidth=1.1)
    # A name inside a box that its parts fill would seem to be a part's. It gets a dashed frame.
    for level, index in enumerate(np.flatnonzero(hidden)[::-1].tolist()):
        frame = boxes[index] + np.array([-1, -1, 1, 1]) * (2.5 + 2 * (level % 2))
        canvas.box(frame, "none", outlines[index], linestyle="--")
        half = sizes[index] / 2 + (2, 0)
        spots[index] = frame[0] + half[0] + 4, frame[1] - half[1] + 2
        while overlap(
            spots[index], half, np.delete(spots, index, 0), np.delete(sizes, index, 0) / 2
        ).any():
            spots[index, 0] += 6
        canvas.box((*(spots[index] - half), *(spots[index] + half)), "white", rounding=2)
    for (x, y), here, colour in zip(spots, names, outlines, strict=True):
        for line, index in enumerate(here):
            middle = y + _LINE * (line - (len(here) - 1) / 2)
            canvas.text(x, middle, str(labels[index]), _SIZE, colour, bold=index in chosen)


def _outline_colours(boxes: Floats, owners: list[int]) -> list[str]:
    """One colour for each owner's boxes: the one least used by the boxes that they meet."""
    meet = np.asarray((boxes[:, None, :2] <= boxes[:, 2:]).all(axis=2))
    meet &= meet.T
    colour = np.full(len(boxes), len(_COLOURS))
    for owner in sorted(set(owners)):
        own = np.equal(owners, owner)
        uses = np.bincount(colour, 1 + len(boxes) * meet[own].any(axis=0), len(_COLOURS))
        colour[own] = uses[: len(_COLOURS)].argmin()
    return [_COLOURS[index] for index in colour]


def _name_spots(boxes: Floats, halves: Floats) -> tuple[Floats, Floats]:
    """For each box, a place inside it that is clear of other names and of boxes it is not in.

    The second result says which names could only be put over a part of their box.
    """
    centres, reach = (boxes[:, :2] + boxes[:, 2:]) / 2, (boxes[:, 2:] - boxes[:, :2]) / 2
    shares = np.stack(np.meshgrid(*[np.linspace(-1, 1, 15)] * 2), axis=-1).reshape(-1, 2)
    spots = np.full_like(centres, np.inf)
    hidden = np.zeros(len(boxes), bool)
    for index in reversed(range(len(boxes))):
        half = halves[index]
        trials = (centres[index] + shares * np.maximum(reach[index] - half - 3, 0))[:, None]
        rivals = (abs(centres - centres[index]) + reach[index] > reach + 1e-6).any(axis=1)
        depth = overlap(trials, half + 1, centres[rivals], reach[rivals])
        on_edge = (depth > 0) & (abs(trials - centres[rivals]) + half > reach[rivals]).any(axis=2)
        cost = (depth > 0).sum(axis=1) + 2 * on_edge.sum(axis=1)
        cost = cost + 5 * overlap(trials, half + 1, spots, halves).sum(axis=1)
        shared = overlap(centres[index], reach[index] - 1, centres[rivals], reach[rivals]).any()
        cost += 0.01 * abs(shares - (-1 if shared else 0)).sum(axis=1)  # a corner, or the middle
        spots[index] = trials[cost.argmin(), 0]
        parts = (abs(centres - centres[index]) + reach <= reach[index] + 1e-6).all(axis=1)
        hidden[index] = depth[cost.argmin(), parts[rivals]].any()
    return spots, hidden
