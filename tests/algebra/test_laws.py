"""The law checks against the laws written out, on every relation of small calculi."""

from itertools import product

import pytest
from support.own_calculi import arbitrary, branching, dial, tabulated

import helly
from helly import algebra

WRITTEN_OUT = {
    "involution": (1, lambda r: r.converse.converse == r),
    "identity": (1, lambda r: r.calculus.identity @ r == r == r @ r.calculus.identity),
    "converse": (2, lambda r, s: (r @ s).converse == s.converse @ r.converse),
    "cycle": (
        3,
        lambda r, s, t: bool(r @ s & t) == bool(r.converse @ t & s) == bool(t @ s.converse & r),
    ),
    "associativity": (3, lambda r, s, t: (r @ s) @ t == r @ (s @ t)),
    "absorption": (1, lambda r: r.calculus.universal @ r == r @ "*" == r.calculus.universal),
}


def damaged(calculus, pair, cell):
    table = algebra.composition_table(calculus) | {pair: cell}
    converse = {atom: str(calculus.relation([atom]).converse) for atom in calculus.atoms}
    return tabulated(
        "damaged", calculus.atoms, converse.get, lambda *key: table[key], str(calculus.identity)
    )


def test_each_law_agrees_with_its_statement_and_a_witness_breaks_it():
    pa = helly.calculus("pa")
    calculi = [arbitrary(seed, cyclic=seed % 2) for seed in range(6)] + [branching(), dial(4)]
    calculi += [damaged(pa, pair, "") for pair in product(pa.atoms, repeat=2)]
    calculi += [algebra.product(dial(1), calculi[-1])]
    failed = set()
    for calculus in calculi:
        relations = [calculus.relation(mask) for mask in range(1, calculus.universal.mask + 1)]
        for law in algebra.laws(calculus):
            arity, holds = WRITTEN_OUT[law.name]
            assert law.holds == all(holds(*each) for each in product(relations, repeat=arity))
            if not law:
                assert not holds(*law.witness) and law.counterexample
                failed.add(law.name)
    assert failed == set(WRITTEN_OUT) - {"involution"}  # such a table is refused on loading


def test_one_wrong_cell_is_found_among_wide_labels():
    assert all(algebra.laws(dial(70)))
    by_name = {law.name: law for law in algebra.laws(damaged(dial(70), ("h68", "h69"), "h66 h67"))}
    for name in ("converse", "cycle", "associativity"):
        assert not by_name[name] and not WRITTEN_OUT[name][1](*by_name[name].witness)


@pytest.mark.parametrize("name", ["pa", "ia", "rcc5", "rcc8", "cra", "ra"])
def test_the_built_in_calculi_are_relation_algebras(name):
    assert all(algebra.laws(name))
