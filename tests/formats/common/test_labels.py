import random

import pytest
from formats.samples import facts, notes

import helly


def table(*relations):
    return "".join(f"x{at};{each};x{at + 1}\n" for at, each in enumerate(relations))


@pytest.mark.parametrize(
    ("relations", "calculus"),
    [
        (["<", "=", ">"], "pa"),
        (["<=", "before"], "pa"),
        (["< or =", "*"], "pa"),
        (["before", "AFTER", "equals"], "ia"),
        (["<", "m"], "ia"),
        (["b,m"], "ia"),
        (["Met_By"], "ia"),
        (["touches", "inside"], "rcc8"),
        (["DC", "TPPI"], "rcc8"),
        (["DC", "PP"], "rcc5"),
        (["s", "north west"], "cra"),
        (["b:m", "*"], "ra"),
        (["b_m"], "ra"),
        (["=", "*", "()"], "pa"),
        (["eq"], "ia"),
        (["EQ"], "rcc8"),
    ],
)
def test_the_calculus_is_inferred(load, relations, calculus):
    assert load(table(*relations)).calculus.name == calculus


@pytest.mark.parametrize(
    ("relations", "names"),
    [
        (["PO", "DC"], "rcc5 and rcc8"),
        (["overlaps", "contains"], "ia, rcc5 and rcc8"),
        (["s"], "ia and cra"),
        (["before|equals|after"], "pa and ia"),
    ],
)
def test_a_choice_that_matters_is_asked_for(load, refusal, relations, names):
    error = refusal(table(*relations))
    assert names in error.cause and "calculus=" in error.cause
    for name in names.replace(" and", ",").split(", "):
        assert load(table(*relations), calculus=name).calculus.name == name


def test_points_and_intervals_agree_where_we_choose_between_them():
    chance, as_interval = random.Random(1), {"<": "b", "=": "eq", ">": "bi"}
    for _ in range(150):
        points, intervals = helly.Network("pa"), helly.Network("ia")
        for _ in range(6):
            first, second = chance.sample(range(5), 2)
            atoms = chance.sample("<=>", chance.choice((1, 2, 2)))
            points.add(first, atoms, second)
            intervals.add(first, atoms, second)
        assert points.is_consistent() == intervals.is_consistent()
        if points.is_consistent():
            ends = points.variables[0], points.variables[-1]
            entailed = points.relation(*ends)
            meant = "*" if len(entailed) == 3 else [as_interval[atom] for atom in entailed]
            assert intervals.relation(*ends) == helly.calculus("ia").relation(meant)


@pytest.mark.parametrize(
    ("relations", "line", "cause"),
    [
        (["before", "meets", "durnig"], 3, "did you mean 'during'"),
        (["befor"], 1, "did you mean 'before'"),
        (["tuches"], 1, "did you mean 'touches'"),
        (["EC", "TPP", "meets"], 3, "it is a relation of ia"),
    ],
)
def test_an_unknown_relation_is_judged_by_the_likeliest_calculus(refusal, relations, line, cause):
    error = refusal(table(*relations))
    assert error.line == line and cause in error.cause


def test_labels_give_a_table_its_own_words(load):
    network = load(table("Cuts", "abuts"), labels={"cuts": "after", "ABUTS": ["m", "mi"]})
    assert facts(network) == [("x0", "bi", "x1"), ("x1", "m|mi", "x2")]


def test_a_table_of_timeml_labels_is_read_as_timeml_is(load):
    network = load(table("IS_INCLUDED", "VAGUE", "DURING"))
    assert [len(network[1].relation), str(network[0].relation)] == [13, "d"]
    assert str(network[2].relation) == "eq" and "DURING" in notes(network)
