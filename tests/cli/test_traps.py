"""Inputs of the kinds that tools in this field get wrong, put through the commands."""

import json

import pytest

GEO = "@prefix geo: <http://www.opengis.net/ont/geosparql#> .; @prefix : <http://example.org/> ."
TIME = "@prefix t: <http://www.w3.org/2006/time#> .; @prefix : <http://example.org/> ."


def test_a_composition_keeps_all_its_atoms(run, file):
    facts = run("query", file("A di B; B d C"), "A", "C", "--json").record["constraints"]
    assert facts == [["A", ["o", "s", "d", "f", "eq", "fi", "di", "si", "oi"], "C"]]


def test_the_numbers_for_finishes(run, file):
    solution = run("solve", file("A f B"), "--json").record["solution"]
    assert solution["B"][0] < solution["A"][0] < solution["A"][1] == solution["B"][1]


def test_dated_rows(run, file):
    rows = file("name,start,end; a,0,2; b,0,5; c,3,5", "rows.csv")
    facts = run("qualify", rows, "--json").record["constraints"]
    assert ["a", ["s"], "b"] in facts and ["b", ["fi"], "c"] in facts
    for bad in "x,3,3", "x,5,2":
        result = run("qualify", file(f"name,start,end; a,0,2; {bad}", "bad.csv"))
        assert result.status == 2 and "bad.csv:3" in result.err


def test_a_long_chain_closes_and_reduces_back(run, file, tmp_path):
    chain, closed = file(";".join(f"e{n} before e{n + 1}" for n in range(399))), tmp_path / "c.csv"
    assert (
        run("close", chain, "-c", "ia", "--count", "--json", "-o", closed).record["count"] == 79800
    )
    assert len(run("reduce", closed, "--json").record["constraints"]) == 399


def test_a_pair_stated_twice_cites_both_lines(run, file):
    result = run("check", file("A b B; B b C; B b A"))
    assert result.status == 1 and "facts.txt:1" in result.out and "facts.txt:3" in result.out


@pytest.mark.parametrize(
    ("name", "text", "status"),
    [
        ("x.txt", "A b A", 1),
        ("x.txt", "A eq A; A b B", 0),
        ("x.csp", "2 #x; 0 1 ( ); 1 2 ( m ); .", 1),
        ("x.ttl", f"{GEO}; :A geo:sfContains :B .; :A geo:rcc8tppi :B .", 0),
        ("x.ttl", f"{GEO}; :A geo:sfContains :B .; :A geo:rcc8ntpp :B .", 1),
        ("x.ttl", f"{TIME}; :A t:intervalMeets :B .; :A t:intervalDisjoint :B .", 1),
    ],
)
def test_verdicts(run, file, name, text, status):
    assert run("check", file(text, name)).status == status


def test_a_cycle_is_explained_and_repaired(run, file):
    cycle = file("1 < 2; 2 < 3; 3 < 1; 3 < 4")
    conflict = run("explain", cycle, "-c", "pa", "--json").record["constraints"]
    assert conflict == [["1", ["<"], "2"], ["2", ["<"], "3"], ["3", ["<"], "1"]]
    result = run("repair", cycle, "-c", "pa", "--json")
    record = result.record
    assert (result.status, record["status"], record["optimal"]) == (0, "inconsistent", True)
    assert len(record["removed"]) == 1 and len(record["constraints"]) == 3


@pytest.mark.parametrize(
    ("text", "calculus"), [("a = b; a < c; b < c", "pa"), ("x m y; y s z", "ia")]
)
def test_reduce_keeps_what_is_needed(run, file, text, calculus):
    assert len(run("reduce", file(text), "-c", calculus, "--json").record["constraints"]) == 2


def test_the_strongest_relation_can_be_stronger_than_the_closure(run, examples):
    points = examples / "points.txt"
    assert ["start", ["<", "="], "end"] in run("close", points, "--json").record["constraints"]
    assert ["start", ["<"], "end"] in run("minimal", points, "--json").record["constraints"]


def test_repair_drops_the_lightest(run, file):
    table = file("source,relation,target,weight; A,<,B,0.9; B,<,C,0.8; C,<,A,0.3", "x.csv")
    assert run("repair", table, "-c", "pa", "--json").record["removed"] == [["C", ["<"], "A"]]


def layer(tmp_path, **shapes):
    features = [
        {"type": "Feature", "id": name, "geometry": shape} for name, shape in shapes.items()
    ]
    path = tmp_path / "layer.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def test_an_enclave_touches_and_a_point_is_no_region(run, tmp_path):
    outer, inner = ([[a, a], [b, a], [b, b], [a, b], [a, a]] for a, b in [(0, 3), (1, 2)])
    ring = {"type": "Polygon", "coordinates": [outer, inner]}
    path = layer(tmp_path, ring=ring, hole={"type": "Polygon", "coordinates": [inner]})
    assert run("convert", path, "--json").record["constraints"] == [["ring", ["EC"], "hole"]]
    facts = run("query", path, "ring", "hole", "-c", "rcc5", "--json").record["constraints"]
    assert facts == [["ring", ["DR"], "hole"]]
    path = layer(tmp_path, ring=ring, well={"type": "Point", "coordinates": [1, 1]})
    assert "well" in run("check", path).err
