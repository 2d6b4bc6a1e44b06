"""Classifying a network, and extending a partial scenario."""

import random
from itertools import combinations, permutations, product

import pytest
from support.own_calculi import arbitrary, branching, dial

import helly
from helly import algebra


def network(calculus, facts):
    made = helly.Network(calculus)
    for fact in facts:
        made.add(*fact)
    return made


def labels(net):
    by_pair = {}
    for source, relation, target in net:
        for pair, each in (((source, target), relation), ((target, source), relation.converse)):
            by_pair[pair] = by_pair.get(pair, each) & each
    return by_pair


@pytest.mark.parametrize("name", ["pa", "ia", "rcc8", "ra"])
def test_classification_follows_the_intersected_labels(name):
    calculus, chance = helly.calculus(name), random.Random(0)
    pool = [mask for each in calculus.tables.distributive.values() for mask in each]
    for count in range(12):
        facts = [
            (chance.randrange(4), chance.choice(pool), chance.randrange(4)) for _ in range(count)
        ]
        net = network(calculus, facts)
        memberships, stated = algebra.classify(net), labels(net)
        assert {each.name for each in memberships} == {
            *calculus.tables.distributive,
            *calculus.tables.tractable,
        }
        assert [each.pairs for each in memberships] == sorted(each.pairs for each in memberships)
        for each in memberships:
            members = algebra.named_class(calculus, each.name)
            strays = {(a, b) for (a, b), r in stated.items() if a != b and r and r not in members}
            assert each.pairs == len(strays) // 2 and bool(each) == (not strays)
            assert list(each.outside) == [f for f in net if (f.source, f.target) in strays]


def test_two_facts_outside_a_class_can_meet_inside_it():
    net = network("ia", [("a", "b|bi", "b"), ("b", "bi|d", "a")])
    assert all(algebra.classify(net))


def assert_extends(net, partial, seed):
    scenario = labels(algebra.extend(net, partial, seed=seed))
    assert all(len(scenario[pair]) == 1 for pair in permutations(net.variables, 2))
    for a, b, c in permutations(net.variables, 3):
        assert scenario[a, c] <= scenario[a, b] @ scenario[b, c]
    assert all(scenario[a, b] <= relation for a, relation, b in [*net, *partial])


@pytest.mark.parametrize("calculus", ["pa", "ia", "rcc5", "rcc8", "cra", "ra", dial(6)])
def test_theorem_2_every_consistent_scenario_of_a_part_extends(calculus):
    chance, extended = random.Random(2), 0
    for subalgebra in algebra.subalgebras(calculus):
        pool = list(subalgebra)
        for _ in range(6):
            pairs = [(0, 3), (1, 3), (1, 4), (2, 4), (0, 5), (2, 5)]
            net = network(calculus, [(a, chance.choice(pool), b) for a, b in pairs])
            try:
                closed = labels(net.closure())
            except helly.InconsistentError:
                continue
            r, s, t = (closed.get(p, net.calculus.universal) for p in [(0, 1), (1, 2), (0, 2)])
            for seed in range(1 if calculus == "ra" else 4):
                x, y = chance.choice(list(r)), chance.choice(list(s))
                for z in list(net.calculus.relation(x) @ y & t)[:2]:
                    assert_extends(net, [(0, x, 1), (1, y, 2), (0, z, 2)], seed)
                    extended += 1
    assert extended > 5


def test_a_subalgebra_that_the_solver_does_not_list_serves_too():
    net = network(dial(24), [(0, "h0|h12", 1), (1, "h5|h17", 2)])
    assert not any(algebra.classify(net))
    assert_extends(net, [(0, "h5", 2)], 0)


def test_seeds_reach_every_scenario():
    net = network("pa", [("a", "<=", "b"), ("a", "<=", "c")])
    scenarios = {tuple(map(str, algebra.extend(net, seed=seed))) for seed in range(80)}
    orders = {
        tuple((x > y) - (x < y) for x, y in combinations(values, 2))
        for values in product(range(3), repeat=3)
        if values[0] == min(values)
    }
    assert len(scenarios) == len(orders)


def test_the_verdict_needs_the_declaration():
    for declared, status in ((False, "unknown"), (True, "consistent")):
        net = network(dial(4, declared), [(0, "h1|h3", 1)])
        assert algebra.extend(net).verdict.status == status


def test_what_cannot_be_extended_is_refused():
    net = network("pa", [("a", "<", "b"), ("b", "<=", "c")])
    with pytest.raises(helly.InconsistentError):
        algebra.extend(net, [("a", "=", "c")])
    mixed = network("pa", [("a", "!=", "b"), ("c", "<=", "d")])
    for arguments, cause in (
        ((net, [("a", "<=", "c")]), "one atom"),
        ((net, [("a", "<", "z")]), "no variable is named 'z'"),
        ((mixed,), "the nearest, C_PA, .* 'a <|> b'"),
        ((network(branching(), [(0, "<", 1)]),), "no distributive subalgebra"),
        ((network(arbitrary(0), [(0, "a", 1)]),), "obeys every law"),
        ((helly.Network.from_arrays("pa", [], [], [], variables=10**6),), "at most 2,000"),
    ):
        with pytest.raises(helly.InputError, match=cause):
            algebra.extend(*arguments)
