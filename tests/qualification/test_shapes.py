import csv
import random
from itertools import combinations

import numpy as np
import pytest
from support.concrete import hidden_objects, observe

import helly
from helly.objects import relate

shapely = pytest.importorskip("shapely")
box = shapely.box


def facts(network):
    return [str(fact) for fact in network]


def atom(first, second, calculus=None, **options):
    (fact,) = helly.qualify([first, second], calculus, all_pairs=True, **options)
    return str(fact.relation if fact.source == 0 else fact.relation.converse)


@pytest.mark.parametrize("name", ["pa", "ia", "cra", "ra", "rcc5", "rcc8"])
def test_every_pair_gets_the_atom_that_holds(name):
    rng = random.Random(name)
    for _ in range(40):
        objects = hidden_objects(name, 8, rng)
        truth, network = observe(name, objects), helly.qualify(objects, name, all_pairs=True)
        assert sorted(tuple(sorted((a, b))) for a, _, b in network) == [*combinations(range(8), 2)]
        assert all(truth[a, b] == relation.mask for a, relation, b in network)


@pytest.mark.parametrize("name", ["pa", "ia", "cra", "ra"])
def test_the_few_facts_of_many_objects_entail_every_pair(name, monkeypatch):
    monkeypatch.setattr(relate, "ALL_PAIRS_UNASKED", 0)
    objects = hidden_objects(name, 30, random.Random(1))
    network = helly.qualify(objects, name)
    assert len(network) < 4 * 30
    assert all(
        network.relation(a, b).mask == mask for (a, b), mask in observe(name, objects).items()
    )


def test_a_polygon_that_fills_a_hole_touches_it():
    hole = box(1, 1, 2, 2)
    frame = box(0, 0, 3, 3) - hole
    assert (atom(frame, hole), atom(frame, hole, "rcc5")) == ("EC", "DR")
    assert atom(frame, box(0, 0, 3, 3)) == "TPP"
    assert atom(frame, box(1.2, 1.2, 1.8, 1.8)) == "DC"


def test_disconnection_is_stated_only_on_request():
    shapes = {"a": box(0, 0, 1, 1), "b": box(1, 0, 2, 1), "c": box(5, 5, 6, 6)}
    assert facts(helly.qualify(shapes)) == ["a EC b"]
    assert list(helly.qualify(shapes).variables) == ["a", "b", "c"]
    assert facts(helly.qualify(shapes, all_pairs=True)) == ["a EC b", "a DC c", "b DC c"]


@pytest.mark.parametrize(
    "other, exact, forgiven",
    [
        (box(10.01, 0, 20, 10), "DC", "EC"),
        (box(10.2, 0, 20, 10), "DC", "DC"),
        (box(9.99, 0, 20, 10), "PO", "EC"),
        (box(9.8, 0, 20, 10), "PO", "PO"),
        (box(0.01, -5, 20, 20), "PO", "TPP"),
        (box(-0.01, -5, 20, 20), "NTPP", "TPP"),
        (box(-0.2, -5, 20, 20), "NTPP", "NTPP"),
        (box(0.01, 0.01, 10.01, 10.01), "PO", "EQ"),
        (box(0.01, 0.01, 9.99, 9.99), "NTPPi", "EQ"),
        (box(0, 1, 0.02, 2), "TPPi", "TPPi"),
    ],
)
def test_tolerance_forgives_slivers_and_nothing_wider(other, exact, forgiven):
    square = box(0, 0, 10, 10)
    assert (atom(square, other), atom(square, other, tolerance=0.1)) == (exact, forgiven)
    converse = helly.calculus("rcc8").relation(forgiven).converse
    assert atom(other, square, tolerance=0.1) == str(converse)


def test_tolerance_joins_near_coordinates():
    pair = box(0, 0, 1, 1), box(1.01, 0.01, 2, 1)
    assert (atom(*pair, "ra"), atom(*pair, "ra", tolerance=0.1)) == ("b:fi", "m:eq")
    assert (atom(*pair, "cra"), atom(*pair, "cra", tolerance=0.1)) == ("SW", "W")
    with pytest.raises(helly.InputError, match="no extent"):
        atom(*pair, "ra", tolerance=2)


