"""A cost chooses among exact methods, so no value of one can make an answer wrong.

Forcing the choices also takes small networks, which brute force can judge, down the paths that
only large ones reach.
"""

import math
import random
import re
from functools import cache
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from support import oracle

import helly
from helly.reasoning.methods import costs

BOTH = False, True
NONE_OR_ALL = 0, math.inf
FORCED = {
    "SMALL_CORE": NONE_OR_ALL,
    "mostly_unmentioned": BOTH,
    "too_dense_to_eliminate": BOTH,
    "elimination_before_points": NONE_OR_ALL,
    "worth_triangulating": BOTH,
    "few_triangles": BOTH,
    "MOST_VARIABLES_COMPLETED": NONE_OR_ALL,
    "FACTS_SAMPLED_FOR_A_CLASS": (0, 1),
    "FEW_FACTS": NONE_OR_ALL,
    "mostly_distributive": BOTH,
    "sparse_enough_to_eliminate": BOTH,
    "elimination_before_sweep": NONE_OR_ALL,
    "FEW_CLIMBS": NONE_OR_ALL,
    "MOST_HUBS": NONE_OR_ALL,
    "elimination_before_walks": NONE_OR_ALL,
    "completion": NONE_OR_ALL,
    "shared_climbs": NONE_OR_ALL,
    "columns_per_batch": (1, 64),
    "SMALL_SEARCH": NONE_OR_ALL,
    "FEW_PAIRS": (1, 100),
    "SOLUTIONS_TRIED": (0, 2),
    "worth_bounding": BOTH,
    "too_large_to_search": BOTH,
    "SHORTENING_STEPS": (1, math.inf),
    "SHORTENING_STARTS": (0, 9),
    "SHORT_CONFLICT": NONE_OR_ALL,
    "MOST_VARIABLES_REFUTED_WHOLE": NONE_OR_ALL,
    "REFUTATION_ROUNDS": (0, 2),
    "worth_bounding_facts": BOTH,
    "elimination_before_testing": NONE_OR_ALL,
    "needed_by_closure": NONE_OR_ALL,
    "walk_steps_per_fact": NONE_OR_ALL,
    "elimination_before_rechecking": NONE_OR_ALL,
    "revision_before_eliminating": NONE_OR_ALL,
    "MOST_FACTS_UNPARTITIONED": NONE_OR_ALL,
    "FACTS_PER_PART": (2, 100),
    "MOST_CONFLICTS": NONE_OR_ALL,
    "worth_listing_squares": BOTH,
}
closure, minimal = cache(oracle.closure), cache(oracle.minimal)


@pytest.fixture(params=range(8 * oracle.ROUNDS))
def forced(request, monkeypatch):
    """Each cost at one of its extremes. Two seeds in a row take opposite ones."""
    rng = random.Random(request.param // 2)
    for name, extremes in FORCED.items():
        value = extremes[(rng.randrange(2) + request.param) % 2]
        is_function = callable(getattr(costs, name))
        monkeypatch.setattr(costs, name, (lambda *_, value=value: value) if is_function else value)


@cache
def cases(name, consistent):
    kinds = oracle.kinds(helly.calculus(name))
    drawn = [case for kind in kinds for case in oracle.cases(name, kind, 8, sizes=[4, 5])]
    chosen = [case for case in drawn if oracle.is_consistent(case) == consistent]
    assert len(chosen) > 3
    return chosen


@pytest.mark.parametrize("name", ["pa", "ia", "rcc8"])
def test_no_cost_changes_what_consistent_facts_entail(name, forced):
    for case in cases(name, consistent=True):
        rows, network = minimal(case), case.network()
        assert network.is_consistent(), case
        assert oracle.rows_of(network.closure()) == closure(case), case
        assert oracle.holds(case, oracle.rows_of(network.closure(sparse=True))), case
        pairs = list(product(range(case.size), repeat=2))
        masks = network.relations(*np.transpose(pairs))
        assert masks.tolist() == [rows[x][y] for x, y in pairs], case

        prime = oracle.Case.of(network.reduce())
        assert oracle.is_prime(prime) and minimal(prime) == rows, case


@pytest.mark.parametrize("name", ["pa", "ia", "rcc8"])
def test_no_cost_hides_a_clash_or_makes_its_repair_heavier(name, forced):
    for case in cases(name, consistent=False):
        assert oracle.is_conflict(oracle.Case.of(case.network().conflict())), case
        kept, removed, optimal = case.network().repair()
        assert optimal and oracle.is_consistent(oracle.Case.of(kept)), case
        for more in combinations(case.facts, len(case.facts) - len(removed) + 1):
            assert not oracle.is_consistent(case.with_facts(more)), case


@pytest.mark.parametrize("name", ["pa", "ia", "rcc8"])
def test_no_cost_changes_which_facts_can_be_added(name, forced):
    for case in cases(name, consistent=False):
        network, kept = case.with_facts(()).network(), []
        for fact in case.facts:
            if oracle.is_consistent(case.with_facts([*kept, fact])):
                network.add_checked(*fact)
                kept.append(fact)
            else:
                with pytest.raises(helly.InconsistentError):
                    network.add_checked(*fact)
        assert oracle.Case.of(network) == case.with_facts(kept)


def test_the_costs_cite_benchmarks_that_exist():
    lists = re.findall(r"(?:Benchmark|One side): ([a-z, ]+)\.", Path(costs.__file__).read_text())
    cited = {group for groups in lists for group in groups.split(", ")}
    groups = Path(__file__).parents[3] / "benchmarks" / "groups"
    assert cited and cited <= {path.stem for path in groups.glob("*.py")}
