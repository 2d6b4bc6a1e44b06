"""The builder, against numbering by a dictionary."""

import random

import numpy as np
import pytest

import helly
from helly.facts import Origins
from helly.facts.builder import Columns, Ends, as_lisp_symbols, as_texts, build
from helly.facts.edges import pack

POINTS = helly.calculus("pa")


def columns(ends, **more):
    size = len(ends.sources)
    origins = Origins("file", np.arange(1, size + 1, dtype=np.uint32))
    return Columns(ends, POINTS, pack(POINTS, (row % 8 for row in range(size))), origins, **more)


def coded(sources, targets, names):
    return Ends(np.array(sources, np.int32), np.array(targets, np.int32), names)


def pairs(built):
    ends = zip(built.edges.sources.tolist(), built.edges.targets.tolist(), strict=True)
    return [(built.variables[source], built.variables[target]) for source, target in ends]


@pytest.mark.parametrize("identity", [None, as_texts])
@pytest.mark.parametrize(("size", "rows"), [(5, 0), (5, 3), (12, 100), (5000, 100)])
def test_variables_are_numbered_in_the_order_first_seen(size, rows, identity):
    for seed in range(20):
        chance = random.Random(seed)
        names = [*range(size), *map(str, range(size))]
        chance.shuffle(names)
        sources, targets = (chance.choices(range(2 * size), k=rows) for _ in range(2))
        variable = str if identity else lambda name: name
        stated = [
            (variable(names[source]), variable(names[target]))
            for source, target in zip(sources, targets, strict=True)
        ]
        built = build(columns(coded(sources, targets, names), identity=identity))
        assert pairs(built) == stated
        assert built.variables == list(dict.fromkeys(name for pair in stated for name in pair))
        assert built.edges.size == len(built.variables)


def test_declared_variables_come_first_and_stay_without_a_fact():
    built = build(columns(Ends.of(["x", 7], ["7", "a"]), declared=["a", "b"], identity=as_texts))
    assert built.variables == ["a", "b", "x", "7"]
    assert pairs(built) == [("x", "7"), ("7", "a")]


def test_numbers_are_neither_copied_nor_renumbered():
    ends = coded([4], [2], range(10**8))
    built = build(columns(ends))
    assert built.variables == range(10**8)
    assert built.edges.sources is ends.sources and built.edges.targets is ends.targets


def test_names_under_a_count_are_numbers():
    built = build(columns(Ends.of(["2"], [0]), declared=range(4), captions={"2": "two"}))
    assert (built.variables, pairs(built), built.captions) == (range(4), [(2, 0)], {2: "two"})


@pytest.mark.parametrize("name", ["4", "-1", "x"])
def test_a_name_outside_the_count_gets_its_line(name):
    with pytest.raises(helly.InputError, match=f"'{name}' is not a number under") as caught:
        build(columns(Ends.of(["0", "1"], ["1", name]), declared=range(4)))
    assert caught.value.line == 2


@pytest.mark.parametrize(
    ("written", "variables"),
    [
        (["x", "X", "|X|", "|a\\|b|"], ["x", "x", "x", "a|b"]),
        (["x", "|x|"], ["X", "x"]),
    ],
)
def test_lisp_symbols_ignore_case_outside_bars(written, variables):
    assert as_lisp_symbols(written) == variables


def test_each_document_has_its_own_facts_variables_and_captions():
    ends = Ends.of(["a", "b", "c"], ["b", "c", "a"])
    words = Ends.of(["rose", "ran", "fell"], ["said", "", ""])
    whole = columns(ends, captions=words)
    parts = dict(whole.documents(np.array([2, 0, 2], np.int32), ["one", "unused", "two"]))
    assert list(parts) == ["two", "one"]
    assert parts["two"].origins.lines.tolist() == [1, 3]
    assert parts["two"].labels.tolist() == [0, 2]
    two, one = map(build, parts.values())
    assert (pairs(two), pairs(one)) == ([("a", "b"), ("c", "a")], [("b", "c")])
    assert (two.captions, one.captions) == ({"a": "rose", "b": "said", "c": "fell"}, {"b": "ran"})
