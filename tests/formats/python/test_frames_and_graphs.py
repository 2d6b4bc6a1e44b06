import pytest
from formats.samples import facts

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
