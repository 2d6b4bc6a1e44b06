"""Shapes in longitude and latitude: the map's left and right edges are one line, a pole a point."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from helly.errors import import_extra
from helly.objects.graphs import Ints
from helly.objects.regions import EC, NTPP, NTPPI, TPP, TPPI
from helly.objects.topology import connected_pairs, pieces

NEAR = 1e-9  # degrees. Published outlines have the likes of 180.00000000000006.
_LONGEST_PAST_180 = 300  # a plan in other units may have any length, and looks the same
_LONGEST_AS_DRAWN = 270  # past that, the short way round is the likelier one, however it winds


class LongEdge(NamedTuple):
    """The longitudes of an edge that may go either way round."""

    start: float
    end: float
    is_as_drawn: bool  # whether the shape gives reason to take it the long way


def may_wrap(bounds: Any, tolerance: float = 0.0) -> bool:
    """Whether shapes within these bounds go right round the globe, or reach the South Pole."""
    west, south, east, _ = bounds
    return bool(east - west >= 360 - max(tolerance, NEAR) or abs(south + 90) <= NEAR)


def long_edges(shapes: Any, bounds: Any) -> dict[int, LongEdge]:
    """The longest edge that may go either way round, for each shape that has one.

    An edge along a pole has no length, and one of a whole turn goes round either way.
    """
    found = {}
    for row in np.flatnonzero(bounds[:, 2] - bounds[:, 0] > 180 + NEAR).tolist():
        xs, ys = _segments(shapes[row]).transpose(2, 0, 1)
        spans, is_past_180 = np.abs(xs[:, 0] - xs[:, 1]), np.abs(xs).max(axis=1) > 181
        spans[(np.abs(ys.sum(axis=1)) >= 180 - NEAR) | (spans >= 360 - 1e-3)] = 0
        spans[spans <= np.where(is_past_180, _LONGEST_PAST_180, 180 + NEAR)] = 0
        if spans.any():
            at, height = spans.argmax(), bounds[row, 3] - bounds[row, 1]
            is_whole_map = spans[at] >= 358 and height >= 120
            is_likely = spans[at] <= _LONGEST_AS_DRAWN or is_past_180[at] or is_whole_map
            is_as_drawn = bool(is_likely) and _winds_left(shapes[row])
            found[row] = LongEdge(xs[at, 0], xs[at, 1], is_as_drawn)
    return found


def _winds_left(shape: Any) -> bool:
    """Whether it is all polygons that go anticlockwise as drawn. The other way round turns them."""
    shapely = import_extra("shapely", "geo")
    return bool(shapely.is_ccw(shapely.get_exterior_ring(pieces(shape))).all())


def connected_on_globe(shapes: Any, tolerance: float) -> tuple[Ints, Ints, Ints]:
    """As ``connected_pairs``, with what meets across the map's edges."""
    shapely = import_extra("shapely", "geo")
    west, _, east, _ = shapely.total_bounds(shapes)
    if east - west > 360 + NEAR:
        shapes = _within_one_turn(shapes)
    frame = _Frame(shapes, tolerance)
    firsts, seconds, atoms = connected_pairs(shapes, tolerance)
    for tangential, strict, parts, wholes in (
        (TPP, NTPP, firsts, seconds),
        (TPPI, NTPPI, seconds, firsts),
    ):
        chosen = np.flatnonzero((atoms == tangential) & frame.is_cut[wholes])
        outlines = {row: frame.outline(shapes[row]) for row in set(wholes[chosen].tolist())}
        for at in chosen:
            if not shapely.dwithin(shapes[parts[at]], outlines[wholes[at]], frame.reach):
                atoms[at] = strict
    ones, others = frame.meeting()
    lows = np.concatenate([firsts, np.minimum(ones, others)[ones != others]])
    highs = np.concatenate([seconds, np.maximum(ones, others)[ones != others]])
    _, kept = np.unique(lows * len(shapes) + highs, return_index=True)
    return lows[kept], highs[kept], np.append(atoms, np.uint8(EC))[np.minimum(kept, len(atoms))]


