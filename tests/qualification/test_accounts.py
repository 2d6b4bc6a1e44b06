"""All that a layer file holds, and each option, is used or reported."""

import json
import sqlite3
import struct
from contextlib import closing
from pathlib import Path

import pytest

import helly

geopandas = pytest.importorskip("geopandas")
pyogrio = pytest.importorskip("pyogrio")
shapely = pytest.importorskip("shapely")
box = shapely.box

pytestmark = pytest.mark.usefixtures("command")


def square(x, extra=()):
    ring = [[x, 0], [x + 1, 0], [x + 1, 1], [x, 1], [x, 0]]
    return {"type": "Polygon", "coordinates": [[[*point, *extra] for point in ring]]}


def collection(*parts):
    return {"type": "GeometryCollection", "geometries": parts}


def saved(features, **members):
    """A layer of squares in a row, unless a feature has its own geometry."""
    full = [{"type": "Feature", "geometry": square(at)} | each for at, each in enumerate(features)]
    Path("a.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": full} | members)
    )
    return "a.geojson"


def named(*names, **fields):
    rows = zip(*fields.values(), names, strict=True)
    return [{"properties": dict(zip([*fields, "name"], row, strict=True))} for row in rows]


def frame(names, shapes=None, field="name"):
    shapes = shapes or [box(x, 0, x + 1, 1) for x in range(len(names))]
    return geopandas.GeoDataFrame({field: names}, geometry=shapes, crs=4326)


def messages(network):
    return "\n".join(note.message for note in network.notes)


@pytest.mark.parametrize(
    "geometry",
    [
        square(1, [7]),
        square(1, [7, None]),
        collection(square(1, [7, 8])),
        collection(collection(square(1), collection()), square(1.5)),
        collection(square(1), {"type": "LineString", "coordinates": [[1, 0, 0, 0], [2, 1, 0, 0]]}),
        {"type": "MultiPolygon", "coordinates": [square(1, [7, 8])["coordinates"]]},
        square(1) | {"type": "polygon"},
    ],
)
def test_regions_however_they_are_written(geometry):
    file = saved([{"id": "a"}, {"id": "b", "geometry": geometry}])
    for source in file, json.loads(Path(file).read_text()):
        assert list(map(str, helly.qualify(source, strict=True))) == ["a EC b"]


@pytest.mark.parametrize(
    "feature, cause",
    [
        (
            {"geometry": collection(square(1), {"type": "Point", "coordinates": [9, 9]})},
            "points or",
        ),
        ({"geometry": collection(square(1), {"type": "Polygon", "coordinates": 3})}, "malformed"),
        ({"geometry": collection()}, "empty"),
        ({"geometry": {"type": "CurvePolygon", "coordinates": []}}, "'CurvePolygon'"),
        ({"geometry": "POLYGON ((0 0, 1 0, 1 1, 0 0))"}, "malformed"),
        ({"geometry": None}, "no geometry"),
        ({"type": "FeatureCollection", "features": []}, "inside another"),
        ({"crs": {"properties": {"name": "EPSG:3857"}}}, "EPSG:3857"),
    ],
)
def test_what_cannot_be_used_is_named(feature, cause):
    network = helly.read(saved([{"id": "a"}, {"id": "b"}, {"id": "odd"} | feature]))
    assert list(network.variables) == ["a", "b"]
    assert "'odd'" in messages(network) and cause in messages(network)


def test_a_system_that_each_geometry_names_is_the_layers():
    named_system = {"crs": {"type": "name", "properties": {"name": "EPSG:27700"}}}
    frame(["c"]).to_file("c.shp")
    with pytest.raises(helly.InputError, match="EPSG:27700"):
        helly.qualify([saved([{"geometry": square(0) | named_system}]), "c.shp"])


