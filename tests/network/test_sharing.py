"""One network in other processes and on many threads."""

import copy
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support import oracle

import helly
from helly import generate


@pytest.mark.parametrize("name", oracle.CALCULI)
def test_a_solved_network_and_its_results_survive_pickling(name):
    network = generate.planted(name, 8, 3)
    network.add("new", network.calculus.atoms[0], 0, tag=("link", 1), weight=2, certain=True)
    relation = network.relation("new", 1)
    for original in network, network.closure(), network.scenario(), network.reduce():
        for twin in pickle.loads(pickle.dumps(original)), copy.deepcopy(original):
            assert list(twin) == list(original) and twin.name == original.name
            assert twin.verdict == original.verdict
            assert twin.relation("new", 1) <= relation


def test_a_copy_is_independent():
    network = generate.planted("pa", 5, 2)
    twin = copy.copy(network)
    twin.add("new", "<", "new")
    assert network.is_consistent() and not twin.is_consistent()
    assert len(network.variables) == 5


def test_a_pickle_holds_little_but_the_facts():
    network = generate.nested_map(40)
    network.relation(0, 1)
    assert len(pickle.dumps(network)) < 10 * len(network) + 2000


def test_a_refusal_keeps_its_conflict_when_pickled():
    network = helly.Network("pa")
    network.add("a", "<", "b")
    with pytest.raises(helly.InconsistentError) as refusal:
        network.add_checked("b", "<", "a")
    assert len(pickle.loads(pickle.dumps(refusal.value)).conflict) == 2


@pytest.mark.parametrize(
    "make",
    [
        lambda: generate.nested_map(16),
        lambda: generate.planted("ia", 60, 4, "ORD-Horn"),
        lambda: generate.planted("rcc8", 25, 6),
    ],
    ids=["distributive", "tractable", "general"],
)
def test_many_threads_can_ask_one_network(make):
    def ask(network, number):
        pairs = np.random.default_rng(number).integers(len(network.variables), size=(2, 10))
        x, y = pairs[:, 0].tolist()
        questions = [
            lambda: network.relations(*pairs).tolist(),
            lambda: network.relation(x, y),
            lambda: network.check().status,
            lambda: network.related(network.calculus.atoms[0], x),
            lambda: len(network.closure()),
            lambda: network.scenario(sparse=True, seed=number).to_arrays()[2].tolist(),
        ]
        return questions[number % len(questions)]()

    expected = [ask(make(), number) for number in range(12)]
    shared, together = make(), threading.Barrier(len(expected))

    def ask_with_the_others(number):
        together.wait()
        return [ask(shared, number) for _ in range(3)]

    with ThreadPoolExecutor(len(expected)) as pool:
        answers = list(pool.map(ask_with_the_others, range(len(expected))))
    assert answers == [[answer] * 3 for answer in expected]


def test_threads_that_add_at_once_never_make_the_network_inconsistent():
    network = helly.Network.from_arrays("pa", [], [], [], variables=12)

    def add_and_ask(seed):
        accepted = 0
        for x, y in np.random.default_rng(seed).integers(12, size=(40, 2)).tolist():
            try:
                network.add_checked(x, "<", y)
            except helly.InconsistentError:
                assert "<" not in network.relation(x, y)
            else:
                accepted += 1
                assert str(network.relation(x, y)) == "<"
        return accepted

    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(add_and_ask, range(4))) == len(network)
    assert oracle.closure(oracle.Case.of(network)) is not None
