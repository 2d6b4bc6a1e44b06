"""Calculi built in Python."""

import pickle
from itertools import combinations, product

import pytest
from support.own_calculi import branching, dial, observed

import helly
from helly import algebra


def equality(**changes):
    cells = {("=", "="): "=", ("=", "x"): "x", ("x", "="): ["x"], ("x", "x"): "=|x"}
    given = {"name": "equality", "converse": {"=": "=", "x": "x"}, "identity": "="} | changes
    return algebra.from_table(composition=given.pop("composition", cells), **given)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"composition": {("=", "="): "="}}, "no cell for = : x, nor for 2 more"),
        ({"composition": {("=", "="): "y"}}, "the cell = ⋄ =: unknown atom 'y'"),
        ({"composition": {("=", "="): 1}}, "a text or a list"),
        ({"composition": {"=": {"=": "="}}}, "a pair of atoms"),
        ({"composition": [["="]]}, "dictionaries"),
        ({"converse": {"=": "=", "x": ["x", "="]}}, "must be one atom"),
        ({"converse": {"=": "=", "x": "="}}, "do not pair up"),
        ({"converse": {"=": "=", "a b": "a b"}}, "cannot name an atom"),
        ({"converse": {str(n): str(n) for n in range(513)}}, "at most 512"),
        ({"identity": "eq"}, "the identity: unknown atom"),
        ({"name": "IA"}, "built-in"),
    ],
)
def test_a_fault_in_a_table_is_named(changes, cause):
    with pytest.raises(helly.InputError, match=cause):
        equality(**changes)


def test_every_relation_reads_back_when_an_atom_is_a_bar():
    calculus = branching()
    for mask in range(16):
        assert calculus.relation(str(calculus.relation(mask))).mask == mask


def test_a_product_relates_pairs_of_objects():
    def relate(p, q):
        return f"{'<=>'[(p[0] >= q[0]) + (p[0] > q[0])]}:h{(q[1] - p[1]) % 4}"

    seen = observed("seen", list(product(range(3), range(4))), relate)
    made = algebra.product("pa", dial(4))
    tables = (algebra.composition_table(calculus) for calculus in (seen, made))
    first, second = ({pair: set(cell) for pair, cell in table.items()} for table in tables)
    assert first == second
    assert (str(made.identity), str(made.relation("<:h1").converse)) == ("=:h0", ">:h3")


def test_a_product_is_trusted_only_as_far_as_both_factors():
    doubted, trusted = (algebra.product("pa", dial(4, declared)) for declared in (False, True))
    assert not (
        doubted.closure_decides_atomic or doubted.tables.distributive or doubted.tables.tractable
    )
    assert (
        trusted.closure_decides_atomic and trusted.tables.distributive and trusted.tables.tractable
    )
    assert pickle.loads(pickle.dumps(trusted)).tables.distributive == trusted.tables.distributive


def test_products_reach_512_atoms_and_no_further():
    cube = algebra.product("rcc8", "rcc8", "rcc8")
    assert str(cube.relation("NTPP:EQ:TPPi") @ "NTPP:DC:NTPPi") == "NTPP:DC:NTPPi"
    with pytest.raises(helly.TooLargeError):
        algebra.product("ra", "rcc5")


@pytest.mark.parametrize("hours", [2, 4, 6, 12, 40])
def test_the_classes_of_a_declared_calculus_are_distributive_subalgebras(hours):
    calculus = dial(hours, True)
    assert calculus.tables.distributive
    for members in calculus.tables.distributive.values():
        required = [*calculus.atoms, "*", *members]
        assert {each.mask for each in algebra.closure(calculus, required)} == members
        assert algebra.is_distributive(calculus, members)


def test_a_lawful_calculus_may_have_no_class():
    calculus = branching(True)
    assert calculus.closure_decides_atomic and not calculus.tables.distributive


def test_a_table_alone_proves_no_network_consistent():
    # Four objects that all differ satisfy this table, but not a world of three objects.
    for declared, status in ((False, "unknown"), (True, "consistent")):
        network = helly.Network(equality(closure_decides_atomic=declared))
        for a, b in combinations(range(4), 2):
            network.add(a, "x", b)
        assert network.check().status == status
