"""Directions between centroids are those of exact arithmetic on the numbers as written."""

import math
import random
from fractions import Fraction
from itertools import combinations

import pytest

import helly

shapely = pytest.importorskip("shapely")
box = shapely.box


def direction(first, second):
    north = "N" * (first[1] > second[1]) + "S" * (first[1] < second[1])
    return north + "E" * (first[0] > second[0]) + "W" * (first[0] < second[0]) or "EQ"


def random_shape(rng, offset):
    """A shape on a grid of tenths, and its centroid."""
    (x0, x1), (y0, y1) = (sorted(rng.sample(range(7), 2)) for _ in "xy")
    middle = Fraction(x0 + x1, 2), Fraction(y0 + y1, 2)

    def at(*points):
        return [[float(Fraction(value, 10) + offset) for value in point] for point in points]

    corners = at((x0, y0), (x1, y0), (x1, y1), (x0, y1))[:: rng.choice([1, -1])]
    around = at((x0 - 1, y0 - 2), (x1 + 1, y0 - 2), (x1 + 1, y1 + 2), (x0 - 1, y1 + 2))
    triangle = Fraction(2 * x0 + x1, 3), Fraction(2 * y0 + y1, 3)
    return rng.choice(
        [
            (shapely.Polygon(corners), middle),
            (shapely.Polygon(around, [corners]), middle),
            (shapely.Polygon(at((x0, y0), (x1, y0), (x0, y1))), triangle),
            (shapely.LineString(at((x0, y0), (x1, y1))), middle),
            (shapely.MultiLineString([corners[:2], corners[2:]]), middle),
            (shapely.MultiPoint(at((x0, y0), (x1, y0), (x0, y1))), triangle),
            (shapely.Point(*at((x0, y1))), (x0, y1)),
            (shapely.GeometryCollection([shapely.Polygon(corners), shapely.Point(9, 9)]), middle),
        ]
    )


@pytest.mark.parametrize("offset", [0, -73, 5_400_000])
def test_every_direction_is_exact(offset):
    rng = random.Random(offset)
    shapes, centres = zip(*(random_shape(rng, offset) for _ in range(80)), strict=True)
    network = helly.qualify(list(shapes), "cra")
    expected = [direction(a, b) for a, b in combinations(centres, 2)]
    assert [str(fact.relation).upper() for fact in network] == expected


def test_the_least_difference_counts():
    wider = box(1, 5, math.nextafter(1.5, 2), 6)
    assert str(helly.qualify([box(1, 0, 1.5, 1), wider], "cra")[0].relation) == "SW"


def test_layers_are_compared_exactly_with_each_other():
    first, second = {"a": box(0.1, 0, 0.7, 1)}, {"b": box(0.3, 2, 0.5, 5.3)}
    network = helly.qualify([first, second, helly.Network("cra")])
    assert str(network.relation("a", "b")) == "S"


def test_an_area_in_two_parts_of_a_collection_counts_once():
    twice = shapely.GeometryCollection([box(0, 0, 4, 1), box(0, 0, 1, 1)])
    assert str(helly.qualify([twice, shapely.Point(2, 3)], "cra")[0].relation) == "S"
