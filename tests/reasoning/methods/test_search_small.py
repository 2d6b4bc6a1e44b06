"""The search against brute force, on small networks of every calculus."""

import random
from itertools import combinations, islice, product

import numpy as np
import pytest
from support import oracle

import helly
from helly.facts.edges import Edges, unpack
from helly.reasoning.methods import search

KINDS = [
    (name, kind)
    for name in oracle.CALCULI
    for kind in ("any", "mixed", *helly.calculus(name).tables.tractable)
]


def ends(pairs):
    return (np.array([pair[side] for pair in pairs], np.int32) for side in (0, 1))


def check_verdict(case):
    consistent, edges = oracle.is_consistent(case), case.edges()
    assert search.decide(edges) == consistent, case
    atoms, clash = search.refine(edges, seed=len(case.facts) % 3), search.clashing(edges)
    assert (atoms is not None) == (clash is None) == consistent, case
    if consistent:
        chosen = list(zip(case.facts, unpack(atoms), strict=True))
        assert all(atom.bit_count() == 1 and atom & mask for (_, mask, _), atom in chosen), case
        assert oracle.is_consistent(case.with_facts((x, a, y) for (x, _, y), a in chosen)), case
    else:
        assert not oracle.is_consistent(case.with_facts(case.facts[at] for at in clash)), case


def check_strongest(case):
    pairs = list(product(range(case.size), repeat=2))
    labels, rows = search.strongest(case.edges(), *ends(pairs)), oracle.minimal(case)
    if rows is None:
        assert labels is None, case
    else:
        assert unpack(labels) == [rows[x][y] for x, y in pairs], case


def check_scenarios(case, pairs):
    """False if there are too many to compare."""
    everything = list(islice(oracle.scenarios(case), 400))
    if len(everything) == 400:
        return False
    listed = [tuple(unpack(atoms)) for atoms in search.scenarios(case.edges(), *ends(pairs))]
    assert sorted(listed) == sorted({tuple(r[x][y] for x, y in pairs) for r in everything}), case
    return True


@pytest.mark.parametrize(("name", "kind"), KINDS)
def test_verdicts_refinements_and_clashes(name, kind):
    for case in oracle.cases(name, kind, 15 if name == "ra" else 80):
        check_verdict(case)


@pytest.mark.parametrize(("name", "kind"), KINDS)
def test_strongest(name, kind):
    for case in oracle.cases(name, kind, 8 if name == "ra" else 25, [2, 3] * (name == "ra")):
        check_strongest(case)


@pytest.mark.parametrize("name", oracle.CALCULI)
def test_scenarios(name):
    rng, compared = random.Random(name), 0
    for case in oracle.cases(name, "any", 30, [1, 2, 3] if name == "ra" else [1, 3, 4, 4]):
        some = [(rng.randrange(case.size), rng.randrange(case.size)) for _ in range(3)]
        for pairs in list(combinations(range(case.size), 2)), some, []:
            compared += check_scenarios(case, pairs)
    assert compared > 30


def lawless(rng, size):
    """A random table, which breaks the converse and cycle laws and need not absorb."""
    atoms = [f"a{at}" for at in range(size)]
    converse = {atom: atom for atom in atoms} | {"a1": "a2", "a2": "a1"}
    share = rng.choice([0.6, 0.75, 0.9])
    cells = {
        pair: [atom for atom in atoms if rng.random() < share] for pair in product(atoms, repeat=2)
    }
    if rng.random() < 0.5:
        for a, b in combinations([(a, b) for a in atoms for b in atoms], 2):
            if b == (converse[a[1]], converse[a[0]]):
                cells[b] = [converse[atom] for atom in cells[a]]
        for a in atoms:
            own = cells[a, converse[a]]
            cells[a, converse[a]] = [atom for atom in own if converse[atom] in own]
    return helly.algebra.from_table("lawless", cells, converse=converse, identity="a0")


@pytest.mark.parametrize("atoms", [3, 4, 9, 17])
def test_a_calculus_without_laws(atoms):
    rng = random.Random(atoms)
    for _ in range(10 if atoms < 9 else 2):
        calculus = lawless(rng, atoms)
        for _ in range(5):
            size = rng.randint(3, 4)
            pairs = [rng.sample(range(size), 2) for _ in range(2 * size - 3)]
            facts = tuple((x, oracle.random_label(rng, calculus, "any"), y) for x, y in pairs)
            case = oracle.Case(calculus, size, facts)
            check_verdict(case)
            check_strongest(case)
            check_scenarios(case, pairs[:3])


@pytest.mark.parametrize("name", oracle.CALCULI)
def test_no_variables(name):
    edges = Edges.of(helly.calculus(name), 0, [])
    assert search.decide(edges)
    assert search.clashing(edges) is None
    assert len(search.refine(edges)) == len(search.strongest(edges, *ends([]))) == 0
    assert [len(atoms) for atoms in search.scenarios(edges, *ends([]))] == [0]