class _Frame:
    """The edges of the map that are no edges on the globe."""

    def __init__(self, shapes: Any, tolerance: float) -> None:
        self._shapes = shapes
        self._bounds = bounds = import_extra("shapely", "geo").bounds(shapes)
        self.reach = max(tolerance, NEAR)
        self._west, self._east = bounds[:, 0].min(), bounds[:, 2].max()
        self._is_round = self._east - self._west >= 360 - self.reach
        self._poles = (-90, 90) if self._is_round else (-90,)
        self._at_poles = [(np.abs(bounds[:, 1::2] - y) <= NEAR).any(axis=1) for y in self._poles]
        self.is_cut = np.any([*self._at_poles, *self._on_seam(bounds[:, ::2]).any(axis=2)], axis=0)

    def meeting(self) -> tuple[Ints, Ints]:
        """The pairs that share a point of the frame."""
        shapely = import_extra("shapely", "geo")
        eastern = np.flatnonzero(self._bounds[:, 2] >= self._west + 360 - self.reach)
        moved = shapely.transform(self._shapes[eastern], lambda points: points - [360, 0])
        ones, others = shapely.STRtree(self._shapes).query(moved, "dwithin", self.reach)
        pairs = [(eastern[ones], others)]
        for rows in map(np.flatnonzero, self._at_poles):
            pairs.append((np.repeat(rows, len(rows)), np.tile(rows, len(rows))))
        firsts, seconds = map(np.concatenate, zip(*pairs, strict=True))
        return firsts, seconds

    def outline(self, shape: Any) -> Any:
        """A region's boundary on the globe. What lies on the frame shows on each side of it."""
        shapely = import_extra("shapely", "geo")
        segments = _segments(shape)
        xs, ys = segments.transpose(2, 0, 1)
        on_seam = self._on_seam(xs)
        at_poles = [np.abs(ys - y) <= NEAR for y in self._poles]
        inner = ~np.any([*on_seam.all(axis=2), *np.all(at_poles, axis=2)], axis=0)
        west, east = (
            shapely.union_all(shapely.linestrings(segments[side.all(axis=1)] * [0, 1]))
            for side in on_seam
        )
        ends = shapely.points(segments[inner[:, None] & on_seam.any(axis=0)] * [0, 1])
        seam = shapely.geometrycollections([*ends, *pieces(west.symmetric_difference(east))])
        lines = [*shapely.linestrings(segments[inner])]
        lines += [shapely.affinity.translate(seam, x) for x in (self._west, self._east)]
        for y, at_pole in zip(self._poles, at_poles, strict=True):
            if at_pole[inner].any():
                lines.append(shapely.LineString([(self._west, y), (self._east, y)]))
        outline = shapely.geometrycollections(pieces(lines))
        shapely.prepare(outline)
        return outline

    def _on_seam(self, xs: Any) -> Any:
        """Which longitudes are on the left edge, and which on the right."""
        return np.array([xs <= self._west + NEAR, xs >= self._east - NEAR]) & self._is_round


def _segments(shape: Any) -> Any:
    """The straight pieces of a shape's outlines and lines, each as two points."""
    shapely = import_extra("shapely", "geo")
    parts = pieces(shape)
    paths = [*shapely.get_rings(parts), *parts[shapely.get_dimensions(parts) == 1]]
    points, path_of = shapely.get_coordinates(np.array(paths, object), return_index=True)
    return np.stack([points[:-1], points[1:]], axis=1)[path_of[:-1] == path_of[1:]]


def _within_one_turn(shapes: Any) -> Any:
    """The regions, with all that lies past the 180th meridian brought round."""
    shapely = import_extra("shapely", "geo")
    bounds, shapes = shapely.bounds(shapes), shapes.copy()
    for row in np.flatnonzero(np.abs(bounds[:, ::2]).max(axis=1) > 180 + NEAR):
        shape, turns = shapes[row], []
        for centre in -360, 0, 360:
            window = shapely.box(centre - 180, -91, centre + 180, 91)
            part = shape if window.covers(shape) else shape & window
            turns.append(shapely.transform(part, lambda points, by=centre: _moved(points, by)))
        parts = pieces(shapely.make_valid(pieces(turns)))
        shapes[row] = shapely.union_all(parts[shapely.get_dimensions(parts) == 2])
    return shapes


def _moved(points: Any, turn: int) -> Any:
    """Longitudes less a turn, in the decimals that they were written with: 350.1 is -9.9."""
    xs, ys = points.T
    moved = np.where(np.round(xs, 10) == xs, np.round(xs - turn, 10), xs - turn)
    return np.column_stack([moved, ys])
