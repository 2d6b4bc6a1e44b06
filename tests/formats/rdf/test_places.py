"""GeoSPARQL's points, lines and geometries, against concrete shapes."""

import io
import random
from itertools import permutations

import pytest
from formats.samples import facts, notes

import helly
from helly.formats.rdf.shapes import Shape, shape_of

PREDICATES = ("within", "contains", "touches", "disjoint", "crosses", "overlaps", "equals")


def random_shape(shapely, chance):
    def point():
        return chance.randrange(3), chance.randrange(3)

    x, y = point()
    return chance.choice(
        [
            shapely.Point(x, y),
            shapely.MultiPoint([(x, y), point()]),
            shapely.LineString([(x, y), (x + 1, y), (x + 1, y + chance.choice((-1, 1)))]),
            shapely.LineString([(x, y), (x + 1, y)]),
            shapely.box(x - 1, y - 1, x + chance.randrange(3), y + chance.randrange(3)),
            shapely.box(x, y, x + chance.randint(1, 2), y + chance.randint(1, 2)),
        ]
    )


def test_what_is_true_of_real_shapes_never_clashes(turtle):
    shapely, chance = pytest.importorskip("shapely"), random.Random(1)
    false_clashes = 0
    for _ in range(150):
        shapes = {f"s{n}": random_shape(shapely, chance) for n in range(8)}
        share = chance.choice((0.3, 0.7, 1))
        true = [
            f":{x} geo:sf{name.title()} :{y} ."
            for (x, y) in permutations(shapes, 2)
            for name in PREDICATES
            if getattr(shapes[x], name)(shapes[y]) and chance.random() < share
        ]
        given = [f':{x} geo:hasGeometry [ geo:asWKT "{shapes[x].wkt}" ] .' for x in shapes]
        assert turtle("\n".join(true + given)).is_consistent(), given
        false_clashes += not turtle("\n".join(true)).is_consistent()
    assert false_clashes > 5  # without the shapes, all are taken for regions


KERB = ":post geo:sfWithin :path . :path geo:sfWithin :lawn . :post geo:{} :lawn .\n"


@pytest.mark.parametrize(
    "shown",
    [
        ":path a sf:LineString .",
        ":path a gml:Curve .",
        ":path a :Track . :Track rdfs:subClassOf sf:Curve .",
        ":path geo:hasGeometry [ geo:dimension 1 ] .",
        ":path :route [ a sf:Line ] . :route rdfs:subPropertyOf geo:hasGeometry .",
        ":path geo:hasGeometry [ a sf:Polygon ] ; geo:hasDefaultGeometry [ a sf:Line ] .",
        ":path geo:hasGeometry _:box, [ a sf:Line ] ; geo:hasBoundingBox _:box .",
        ":path owl:sameAs [ a sf:MultiLineString ] .",
    ],
)
def test_a_line_brings_no_false_clash_and_keeps_the_true_one(turtle, shown):
    network = turtle(KERB.format("sfTouches") + shown)
    assert network.is_consistent() and "no region" in notes(network)
    assert not turtle(KERB.format("sfDisjoint") + shown).is_consistent()


def test_a_region_with_a_point_to_mark_it_is_a_region(turtle):
    shown = ":path geo:hasGeometry [ a sf:Polygon ], [ a sf:Point ] . :post geo:hasCentroid :c ."
    assert not turtle(KERB.format("sfTouches") + shown, strict=True).is_consistent()


def test_a_point_on_an_edge_is_not_within(turtle):
    assert not turtle(":p a sf:Point ; geo:sfTouches :a ; geo:sfWithin :a .").is_consistent()


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        (" <http://x.test/crs> Point Z (1 2 3)", Shape.POINT),
        ("SRID=4326;MULTIPOLYGONZM(((0 0 0 0)))", Shape.REGION),
        ("POLYGON EMPTY", Shape.EMPTY),
        ("GEOMETRYCOLLECTION(POLYGON((0 0)), POINT(1 1))", Shape.LINE),
        ("GEOMETRYCOLLECTION(POLYGON((0 0)))", Shape.REGION),
        ('{"coordinates": [[0, 0], [1, 1]], "type": "LineString"}', Shape.LINE),
        ("<g:Point><g:pos>1 2</g:pos></g:Point>", Shape.POINT),
        ("<g:MultiSurface><g:Polygon><g:LinearRing/></g:Polygon></g:MultiSurface>", Shape.REGION),
        ("CELL (R1)", None),
    ],
)
def test_the_shape_of_a_literal(text, shape):
    assert shape_of(text) is shape


def test_a_feature_is_its_geometry(turtle):
    text = ":farm geo:sfWithin :vale . :g geo:sfDisjoint :vale . :farm geo:{} ."
    for link in "hasGeometry :g", "hasDefaultGeometry :g ; geo:hasGeometry :h", "hasBoundingBox :g":
        assert not turtle(text.format(link), strict=True).is_consistent()
    several = turtle(text.format("hasGeometry :g, :h"))
    assert several.is_consistent() and "only one" in notes(several)
    assert len(turtle(text.format("hasGeometry :h"), strict=True)) == 2


def test_an_empty_geometry_leaves_a_feature_its_relations(turtle):
    text = ':a geo:hasGeometry [ geo:asWKT "" ] ; geo:sfWithin :b ; geo:sfDisjoint :{} .'
    assert not turtle(text.format("b"), strict=True).is_consistent()
    itself = turtle(text.format("a"))
    assert itself.is_consistent() and "empty" in notes(itself)


def test_a_line_that_crosses_meets(turtle):
    assert not turtle(":l a sf:Line ; geo:sfCrosses :a ; geo:sfDisjoint :a .").is_consistent()


def test_coordinates_are_noted_once_they_could_disagree(turtle):
    text = ':a geo:sfTouches :b ; geo:asWKT "POLYGON((0 0, 1 0, 1 1, 0 0))" .'
    assert not turtle(text).notes
    assert "coordinates" in notes(turtle(text + ':b geo:asWKT "POLYGON((5 5, 6 5, 6 6, 5 5))" .'))


def test_no_property_of_regions_is_written_of_a_point(turtle):
    network = turtle(":p a sf:Point ; geo:sfWithin :a ; geo:sfTouches :b ; geo:sfDisjoint :c .")
    helly.write(network, stream := io.BytesIO(), format="ntriples", strict=True)
    assert b"rcc8" not in stream.getvalue()
    assert facts(helly.read(io.BytesIO(stream.getvalue()))) == facts(network)
