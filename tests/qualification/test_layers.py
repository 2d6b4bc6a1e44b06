import json
import sqlite3
from contextlib import closing

import pytest

import helly
from helly.cli import main

geopandas = pytest.importorskip("geopandas")
box = pytest.importorskip("shapely").box

FIELDS = {"code": ["007", "NA", "Zoë"], "number": [1, 2, 3], "kind": ["x", "x", "y"]}
FARMS = geopandas.GeoDataFrame(
    FIELDS, geometry=[box(0, 0, 1, 1), box(1, 0, 2, 1), box(5, 5, 6, 6)], crs=4326
)
WOODS = geopandas.GeoDataFrame({"title": ["wood"]}, geometry=[box(4, 4, 7, 7)], crs=4326)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def facts(network):
    return [str(fact) for fact in network]


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as stopped:
        main(arguments)
    return stopped.value.code, *capsys.readouterr()


@pytest.mark.parametrize("file", ["farms.geojson", "farms.shp", "farms.gpkg"])
def test_each_format(file):
    FARMS.to_file(file)
    assert facts(helly.qualify(file)) == facts(helly.read(file)) == ["007 EC NA"]
    assert list(helly.qualify(file, id="NUMBER").variables) == ["1", "2", "3"]
    assert facts(helly.qualify(file, "cra")) == ["007 W NA", "007 SW Zoë", "NA SW Zoë"]
    with pytest.raises(helly.InputError, match="feature 0 and feature 1 both have the kind 'x'"):
        helly.qualify(file, id="kind")
    with pytest.raises(helly.InputError, match="no field 'nom'; the fields are code, number, kind"):
        helly.qualify(file, id="nom")


@pytest.mark.parametrize("ending", ["geojson", "shp", "gpkg"])
def test_a_cut_off_file_is_refused_or_reported(ending, tmp_path):
    path = tmp_path / f"farms.{ending}"
    FARMS.to_file(path)
    content = path.read_bytes()
    for length in 3, 50, len(content) // 2:
        path.write_bytes(content[:length])
        with pytest.raises(helly.InputError, match="farms"):
            helly.qualify(path, strict=True)


def test_odd_geojson_features_are_read_or_named(tmp_path):
    square = [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]
    rings = {
        "flat": square,
        "high": [[*point, 9] for point in square],
        "open": square[:-1],
        "short": [square[0], square[0]],
        "text": [["a", "b"]] * 4,
        "endless": [[0, 0], [float("nan"), 0], [1, 1], [0, 0]],
        "huge": [[0, 0], [10**400, 0], [1, 1], [0, 0]],
        "bare": [1, 2],
        "none": [],
    }
    features = [
        {"type": "Feature", "id": name, "geometry": {"type": "Polygon", "coordinates": [ring]}}
        for name, ring in rings.items()
    ]
    (tmp_path / "odd.json").write_text(
        json.dumps({"type": "FeatureCollection", "features": features})
    )
    network = helly.qualify("odd.json")
    assert facts(network) == ["flat EQ high"]
    assert [note.message.split("'")[1] for note in network.notes] == list(rings)[2:]


def test_names_that_gdal_would_misread(tmp_path):
    FARMS.to_file("farms.shp")
    FARMS.to_file("farms.gpkg")
    for path in list(tmp_path.iterdir()):
        path.rename(f"a.zip!b{path.suffix}")
    assert (
        facts(helly.qualify("a.zip!b.shp")) == facts(helly.qualify("a.zip!b.gpkg")) == ["007 EC NA"]
    )


