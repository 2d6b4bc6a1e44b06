"""Explanations, checked step by step through the public interface, and the conflicts of errors."""

import io
import pickle
from collections import Counter

import pytest

import helly
from helly.network.explanation import explain_conflict

CYCLE = [("a", "<", "b"), ("b", "<", "c"), ("c", "<", "a")]


def check_steps(explanation):
    """Each step follows from the numbers that it cites, by the calculus alone."""
    known = dict(enumerate(explanation.facts, 1))
    suppositions = []

    def seen_from(source, number):
        claim = known[number]
        if claim.source == source:
            return claim.relation, claim.target
        assert claim.target == source
        return claim.relation.converse, claim.source

    for before, step in zip([None, *explanation.steps], explanation.steps, strict=False):
        if step.rule == "compose":
            first, second = step.premises
            if step.source not in (known[first].source, known[first].target):
                first, second = second, first
            left, middle = seen_from(step.source, first)
            right, end = seen_from(middle, second)
            assert (left @ right, end) == (step.relation, step.target)
        elif step.rule == "identity":
            assert step.relation == step.relation.calculus.identity
        else:
            cited = [seen_from(step.source, number) for number in step.premises]
            assert all(end == step.target for _, end in cited)
            relations = [relation for relation, _ in cited]
            if step.rule == "refute":
                assert (before.rule, step.premises[0]) == ("contradict", suppositions.pop())
                whole = relations[1] if relations[1:] else step.relation.calculus.universal
                assert step.relation == whole & ~relations[0]
            elif step.rule != "suppose":
                assert step.relation == relations[0] & relations[-1]
        assert step.depth == len(suppositions)
        suppositions += [step.number] * (step.rule == "suppose")
        assert (step.number is None) == (step.rule == "contradict") == (not step.relation)
        if step.number is not None:
            assert step.number == len(known) + 1
            known[step.number] = step
    assert not suppositions


def test_every_step_follows_from_what_it_cites():
    rules = Counter()
    for seed in range(150):
        calculus, size = [("ia", 4), ("rcc8", 2.5), ("cra", 3.5)][seed % 3]
        network = helly.generate.random_network(calculus, 6, 4, size, seed=seed)
        if network.is_consistent():
            assert network.explain() is None
            explanation = network.explain(0, 5)
            assert tuple(explanation.conclusion) == (0, network.relation(0, 5), 5)
            if explanation.steps:
                assert explanation.steps[-1][2:5] == tuple(explanation.conclusion)
        else:
            explanation = network.explain()
            assert explanation.facts == network.conflict()
            assert explanation.status == "too long" or explanation.steps[-1].rule == "contradict"
        check_steps(explanation)
        rules.update(step.rule for step in explanation.steps)
    assert rules.keys() == {"compose", "intersect", "suppose", "refute", "contradict"}


@pytest.mark.parametrize(
    ("fact", "steps"),
    [
        (("a", 0, "b"), ["(1) allows no relation at all."]),
        (("a", "<", "a"), ["(2) a is the same as itself.", "(2) contradicts (1)."]),
    ],
)
def test_one_fact_can_be_a_conflict(fact, steps):
    explanation = helly.Network("pa", [fact]).explain()
    check_steps(explanation)
    assert list(map(str, explanation.steps)) == steps
    assert repr(explanation) == "<explanation: this fact cannot be true>"


def test_an_unrelated_pair_takes_no_fact():
    network = helly.Network("pa", [("a", "<", "b"), ("a", "<", "c")])
    assert str(network.explain("b", "c")) == "b may stand in any relation to c, which takes no fact"
    with pytest.raises(helly.InputError, match="two variables"):
        network.explain("b")


def test_an_explanation_says_when_time_ran_out_for_its_steps():
    ring = helly.Network("pa", [(at, "<", (at + 1) % 2000) for at in range(2000)])
    with helly.settings(timeout=0):
        explanation = explain_conflict(ring)
    assert (explanation.status, explanation.steps) == ("out of time", ())
    assert str(explanation).endswith("before the steps between were worked out.")


def test_text_stays_text_in_jupyter():
    explanation = helly.Network("pa", [("<b>", "<", "x"), ("x", "<", "<b>")]).explain()
    html = pickle.loads(pickle.dumps(explanation))._repr_html_()
    assert "(1) &lt;b&gt; is before x" in html
    assert "<b>" not in html
    assert "(2) contradicts (1)." in html


QUESTIONS = {
    "relation": lambda network: network.relation("a", "d"),
    "related": lambda network: network.related("<", "a"),
    "closure": helly.Network.closure,
    "sparse closure": lambda network: network.closure("ppc", sparse=True),
    "minimal": helly.Network.minimal,
    "scenario": helly.Network.scenario,
    "scenarios": lambda network: next(network.scenarios()),
    "solution": helly.Network.solution,
    "support": lambda network: network.support("a", "d"),
    "explain": lambda network: network.explain("a", "d"),
    "reduce": helly.Network.reduce,
    "repair": helly.Network.repair,
    "compare": lambda network: helly.compare(helly.Network("pa"), network).equivalent,
    "index": lambda network: helly.write(network, io.BytesIO(), format="index"),
    "extend": helly.algebra.extend,
}


@pytest.mark.parametrize("question", QUESTIONS)
def test_an_inconsistency_carries_the_conflict_as_it_stood(question):
    network = helly.Network("pa", [("c", "<", "d")])
    for fact in CYCLE:
        network.add(*fact, certain=True)
    with pytest.raises(helly.InconsistentError) as caught:
        QUESTIONS[question](network)
    network.undo()
    assert type(caught.value) is helly.InconsistentError
    assert [str(fact) for fact in caught.value.conflict] == ["a < b", "b < c", "c < a"]
    assert pickle.loads(pickle.dumps(caught.value)).conflict == caught.value.conflict


def test_pickling_an_inconsistency_leaves_the_network_behind():
    network = helly.Network("pa", CYCLE)
    network.add("c", "<", "d", tag=lambda: "not picklable")
    with pytest.raises(helly.InconsistentError) as caught:
        network.minimal()
    sent = pickle.loads(pickle.dumps(caught.value))
    assert (str(sent), sent.method, sent.conflict) == (str(caught.value), "ve", None)
