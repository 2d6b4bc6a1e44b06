import random
from itertools import product

import numpy as np
import pytest
from support import oracle, oracle_arrays

import helly
from helly.facts.edges import unpack

SIZES = {"pa": 6, "ia": 4, "rcc5": 5, "rcc8": 4, "cra": 4, "ra": 4}


def planted_case(rng, calculus, kind):
    """Labels around a hidden scenario, but for a few, so that many atoms are barely possible."""
    size = SIZES[calculus.name]
    if calculus.name == "ra":
        across, up = (oracle_arrays.worlds("ia", size).draw(rng) for _ in range(2))
        hidden = {pair: across[pair] ** 13 * up[pair] for pair in across}
    else:
        hidden = oracle_arrays.worlds(calculus.name, size).draw(rng)
    facts, count = [], len(calculus.atoms)
    most = 3 if calculus.name == "ra" else min(count, 7)
    for (x, y), atom in hidden.items():
        if kind == "any":
            mask = sum({1 << rng.randrange(count) for _ in range(rng.randint(1, most))})
            mask |= atom * (rng.random() < 0.85)
        else:
            labels = (oracle.random_label(rng, calculus, kind) for _ in range(6))
            mask = next((label for label in labels if label & atom), atom)
        if rng.random() < 0.85:
            facts.append((x, mask, y))
    return oracle.Case(calculus, size, tuple(facts))


@pytest.mark.parametrize("name", oracle.CALCULI)
def test_minimal_is_brute_force_on_thousands_of_networks(name):
    calculus, rng = helly.calculus(name), random.Random(name)
    kinds = [
        "any",
        "any",
        "any",
        "mixed",
        *calculus.tables.tractable,
        *list(calculus.tables.distributive)[:1],
    ]
    stronger_than_closure = False
    for _ in range(2000 * oracle.ROUNDS):
        case = planted_case(rng, calculus, rng.choice(kinds))
        expected, network = oracle_arrays.minimal(case), case.network()
        try:
            rows = oracle.rows_of(network.minimal())
        except helly.InconsistentError:
            assert expected is None, case
            continue
        assert expected and {(x, y): rows[x][y] for x, y in expected} == expected, case
        stronger_than_closure = stronger_than_closure or rows != oracle.rows_of(network.closure())
    assert stronger_than_closure, "no network needed more than closure"


@pytest.mark.parametrize(("name", "kind"), oracle.every_kind())
def test_every_way_to_ask_gives_the_strongest_relation(name, kind):
    rng = random.Random(0)
    for case in oracle.cases(name, kind, *((2, [3]) if name == "ra" else (4,))):
        expected, variables = oracle.minimal(case), range(case.size)
        if expected is None:
            with pytest.raises(helly.InconsistentError):
                case.network().relation(0, case.size - 1)
            continue
        network, pairs = case.network(), list(product(variables, repeat=2))
        rng.shuffle(pairs)
        wanted = [expected[x][y] for x, y in pairs]
        assert [network.relation(x, y).mask for x, y in pairs] == wanted, case
        assert unpack(case.network().relations(*np.transpose(pairs))) == wanted, case
        assert oracle.rows_of(case.network().minimal()) == expected, case

        sparse = case.network().minimal(sparse=True)
        assert {frozenset((x, y)) for x, _, y in sparse} <= {
            frozenset((x, y)) for x, _, y in case.facts
        }
        rows, universal = oracle.rows_of(sparse), case.calculus.universal.mask
        assert all(rows[x][y] == expected[x][y] for x, r, y in case.facts if r != universal), case

        target = rng.choice(variables)
        others = [x for x in variables if x != target]
        for mask in oracle.random_label(rng, case.calculus, "any"), expected[0][target], 0:
            must = [x for x in others if not expected[x][target] & ~mask]
            may = [x for x in others if expected[x][target] & mask]
            assert case.network().related(mask, target) == must, (mask, target, case)
            assert case.network().related(mask, target, must=False) == may, (mask, target, case)


def test_no_pairs_give_no_relations():
    assert len(helly.generate.planted("ia", 5, 2).relations([], [])) == 0


@pytest.mark.parametrize(
    "ask",
    [
        lambda network: network.relation(0, 5),
        lambda network: network.relation("0", 1),
        lambda network: network.relations(np.array([0]), np.array([-1])),
        lambda network: network.relations(np.array([2**32]), np.array([1])),
        lambda network: network.related("b", 5),
        lambda network: network.support(5, 0),
    ],
)
def test_an_unknown_variable_is_refused(ask):
    with pytest.raises(helly.InputError, match="no variable"):
        ask(helly.generate.planted("ia", 5, 2))
