"""Longitude and latitude: the antimeridian, the poles, and longitudes past 180."""

import random
from itertools import combinations, product

import pytest

import helly

geopandas = pytest.importorskip("geopandas")
shapely = pytest.importorskip("shapely")
box = shapely.box

REEF = shapely.Polygon([(172, 5), (-170, 5), (-170, 20), (172, 20)])
ISLES = {"near": box(175, 8, 176, 9), "far": box(30, 8, 31, 9)}


def layer(shapes, crs=4326):
    return geopandas.GeoSeries(shapes, crs=crs)


def cut(west, south, east, north):
    """A box that runs east from ``west`` across the antimeridian, cut there."""
    return box(west, south, 180, north) | box(-180, south, east, north)


@pytest.mark.parametrize("calculus", ["rcc8", "rcc5", "ra", "cra"])
@pytest.mark.parametrize("crs", [4326, 4269, 4979])
def test_an_edge_that_may_go_either_way_round_gives_no_fact(calculus, crs):
    network = helly.qualify(layer({"reef": REEF} | ISLES, crs), calculus)
    assert list(network.variables) == ["near", "far"]
    (note,) = network.notes
    assert "'reef'" in note.message and "172 to -170" in note.message


def test_lines_and_longitudes_up_to_360_have_such_edges_too():
    route = shapely.LineString([(170, 0), (-170, 3)])
    assert "route" not in helly.qualify(layer({"route": route} | ISLES), "cra")
    channel = shapely.Polygon([(355, 5), (4, 5), (4, 9), (355, 9)])
    assert "channel" not in helly.qualify(layer({"channel": channel} | ISLES))


@pytest.mark.parametrize(
    "wide, crs",
    [
        (REEF, 3857),
        (REEF, None),
        (box(-170, 0, 170, 100), 4326),  # no latitude, so a plan
        (box(0, 0, 250, 20), 4326),
        (box(-180, -23, 180, 23), 4326),
        (shapely.Polygon([(-100, 90), (-100, 0), (0, 0), (100, 0), (100, 90)]), 4326),
    ],
)
def test_wide_shapes_that_are_clear_get_no_note(wide, crs):
    network = helly.qualify(layer({"wide": wide} | ISLES, crs), strict=True)
    assert str(network.relation("far", "wide")) == "NTPP"


@pytest.mark.parametrize(
    "west, south, east, north", [(-20, -35, 178, 75), (-179, -60, 179, 80), (0, 0, 350, 50)]
)
def test_a_wide_box_that_winds_as_drawn_is_used_with_a_note(west, south, east, north):
    for anticlockwise in True, False:
        network = helly.qualify(
            layer({"wide": box(west, south, east, north, ccw=anticlockwise)} | ISLES)
        )
        (note,) = network.notes
        assert "over 180" in note.message and ("wide" in network) == anticlockwise
        assert (("far", "NTPP", "wide") in network) == anticlockwise


def test_an_edge_is_judged_whatever_else_the_layer_holds():
    shapes = {"reef": REEF.reverse(), "ridge": box(140, 0, -140, 9), "past": box(170, 0, 190, 1)}
    assert list(helly.qualify(layer(shapes)).variables) == ["past"]


def test_outlines_that_run_just_past_the_antimeridian_get_no_note():
    shapes = {"left": box(170, 0, 180.003, 1), "right": box(-180, 5, -170, 6)}
    assert not helly.qualify(layer(shapes), "ra").notes


def cells_atom(first, second):
    """From cells of 30 degrees on a sphere, by which of them share a point."""

    def around(cells):
        beside = {
            ((x + dx) % 12, y + dy) for x, y in cells for dx, dy in product([-1, 0, 1], repeat=2)
        }
        polar = product(range(12), {y for _, y in cells} & {0, 5})
        return {(x, y) for x, y in beside | set(polar) if 0 <= y < 6}

    if first == second:
        return "EQ"
    for part, whole, mark in (first, second, ""), (second, first, "i"):
        if part <= whole:
            return ("NTPP" if around(part) <= whole else "TPP") + mark
    return "PO" if first & second else "EC" if around(first) & second else "DC"


@pytest.mark.parametrize("origins", [[-180], [0], [-180, 0]])
def test_regions_are_related_as_on_the_globe(origins):
    rng, seen = random.Random(1), set()
    for _ in range(25):
        regions = [set(product(range(12), [2]))]  # a belt, so that the layer goes right round
        for _ in range(8):
            west, south = rng.choice([0, 4, 5, 6, 10, 11]), rng.randrange(6)
            xs = [(west + step) % 12 for step in range(rng.choice([1, 2, 4, 12]))]
            regions.append(set(product(xs, range(south, min(6, south + rng.choice([1, 3, 6]))))))
        shapes = []
        for cells in regions:
            origin = rng.choice(origins)
            corners = [((30 * x - origin) % 360 + origin, 30 * y - 90) for x, y in cells]
            shapes.append(shapely.union_all([box(x, y, x + 30, y + 30) for x, y in corners]))
        network = helly.qualify(layer(shapes), strict=True)
        for a, b in combinations(range(len(regions)), 2):
            seen.add(atom := cells_atom(regions[a], regions[b]))
            assert str(network.relation(a, b)) == atom
    assert len(seen) >= 7


def test_what_meets_across_the_antimeridian():
    shapes = {
        "sea": cut(160, -30, -160, 0),
        "isle": cut(179, -17, -179, -16),
        "left": box(170, 10, 180.00000000000006, 20),
        "right": box(-180, 15, -170, 25),
        "short": box(-179.99, 0.5, -170, 12),
    }
    assert list(map(str, helly.qualify(layer(shapes)))) == ["isle NTPP sea", "left EC right"]
    assert str(helly.qualify(layer(shapes), tolerance=0.1).relation("left", "short")) == "EC"
    assert list(map(str, helly.qualify(layer(shapes, 3857)))) == ["isle TPP sea"]


def test_layers_that_count_longitude_in_two_ways():
    layers = [layer({"a": box(350.1, 0, 355.3, 1)}), layer({"b": box(-20, 0, -9.9, 1)})]
    assert list(map(str, helly.qualify(layers, strict=True))) == ["a EC b"]
    assert "more than once round" in helly.qualify(layers, "ra").notes[0].message


@pytest.mark.parametrize("calculus", ["rcc8", "cra"])
def test_properly_cut_maps_get_no_alarm(data, calculus):
    assert not helly.read(data / "maps/us-counties.geojson", calculus).notes
    world = helly.read(data / "maps/ne_110m_admin_0_countries.json", calculus)
    assert len(world.notes) == 1 and all(name in world for name in ("Antarctica", "Fiji", "Russia"))
