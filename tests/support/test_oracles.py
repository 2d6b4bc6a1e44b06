"""The oracles are checked against counting, concrete objects and each other."""

from itertools import combinations, product

import pytest
from support import oracle, oracle_arrays, oracle_objects

import helly

POINTS = range(3)
INTERVALS = list(combinations(range(6), 2))


@pytest.mark.parametrize(
    ("name", "size", "count"),
    [("pa", 6, 4683), ("cra", 4, 75**2), ("ia", 3, 409), ("ia", 4, 23917)],
)
def test_scenarios_are_as_many_as_the_orders_of_the_end_points(name, size, count):
    assert oracle_arrays.worlds(name, size).count == count


@pytest.mark.parametrize(
    ("name", "objects"), [("pa", POINTS), ("ia", INTERVALS), ("cra", list(product(POINTS, POINTS)))]
)
def test_scenarios_of_three_variables_are_those_of_three_objects(name, objects):
    calculus, pairs = helly.calculus(name), list(combinations(range(3), 2))
    seen = {
        tuple(calculus.relation(oracle_objects.atom(name, it[x], it[y])).mask for x, y in pairs)
        for it in product(objects, repeat=3)
    }
    listed = oracle.scenarios(oracle.Case(calculus, 3, ()))
    assert sorted(tuple(rows[x][y] for x, y in pairs) for rows in listed) == sorted(seen)


@pytest.mark.parametrize("name", oracle.CALCULI)
def test_the_oracles_agree(name):
    for case in oracle.cases(name, "any", 3 if name == "ra" else 20, sizes=[4]):
        case = case.with_facts(fact for fact in case.facts if fact[0] != fact[2])
        slow = oracle.minimal(case)
        pairs = combinations(range(case.size), 2)
        assert oracle_arrays.minimal(case) == (slow and {(x, y): slow[x][y] for x, y in pairs})
        if name != "ra":
            closed = oracle_arrays.closure(case.network())
            assert (None if closed is None else closed.tolist()) == oracle.closure(case)
