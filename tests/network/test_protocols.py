"""Truth, ``in``, shared lists and kept verdicts never give a wrong answer."""

import copy
import io
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import helly

COMPOSED, DECOMPOSED = "Z\u00fcrich", "Zu\u0308rich"


def test_a_verdict_is_true_only_when_consistent():
    assert helly.Network("pa", facts=[("a", "<", "b")]).check()
    assert not helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "a")]).check()
    unknown = helly.generate.nested_map(40).check(timeout=0)
    assert unknown.status == "unknown"
    with pytest.raises(helly.UndecidedError):
        bool(unknown)


@pytest.mark.parametrize(
    "edit",
    [
        lambda network: network.add("b", "<", "a"),
        lambda network: network.add_checked("b", "<", "c"),
        lambda network: network.undo(),
        lambda network: network.remove("a", "<", "b"),
        lambda network: network.__delitem__(0),
    ],
)
@pytest.mark.parametrize("make", ["closure", "minimal", "scenario"])
def test_a_verdict_goes_when_the_facts_change(make, edit):
    result = getattr(helly.Network("pa", facts=[("a", "<", "b")]), make)()
    before = result.copy()
    edit(result)
    for same in result, result.copy(), pickle.loads(pickle.dumps(result)):
        assert same.verdict is None
    for same in before, pickle.loads(pickle.dumps(before)):
        assert same.verdict.status == "consistent"


@pytest.mark.parametrize(
    "change",
    [
        lambda names: names.sort(),
        lambda names: names.append("x"),
        lambda names: names.clear(),
        lambda names: names.__setitem__(0, "x"),
        lambda names: names.__iadd__(["x"]),
        random.Random(1).shuffle,
    ],
)
def test_changing_the_list_of_variables_leaves_the_network_alone(change):
    network = helly.Network("pa", facts=[("z", "<", "m"), ("m", "<", "a")])
    names = network.variables
    derived = network.closure(), network.copy(), helly.Network.merge([network, network])
    change(names)
    for each in network, *derived:
        assert each.variables == ["z", "m", "a"]
        assert str(each[0]) == "z < m"


def test_the_list_of_variables_is_a_plain_snapshot():
    network = helly.Network("pa", facts=[("a", "<", "b")])
    before = network.variables
    assert network.variables is before
    network.add("b", "<", "c")
    assert (before, network.variables) == (["a", "b"], ["a", "b", "c"])
    network.undo()
    assert repr(network.variables) == "['a', 'b']"
    assert type(pickle.loads(pickle.dumps(before))) is type(copy.copy(before)) is list


@pytest.mark.parametrize("one", [1.0, True, np.float32(1), np.int8(1), Decimal(1), Fraction(2, 2)])
@pytest.mark.parametrize("first", [0, "text"])
def test_equal_numbers_are_one_variable(first, one):
    network = helly.Network("pa", facts=[(first, "<", 1)])
    assert one in network
    assert str(network.relation(first, one)) == "<"
    network.add(one, "<", first)
    assert not network.is_consistent()


@pytest.mark.parametrize("other", [1.5, "1", float("nan"), float("inf"), None, (1,), 1j, [1]])
def test_other_values_are_not_that_variable(other):
    assert other not in helly.Network("pa", facts=[(0, "<", 1)])


@pytest.mark.parametrize(("first", "second"), [(COMPOSED, DECOMPOSED), (DECOMPOSED, COMPOSED)])
def test_an_accent_is_one_letter_however_it_is_encoded(first, second):
    network = helly.Network("pa", facts=[("é", "<", "x"), (first, "<", "x")])
    other = helly.Network("pa", facts=[("x", "<", second)])
    assert not helly.Network.merge([network, other]).is_consistent()
    network.add("x", "<", second)
    assert network.variables == ["é", "x", first]
    network.undo()
    network.undo()
    assert second not in network


def test_in_finds_variables_and_stated_facts():
    network = helly.Network("ia", facts=[("a", "before", "b"), ("b", "b|m", ("c", 1, 2))])
    for item in "a", ("c", 1, 2), ("a", "b", "b"), ["b", "after", "a"], network[1]:
        assert item in network
    for item in "z", ("a", "after", "b"), ("a", "b|m", "b"), ("a", "b", "z"), ("a", "b"):
        assert item not in network
    assert helly.Network("pa", facts=[("a", "<", "b")])[0] not in network
    with pytest.raises(helly.InputError, match="befor"):
        assert ("a", "befor", "b") in network


def test_a_fact_is_in_another_file_that_states_it_but_is_not_its_own_repeat(tmp_path):
    (tmp_path / "gold.txt").write_text("a before b\nb after a\n")
    gold = helly.read(tmp_path / "gold.txt")
    assert all(fact in helly.read(io.StringIO("x meets y\na before b")) for fact in gold)
    assert sum(fact in gold.reduce() for fact in gold) == 1