def test_virtual_sources_never_reach_gdal(tmp_path, monkeypatch):
    FARMS.to_file("farms.shp")
    FARMS.to_file("linked.gpkg")
    with closing(sqlite3.connect("linked.gpkg")) as database:
        database.executescript(
            "PRAGMA writable_schema = ON; INSERT INTO sqlite_master VALUES ('table', 'far', 'far', "
            "0, 'CREATE VIRTUAL TABLE far USING VirtualOGR(farms.shp)');"
        )
    virtual = '<OGRVRTDataSource><OGRVRTLayer name="farms"><SrcDataSource>farms.shp'
    for name in "v.vrt", "v.shp", "v.gpkg", "v.geojson":
        (tmp_path / name).write_text(f"{virtual}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>")
    monkeypatch.setattr("pyogrio.list_layers", lambda path: pytest.fail(f"GDAL opened {path}"))
    for name in "linked.gpkg", "v.vrt", "v.shp", "v.gpkg", "v.geojson", "/vsimem/farms.shp":
        with pytest.raises(helly.InputError):
            helly.qualify(name)
    with pytest.raises(helly.InputError, match=r"local files|no such file"):
        helly.qualify((tmp_path / "farms.shp").as_uri())


def test_layers_of_a_geopackage(capsys):
    FARMS.to_file("land.gpkg", layer="farms")
    WOODS.to_file("land.gpkg", layer="woods")
    assert [network.name for network in helly.read_all("land.gpkg")] == ["farms", "woods"]
    assert facts(helly.qualify("land.gpkg")) == ["007 EC NA", "Zoë NTPP wood"]
    assert facts(helly.qualify("land.gpkg", layer="farms")) == ["007 EC NA"]
    assert facts(helly.qualify("land.gpkg", layer="farms", id="fid")) == ["1 EC 2"]
    status, out, _ = run(capsys, "qualify", "land.gpkg", "--json")
    assert status == 0 and [len(json.loads(x)["constraints"]) for x in out.splitlines()] == [1, 0]


def test_coordinate_systems_must_agree(tmp_path):
    FARMS.to_file("farms.geojson")
    WOODS.to_file("woods.shp")
    WOODS.to_crs(3857).to_file("mercator.geojson")
    assert "Zoë NTPP wood" in facts(helly.qualify(["farms.geojson", "woods.shp"]))
    with pytest.raises(helly.InputError, match=r"EPSG:4326 but mercator\.geojson has EPSG:3857"):
        helly.qualify(["farms.geojson", "mercator.geojson"])
    (tmp_path / "woods.prj").unlink()
    with pytest.raises(helly.InputError, match=r"woods\.shp has no coordinate system"):
        helly.qualify(["farms.geojson", "woods.shp"])


def test_a_name_in_two_layers_is_not_one_variable():
    FARMS.to_file("old.geojson")
    FARMS[:1].to_file("new.geojson")
    network = helly.qualify(["old.geojson", "new.geojson"])
    assert "old:007 EQ new:007" in facts(network) and len(network.notes) == 2


@pytest.mark.parametrize("command", ["qualify", "check"])
@pytest.mark.parametrize("relation, status", [("touches", 1), ("DC", 0)])
def test_merge_checks_stated_facts_against_geometry(capsys, tmp_path, command, relation, status):
    FARMS.to_file("farms.geojson")
    (tmp_path / "said.csv").write_text(f"from,relation,to\n007,{relation},Zoë\n", "utf-8")
    assert run(capsys, command, "farms.geojson", "said.csv", "--merge")[0] == status


def test_the_command(capsys):
    FARMS.to_file("farms.geojson")
    status, out, _ = run(
        capsys, "qualify", "farms.geojson", "--id", "number", "-c", "rcc5", "--json"
    )
    record = json.loads(out)
    assert (status, record["name"], record["status"]) == (0, "farms", "consistent")
    assert record["constraints"] == [["1", ["DR"], "2"]]
    assert run(capsys, "qualify", "farms.geojson", "--all-pairs", "-o", "farms.csv")[0] == 0
    assert facts(helly.read("farms.csv")) == ["007 EC NA", "007 DC Zoë", "NA DC Zoë"]
    status, _, err = run(capsys, "qualify", "farms.csv")
    assert status == 2 and "no header with a start and an end" in err