def test_what_is_not_a_valid_region_is_named():
    shapes = {
        "good": box(0, 0, 2, 2),
        "collection": shapely.GeometryCollection([box(0, 0, 1, 2), box(1, 0, 2, 2)]),
        "bow tie": shapely.Polygon([(0, 0), (1, 1), (1, 0), (0, 1)]),
        "line": shapely.LineString([(0, 0), (1, 1)]),
        "empty": shapely.Polygon(),
        "none": None,
        "open": {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1]]]},
        "broken": {"type": "Polygon", "coordinates": 7},
    }
    network = helly.qualify(shapes)
    assert facts(network) == ["good EQ collection"]
    causes = "Self-intersection", "not a region", "empty", "no geometry", "ring", "malformed"
    for note, name, cause in zip(network.notes, list(shapes)[2:], causes, strict=True):
        assert repr(name) in note.message and cause in note.message
    with pytest.raises(helly.InputError, match="bow tie"):
        helly.qualify(shapes, strict=True)
    with pytest.raises(helly.InputError, match="a Point is not a region"):
        helly.qualify([shapely.Point(0, 0)])


def test_the_callers_geometries_are_left_unprepared():
    discs = [shapely.Point(x, 0).buffer(1, 32) for x in range(2)]
    assert atom(*discs) == "PO" and not shapely.is_prepared(discs).any()


def test_frames_go_straight_in():
    geopandas = pytest.importorskip("geopandas")
    shapes = [box(5, 5, 6, 6), box(0, 0, 1, 1), box(0, 0, 3, 3)]
    frame = geopandas.GeoDataFrame({"code": [7, 8, 9]}, geometry=shapes, crs=4326)
    assert facts(helly.qualify(frame[1:])) == ["1 TPP 2"]
    assert facts(helly.qualify(frame, id="code")) == ["8 TPP 9"]
    assert facts(helly.qualify(frame.set_index("code").geometry)) == ["8 TPP 9"]
    assert facts(helly.qualify(np.array(shapes))) == ["1 TPP 2"]
    with pytest.raises(helly.InputError, match=r"EPSG:4326 but .* EPSG:3857"):
        helly.qualify([frame, frame.to_crs(3857)])


def test_stated_facts_are_checked_against_disconnection_too():
    stated = helly.Network("rcc8")
    stated.add("well", "inside", "a")
    stated.add("well", "inside", "c")
    shapes = {"a": box(0, 0, 1, 1), "b": box(1, 0, 2, 1), "c": box(5, 5, 6, 6)}
    network = helly.qualify([shapes, stated])
    assert facts(network)[:2] == ["a EC b", "a DC c"] and not network.is_consistent()
    assert [fact.source for fact in network.repair().removed] == ["well"]


def test_counties(data, expected):
    network = helly.qualify(data / "maps/us-counties.geojson", id="fips")
    with (data / "maps/us-counties.csv").open() as file:
        rows = [(row["source"], row["relation"], row["target"]) for row in csv.DictReader(file)]

    def unordered(triples):
        return {
            (frozenset((a, b)), str(r)) if r in ("EC", "PO", "EQ") else (a, r, b)
            for a, r, b in triples
        }

    assert len(network) == expected["data"]["maps/us-counties.csv"]["facts"]
    assert unordered((a, str(r), b) for a, r, b in network) == unordered(rows)


def test_countries_name_the_invalid_outline(data):
    network = helly.qualify(data / "maps/ne_110m_admin_0_countries.json", id="NAME")
    assert [note.message[:34] for note in network.notes] == ["left out 'Sudan': invalid geometry"]
    assert str(network.relation("Lesotho", "South Africa")) == "EC"


def test_geosparql_shapes(data):
    network = helly.qualify(data / "geosparql/dataset.geojson", id="rdfs:label")
    assert {fact.replace("ExactGeom", "") for fact in facts(network)} == {
        "B TPP A", "A EC C", "A PO D", "G NTPP A", "B PO G", "D EC G", "J EQ K",
    }  # fmt: skip
    assert len(network.notes) == 12
