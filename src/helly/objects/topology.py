"""The RCC8 atoms of the connected pairs among valid polygons."""

from __future__ import annotations

import copy
from typing import Any

import numpy as np

from helly.errors import import_extra
from helly.objects.graphs import Ints
from helly.objects.regions import DC, EC, EQ, NTPP, NTPPI, PO, TPP, TPPI
from helly.runtime.control import current

CONVERSE = np.array([DC, EC, PO, EQ, TPPI, NTPPI, TPP, NTPP], np.uint8)  # of each atom
_BATCH = 512
_WORTH_INDEXING = 64  # coordinates of a shape
_INTERIOR, _BOUNDARY, _EXTERIOR = range(3)  # the rows and columns of a DE-9IM matrix


def connected_pairs(shapes: Any, tolerance: float) -> tuple[Ints, Ints, Ints]:
    """Each pair that is not DC, as the lower index, the higher, and the atom; in that order."""
    shapely = import_extra("shapely", "geo")
    reach = shapely.bounds(shapes) + np.array([-1, -1, 1, 1]) * tolerance
    firsts, seconds = shapely.STRtree(shapes).query(shapely.box(*reach.T))
    chosen = np.flatnonzero(firsts < seconds)
    chosen = chosen[np.lexsort((seconds[chosen], firsts[chosen]))]
    firsts, seconds = firsts[chosen], seconds[chosen]
    # The more detailed shape of each pair is indexed once, on a copy: the caller's stay untouched.
    detail = shapely.get_num_coordinates(shapes)
    turned = detail[firsts] < detail[seconds]
    larger, smaller = np.where(turned, seconds, firsts), np.where(turned, firsts, seconds)
    indexed = shapes.copy()
    for row in np.flatnonzero(detail > _WORTH_INDEXING):
        indexed[row] = copy.copy(shapes[row])
        shapely.prepare(indexed[row])
    atoms = np.empty(len(firsts), np.uint8)
    for start in range(0, len(firsts), _BATCH):
        current().poll("relating shapes", start / len(firsts))
        part = slice(start, start + _BATCH)
        pair = indexed[larger[part]], indexed[smaller[part]]
        atoms[part] = _tolerant(*pair, tolerance) if tolerance else _exact(*pair)
    atoms[turned] = CONVERSE[atoms[turned]]
    return firsts[atoms != DC], seconds[atoms != DC], atoms[atoms != DC]


def pieces(shapes: Any) -> Any:
    """The single points, lines and polygons of one geometry or several, however they nest."""
    shapely = import_extra("shapely", "geo")
    parts = shapely.get_parts(np.array(shapes, object))
    while (shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT).any():
        parts = shapely.get_parts(parts)
    return parts[~shapely.is_empty(parts)]


def total_bounds(shapes: Any) -> list[float]:
    return extent(import_extra("shapely", "geo").bounds(shapes))


def extent(boxes: Any) -> list[float]:
    """West, south, east and north, of rows of boxes or points that are all numbers; or zeros."""
    boxes = boxes[np.isfinite(boxes).all(axis=1)]
    return [*boxes.min(0).tolist()[:2], *boxes.max(0).tolist()[-2:]] if len(boxes) else [0.0] * 4


def _atoms(overlap: Any, first_out: Any, second_out: Any, edges_meet: Any) -> Ints:
    """From whether the interiors meet, each sticks out of the other, and the boundaries meet."""
    inside = np.where(first_out, TPPI, TPP) + ~edges_meet  # NTPP follows TPP
    overlapping = np.where(first_out == second_out, np.where(first_out, PO, EQ), inside)
    return np.where(overlap, overlapping, np.where(edges_meet, EC, DC))


def _exact(firsts: Any, seconds: Any) -> Ints:
    """Read from single DE-9IM cells: whole patterns miss an enclave that fills a hole."""
    shapely = import_extra("shapely", "geo")
    cells = shapely.relate(firsts, seconds).astype("S9").view("S1").reshape(-1, 3, 3) != b"F"
    first_out, second_out = cells[:, _INTERIOR, _EXTERIOR], cells[:, _EXTERIOR, _INTERIOR]
    overlap, edges_meet = cells[:, _INTERIOR, _INTERIOR], cells[:, _BOUNDARY, _BOUNDARY]
    return _atoms(overlap, first_out, second_out, edges_meet)


def _tolerant(firsts: Any, seconds: Any, tolerance: float) -> Ints:
    """As if every gap, overlap and overhang no wider than the tolerance were not there."""
    shapely = import_extra("shapely", "geo")
    atoms = _exact(firsts, seconds)
    apart = np.flatnonzero(atoms == DC)
    atoms[apart[shapely.dwithin(firsts[apart], seconds[apart], tolerance)]] = EC
    close = np.flatnonzero((atoms >= PO) & (atoms != EQ))
    edges = shapely.boundary(firsts[close]), shapely.boundary(seconds[close])
    close = close[shapely.dwithin(*edges, tolerance)]
    firsts, seconds = firsts[close], seconds[close]
    overlap, first_out, second_out = (
        ~shapely.is_empty(shapely.buffer(piece, -tolerance / 2))
        for piece in (
            shapely.intersection(firsts, seconds),
            shapely.difference(firsts, seconds),
            shapely.difference(seconds, firsts),
        )
    )
    # A region that is all sliver would vanish, so it keeps its exact relations.
    solid = (overlap | first_out) & (overlap | second_out)
    atoms[close[solid]] = _atoms(overlap, first_out, second_out, np.True_)[solid]
    return atoms
