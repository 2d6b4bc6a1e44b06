"""Small inputs of the kinds on which tools in this field have gone wrong."""

import pytest
from support import oracle, oracle_objects

import helly

IA = helly.calculus("ia")
ATOMS = [(name, atom) for name in oracle.CALCULI[:5] for atom in helly.calculus(name).atoms]


def stated(calculus, text):
    network = helly.Network(calculus)
    for line, fact in enumerate(text.split(", "), 1):
        network.add(*fact.split(), tag=line)
    return network


def lines(network):
    return sorted(fact.tag for fact in network)


def test_containing_what_lies_in_another_leaves_nine_atoms():
    relation = stated("ia", "A di B, B d C").relation("A", "C")
    assert relation == IA.relation("o s d f eq fi di si oi")


@pytest.mark.parametrize(("name", "atom"), ATOMS)
def test_every_atom_is_realised_the_right_way_round(name, atom):
    if name.startswith("rcc"):
        pytest.importorskip("shapely")
    objects = stated(name, f"A {atom} B").solution()
    assert oracle_objects.atom(name, objects["A"], objects["B"]) == atom


def test_a_finishes_b_when_they_end_together_and_b_starts_first():
    objects = stated("ia", "A f B").solution()
    assert objects["A"][1] == objects["B"][1] and objects["B"][0] < objects["A"][0]


def test_a_long_chain_closes_and_reduces_to_itself():
    chain = stated("ia", ", ".join(f"{link} b {link + 1}" for link in range(399)))
    closure = chain.closure()
    assert len(closure) == 79_800
    assert oracle.rows_of(closure.reduce()) == oracle.rows_of(chain)


@pytest.mark.parametrize(("name", "atom"), ATOMS)
def test_a_pair_stated_both_ways_keeps_both_facts(name, atom):
    network = stated(name, f"A {atom} B, C {atom} D, B {atom} A")
    relation = network.calculus.relation(atom)
    assert len(network) == 3
    if relation.converse == relation:
        assert network.is_consistent()
    else:
        assert lines(network.conflict()) == [1, 3]


@pytest.mark.parametrize(("name", "atom"), ATOMS)
def test_only_the_identity_holds_of_a_variable_and_itself(name, atom):
    network = stated(name, f"A {atom} A")
    assert network.is_consistent() is (atom in network.calculus.identity)


@pytest.mark.parametrize("name", oracle.CALCULI)
def test_a_label_with_no_atom_is_inconsistent_not_universal(name):
    assert lines(stated(name, "0 * 1, 1 () 2").conflict()) == [2]


def test_a_conflict_leaves_out_what_hangs_from_the_cycle():
    assert lines(stated("pa", "1 < 2, 2 < 3, 3 < 1, 3 < 4").conflict()) == [1, 2, 3]


@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("pa", "a = b, a < c, b < c"),
        ("ia", "a eq b, a d c, b d c"),
        ("rcc5", "a EQ b, a PP c, b PP c"),
        ("rcc8", "a EQ b, a EC c, b EC c"),
        ("rcc8", "a EQ b, b EQ c, c EQ a"),
    ],
)
def test_facts_that_make_each_other_redundant_are_not_all_dropped(name, facts):
    assert len(stated(name, facts).reduce()) == 2


def test_a_fact_is_not_made_redundant_by_its_own_consequence():
    assert lines(stated("ia", "x m y, y s z").reduce()) == [1, 2]


def test_the_strongest_relation_can_be_stronger_than_the_closure():
    network = stated("pa", "s <= v, s <= w, v <= t, w <= t, v != w")
    closure = {(x, y): str(relation) for x, relation, y in network.closure()}
    assert closure["s", "t"] == "<|="
    assert str(network.relation("s", "t")) == "<"
    assert lines(network.support("s", "t")) == [1, 2, 3, 4, 5]


def test_a_closed_network_can_be_inconsistent(data):
    network = helly.read(data / "qualreas" / "Figure_5_in_Allens_1983_paper.json")
    assert network.closure().verdict.status == network.check("pc").status == "unknown"
    assert not network.is_consistent()
    assert oracle.is_conflict(oracle.Case.of(network.conflict()))
