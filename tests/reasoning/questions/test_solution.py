from itertools import combinations, islice, product

import pytest
from support import oracle, oracle_objects

import helly
from helly.calculi.builtin import define
from helly.calculi.domain import Coordinates

EVERY_KIND = pytest.mark.parametrize(("name", "kind"), oracle.every_kind())


def stated_pairs(case):
    universal = case.calculus.universal.mask
    return sorted({(min(x, y), max(x, y)) for x, r, y in case.facts if x != y and r != universal})


@EVERY_KIND
def test_a_scenario_satisfies_the_facts(name, kind):
    for seed, case in enumerate(oracle.cases(name, kind, 12)):
        if not oracle.is_consistent(case):
            with pytest.raises(helly.InconsistentError):
                case.network().scenario()
            continue
        whole = case.network().scenario(seed=seed)
        assert whole.verdict.status == "consistent"
        assert oracle.is_scenario(case, oracle.rows_of(whole)), case

        sparse = oracle.Case.of(case.network().scenario(sparse=True, seed=seed))
        rows = oracle.matrix(sparse)
        assert oracle.holds(case, rows) and oracle.is_consistent(sparse), case
        assert all(rows[x][y].bit_count() == 1 for x, y in stated_pairs(case)), case


@EVERY_KIND
def test_the_objects_of_a_solution_realise_the_scenario(name, kind):
    if name.startswith("rcc"):
        pytest.importorskip("shapely")
    for seed, case in enumerate(filter(oracle.is_consistent, oracle.cases(name, kind, 8))):
        objects = case.network().solution(seed=seed)
        rows = oracle.rows_of(case.network().scenario(seed=seed))
        assert list(objects) == list(range(case.size)) and oracle.holds(case, rows)
        for x, y in combinations(range(case.size), 2):
            atom = oracle_objects.atom(name, objects[x], objects[y])
            assert case.calculus.relation(atom).mask == rows[x][y], (x, y, case)


@pytest.mark.parametrize("name", oracle.CALCULI)
@pytest.mark.parametrize("kind", ["any", "mixed", "atoms"])
def test_scenarios_lists_each_one_once(name, kind):
    compared = 0
    for case in oracle.cases(name, kind, 16, sizes=[1, 2, 3, 3, 3, 4, 4, 4, 4]):
        expected = list(islice(oracle.scenarios(case), 61))
        if len(expected) > 60:
            some = [oracle.rows_of(each) for each in islice(case.network().scenarios(), 10)]
            assert len(set(map(str, some))) == 10, case
            assert all(oracle.is_scenario(case, rows) for rows in some), case
        elif expected:
            compared += 1
            assert sorted(map(oracle.rows_of, case.network().scenarios())) == sorted(expected), case
            if all(r != case.calculus.universal.mask for _, r, _ in case.facts):
                pairs = stated_pairs(case)
                sparse = map(oracle.rows_of, case.network().scenarios(sparse=True))
                assert sorted(tuple(rows[x][y] for x, y in pairs) for rows in sparse) == sorted(
                    {tuple(rows[x][y] for x, y in pairs) for rows in expected}
                ), case
        else:
            with pytest.raises(helly.InconsistentError):
                list(case.network().scenarios())
    assert compared


def test_scenarios_are_found_lazily():
    unrelated = helly.Network.from_arrays("ia", [], [], [], variables=30)
    assert len(list(islice(unrelated.scenarios(), 3))) == 3


@pytest.mark.parametrize("name", oracle.CALCULI)
def test_the_same_seed_gives_the_same_scenario_whatever_came_before(name):
    def network():
        return helly.generate.planted(name, 16, 3 if name == "ra" else 5)

    with helly.settings(threads=1):
        first = oracle.Case.of(network().scenario(seed=7))
    used = network()
    used.relation(0, 1)
    used.scenario(seed=8)
    with helly.settings(threads=3):
        assert oracle.Case.of(used.scenario(seed=7)) == first
        assert oracle.Case.of(network().scenario(seed=7)) == first
        assert used.solution(seed=7) == network().solution(seed=7)


def test_coordinates_with_wide_labels_get_a_solution():
    """Points in space have 27 atoms, which is more than ordering the coordinates takes."""
    signs = ["".join(each) for each in product("<=>", repeat=3)]
    space = Coordinates(axes=[(0,), (1,), (2,)], signs=signs)
    atoms = {f"a{at}": (each, f"is a{at} of") for at, each in enumerate(signs)}
    convex = {"convex": define.conjunctions(space, [define.CONVEX] * 3)}
    calculus = define.calculus("space", space, atoms, {}, define.derived_table(space), convex, {})
    network = helly.Network(calculus, facts=[("p", "a0|a1", "q"), ("q", "a5|a21", "r")])
    places = network.solution()
    for source, relation, target in network:
        pairs = zip(places[source], places[target], strict=True)
        seen = "".join("<=>"[(one >= other) + (one > other)] for one, other in pairs)
        assert f"a{signs.index(seen)}" in relation
