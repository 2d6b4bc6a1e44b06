"""Hitting sets are compared with trying every set."""

import random
from itertools import combinations

import numpy as np
import pytest

from helly.reasoning.methods import costs
from helly.reasoning.repair.cover import Cover
from helly.reasoning.repair.cuts import cuts
from helly.reasoning.repair.hitting import HittingSets
from helly.reasoning.repair.relaxation import Relaxation

SIZE = 11
SUBSETS = [set(c) for count in range(SIZE + 1) for c in combinations(range(SIZE), count)]
WEIGHTS = {
    "equal": lambda rng: 1,
    "small": lambda rng: rng.randrange(5),
    "nearly equal": lambda rng: 10**18 + rng.randrange(9),
    "ties within ties": lambda rng: sum(rng.randint(1, 2) << 70 * level for level in range(4)),
    "far apart": lambda rng: rng.randint(1, 3) << rng.choice([0, 1000, 2000]),
}


def random_cores(rng):
    return [frozenset(rng.sample(range(SIZE), rng.randint(2, 3))) for _ in range(24)]


def check_lightest(kind, count):
    rng = random.Random(kind)
    for _ in range(count):
        cores = random_cores(rng)
        weights = {fact: WEIGHTS[kind](rng) for fact in range(SIZE)}
        hitting = HittingSets(weights)
        hitting.add(cores)
        best = min(sum(map(weights.get, s)) for s in SUBSETS if all(core & s for core in cores))
        lightest = hitting.lightest(())
        assert all(core & lightest for core in cores) and sum(map(weights.get, lightest)) == best
        assert hitting.lower_bound() <= best


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("rounds", [0, costs.CUT_ROUNDS])
def test_hitting_sets_are_as_light_as_any(kind, rounds, monkeypatch):
    monkeypatch.setattr(costs, "CUT_ROUNDS", rounds)
    check_lightest(kind, 20)


@pytest.mark.parametrize("kind", WEIGHTS)
def test_the_result_is_exact_however_wrong_the_linear_programs_are(kind, monkeypatch):
    rng, prices = np.random.default_rng(0), Relaxation.prices

    def wrong_prices(relaxation, tight):
        return prices(relaxation, tight) * rng.integers(2, 6, len(tight)).astype(object) // 4

    solve = Relaxation.solve
    monkeypatch.setattr(Relaxation, "solve", lambda self: rng.permutation(solve(self)))
    monkeypatch.setattr(Relaxation, "prices", wrong_prices)
    check_lightest(kind, 4)


def test_no_cut_rules_out_a_cover():
    rng, made = random.Random(0), 0
    for _ in range(10):
        cores = random_cores(rng)
        columns = [[at for at, core in enumerate(cores) if fact in core] for fact in range(SIZE)]
        cover = Cover.of(len(cores), columns, [1] * SIZE)
        for _ in range(3):
            shares = np.array(rng.choices([0, 0.25, 0.5, 1], k=SIZE))
            multiples = [0] * 25 + [1 / 2, 1 / 3, -1 / 4, 7 / 5]
            multipliers = [np.array(rng.choices(multiples, k=len(cover.needs))) for _ in range(20)]
            if more := cuts(cover, shares, multipliers):
                cover, made = cover.with_rows(more), made + len(more.needs)
        for subset in SUBSETS:
            if all(core & subset for core in cores):
                assert (cover.lacking(np.array([at in subset for at in range(SIZE)])) <= 0).all()
    assert made > 100
