"""Points or intervals along a time axis, one per row."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from helly.objects.graphs import Ints
from helly.views.drawing import colours
from helly.views.drawing.canvas import Canvas, text_width
from helly.views.drawing.labels import Label

_ROW, _WIDTH = 13.5, 340
_SHADES = ("#1f4e79", "#3b78b0", "#6ba3d0", "#a3c7e5")  # darker for what holds more


def draw_timeline(
    canvas: Canvas, labels: Sequence[Label], values: Ints, groups: Ints, chosen: Collection[int]
) -> None:
    """``values`` has a row of one or two small integers for each label. Lines divide the groups."""
    starts, ends = values[:, 0], values[:, -1]
    order = np.lexsort((-ends, starts, groups, -np.bincount(groups)[groups])).tolist()
    last, bottom = int(ends.max()), _ROW * len(order)
    step = min(max(_WIDTH / max(last, 1), 5), 48)
    details = max(text_width(label.detail, 6.5) for label in labels)
    left, right = -14 - details - 5 * bool(details), step * last + 8
    names = max(text_width(label.text, 8.5, bold=True) for label in labels)
    for row in range(0, len(order), 2):
        canvas.box((left - names - 4, _ROW * row, right, _ROW * (row + 1)), "#f5f7f9")
    for tick in range(last + 1):
        canvas.line([(step * tick, 0), (step * tick, bottom)], "#d5dbe2", 0.5)
    height = np.zeros(len(labels), int)
    for index in np.argsort(ends - starts).tolist():
        holds = (starts >= starts[index]) & (ends <= ends[index])
        holds &= (ends - starts < ends[index] - starts[index]) & (groups == groups[index])
        height[index] = height[holds].max(initial=-1) + 1
    for row, index in enumerate(order):
        y, label, is_chosen = _ROW * (row + 0.5), labels[index], index in chosen
        colour = _SHADES[max(min(height.max() + 1, 3) - height[index], 0)]
        colour = "#e0a100" if is_chosen else colour
        if row and groups[index] != groups[order[row - 1]]:
            canvas.line([(left - names - 4, _ROW * row), (right, _ROW * row)], colours.MUTED, 0.7)
        canvas.text(left, y, label.text, 8.5, align="right", bold=is_chosen)
        if label.detail:
            canvas.text(left + 5, y + 0.7, label.detail, 6.5, colours.MUTED, "left")
        if starts[index] == ends[index]:
            canvas.dot(step * starts[index], y, colour)
        else:
            canvas.box((step * starts[index], y - 4, step * ends[index], y + 4), colour)
    canvas.arrow([(0, bottom + 8), (right, bottom + 8)], colours.MUTED)
    canvas.text(right + 4, bottom + 8, "time", 7.5, colours.MUTED, "left")
