import random

import pytest
from support import oracle

import helly

EVERY_KIND = pytest.mark.parametrize(("name", "kind"), oracle.every_kind())


def crowded(name, kind, count):
    """Cases that hold the facts of two, so that most have several conflicts."""
    size = oracle.largest_size(helly.calculus(name))
    halves = oracle.cases(name, kind, 2 * count, sizes=[size])
    pairs = zip(halves[::2], halves[1::2], strict=True)
    return [one.with_facts(one.facts + other.facts[::2]) for one, other in pairs]


@EVERY_KIND
def test_a_conflict_is_inconsistent_and_minimal(name, kind):
    for case in oracle.cases(name, kind, 12):
        conflict = case.tagged().conflict()
        if oracle.is_consistent(case):
            assert conflict is None, case
        else:
            assert oracle.is_conflict(case.part(conflict)), case


@EVERY_KIND
def test_conflicts_are_disjoint_and_leave_a_consistent_rest(name, kind):
    for case in crowded(name, kind, 2):
        conflicts = case.tagged().conflicts()
        assert all(oracle.is_conflict(case.part(each)) for each in conflicts), case
        used = [fact.tag for each in conflicts for fact in each]
        assert len(used) == len(set(used)), case
        rest = (fact for place, fact in enumerate(case.facts) if place not in used)
        assert oracle.is_consistent(case.with_facts(rest)), case


@EVERY_KIND
def test_a_support_gives_the_strongest_relation_and_no_part_of_it_does(name, kind):
    rng = random.Random(0)
    for case in filter(oracle.is_consistent, oracle.cases(name, kind, 2 if name == "ra" else 6)):
        x, y = rng.randrange(case.size), rng.randrange(case.size)
        fact = x, oracle.strongest(case, x, y), y
        support = case.part(case.tagged().support(x, y))
        assert oracle.entails(support, fact), (x, y, case)
        for place in range(len(support.facts)):
            assert not oracle.entails(support.without(place), fact), (x, y, case)


def test_the_short_conflict_is_found_beside_a_long_one():
    network = helly.Network("pa")
    for link in range(40):
        network.add(link, "<", link + 1)
    network.add(40, "<", 0)
    network.add(22, "<", 20)
    assert {(x, y) for x, _, y in network.conflict()} == {(20, 21), (21, 22), (22, 20)}
