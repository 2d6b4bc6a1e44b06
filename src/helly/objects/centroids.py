"""The order of shapes' centroids along each axis, which rounding does not change.

Floating point settles most of it. Centroids that lie within each other's error are worked out
again in whole numbers.
"""

from __future__ import annotations

import math
from decimal import Decimal
from typing import Any

import numpy as np

from helly.errors import import_extra
from helly.objects.graphs import Ints

_ERROR = 1e-11  # of a compact shape's centroid, as a share of its largest coordinate
_FINER = 10**40  # how much finer than the coordinates an exact centroid is kept
_WRITTEN_DIGITS = 15  # a float that needs no more was a decimal number, and stands for that


@np.errstate(all="ignore")
def centroid_ranks(shapes: Any) -> Ints:
    """For each shape, whose parts have one dimension, numbers that compare as x and y do."""
    shapely = import_extra("shapely", "geo")
    centres, bounds = centroids(shapes), shapely.bounds(shapes)
    area, width = shapely.area(shapes), np.hypot(*(bounds[:, 2:] - bounds[:, :2]).T)
    is_polygon = shapely.get_dimensions(shapes) == 2
    thinness = np.where(is_polygon, shapely.length(shapes) * width / area, 0)
    error = np.where(width > 0, _ERROR * np.abs(bounds).max(axis=1) * (1 + thinness), 0)
    lost = ~np.isfinite(centres.sum(axis=1) + error)
    centres[lost], error[lost] = 0, np.inf
    runs = [_runs(centres[:, axis], error) for axis in range(2)]
    doubted = [(np.bincount(run) > 1)[run] & (np.bincount(run, error) > 0)[run] for run in runs]
    rows = np.flatnonzero(doubted[0] | doubted[1])
    ranks: Ints = np.stack(runs, axis=1) * (len(rows) + 1)
    if len(rows):
        for axis, exact in enumerate(_exact_centroids(shapes[rows]).T.tolist()):
            rank = {value: at for at, value in enumerate(sorted(set(exact)))}
            ranks[rows, axis] += doubted[axis][rows] * np.array([rank[value] for value in exact])
    return ranks


def centroids(shapes: Any) -> Any:
    shapely = import_extra("shapely", "geo")
    return shapely.bounds(shapely.centroid(shapes))[:, :2]


def _runs(values: Any, error: Any) -> Ints:
    """A rising number for each run of values whose errors overlap."""
    order = np.argsort(values - error)
    reach = np.maximum.accumulate((values + error)[order])
    runs = np.zeros(len(values), np.int64)
    runs[order[1:]] = np.cumsum((values - error)[order[1:]] > reach[:-1])
    return runs


def _exact_centroids(shapes: Any) -> Any:
    """Each centroid in whole numbers, on one scale."""
    shapely = import_extra("shapely", "geo")
    parts, owners = shapely.get_parts(shapes, return_index=True)
    dimensions = shapely.get_dimensions(parts)
    rings, polygons = shapely.get_rings(parts, return_index=True)
    others = np.flatnonzero((dimensions < 2) & ~shapely.is_empty(parts))
    paths, part_of = np.concatenate([rings, parts[others]]), np.concatenate([polygons, others])
    coordinates, path_of = shapely.get_coordinates(paths, return_index=True)
    # Each vertex starts a segment. The last of a path, like a point, starts one of no length.
    following = np.arange(len(path_of)) + np.append(path_of[1:] == path_of[:-1], False)
    starts = _whole_numbers(coordinates)
    ends, dimension = starts[following], dimensions[part_of][path_of]
    weights = starts[:, 0] * ends[:, 1] - ends[:, 0] * starts[:, 1]
    weights[dimension == 0] = 1
    squares = ((ends[dimension == 1] - starts[dimension == 1]) ** 2).sum(axis=1)
    weights[dimension == 1] = [math.isqrt(square * _FINER**4) for square in squares]
    sums = np.zeros((len(paths), 3), object)
    np.add.at(sums, path_of, np.column_stack([(starts + ends) * weights[:, None], weights]))
    is_hole = np.append(False, part_of[1:] == part_of[:-1])
    sums[(sums[:, 2] < 0) != is_hole] *= -1
    sums[:, 2] *= np.where(dimensions[part_of] == 2, 3, 2).astype(object)
    totals = np.zeros((len(shapes), 3), object)
    np.add.at(totals, owners[part_of], sums)
    moments, weight = totals[:, :2], np.maximum(totals[:, 2:], 1)
    return (2 * _FINER * moments + weight) // (2 * weight)


def _whole_numbers(coordinates: Any) -> Any:
    """The coordinates as Python's integers, all multiplied by one factor."""
    values, codes = np.unique(coordinates.ravel(), return_inverse=True)
    ratios = []
    for value in values.tolist():
        written = f"{value:.{_WRITTEN_DIGITS}g}"
        ratios.append((Decimal(written) if float(written) == value else value).as_integer_ratio())
    factor = math.lcm(*{below for _, below in ratios})
    whole = np.array([above * (factor // below) for above, below in ratios], object)
    return whole[codes].reshape(coordinates.shape)