def test_members_are_silent_or_noted():
    usual = {"name": "plots", "bbox": [0, 0, 2, 1], "totalFeatures": 2, "links": [{"href": "x"}]}
    assert not helly.read(saved([{"bbox": [0, 0, 1, 1], "geometry_name": "geom"}], **usual)).notes
    file = saved([{"when": "1850"}, {"relations": [{"within": 0}]}], more=[square(4)])
    for network in (
        helly.read(file),
        helly.qualify(file),
        helly.qualify(json.loads(Path(file).read_text())),
    ):
        assert messages(network) == "passed over 3 members: 'more', 'when', 'relations'"


def test_all_bad_features_are_named_at_once():
    Path("bad.geojson").write_text('{"type": "FeatureCollection", "features": [1, null]}')
    with pytest.raises(helly.InputError, match=r"(?s)feature 0.*feature 1"):
        helly.read("bad.geojson")
    with pytest.raises(helly.InputError, match=r"(?s)feature 1 both.*feature 2 has no"):
        helly.qualify(saved(named("a", "a", None)), id="name")


def test_names_are_those_of_a_table(command):
    saved([{"id": 1.0}, {"id": "Ble\u0301"}, {"id": 3}])
    Path("said.csv").write_text("source,relation,target\n1,DC,Bl\u00e9\n", "utf-8")
    assert command("check a.geojson said.csv --merge")[0] == 1
    with pytest.raises(helly.InputError, match="both have the id '1'"):
        helly.qualify(saved([{"id": 1}, {"id": "1"}]), id="id")


@pytest.mark.parametrize(
    "features, doubt",
    [
        (named("a", "a"), "from the position, as feature 0 and feature 1 both have the name 'a'"),
        (named("a", None, use=["crop", "wood"]), "from the use, as feature 1 has no usable name"),
        (named("a", "b", id=[4, 4]), "from the name, as feature 0 and feature 1 both have the id"),
        (named("a", "b", id=[0, 0]), ""),
        (named("a", "b", id=[None, None]), ""),
        (named("a", "b", id=[None, 7]), ""),
        (named("a", "a", id=[1, 2]), ""),
        (named("a", "a", code=["K1", "K2"]), ""),
    ],
)
def test_a_name_that_falls_back_is_noted(features, doubt):
    notes = messages(helly.read(saved(features)))
    assert doubt in notes and bool(notes) == bool(doubt)


def test_dated_rows_that_fall_back_are_noted():
    Path("rows.csv").write_text("name,start,end\nrest,1,2\nrest,3,4\n")
    assert "from the line, as line 2 and line 3" in messages(helly.qualify("rows.csv"))


@pytest.mark.parametrize("language", [0, 0x57])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_shapefile_that_does_not_name_its_encoding(encoding, language):
    frame(["Œuf", "Genève"], field="localité").to_file("a.shp", encoding=encoding)
    Path("a.cpg").unlink()
    table = bytearray(Path("a.dbf").read_bytes())
    table[29] = language
    Path("a.dbf").write_bytes(table)
    network = helly.qualify("a.shp", id="localité")
    assert list(network.variables) == ["Œuf", "Genève"]
    assert (".cpg" in messages(network)) == (encoding == "cp1252" and not language)


def test_a_shapefile_that_lacks_other_parts():
    frame(["a", "b"]).to_file("a.shp")
    Path("a.prj").unlink()
    assert list(map(str, helly.read("a.shp", strict=True))) == ["a EC b"]
    frame(["c"]).to_file("short.shp")
    Path("short.dbf").replace("a.dbf")
    assert "2 shapes but its .dbf has 1 row" in messages(helly.read("a.shp"))
    Path("a.dbf").write_bytes(b"")
    assert ".dbf is unreadable" in messages(helly.read("a.shp"))
    Path("a.dbf").unlink()
    assert ".dbf is missing" in messages(helly.read("a.shp"))


@pytest.fixture
def estate():
    frame(["pump"], [shapely.Point(0.5, 0.5)], "kind").to_file("e.gpkg", layer="pumps")
    frame(["a", "b"]).to_file("e.gpkg", layer="plots")
    frame(["shed"], [box(0.2, 0.2, 0.4, 0.4)]).to_file("e.gpkg", layer="sheds")
    leases = geopandas.pd.DataFrame({"name": ["x", "y"], "start": [1, 2], "end": [2, 3]})
    pyogrio.write_dataframe(leases, "e.gpkg", layer="leases")
    pyogrio.write_dataframe(leases, "e.gpkg", layer="layer_styles")


