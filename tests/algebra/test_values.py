"""Public values under Python's own operators, and after the caller changes what it holds."""

import pickle

import numpy as np
import pytest

import helly
from helly import algebra, generate

IA = helly.calculus("ia")
EARLY = IA.relation("b|m")


@pytest.mark.parametrize(
    "same", ["b|m", "meets or before", ["m", "b"], {"b", "m"}, 3, np.uint16(3), IA.relation(3)]
)
def test_a_relation_equals_each_of_its_spellings(same):
    assert (same == EARLY, EARLY.__eq__(same), same != EARLY) == (True, True, False)
    assert same in [IA.universal, EARLY] and same not in [IA.relation("b")]


@pytest.mark.parametrize(
    "other", ["b", "nonsense", "", None, 3.5, True, -1, helly.calculus("pa").relation(3)]
)
def test_a_relation_equals_nothing_else(other):
    assert (other == EARLY, other != EARLY) == (False, True)


def test_relations_are_found_by_their_text():
    assert EARLY in {"b|m"} and {"b|m": 1}[EARLY] == 1 and len({EARLY, IA.relation("m b")}) == 1
    assert "<=" in algebra.neighbourhood_graph("pa").convex()
    assert "!=" not in algebra.closure("pa")


def test_a_relation_of_another_calculus_is_refused_as_an_operand():
    foreign = helly.calculus("rcc5").relation("PO")
    for holder in helly.calculus("rcc8").universal, algebra.named_class("rcc8", "H8"):
        with pytest.raises(helly.InputError, match="not a relation of rcc8"):
            assert foreign in holder


def test_a_relation_made_from_an_array_is_like_any_other():
    order = helly.Network("ia", facts=[("x", "b|m", "y")])
    (mask,) = order.relations(["x"], ["y"])
    assert list(IA.universal - helly.Relation(IA, mask)) == list(~EARLY)
    for bad in -1, 1 << 13:
        with pytest.raises(helly.InputError, match="not a mask"):
            helly.Relation(IA, bad)


def test_a_calculus_equals_its_names():
    own = algebra.product("pa", "rcc5")
    assert [name for name in ("ia", "Allen", "ra", "pa+rcc5") if name == IA] == ["ia", "Allen"]
    assert IA in {"ia", "pa"} and own == "pa+rcc5" and own != "pa"


def test_subalgebras_are_compared_by_their_relations():
    found, convex = algebra.subalgebras("pa"), algebra.neighbourhood_graph("pa").convex()
    named = algebra.named_class("pa", "C_PA")
    assert named == convex and named == set(convex) and named != convex[1:] and named != ["x"]
    assert named in found and named in set(found) and named != found[0]
    assert "c_pa" in found and "C_IA" not in found and convex in found


def test_a_list_of_laws_is_false_if_one_fails():
    cells = algebra.composition_table("pa") | {("<", "<"): ">"}
    converse = {"<": ">", "=": "=", ">": "<"}
    broken = algebra.from_table("broken", cells, converse=converse, identity="=")
    assert algebra.laws("pa") and not algebra.laws(broken)
    assert not pickle.loads(pickle.dumps(algebra.laws(broken)))


def test_findings_results_and_comparisons_are_true_only_for_a_yes():
    finding = next(algebra.paper())
    assert finding and not finding._replace(status="differs")
    before, loop = (helly.Network("pa", facts=[("a", "<", end)]) for end in "ba")
    results = helly.map_networks(helly.Network.check, [before, loop, "absent.csv"])
    assert list(map(bool, results)) == [True, False, False]
    weaker = helly.Network("pa", facts=[("a", "<=", "b")])
    assert helly.compare(before, before.closure()) and not helly.compare(before, weaker)


def test_a_graph_ignores_later_changes_to_its_dimensions():
    given = {"<": 1, "=": 0, ">": 1}
    graph = algebra.neighbourhood_graph("pa", dimensions=given)
    given["="] = 5
    assert graph.dimensions["="] == 0
    graph.dimensions["="] = 5
    assert graph.is_preconvex("!=")


def test_a_calculus_ignores_later_changes_to_its_table():
    cells = {pair: list(cell) for pair, cell in algebra.composition_table("pa").items()}
    converse = {"<": ">", "=": "=", ">": "<"}
    own = algebra.from_table("own", cells, converse=converse, identity="=")
    cells["<", "<"].append(">")
    converse.clear()
    assert own.relation("<") @ "<" == "<" and own.relation("<").converse == ">"


@pytest.mark.parametrize(
    "make",
    [
        lambda: algebra.closure("pa"),
        lambda: algebra.laws("pa"),
        lambda: algebra.composition_table("pa"),
        lambda: algebra.classify(generate.nested_map(2)),
        lambda: algebra.neighbourhood_graph("ia").preconvex(),
        lambda: algebra.neighbourhood_graph("ia").dimensions,
        lambda: algebra.neighbourhood_graph("rcc8").positions,
    ],
)
def test_emptying_a_result_does_not_change_the_next(make):
    size = len(first := make())
    first.clear()
    assert len(make()) == size > 0


def test_changing_an_explanation_leaves_its_network_alone():
    cycle = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "a")])
    text = str(cycle.explain())
    cycle.explain().facts.add("c", "<", "d")
    assert len(cycle) == 2 and str(cycle.explain()) == text
