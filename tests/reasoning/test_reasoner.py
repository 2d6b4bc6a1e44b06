"""What a reasoner keeps from one question to the next, shown by counting the kernels' calls."""

import pickle

import numpy as np
import pytest

import helly
from helly import generate
from helly._native import _core
from helly.reasoning import reasoner as reasoner_module
from helly.reasoning.reasoner import Reasoner

PAIR = np.array([2], np.int32), np.array([3], np.int32)
QUESTIONS = {
    "strongest": lambda reasoner: reasoner.strongest(*PAIR),
    "related": lambda reasoner: reasoner.related(1, 3, must=True),
    "closure": lambda reasoner: reasoner.closure("auto", sparse=False),
    "closure by pc": lambda reasoner: reasoner.closure("pc", sparse=False),
    "sparse closure": lambda reasoner: reasoner.closure("ppc", sparse=True),
    "minimal": lambda reasoner: reasoner.minimal(sparse=False),
    "sparse minimal": lambda reasoner: reasoner.minimal(sparse=True),
    "scenario": lambda reasoner: reasoner.scenario(sparse=False, seed=0),
    "sparse scenario": lambda reasoner: reasoner.scenario(sparse=True, seed=0),
    "scenarios": lambda reasoner: next(reasoner.scenarios(sparse=True)),
    "solution": lambda reasoner: reasoner.solution(seed=0),
    "support": lambda reasoner: reasoner.support(2, 3),
    "prime": lambda reasoner: reasoner.prime(),
    "factor": lambda reasoner: reasoner.factor(),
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
def test_a_clash_anywhere_is_a_plain_error_and_is_not_decided_again(name, question, monkeypatch):
    reasoner = Reasoner(cycle_beside_a_fact(name).store.edges)
    with pytest.raises(helly.InconsistentError) as raised:
        QUESTIONS[question](reasoner)
    assert type(raised.value) is helly.InconsistentError

    decisions = calls_of(monkeypatch, reasoner_module, "decide")
    assert reasoner.check()[:2] == ("inconsistent", raised.value.method)
    assert reasoner.conflict().tolist() == [0, 1, 2]
    assert not decisions


@pytest.mark.parametrize("question", ["solution", "sparse scenario", "closure", "prime"])
def test_the_search_for_a_conflict_starts_at_the_clash(question, monkeypatch):
    network = helly.Network.from_arrays("ia", [], [], [], variables=50)
    for x, y in (0, 1), (47, 48), (48, 49), (49, 47):
        network.add(x, "b", y)
    reasoner = Reasoner(network.store.edges)
    with pytest.raises(helly.InconsistentError):
        QUESTIONS[question](reasoner)
    walks = calls_of(monkeypatch, _core.Walks, "clashing")
    reasoner.conflict()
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
def test_all_questions_together_classify_and_intersect_the_facts_once(name, labels, monkeypatch):
    edges = generate.planted(name, 12, 4, labels).store.edges
    together = calls_of(monkeypatch, _core.Algebra, "shared_classes")
    one_by_one = calls_of(monkeypatch, _core.Algebra, "classes")
    eliminations = calls_of(monkeypatch, _core, "eliminate")
    reasoner = Reasoner(edges)
    for method in "auto", "pc", "ppc", "ve":
        reasoner.check(method)
    for ask in QUESTIONS.values():
        ask(reasoner)

    unless_distributive = labels not in edges.calculus.tables.distributive
    assert sum(call[1] is edges.labels for call in together) == 1
    assert sum(call[1] is edges.labels for call in one_by_one) == unless_distributive
    intersections = [call for call in eliminations if call[1] is edges and not call[2]]
    assert len(intersections) == unless_distributive
