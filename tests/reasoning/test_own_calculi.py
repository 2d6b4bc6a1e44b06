"""Calculi built from tables: lawful ones of every label width, and ones that break the laws."""

import pickle
import random
from functools import cache
from itertools import islice, product

import pytest
from support import oracle
from support.own_calculi import dial, tabulated

import helly


@cache
def lawless(seed, keeps_cycle_law):
    """Random triangles over five atoms. Associativity fails, and so may all else but identity."""
    rng, atoms, converse = random.Random(seed), "eabcd", (0, 2, 1, 3, 4)
    allowed = {(0, a, a) for a in range(5)} | {(a, 0, a) for a in range(5)}
    allowed |= {(a, converse[a], 0) for a in range(5)}
    for a, b, c in product(range(1, 5), repeat=3):
        if rng.random() < (0.1 if keeps_cycle_law else 0.6):
            allowed.add((a, b, c))
    for _ in range(3 if keeps_cycle_law else 0):
        allowed |= {(converse[a], c, b) for a, b, c in allowed}
        allowed |= {(c, converse[b], a) for a, b, c in allowed}

    def compose(a, b):
        return [c for c in atoms if tuple(map(atoms.index, (a, b, c))) in allowed]

    def turn(atom):
        return atoms[converse[atoms.index(atom)]]

    return tabulated(f"lawless{seed}", atoms, turn, compose, "e")


def closure_of(case, method="auto"):
    try:
        return oracle.rows_of(case.network().closure(method))
    except helly.InconsistentError:
        return None


@pytest.mark.parametrize("hours", [2, 5, 12, 20, 70, 200])
def test_a_declared_relation_algebra_gets_every_answer(hours):
    for case in oracle.cases(
        dial(hours, declared=True), "any", 12, sizes=[3, 4] if hours > 20 else None
    ):
        assert closure_of(case) == closure_of(case, "pc") == oracle.closure(case), case
        network = case.network()
        assert network.is_consistent() is oracle.is_consistent(case), case
        if oracle.is_consistent(case):
            assert oracle.is_scenario(case, oracle.rows_of(network.scenario())), case
            if hours <= 20:
                assert oracle.rows_of(network.minimal()) == oracle.minimal(case), case
                assert oracle.is_prime(oracle.Case.of(network.reduce())), case
        else:
            assert oracle.is_conflict(oracle.Case.of(network.conflict())), case


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("keeps_cycle_law", [True, False])
def test_without_the_laws_no_shortcut_is_taken(seed, keeps_cycle_law):
    for case in oracle.cases(lawless(seed, keeps_cycle_law), "any", 25, sizes=[3, 4, 4, 5]):
        assert closure_of(case) == closure_of(case, "pc") == oracle.closure(case), case
        closed = oracle.is_consistent(case)  # here: that some atomic refinement is closed
        for method in "pc", "ppc", "ve":
            status = case.network().check(method).status
            assert status == "unknown" or (status == "inconsistent" and not closed), (method, case)
        assert case.network().check().status == ("unknown" if closed else "inconsistent"), case
        if closed:
            scenario = case.network().scenario()
            assert scenario.verdict.status == "unknown"
            assert oracle.is_scenario(case, oracle.rows_of(scenario)), case
            expected = list(islice(oracle.scenarios(case), 31))
            if len(expected) <= 30:
                assert sorted(map(oracle.rows_of, case.network().scenarios())) == sorted(expected)


@pytest.mark.parametrize(
    "ask",
    [
        lambda network: network.is_consistent(),
        lambda network: network.relation(0, 2),
        lambda network: network.minimal(),
        lambda network: network.conflict(),
    ],
)
def test_an_undeclared_calculus_gives_no_answer_that_closure_cannot_prove(ask):
    network = helly.Network(dial(5))
    for x, y in (0, 1), (1, 2), (2, 3), (3, 0):
        network.add(x, "h1|h2", y)
    with pytest.raises(helly.UndecidedError):
        ask(network)


def test_an_undeclared_calculus_still_refutes():
    network = helly.Network(dial(5))
    for x, y in (0, 1), (1, 2), (2, 0), (2, 3):
        network.add(x, "h1", y)
    assert not network.is_consistent()
    assert len(network.conflict()) == 3


def test_random_networks_pickles_and_indexes_take_any_calculus(tmp_path):
    network = helly.generate.random_network(dial(20, declared=True), 12, 2, 6)
    helly.write(network, tmp_path / "dial.helly")
    for twin in pickle.loads(pickle.dumps(network)), helly.read(tmp_path / "dial.helly"):
        assert list(twin) == list(network) and twin.relation(0, 5) == network.relation(0, 5)
    with pytest.raises(helly.InputError, match="planted"):
        helly.generate.planted(dial(20, declared=True), 12, 2)
    with pytest.raises(helly.InputError, match="dial20"):
        network.solution()
