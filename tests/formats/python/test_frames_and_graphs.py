from decimal import Decimal

import numpy as np
import pytest
from formats.samples import facts, notes

import helly

pandas = pytest.importorskip("pandas")
polars = pytest.importorskip("polars")
networkx = pytest.importorskip("networkx")


def everything(network):
    return [(*fact, fact.weight, fact.certain, fact.tag) for fact in network]


@pytest.mark.parametrize("names", [("007", "NA", "x"), (0, 1, 7)])
@pytest.mark.parametrize(
    ("out", "back"),
    [("to_pandas", "from_frame"), ("to_polars", "from_frame"), ("to_networkx", "from_networkx")],
)
def test_round_trips(names, out, back):
    network = helly.Network("ia")
    network.add(names[0], "b|m", names[1], weight=0.25, tag="l1")
    network.add(names[0], "()", names[1], certain=True)
    network.add(names[1], "*", names[2])
    again = getattr(helly, back)(getattr(helly, out)(network))
    assert everything(again) == everything(network)


@pytest.mark.parametrize("library", [pandas, polars])
def test_frames_follow_the_rules_of_tables(library):
    frame = library.DataFrame({"To": [2, 3], "From": [1, 2], "label": [["b", "m"], ["d"]]})
    assert facts(helly.from_frame(frame)) == [(1, "b|m", 2), (2, "d", 3)]
    pairs = library.DataFrame({"x": ["a"], "y": ["b"]})
    assert facts(helly.from_frame(pairs, relation="touches")) == [("a", "EC", "b")]
    gap = library.DataFrame({"source": [1, 2], "relation": ["<", "<"], "target": [2, None]})
    with pytest.raises(helly.InputError, match=r"line 2: .* has no target"):
        helly.from_frame(gap)
    extra = library.DataFrame({"source": [1], "relation": ["<"], "target": [2], "why": ["x"]})
    with pytest.raises(helly.InputError, match="'why'"):
        helly.from_frame(extra, strict=True)


def test_equal_values_of_different_columns_are_one_variable():
    frame = pandas.DataFrame({"source": [1, 2], "relation": "<", "target": [2.0, 3.0]})
    assert list(helly.from_frame(frame).variables) == [1, 2, 3]


def test_a_graph_keeps_any_names_and_lone_nodes():
    graph = networkx.DiGraph([((0, 0), (0, 1))])
    graph.add_node("alone", caption="words")
    network = helly.from_networkx(graph, relation="south")
    assert facts(network) == [((0, 0), "S", (0, 1))] and network.captions == {"alone": "words"}
    assert dict(helly.to_networkx(network).nodes(data=True)) == dict(graph.nodes(data=True))


def test_an_undirected_graph_takes_only_relations_without_a_direction():
    graph = networkx.path_graph(3)
    assert len(helly.from_networkx(graph, relation="EC")) == 2
    with pytest.raises(helly.InputError, match="has a direction"):
        helly.from_networkx(graph, relation="TPP")
    with pytest.raises(helly.InputError, match="has no 'relation'"):
        helly.from_networkx(graph)


@pytest.mark.parametrize("weight", [-1, float("nan"), "heavy"])
def test_a_bad_weight_names_its_edge(weight):
    graph = networkx.DiGraph([("a", "b", {"relation": "<", "weight": weight})])
    with pytest.raises(helly.InputError, match="the edge 'a', 'b'"):
        helly.from_networkx(graph)


def test_variables_come_in_the_order_of_the_nodes():
    graph = networkx.DiGraph()
    graph.add_nodes_from([2, 0, 1])
    graph.add_edge(1, 2)
    network = helly.from_networkx(graph, relation="<")
    assert (list(network.variables), facts(network)) == ([2, 0, 1], [(1, "<", 2)])
    assert helly.from_networkx(networkx.path_graph(3), relation="EC").variables == range(3)


@pytest.mark.parametrize("one", [1.0, np.int8(1), np.float32(1), Decimal("1.00")])
def test_a_number_of_any_type_is_one_variable(one):
    cells = [[1, "<", np.int64(2)], [2, "<", one]]
    network = helly.from_frame(pandas.DataFrame(cells, dtype=object), strict=True)
    assert list(network.variables) == [1, 2] and not network.is_consistent()


