"""Chains are checked as proofs, step by step, against the composition table alone."""

import pytest
from support import oracle

import helly
from helly.reasoning.questions.proof import derivation, refutation


def verify(case, steps):
    """Fail unless each step follows from earlier ones that are still in scope."""
    calculus, scopes = case.calculus, [set()]

    def seen(step, source, target):
        assert {step.source, step.target} == {source, target}
        return step.mask if step.source == source else oracle.converse(calculus, step.mask)

    for step in steps:
        x, y, premises = step.source, step.target, step.premises
        assert all(any(premise in scope for scope in scopes) for premise in premises)
        if step.rule == "fact":
            assert (x, step.mask, y) == case.facts[step.serial]
        elif step.rule == "identity":
            assert x == y and step.mask == calculus.identity.mask
        elif step.rule == "intersect":
            assert step.mask == seen(premises[0], x, y) & seen(premises[1], x, y)
        elif step.rule == "compose":
            (via,) = {premises[0].source, premises[0].target} - {x}
            left, right = seen(premises[0], x, via), seen(premises[1], via, y)
            assert step.mask == oracle.compose(calculus, left, right)
        elif step.rule == "suppose":
            scopes.append(set())
        else:
            supposed, clash = premises
            assert supposed.rule == "suppose" and supposed in scopes.pop() and not clash.mask
            before = [seen(known, x, y) for known in supposed.premises]
            assert step.mask == (*before, calculus.universal.mask)[0] & ~seen(supposed, x, y)
        scopes[-1].add(step)
    assert len(scopes) == 1


@pytest.mark.parametrize("name", oracle.CALCULI)
def test_every_inconsistent_network_is_refuted_and_no_other(name):
    refuted = 0
    for case in oracle.cases(name, "any", 40) + oracle.cases(name, "atoms", 40):
        if not oracle.is_consistent(case):
            steps = refutation(case.edges())
            verify(case, steps)
            assert not steps[-1].mask
            refuted += 1
        elif case.size < 4 and name != "ra":
            assert refutation(case.edges()) is None
    assert refuted > 5


@pytest.mark.parametrize("name", oracle.CALCULI[:-1])
def test_the_strongest_relation_is_derived(name):
    derived = 0
    for case in oracle.cases(name, "any", 40, sizes=[3, 4]):
        mask = oracle.strongest(case, 0, 1)
        if mask not in (0, case.calculus.universal.mask):
            steps = derivation(case.edges(), 0, mask, 1)
            verify(case, steps)
            last = steps[-1]
            assert {last.source, last.target} == {0, 1}
            assert last.mask == (mask if last.source == 0 else oracle.converse(case.calculus, mask))
            derived += 1
    assert derived > 10


def case_of(name, size, facts):
    calculus = helly.calculus(name)
    return oracle.Case(
        calculus, size, tuple((x, calculus.relation(r).mask, y) for x, r, y in facts)
    )


def test_a_conflict_that_closure_misses_is_shown_by_cases():
    ring = [(x, "o|oi", (x + 1) % 4) for x in range(4)]
    case = case_of("ia", 4, [*ring, (0, "b|bi", 2), (1, "b|bi", 3)])
    assert oracle.closure(case) is not None
    steps = refutation(case.edges())
    verify(case, steps)
    assert "suppose" in {step.rule for step in steps}


def test_a_relation_that_closure_misses_is_shown_by_cases():
    case = case_of("pa", 4, [(0, "<=", 1), (0, "<=", 2), (1, "<=", 3), (2, "<=", 3), (1, "!=", 2)])
    steps = derivation(case.edges(), 0, case.calculus.relation("<").mask, 3)
    verify(case, steps)
    assert steps[-1].rule == "refute"


def test_a_long_cycle_takes_one_step_a_fact_from_one_end():
    size = 5000
    case = case_of("pa", size, [(x, "<", (x + 1) % size) for x in range(size)])
    steps = refutation(case.edges())
    composed = [(step.source, step.target) for step in steps if step.rule == "compose"]
    assert composed == [(0, far) for far in range(2, size)]
