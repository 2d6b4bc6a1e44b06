"""Repairs are compared with trying every subset of the facts."""

import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations, permutations

import numpy as np
import pytest
from support import oracle

import helly
from helly import generate


def noisy_case(rng, calculus):
    size = rng.randint(2, 4)
    facts = []
    for _ in range(rng.randint(3, 9)):
        x, y = rng.sample(range(size), 2) if rng.random() < 0.95 else (0, 0)
        mask = oracle.random_label(rng, calculus, rng.choice(["atoms", "atoms", "any"]))
        facts.append((x, mask if rng.random() < 0.98 else 0, y))
        if rng.random() < 0.15:
            facts.append((y, oracle.converse(calculus, mask), x))
    return oracle.Case(calculus, size, tuple(facts[:9]))


def lightest(case, weights, certain):
    free = [at for at in range(len(case.facts)) if not certain[at]]
    choices = [c for count in range(len(free) + 1) for c in combinations(free, count)]
    for dropped in sorted(choices, key=lambda c: sum(weights[at] for at in c)):
        rest = [fact for at, fact in enumerate(case.facts) if at not in dropped]
        if oracle.is_consistent(case.with_facts(rest)):
            return sum(weights[at] for at in dropped)
    return None


def is_maximal(kept, removed):
    case = oracle.Case.of(kept)
    returning = oracle.Case.of(removed).facts
    return not any(oracle.is_consistent(case.with_facts([*case.facts, f])) for f in returning)


@pytest.mark.parametrize("name", oracle.CALCULI)
@pytest.mark.parametrize("weighted", [False, True])
def test_a_repair_is_consistent_and_as_light_as_any(name, weighted):
    rng, calculus, repaired = random.Random(name), helly.calculus(name), 0
    for _ in range(10 if name == "ra" else 30):
        case = noisy_case(rng, calculus)
        weights = [rng.choice([0, 0.25, 1, 1.5, 7]) if weighted else 1 for _ in case.facts]
        certain = [weighted and rng.random() < 0.15 for _ in case.facts]
        network = helly.Network(calculus)
        for at, fact in enumerate(case.facts):
            network.add(*fact, tag=at, weight=weights[at], certain=certain[at])
        best = lightest(case, weights, certain)
        if best is None:
            with pytest.raises(helly.InconsistentError, match="certain"):
                network.repair()
            continue
        kept, removed, optimal = network.repair()
        assert optimal and sum(fact.weight for fact in removed) == best, case
        assert sorted(fact.tag for fact in [*kept, *removed]) == list(range(len(weights)))
        assert not any(fact.certain for fact in removed)
        assert oracle.is_consistent(oracle.Case.of(kept)) and is_maximal(kept, removed)
        repaired += len(removed) > 0
    assert repaired > 3


def tournament(size, seed):
    rng, network = random.Random(seed), helly.Network("pa")
    for x, y in combinations(range(size), 2):
        network.add(x, rng.choice("<>"), y)
    return network


@pytest.mark.parametrize("timeout", [0, 0.3])
def test_at_the_time_limit_the_result_is_consistent_and_says_it_may_not_be_the_best(timeout):
    network = tournament(40, 0)
    kept, removed, optimal = network.repair(timeout=timeout)
    assert not optimal and kept.is_consistent()
    assert len(kept) + len(removed) == len(network) and len(kept) > 0


def test_a_huge_weight_does_not_hide_the_difference_between_small_ones():
    network = helly.Network("pa")
    for x, y, weight in [(0, 1, 1e30), (1, 2, 2e-9), (2, 0, 1e-9), (1, 3, 3e-9), (3, 0, 4e-9)]:
        network.add(x, "<", y, weight=weight)
    _, removed, optimal = network.repair()
    assert optimal and [fact.weight for fact in removed] == [1e-9, 3e-9]


HARD_WEIGHTS = {
    "nearly equal": lambda rng: 10**15 + rng.randrange(9),
    "last digits": lambda rng: 1 + rng.randrange(4) * 2.0**-52,
    "decimals": lambda rng: rng.choice([0.1, 0.2, 0.3, 0.1 + 0.2, 0.7]),
    "scores": lambda rng: 1 - 10 ** -rng.uniform(0, 16),
    "far apart": lambda rng: rng.randint(1, 3) * rng.choice([0, 1e-300, 1, 1e300]),
    "extremes": lambda rng: rng.choice([5e-324, 1e-323, 1.7e308, 1.1e308]),
}


@pytest.mark.parametrize("kind", HARD_WEIGHTS)
def test_no_order_of_points_drops_less_weight_in_exact_arithmetic(kind):
    rng = random.Random(kind)
    for _ in range(15):
        network = helly.Network("pa")
        for _ in range(24):  # some are said twice, and their weights add up
            x, y = rng.sample(range(6), 2)
            network.add(x, "<", y, weight=HARD_WEIGHTS[kind](rng))
        facts = [(f.source, f.target, int(Fraction(f.weight) * 2**1074)) for f in network]
        best = min(sum(w for x, y, w in facts if at[x] > at[y]) for at in permutations(range(6)))
        kept, removed, optimal = network.repair()
        assert optimal and kept.is_consistent()
        assert sum(Fraction(fact.weight) for fact in removed) * 2**1074 == best


def test_many_disputes_that_touch_are_settled_without_trying_each_combination():
    facts = [(x, atom, x + step) for x in range(60) for step in (1, 2) for atom in "<=>"]
    network = helly.Network("pa", facts=facts)
    _, removed, optimal = network.repair(timeout=60)
    assert optimal and len(removed) == 2 * 120


def test_wrong_facts_in_a_large_map_are_found():
    network = generate.nested_map(40)
    touching = [fact for fact in network if str(fact.relation) == "EC"]
    for source, _, target in touching[:: len(touching) // 5]:
        network.add(source, "NTPP", target, tag="wrong", weight=0.5)
    _, removed, optimal = network.repair()
    assert optimal and {fact.tag for fact in removed} == {"wrong"}


def test_repairs_run_side_by_side_in_threads():
    networks = [tournament(9, seed) for seed in range(4)]
    alone = [len(network.repair().removed) for network in networks]
    with ThreadPoolExecutor(4) as pool:
        assert [len(r.removed) for r in pool.map(helly.Network.repair, networks)] == alone


def test_long_conflicts_in_a_large_network_are_found_part_by_part():
    rings, size = 3000, 7
    sources = np.arange(rings * size)
    targets = sources - sources % size + (sources + 1) % size
    closing = (sources % size == size - 1) & (sources // size % 100 != 0)
    network = helly.Network.from_arrays("pa", sources, targets, np.where(closing, 4, 1))
    kept, removed, optimal = network.repair()
    assert optimal and len(removed) == rings // 100 and kept.is_consistent()
