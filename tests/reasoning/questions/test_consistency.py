import pytest
from support import oracle

import helly

EVERY_KIND = pytest.mark.parametrize(("name", "kind"), oracle.every_kind())


def methods_that_must_decide(calculus, kind):
    if kind == "atoms" or kind in calculus.tables.distributive:
        return {"auto", "search", "pc", "ppc", "ve"}
    return (
        {"auto", "search", "pc", "ppc"} if kind in calculus.tables.tractable else {"auto", "search"}
    )


@EVERY_KIND
def test_no_method_is_wrong_and_each_decides_its_class(name, kind):
    for case in oracle.cases(name, kind, 12):
        truth = "consistent" if oracle.is_consistent(case) else "inconsistent"
        deciding = methods_that_must_decide(case.calculus, kind)
        for method in "auto", "search", "pc", "ppc", "ve":
            allowed = {truth} if method in deciding else {truth, "unknown"}
            assert case.network().check(method).status in allowed, (method, case)
        assert case.network().is_consistent() is oracle.is_consistent(case), case


@pytest.mark.parametrize("name", oracle.CALCULI)
def test_pc_refutes_whatever_the_closure_refutes(name):
    cases = oracle.cases(name, "any", 80)
    refuted = [case for case in cases if oracle.closure(case) is None]
    assert len(refuted) > 3
    for case in refuted:
        assert case.network().check("pc").status == "inconsistent", case


@pytest.mark.parametrize("name", oracle.CALCULI)
def test_one_network_can_be_asked_by_every_method_in_turn(name):
    for case in oracle.cases(name, "any", 25):
        network = case.network()
        for method in "ve", "ppc", "pc", "search", "auto", "ve":
            assert network.check(method).status == case.network().check(method).status, case
        assert oracle.Case.of(network) == case


@pytest.mark.parametrize("method", ["auto", "search", "pc", "ppc", "ve"])
@pytest.mark.parametrize("variables", [0, 1, 3])
def test_a_network_without_facts_is_consistent(method, variables):
    for name in oracle.CALCULI:
        network = helly.Network.from_arrays(name, [], [], [], variables=variables)
        assert network.check(method).status == "consistent"


def test_the_verdict_names_the_method_that_was_used():
    convex = helly.generate.planted("ia", 60, 3, "C_IA")
    assert convex.check().method == "ve"
    for method in "pc", "ppc", "ve":
        verdict = convex.check(method)
        assert verdict.method == method and verdict.seconds > 0


def test_an_unknown_method_is_refused():
    network = helly.generate.planted("ia", 5, 2)
    with pytest.raises(helly.InputError, match="fast"):
        network.check("fast")
    with pytest.raises(helly.InputError, match="search"):
        network.closure("search")


def test_a_new_fact_discards_the_old_answer():
    network = helly.Network("pa")
    network.add("a", "<=", "b")
    assert network.is_consistent() and str(network.relation("a", "b")) == "<|="
    network.add("b", "<=", "a")
    assert str(network.relation("a", "b")) == "="
    network.add("a", "!=", "b")
    assert not network.is_consistent()