@pytest.mark.parametrize("verb", ["qualify", "convert"])
def test_other_layers_do_not_sink_a_geopackage(command, estate, verb):
    frame(["gone"]).to_file("e.gpkg", layer="lost")
    with closing(sqlite3.connect("e.gpkg")) as database:
        database.execute("DROP TABLE lost")
    for merge, facts in ("", [1, 0]), ("--merge", [2]):
        status, results, err = command(f"{verb} e.gpkg {merge}")
        assert status == 0 and [len(each["constraints"]) for each in results] == facts
        assert [err.count(f"'{name}'") for name in ("pumps", "leases", "lost")] == [1, 1, 1]
        assert "layer_styles" not in err
    assert command(f"{verb} e.gpkg --strict")[0] == 2


@pytest.mark.parametrize("verb", ["qualify", "convert"])
def test_a_file_of_points_does_not_sink_a_merge(command, verb):
    saved(named("a", "b"))
    frame(["pump"], [shapely.Point(0.5, 0.5)]).to_file("pumps.geojson")
    Path("said.csv").write_text("source,relation,target\nshed,PO,a\n")
    status, results, err = command(f"{verb} pumps.geojson a.geojson said.csv --merge")
    assert (status, len(results[0]["constraints"])) == (0, 2)
    assert "warning: pumps.geojson: passed over" in err and "'pump'" in err
    for line in "pumps.geojson a.geojson --merge --strict", "pumps.geojson --merge":
        assert command(f"{verb} {line}")[:2] == (2, [])
    assert "pump" in messages(helly.qualify(["pumps.geojson", "a.geojson"]))


def test_geojson_in_a_code_page():
    text = Path(saved(named("CITY", "b"))).read_text()
    Path("a.geojson").write_text(text.replace("CITY", "Besançon"), "cp1252")
    for network in helly.read("a.geojson"), helly.qualify("a.geojson"):
        assert ("Besançon", "EC", "b") in network and "Windows-1252" in messages(network)
    Path("a.geojson").write_text("\n" + text.replace("CITY", "Тверь"), "cp1251")
    with pytest.raises(helly.InputError, match=r"geojson:2: .*save the file as UTF-8"):
        helly.read("a.geojson")


def test_a_geometry_is_told_by_its_outermost_keys(command):
    for geometry in square(0), collection(square(0)):
        Path("bare.json").write_text(json.dumps(geometry))
        assert helly.qualify("bare.json").variables == helly.read("bare.json").variables == ["0"]
    facts = {"calculus": "rcc8", "about": square(0), "constraints": [["a", ["DC"], "b"]]}
    Path("said.json").write_text(json.dumps(facts))
    assert command(f"qualify {saved(named('a', 'b'))} said.json --merge")[0] == 1


def test_a_layer_that_cannot_be_named_is_an_error_beside_the_others(command, estate):
    frame(["c"], field="title").to_file("e.gpkg", layer="woods")
    status, results, err = command("qualify e.gpkg --id name")
    assert (status, len(results)) == (2, 2) and "layer 'woods', there is no field 'name'" in err


def test_layers_are_chosen_by_name(command, estate):
    status, results, err = command("qualify e.gpkg --layer plots --layer sheds --merge --strict")
    assert (status, len(results[0]["constraints"]), err) == (0, 2, "")
    assert list(map(str, helly.qualify("e.gpkg", layer="leases"))) == ["x m y"]
    with pytest.raises(helly.InputError, match="a Point is not a region"):
        helly.qualify("e.gpkg", layer="pumps")


def test_a_layer_without_dates_is_passed_over_beside_one_that_has_them(estate):
    frame(["x", "y"]).assign(start=[1, 2], end=[2, 3]).to_file("e.gpkg", layer="lets")
    network = helly.qualify("e.gpkg", "ia")
    assert list(map(str, network)) == ["x m y"] and "passed over 'plots'" in messages(network)


