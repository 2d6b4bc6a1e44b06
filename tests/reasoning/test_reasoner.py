"""What a reasoner keeps from one question to the next, shown by counting the kernels' calls."""

import pickle
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

import helly
from helly import generate
from helly._native import _core
from helly.reasoning.methods.classified import Classified

QUESTIONS = {
    "relation": lambda network: network.relation(2, 3),
    "related": lambda network: network.related(1, 3),
    "closure": lambda network: network.closure(),
    "closure by pc": lambda network: network.closure("pc"),
    "sparse closure": lambda network: network.closure("ppc", sparse=True),
    "minimal": lambda network: network.minimal(),
    "sparse minimal": lambda network: network.minimal(sparse=True),
    "scenario": lambda network: network.scenario(),
    "sparse scenario": lambda network: network.scenario(sparse=True),
    "scenarios": lambda network: next(network.scenarios(sparse=True)),
    "solution": lambda network: network.solution(),
    "support": lambda network: network.support(2, 3),
    "reduce": lambda network: network.reduce(),
}
ORDERS = {"pa": "<", "ia": "b|m", "rcc5": "PP", "rcc8": "TPP|NTPP", "cra": "N|NE", "ra": "b:b"}


def calls_of(monkeypatch, owner, name):
    """The arguments of each call of a function, from here on."""
    calls, original = [], getattr(owner, name)

    def counted(*arguments):
        calls.append(arguments)
        return original(*arguments)

    monkeypatch.setattr(owner, name, counted)
    return calls


def cycle_beside_a_fact(name):
    """The first three facts clash, and the questions are about the fourth."""
    network = helly.Network.from_arrays(name, [], [], [], variables=5)
    for x, y in (0, 1), (1, 4), (4, 0), (2, 3):
        network.add(x, ORDERS[name], y)
    return network


@pytest.mark.parametrize("name", ORDERS)
@pytest.mark.parametrize("question", QUESTIONS)
def test_a_clash_anywhere_is_a_plain_error_with_its_conflict(name, question):
    network = cycle_beside_a_fact(name)
    with pytest.raises(helly.InconsistentError) as raised:
        QUESTIONS[question](network)
    assert type(raised.value) is helly.InconsistentError
    assert list(raised.value.conflict) == list(network)[:3]


@pytest.mark.parametrize("question", QUESTIONS)
def test_the_verdict_and_the_conflict_do_not_depend_on_an_earlier_question(question):
    for seed in range(5):
        asked, fresh = (generate.random_network("ia", 30, 5, 3, "C_IA", seed) for _ in range(2))
        with pytest.raises(helly.InconsistentError):
            QUESTIONS[question](asked)
        assert asked.check()[:2] == fresh.check()[:2]
        assert list(asked.conflict()) == list(fresh.conflict())


@pytest.mark.parametrize("question", ["solution", "sparse scenario", "closure", "reduce"])
def test_the_search_for_a_conflict_starts_at_the_clash(question, monkeypatch):
    network = helly.Network.from_arrays("ia", [], [], [], variables=50)
    for x, y in (0, 1), (47, 48), (48, 49), (49, 47):
        network.add(x, "b", y)
    with pytest.raises(helly.InconsistentError):
        QUESTIONS[question](network)
    walks = calls_of(monkeypatch, _core.Walks, "clashing")
    network.conflict()
    _, starts, *_ = walks[0]
    assert starts[0] in (47, 48, 49)


def test_a_named_method_does_not_become_the_automatic_verdict():
    network = cycle_beside_a_fact("ia")
    methods = [network.check(method).method for method in ("pc", "auto", "search", "auto")]
    assert methods == ["pc", "ve", "search", "ve"]


def test_a_pickled_clash_opens_as_an_inconsistency():
    error = pickle.loads(b"chelly.reasoning.verdict\nClash\n(Vpoints\nI3\ntR.")
    assert isinstance(error, helly.InconsistentError) and error.method == "points"


@pytest.mark.parametrize(
    ("name", "labels"),
    [("ia", "C_IA"), ("ia", "ORD-Horn"), ("ia", "any"), ("rcc8", "D8_41"), ("rcc8", "any")],
)
def test_all_questions_together_classify_the_facts_once(name, labels, monkeypatch):
    network = generate.planted(name, 12, 4, labels)
    edges = network.store.edges
    together = calls_of(monkeypatch, _core.Algebra, "shared_classes")
    one_by_one = calls_of(monkeypatch, _core.Algebra, "classes")
    for method in "auto", "pc", "ppc", "ve":
        network.check(method)
    for ask in QUESTIONS.values():
        ask(network)

    unless_distributive = labels not in edges.calculus.tables.distributive
    assert sum(call[1] is edges.labels for call in together) == 1
    assert sum(call[1] is edges.labels for call in one_by_one) == unless_distributive


def test_queries_intersect_the_facts_once_and_keep_no_copy_of_them(monkeypatch):
    network = generate.planted("rcc8", 12, 4, "any")
    copies, intersected = [], Classified.intersected

    def watched(facts):
        result = intersected(facts)
        copies.append(weakref.ref(result.edges))
        return result

    monkeypatch.setattr(Classified, "intersected", watched)
    for target in range(1, 5):
        network.relation(0, target)
    assert [copy() for copy in copies] == [None]


@pytest.mark.parametrize(("name", "labels"), [("ia", "C_IA"), ("rcc8", "any"), ("ra", "atoms")])
def test_threads_that_share_a_network_get_the_answers_of_one_thread(name, labels):
    def answer(network, question):
        result = QUESTIONS[question](network)
        return list(result) if isinstance(result, helly.Network) else result

    def new_network():
        return generate.planted(name, 8, 3, labels)

    expected = [answer(new_network(), question) for question in QUESTIONS]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(len(QUESTIONS)) as pool:
            for _ in range(5):
                assert list(pool.map(partial(answer, new_network()), QUESTIONS)) == expected
    finally:
        sys.setswitchinterval(interval)
