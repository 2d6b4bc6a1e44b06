import json

import pytest
from formats.samples import SAMPLES, facts, fault_lines, notes


def qualreas(algebra, label):
    return json.dumps({"algebra": algebra, "nodes": [["a", []]], "edges": [["a", "b", label]]})


def test_qualreas(load, refusal):
    network = load(SAMPLES["qualreas.json"], "a.json", strict=True)
    assert facts(network)[0] == ("a", "DC|EC", "é") and len(network[1].relation) == 8
    assert str(load(qualreas("2D_Point_Algebra", "E"), "a.json")[0].relation) == "E"
    intervals = load(qualreas("Linear_Interval_Algebra", "E|BI"), "a.json")
    assert facts(intervals) == [("a", "eq|bi", "b")] and "not in 'nodes': 'b'" in notes(intervals)
    assert "helly reads" in refusal(qualreas("Left_Branching_Point_Algebra", "<"), "a.json").cause


def intervals(*edges, **more):
    nodes = [[name, ["ProperInterval"]] for name in "abc"]
    described = {"algebra": "Linear_Interval_Algebra", "description": "", "nodes": nodes} | more
    listed = ",\n".join(map(json.dumps, edges))
    return f'{json.dumps(described)[:-1]}, "edges": [\n{listed}]}}'


@pytest.mark.parametrize(("later", "noted"), [("BI", False), ("BI|MI", False), ("B", True)])
def test_a_repeated_pair_is_noted_where_qualreas_would_differ(load, later, noted):
    network = load(intervals(["a", "b", "B|M"], ["a", "c"], ["b", "a", later]), "a.json")
    assert len(network) == 3
    assert [(note.line, "only the last" in note.message) for note in network.notes] == [
        (4, True)
    ] * noted


@pytest.mark.parametrize(("label", "noted"), [("", 1), ([], 1), ("?", 1), (None, 0)])
def test_an_empty_relation_is_anything(load, label, noted):
    network = load(intervals(["a", "b", label], abbreviations={"?": ""}), "a.json")
    assert (len(network[0].relation), len(network.notes)) == (13, noted)


def test_the_empty_relation_of_a_released_file_stays_empty(load):
    text = (
        '{\n  "name": "n",\n  "algebra": "RCC8_Algebra",\n  "nodes": [\n    ["a", ["Region"]],\n'
        '    ["b", ["Region"]]\n  ],\n  "edges": [\n    ["a", "b", ""]\n  ]\n}\n'
    )
    network = load(text, "a.json")
    assert not network.is_consistent() and "anything to qualreas" in notes(network)


@pytest.mark.parametrize(
    ("more", "note"),
    [
        ({"nodes": [["a", ["ProperInterval", "Point"]], ["b"]]}, "only the class ProperInterval"),
        ({"nodes": [["a"], ["b"], [1], ["1"]]}, "one node"),
        ({"abreviations": {}}, "did you mean 'abbreviations'"),
        ({"constraints": [["a", "m", "b"]]}, "1 key: 'constraints'"),
    ],
)
def test_what_is_not_read_as_stated_is_noted(load, more, note):
    assert note in notes(load(intervals(["a", "b", "B"], **more), "a.json"))


def test_labels_and_abbreviations(load):
    text = intervals(["a", "b", "x"], ["b", "c", "y"], abbreviations={"x": "B", "y": "cuts|M"})
    network = load(text, "a.json", labels={"x": "d", "cuts": "o"}, strict=True)
    assert facts(network) == [("a", "d", "b"), ("b", "m|o", "c")]


def test_the_algebra_may_come_from_the_caller(load, refusal):
    text = '{"nodes": [["a", ["Point"]], ["b", ["Point"]]], "edges": [["a", "b", "<"]]}'
    assert facts(load(text, "a.json", calculus="pa", strict=True)) == [("a", "<", "b")]
    assert "names no 'algebra'" in refusal(text, "a.json").cause


def test_all_bad_edges_are_named(refusal):
    text = intervals(["a"], ["a", "b", "BB"], ["a", "b", "B", 1], ["a", "c"], [None, "b"])
    assert fault_lines(refusal(text, "a.json")) == [2, 3, 4, 6]
