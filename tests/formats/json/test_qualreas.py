import json

from formats.samples import SAMPLES, facts, notes


def qualreas(algebra, label):
    return json.dumps({"algebra": algebra, "nodes": [["a", []]], "edges": [["a", "b", label]]})


def test_qualreas(load, refusal):
    network = load(SAMPLES["qualreas.json"], "a.json", strict=True)
    assert facts(network)[0] == ("a", "DC|EC", "é") and len(network[1].relation) == 8
    assert str(load(qualreas("2D_Point_Algebra", "E"), "a.json")[0].relation) == "E"
    intervals = load(qualreas("Linear_Interval_Algebra", "E|BI"), "a.json")
    assert facts(intervals) == [("a", "eq|bi", "b")] and "not in 'nodes': 'b'" in notes(intervals)
    assert "helly reads" in refusal(qualreas("Left_Branching_Point_Algebra", "<"), "a.json").cause