@pytest.mark.parametrize("gap", [None, np.float32("nan"), pandas.NA, np.datetime64("NaT", "s")])
def test_a_gap_of_any_type_is_no_name(gap):
    with pytest.raises(helly.InputError, match="has no target"):
        helly.from_frame(pandas.DataFrame([["a", "<", gap]], dtype=object))


def test_categories_and_a_named_index_are_columns():
    frame = pandas.DataFrame({"source": [5], "relation": ["<"], "target": [6]}).astype("category")
    for index in ["source"], ["target", "source"], ["relation"]:
        assert facts(helly.from_frame(frame.set_index(index), strict=True)) == [(5, "<", 6)]
    assert "index level: 'row'" in notes(helly.from_frame(frame.rename_axis("row")))


@pytest.mark.parametrize("library", [pandas, polars])
def test_a_context_sheet_in_a_frame(library):
    columns = {"context": [1, 2, 9], "above": [None, 1.0, None], "below": [[2, 3], [], None]}
    frame = library.DataFrame(columns)
    for each in (frame, frame.set_index("context")) if library is pandas else [frame]:
        network = helly.from_frame(each, strict=True)
        assert facts(network) == [(1, ">", 2), (1, ">", 3)]
        assert list(map(repr, network.variables)) == ["1", "2", "9", "3"]


def test_units_listed_in_a_text_are_those_of_numbered_rows():
    frame = pandas.DataFrame({"context": [1, 2], "below": ["2, 3", None]})
    assert facts(helly.from_frame(frame)) == [(1, ">", 2), (1, ">", "3")]


def test_what_a_frame_may_have_lost_or_not_used_is_noted():
    frame = pandas.DataFrame([["b", "before", "c"]], columns=["a", "before", "b"])
    assert "look like a fact" in notes(helly.from_frame(frame))
    frame.columns = ["to", "how", "x"]
    network = helly.from_frame(frame, labels={"cuts": ">"}, relation="<")
    assert facts(network) == [("c", "b", "b")]
    assert "'cuts'" in notes(network) and "is not used" in notes(network)


def test_relations_in_a_frame_name_their_calculus():
    overlap = helly.calculus("rcc5").relation("PO")
    frame = pandas.DataFrame({"source": [1], "relation": [overlap], "target": [2]})
    assert helly.from_frame(frame)[0].relation == overlap


def test_frames_that_cannot_be_read():
    frame = polars.DataFrame({"source": [1], "target": [[2, 3]]})
    with pytest.raises(helly.InputError, match="cannot be a name"):
        helly.from_frame(frame, relation="<")
    with pytest.raises(helly.InputError, match="not LazyFrame"):
        helly.from_frame(frame.lazy())


@pytest.mark.parametrize(
    ("values", "meant"),
    [
        (["No", "false", "0", "", 0, None, float("nan"), np.False_], False),
        (["yes", "TRUE", "1", 1, 1.0, np.True_], True),
    ],
)
def test_certainty_on_an_edge(values, meant):
    graph = networkx.MultiDiGraph([("a", "b", {"certain": each}) for each in values])
    assert {fact.certain for fact in helly.from_networkx(graph, relation="<")} == {meant}


def test_all_bad_edges_are_named():
    graph = networkx.DiGraph([(0, 1, {"certain": "maybe"}), (1, 2), (2, 3, {"weight": -1})])
    with pytest.raises(helly.InputError, match=r"(?s)edge 0, 1: .*yes or no.*edge 2, 3"):
        helly.from_networkx(graph, relation="<")


def test_attributes_are_used_or_noted():
    graph = networkx.DiGraph(edge_default={"relation": "<"})
    graph.add_edge("a", "b", color="red", weight="0.5")
    network = helly.from_networkx(graph)
    assert (facts(network), network[0].weight, network.notes) == ([("a", "<", "b")], 0.5, [])
    graph.add_edge("b", "c", negated=True)
    graph.add_node("a", start=1900)
    noted = notes(helly.from_networkx(graph, relation=">"))
    assert all(each in noted for each in ("'negated'", "'start'", "relation= is not used"))


def test_a_weight_of_none_is_no_weight():
    graph = networkx.DiGraph([(1, 2, {"relation": "<", "weight": None})])
    assert helly.from_networkx(graph)[0].weight == 1
