from itertools import combinations

import pytest
from support import oracle

import helly

EVERY_KIND = pytest.mark.parametrize(("name", "kind"), oracle.every_kind())


def closed(case, method, **options):
    """The closure as a matrix, or None; its verdict may be unknown but not wrong."""
    try:
        result = case.network().closure(method, **options)
    except helly.InconsistentError:
        return None, None
    assert result.verdict.status == "unknown" or oracle.is_consistent(case), case
    assert result.verdict.status != "inconsistent"
    assert list(result.variables) == list(range(case.size))
    return oracle.rows_of(result), result


def is_distributive(case, kind):
    return kind == "atoms" or kind in case.calculus.tables.distributive


@EVERY_KIND
def test_the_closure_is_the_naive_one(name, kind):
    for case in oracle.cases(name, kind, 12):
        expected = oracle.closure(case)
        for method in "auto", "pc", "ppc", "ve":
            rows, result = closed(case, method)
            assert rows == expected, (method, case)
            if result is not None and kind not in ("any", "mixed"):
                assert result.verdict.status == "consistent", (method, case)


@pytest.mark.parametrize("name", oracle.CALCULI)
def test_a_closure_lists_each_constrained_pair_once(name):
    for case in oracle.cases(name, "any", 25):
        rows, result = closed(case, "auto")
        if rows is not None:
            universal, pairs = case.calculus.universal.mask, combinations(range(case.size), 2)
            constrained = [(x, y) for x, y in pairs if rows[x][y] != universal]
            assert len(case.network().closure()) == len(constrained)
            assert sorted(tuple(sorted((x, y))) for x, _, y in result) == constrained


@EVERY_KIND
def test_a_sparse_closure_lies_between_the_facts_and_the_closure(name, kind):
    for case in oracle.cases(name, kind, 12):
        expected, stated = oracle.closure(case), oracle.matrix(case)
        for method in "auto", "pc", "ppc", "ve":
            rows, _ = closed(case, method, sparse=True)
            if rows is None:
                assert expected is None, (method, case)
                continue
            assert oracle.holds(case, rows), (method, case)
            assert expected is not None or kind in ("any", "mixed"), (method, case)
            for x, y in combinations(range(case.size if expected else 0), 2):
                assert not expected[x][y] & ~rows[x][y], (method, case)
                # Over a distributive subalgebra it is the closure itself on each pair it keeps.
                if is_distributive(case, kind) and stated[x][y] != case.calculus.universal.mask:
                    assert rows[x][y] == expected[x][y], (method, case)


def test_a_sparse_closure_of_a_tree_adds_no_pair():
    chain = helly.Network("ia")
    for link in range(50):
        chain.add(link, "b", link + 1)
    assert len(chain.closure(sparse=True)) == 50


def test_a_closure_is_a_network_like_any_other():
    network = helly.Network("ia")
    network.add("a", "m", "b")
    network.add("b", "m", "c")
    closure = network.closure()
    closure.add("c", "m", "d")
    assert len(closure) == 4 and str(closure.relation("a", "d")) == "b"
    assert len(network) == 2 and list(network.variables) == ["a", "b", "c"]
