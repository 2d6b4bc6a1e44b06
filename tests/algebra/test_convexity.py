from itertools import combinations, product

import pytest
from support.own_calculi import branching, write_spec

import helly
from helly import algebra
from helly.algebra.reproduction.calculi import ord_horn


def test_neighbouring_intervals_differ_by_the_smallest_move_of_one_end():
    # Against [1, 3], the numbers 0 to 4 are the five zones in which an end can lie.
    zones = ["b", "m", "o", "fi", "di", None, None, "s", "eq", "si", None, None, "d", "f", "oi"]
    atom = dict(zip(product(range(3), range(5)), zones, strict=True)) | {(3, 4): "mi", (4, 4): "bi"}
    moves = {(atom[x, y], atom.get(to)) for x, y in atom for to in ((x + 1, y), (x, y + 1))}
    assert set(algebra.neighbourhood_graph("ia").edges) == {m for m in moves if None not in m}


@pytest.mark.parametrize(
    ("name", "subalgebra"),
    [
        ("pa", "C_PA"),
        ("ia", "C_IA"),
        ("rcc5", "D5_14"),
        ("rcc8", "D8_41"),
        ("cra", "C_PAxC_PA"),
        ("ra", "C_IAxC_IA"),
    ],
)
def test_convex_relations_are_a_maximal_distributive_subalgebra(name, subalgebra):
    graph = algebra.neighbourhood_graph(name)
    assert graph.convex() == list(algebra.named_class(name, subalgebra))
    assert len(graph.imaginary) == (3 if name == "rcc8" else 0)
    assert len(set(graph.positions.values())) == len(graph.atoms + graph.imaginary)


@pytest.mark.parametrize(("name", "tractable"), [("ia", "ORD-Horn"), ("cra", "pre-convex")])
def test_preconvex_relations_are_the_tractable_class(name, tractable):
    graph, members = algebra.neighbourhood_graph(name), algebra.named_class(name, tractable)
    assert graph.preconvex() == list(members)
    for mask in range(1, graph.calculus.universal.mask + 1, 7):
        assert graph.is_preconvex(mask) == (mask in members)


def test_ord_horn_by_its_clauses_is_the_shipped_class():
    assert ord_horn() == list(algebra.named_class("ia", "ORD-Horn"))


def test_dimensions():
    ia, ra = map(algebra.neighbourhood_graph, ["ia", "ra"])
    assert [ia.dimension(each) for each in ("eq", "mi", "m|s|eq", "di|eq")] == [0, 1, 1, 2]
    assert ra.dimension("b:m") == 3
    assert ra.is_preconvex("b:b|o:b") and not ra.is_preconvex("b:b|bi:b")
    with pytest.raises(helly.TooLargeError):
        ra.preconvex()
    with pytest.raises(helly.InputError, match="no dimensions"):
        algebra.neighbourhood_graph("rcc8").preconvex()


def test_a_copy_of_a_built_in_calculus_has_its_graph(tmp_path):
    path = write_spec(tmp_path, helly.calculus("rcc8"), "copy", order=reversed)
    assert algebra.neighbourhood_graph(path).edges == algebra.neighbourhood_graph("rcc8").edges


def test_a_product_keeps_imaginary_nodes():
    both = algebra.product("rcc8", "pa")
    convex = algebra.neighbourhood_graph(both).convex()
    assert convex == list(algebra.named_class(both, "D8_41xC_PA"))


def test_a_graph_of_the_users_own():
    calculus = branching()
    with pytest.raises(helly.InputError, match="give its edges"):
        algebra.neighbourhood_graph(calculus)
    with pytest.raises(helly.InputError, match="go round"):
        algebra.neighbourhood_graph(calculus, [("<", "="), ("=", "<")])
    edges = [("<", "="), ("=", ">"), ("<", "|"), ("|", ">")]
    graph = algebra.neighbourhood_graph(calculus, edges, {"<": 1, "=": 0, ">": 1, "|": 1})
    expected = [{atom} for atom in calculus.atoms] + [*map(set, edges), set(calculus.atoms)]
    assert {frozenset(each) for each in graph.convex()} == set(map(frozenset, expected))
    assert set(graph.preconvex()) - set(graph.convex()) == {calculus.relation("< > |")}
    assert all(a != b for a, b in combinations(graph.positions.values(), 2))
