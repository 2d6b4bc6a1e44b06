"""A sheet measured in points, with y downward, that grows to hold what is drawn on it."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import FancyBboxPatch, PathPatch, Rectangle
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from helly.views.drawing.colours import LINE, MUTED, RED, TEXT

FAMILY = "DejaVu Sans"  # ships with Matplotlib, so pictures are the same everywhere
_MARGIN = 12


def _font(size: float, bold: bool) -> FontProperties:
    weight = "bold" if bold else "normal"  # by name: older SVG writers take no number
    return FontProperties(family=[FAMILY, "sans-serif"], weight=weight, size=size)


@lru_cache(4096)
def text_width(text: str, size: float, bold: bool = False) -> float:
    with warnings.catch_warnings(action="ignore"):  # saving reports missing glyphs, once
        return float(text_to_path.get_text_width_height_descent(text, _font(size, bold), False)[0])


class Canvas:
    def __init__(self) -> None:
        self._figure = Figure(facecolor="white")
        self._to_inches = Affine2D()  # known once everything is drawn
        self._transform = self._to_inches + self._figure.dpi_scale_trans
        self._low, self._high = np.full(2, np.inf), np.full(2, -np.inf)

    def _add(self, artist: Any, points: Any) -> None:
        artist.set(transform=self._transform, clip_on=False)
        self._figure.add_artist(artist)
        self._low = np.minimum(self._low, np.min(points, axis=0))
        self._high = np.maximum(self._high, np.max(points, axis=0))

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = 9,
        colour: str = TEXT,
        align: Literal["left", "center", "right"] = "center",
        bold: bool = False,
    ) -> None:
        """One line, centred on y. It is never read as mathematics or TeX."""
        width = text_width(text, size, bold)
        left = x - width * {"left": 0, "center": 0.5, "right": 1}[align]
        artist = Text(
            x, y + 0.35 * size, text, color=colour, fontproperties=_font(size, bold),
            horizontalalignment=align, verticalalignment="baseline", parse_math=False,
            usetex=False, zorder=1,
        )  # fmt: skip
        self._add(artist, [(left, y - 0.6 * size), (left + width, y + 0.6 * size)])

    def box(
        self,
        bounds: Sequence[float],
        fill: Any,
        edge: Any = "none",
        rounding: float = 0,
        **style: Any,
    ) -> None:
        x0, y0, x1, y1 = bounds
        shape = (x0, y0), x1 - x0, y1 - y0
        style = {"facecolor": fill, "edgecolor": edge, "linewidth": 0.8} | style
        patch = (
            FancyBboxPatch(*shape, f"round,pad=0,rounding_size={rounding}", **style)
            if rounding
            else Rectangle(*shape, **style)
        )
        self._add(patch, [(x0, y0), (x1, y1)])

    def dot(self, x: float, y: float, colour: str) -> None:
        self.box((x - 3.5, y - 3.5, x + 3.5, y + 3.5), colour, rounding=3.5)

    def line(self, points: Any, colour: str = LINE, width: float = 0.8, **style: Any) -> None:
        patch = PathPatch(Path(points), fill=False, edgecolor=colour, linewidth=width, **style)
        self._add(patch, points)

    def arrow(self, points: Any, colour: str = LINE, width: float = 0.8) -> None:
        """A line through the points, with a head at the last."""
        points = np.array(points, float)
        tip, length = points[-1], 4.5 + 1.6 * width
        shaft = points[: np.flatnonzero(np.hypot(*(points - tip).T) > length).max(initial=0) + 1]
        along = (tip - shaft[-1]) / max(np.hypot(*(tip - shaft[-1])), 1e-9) * length
        across = 0.36 * np.array([-along[1], along[0]])
        self.line([*shaft, tip - 0.9 * along], colour, width)
        head = np.array([tip, tip - along + across, tip - along - across, tip])
        self._add(PathPatch(Path(head, closed=True), facecolor=colour, linewidth=0), head)

    def finish(
        self, title: str, subtitle: str, cited: Sequence[str] = (), key: Sequence[str] = ()
    ) -> Figure:
        """The figure, with a heading above the drawing and cited facts and a key below it."""
        if not np.isfinite(self._low).all():
            self._low, self._high = np.zeros(2), np.zeros(2)
        (left, top), (right, bottom) = self._low, self._high
        line_width = max(right - left, 330)
        lines = _wrap(subtitle.split(), " ", 8.5, line_width)
        top -= 8 + 12 * len(lines)
        for number, line in enumerate(lines):
            self.text(left, top + 12 * number, line, 8.5, MUTED, "left")
        if title:
            self.text(left, top - 16, title, 11, TEXT, "left", bold=True)
        for line in cited:
            self.text(left, bottom + 18, line, 7.5, RED, "left")
            bottom += 11
        for number, line in enumerate(_wrap(key, "   ·   ", 7.5, line_width)):
            self.text(left, bottom + 18 + 11 * number, line, 7.5, MUTED, "left")
        low, high = self._low - _MARGIN, self._high + _MARGIN
        self._to_inches.translate(-low[0], -high[1]).scale(1 / 72, -1 / 72)
        self._figure.set_size_inches(*(high - low) / 72)
        return self._figure


def _wrap(parts: Sequence[str], separator: str, size: float, line_width: float) -> list[str]:
    lines: list[str] = []
    for part in parts:
        if lines and text_width(lines[-1] + separator + part, size) <= line_width:
            lines[-1] += separator + part
        else:
            lines.append(part)
    return lines