@pytest.mark.parametrize("calculus", ["rcc8", "ra", "cra"])
def test_a_layer_may_be_empty(calculus):
    assert not helly.read(saved([]), calculus, strict=True).variables


def test_arcs_are_noted():
    arc = struct.pack("<BII6d", 1, 8, 3, 0, 0, 2, 0, 0, 0)
    rim = struct.pack("<BII10d", 1, 2, 5, 5, 0, 6, 0, 6, 1, 5, 1, 5, 0)
    frame(["a"]).to_file("round.gpkg", SPATIAL_INDEX="NO")
    for ring, is_noted in (rim, False), (arc, True):
        blob = b"GP\0\1" + struct.pack("<iBII", 4326, 1, 10, 1) + ring
        with closing(sqlite3.connect("round.gpkg")) as database, database:
            database.execute("UPDATE round SET geom = ?", [blob])
            database.executescript(
                "CREATE TABLE IF NOT EXISTS gpkg_extensions (table_name, column_name, "
                "extension_name, definition, scope); DELETE FROM gpkg_extensions; INSERT INTO "
                "gpkg_extensions VALUES ('round', 'geom', 'gpkg_geom_CURVEPOLYGON', '', '')"
            )
        network = helly.read("round.gpkg")
        assert list(network.variables) == ["a"] and ("arcs" in messages(network)) == is_noted


@pytest.mark.parametrize("merge", ["", "--merge"])
@pytest.mark.parametrize(
    "options, reported",
    [
        ("--layer nosuch", "--layer matches no layer or sheet: 'nosuch'"),
        ("--id name --id nosuch", "--id names the objects of no layer or table: 'nosuch'"),
        ("-c rcc8 --start from", "--start is not used"),
        ("-c ra --end to", "--end is not used"),
        ("-c rcc5 --ago", "--ago is not used"),
        ("--label near=EC", "--label 'near=EC' is not used"),
        ("--relation EC", "--relation 'EC' is not used"),
    ],
)
def test_an_option_that_matches_nothing_is_reported(command, options, reported, merge):
    saved(named("a", "b"))
    status, results, err = command(f"qualify a.geojson {options} {merge}")
    assert (status, len(results)) == (0, 1) and reported in err
    assert command(f"qualify a.geojson {options} {merge} --strict")[0] == (
        2 if "--layer" in options else 0
    )


def test_an_option_may_match_in_any_file_of_the_run(command):
    saved(named("a", "b"))
    frame(["c"], field="title").to_file("b.gpkg", layer="woods")
    assert command("qualify a.geojson b.gpkg --id NAME --id title --layer woods --strict")[0] == 0
    assert "id= names" in messages(helly.qualify("a.geojson", id=["name", "title"]))


@pytest.mark.parametrize("merge", ["", "--merge"])
def test_the_files_of_a_run_are_read_alike(command, merge):
    Path("doubt.csv").write_text(
        "name,start,end\na,01/02/2024,02/02/2024\nb,03/01/2024,04/01/2024\n"
    )
    for proof, first in ("25/03/2024,26/03/2024", ["bi"]), ("03/25/2024,03/26/2024", ["b"]):
        Path("proof.csv").write_text(f"name,start,end\nc,{proof}\n")
        status, results, _ = command(f"qualify doubt.csv proof.csv {merge}")
        assert (status, results[0]["constraints"][0]) == (0, ["a", first, "b"])


def test_the_command_says_what_a_written_file_leaves_unknown(command):
    saved(named("a", "b", "c"))
    for line, says in ("-o a.csv", True), ("-o a.csv --all-pairs", False), ("-o a.helly", False):
        status, _, err = command(f"qualify a.geojson --strict {line}")
        assert status == 0 and ("apart" in err) == says and "warning" not in err
    for file in "a.helly", "a.geojson --jobs 2":
        assert command(f"query {file} a c")[1][0]["constraints"] == [["a", ["DC"], "c"]]
