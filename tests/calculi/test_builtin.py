"""The built-in tables against concrete objects, and the shipped classes against two sources."""

import operator
import pickle
import subprocess
import sys
from itertools import combinations, product

import numpy as np
import pytest

import helly
from helly import algebra
from helly.calculi.builtin import NAMES

SMALL = ["pa", "ia", "rcc5", "rcc8", "cra"]


def of_points(x, y):
    return "<" if x < y else ">" if x > y else "="


def of_intervals(x, y):
    for (a, b), (c, d), suffix in ((x, y, ""), (y, x, "i")):
        holding = {
            "b": b < c,
            "m": b == c,
            "o": a < c < b < d,
            "s": a == c and b < d,
            "d": c < a and b < d,
            "f": c < a and b == d,
        }
        for atom, holds in holding.items():
            if holds:
                return atom + suffix
    return "eq"


def of_places(p, q):
    north = {"<": "S", "=": "", ">": "N"}[of_points(p[1], q[1])]
    return north + {"<": "W", "=": "", ">": "E"}[of_points(p[0], q[0])] or "EQ"


def of_rectangles(a, b):
    return f"{of_intervals(a[0], b[0])}:{of_intervals(a[1], b[1])}"


def of_regions(a, b):
    """Bit i of a region stands for the closed strip of the plane from x = i to x = i + 1."""
    if a == b:
        return "EQ"
    for inner, outer, suffix in ((a, b, ""), (b, a, "i")):
        if not inner & ~outer:
            return ("TPP" if (inner << 1 | inner >> 1) & ~outer else "NTPP") + suffix
    return "PO" if a & b else "EC" if (a << 1 | a >> 1) & b else "DC"


def of_sets(a, b):
    return (
        "EQ" if a == b else "PP" if a | b == b else "PPi" if a | b == a else "PO" if a & b else "DR"
    )


INTERVALS = list(combinations(range(6), 2))
MODELS = {
    "pa": (range(3), of_points),
    "ia": (INTERVALS, of_intervals),
    "cra": (list(product(range(3), repeat=2)), of_places),
    "ra": (list(product(INTERVALS, repeat=2)), of_rectangles),
    "rcc5": (range(1, 128), of_sets),
    "rcc8": (range(2, 512, 2), of_regions),
}


@pytest.mark.parametrize("name", MODELS)
def test_the_table_is_what_concrete_objects_show(name):
    calculus, (objects, relate) = helly.calculus(name), MODELS[name]
    atoms = calculus.atoms
    number = {atom: place for place, atom in enumerate(atoms)}
    between = np.array([[number[relate(a, b)] for b in objects] for a in objects])
    seen = np.zeros((len(atoms),) * 3, bool)
    for middle in range(len(between)):
        seen[between[:, middle, None], between[middle], between] = True
    for (a, b), cell in algebra.composition_table(calculus).items():
        assert list(cell) == [atoms[c] for c in np.flatnonzero(seen[number[a], number[b]])], (a, b)
    for there, back in set(zip(between.flat, between.T.flat, strict=True)):
        assert list(calculus.relation(atoms[there]).converse) == [atoms[back]]
    assert {atoms[atom] for atom in between.diagonal()} == set(calculus.identity)


def masks(relations):
    return sorted(relation.mask for relation in relations)


@pytest.mark.parametrize("name", SMALL)
def test_shipped_classes_equal_the_independent_values(name, expected):
    calculus, values = helly.calculus(name), expected["calculi"][name]
    assert list(calculus.atoms) == values["atoms"]
    assert masks(algebra.closure(name)) == values["closure_of_atoms"]
    shipped = sorted(map(sorted, calculus.tables.distributive.values()))
    assert shipped == sorted(values["maximal_distributive"])
    assert {key: sorted(each) for key, each in calculus.tables.tractable.items()} == values[
        "tractable"
    ]


def test_np8_is_what_the_three_tractable_classes_leave(expected):
    easy = set().union(*helly.calculus("rcc8").tables.tractable.values())
    assert sorted(set(range(1, 256)) - easy) == expected["calculi"]["rcc8"]["NP8"]


@pytest.mark.parametrize("name", [*SMALL, "ra"])
def test_shipped_distributive_classes_equal_the_computed_ones(name):
    computed = {each.name: masks(each) for each in algebra.subalgebras(name)}
    assert computed == {
        k: sorted(each) for k, each in helly.calculus(name).tables.distributive.items()
    }


@pytest.mark.parametrize("name", SMALL)
def test_tractable_classes_are_subalgebras(name):
    calculus = helly.calculus(name)
    for members in calculus.tables.tractable.values():
        assert masks(algebra.closure(name, [*calculus.atoms, *members])) == sorted(members)


@pytest.mark.parametrize("name", [*SMALL, "ra"])
def test_a_built_in_calculus_unpickles_as_itself(name):
    assert pickle.loads(pickle.dumps(helly.calculus(name))) is helly.calculus(name)


@pytest.mark.parametrize("name", ["pa", "rcc5"])
def test_relations_behave_as_sets_of_atoms_on_either_side(name):
    calculus = helly.calculus(name)
    relations = [calculus.relation(mask) for mask in range(calculus.universal.mask + 1)]
    for first, second in product(relations, repeat=2):
        forms = [(first, second)]
        for form in (str, int, list, set):
            forms += [(form(first), second), (first, form(second))]
        for left, right in forms:
            for combine in (operator.and_, operator.or_, operator.sub):
                assert set(combine(left, right)) == combine(set(first), set(second))
            for compare in (operator.lt, operator.le, operator.gt, operator.ge):
                assert compare(left, right) == compare(set(first), set(second))
            assert left @ right == first @ second


def test_rcc5_is_rcc8_without_boundaries():
    rcc5, rcc8 = helly.calculus("rcc5"), helly.calculus("rcc8")
    regions = rcc5.tables.domain
    objects, _ = MODELS["rcc8"]
    for a, b in product(objects[:40], repeat=2):
        fine, coarse = rcc8.relation(of_regions(a, b)), rcc5.relation(of_sets(a, b))
        assert regions.from_rcc8(fine.mask) == coarse.mask
        assert fine <= regions.to_rcc8(coarse.mask)


def test_only_the_calculus_that_is_asked_for_is_imported():
    code = "import helly, sys; helly.calculus('rcc5'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert [name for name in NAMES if f"helly.calculi.builtin.{name}" in modules] == ["rcc5"]
    assert "numpy" not in modules


def test_relation_arithmetic():
    ia = helly.calculus("allen")
    first, second = ia.relation("before or meets"), ia.relation("m, o")
    assert [str(r) for r in (first & second, first | second, first.converse)] == [
        "m",
        "b|m|o",
        "mi|bi",
    ]
    assert len(~first) == 11 and not ~ia.universal
    assert str(ia.relation("di") @ "d") == "o|s|d|f|eq|fi|di|si|oi"
    with pytest.raises(helly.InputError, match="not a relation of ia"):
        first & helly.calculus("pa").relation("<")
