"""The builder, against numbering by a dictionary."""

import random

import numpy as np
import pytest

from helly.facts.builder import Ends, documents, number_variables
from helly.facts.identity import as_lisp_symbols, as_texts


def coded(sources, targets, names):
    return Ends(np.array(sources, np.int32), np.array(targets, np.int32), names)


def pairs(numbered):
    ends = zip(numbered.sources.tolist(), numbered.targets.tolist(), strict=True)
    return [(numbered.names[source], numbered.names[target]) for source, target in ends]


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
        numbered = number_variables(coded(sources, targets, names), identity=identity)
        assert pairs(numbered) == stated
        assert numbered.names == list(dict.fromkeys(name for pair in stated for name in pair))


def test_declared_variables_come_first_and_stay_without_a_fact():
    numbered = number_variables(
        Ends.of(["x", 7], ["7", "a"]), declared=["a", "b"], identity=as_texts
    )
    assert numbered.names == ["a", "b", "x", "7"]
    assert pairs(numbered) == [("x", "7"), ("7", "a")]


def test_numbers_are_neither_copied_nor_renumbered():
    ends = coded([4], [2], range(10**8))
    numbered = number_variables(ends)
    assert numbered.names == range(10**8)
    assert numbered.sources is ends.sources and numbered.targets is ends.targets


@pytest.mark.parametrize(
    ("written", "variables"),
    [
        (["x", "X", "|X|", "|a\\|b|"], ["x", "x", "x", "a|b"]),
        (["x", "|x|"], ["X", "x"]),
    ],
)
def test_lisp_symbols_ignore_case_outside_bars(written, variables):
    assert as_lisp_symbols(written) == variables


def test_each_document_has_its_own_rows():
    parts = documents(np.array([2, 0, 2], np.int32), ["one", "unused", "two"])
    assert [(name, rows.tolist()) for name, rows in parts] == [("two", [0, 2]), ("one", [1])]
