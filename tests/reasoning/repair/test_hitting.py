import random
from itertools import combinations

import numpy as np

from helly.reasoning.repair.hitting import HittingSets


def test_hitting_sets_are_as_light_as_any():
    rng = random.Random(1)
    for _ in range(40):
        weights = np.array([rng.choice([1, 1, 2, 0.3]) for _ in range(9)])
        cores = [frozenset(rng.sample(range(9), rng.randint(2, 3))) for _ in range(14)]
        hitting = HittingSets(weights)
        hitting.add(cores)
        subsets = (set(c) for count in range(10) for c in combinations(range(9), count))
        best = min(hitting.cost(s) for s in subsets if all(core & s for core in cores))
        lightest = hitting.lightest(())
        assert all(core & lightest for core in cores) and hitting.cost(lightest) == best
