"""Closure, the two tests and the search, each against its definition by brute force."""

import random
from itertools import combinations, product

import pytest
from support.own_calculi import arbitrary, branching, dial, tabulated

import helly
from helly import algebra
from helly.calculi.subalgebras import atoms_without_median


def naive_closure(relations):
    closed, before = set(relations), None
    while closed != before:
        before = set(closed)
        for r, s in product(before, repeat=2):
            closed |= {each for each in (r.converse, r @ s, r & s) if each}
    return closed


def distributes(r, s, t):
    return not s & t or (r @ (s & t) == r @ s & r @ t and (s & t) @ r == s @ r & t @ r)


def is_helly_triple(r, s, t):
    return bool(r & s & t) or not (r & s and r & t and s & t)


def drawn(calculus, chance, count):
    return [calculus.relation(chance.randint(1, calculus.universal.mask)) for _ in range(count)]


@pytest.mark.parametrize("calculus", ["pa", "rcc5", branching(), arbitrary(3), arbitrary(4, 5)])
def test_closure_and_both_tests_follow_their_definitions(calculus):
    calculus, chance = helly.calculus(calculus), random.Random(0)
    for trial in range(25):
        relations = drawn(calculus, chance, trial % 6)
        assert set(algebra.closure(calculus, relations)) == naive_closure(relations)
        for test, holds in (
            (algebra.is_distributive, distributes),
            (algebra.is_helly, is_helly_triple),
        ):
            law = test(calculus, relations)
            assert law.holds == all(holds(*triple) for triple in product(relations, repeat=3))
            assert law or (set(law.witness) <= set(relations) and not holds(*law.witness))


@pytest.mark.parametrize(
    ("calculus", "seeds"),
    [("ia", ["b|m", "d", "s|eq"]), ("ra", ["b:m", "s:f"]), (dial(70), ["h0|h35", "h14"])],
)
def test_closure_of_wider_labels(calculus, seeds):
    relations = list(map(helly.calculus(calculus).relation, seeds))
    assert set(algebra.closure(calculus, seeds)) == naive_closure(relations)


@pytest.mark.parametrize("calculus", ["pa", "ia", "rcc5", "rcc8", "cra", dial(6), dial(8)])
def test_theorem_1_a_subalgebra_is_distributive_iff_helly(calculus):
    calculus, chance, verdicts = helly.calculus(calculus), random.Random(1), set()
    pool = [relation for each in algebra.subalgebras(calculus) for relation in each]
    for trial in range(10):
        # In IA an arbitrary relation tends to generate all 8,191.
        wild = trial % 3 == 2 and len(calculus.atoms) < 13
        seeds = chance.choices(pool, k=trial % 5) + drawn(calculus, chance, 4 * wild)
        subalgebra = algebra.closure(calculus, [*calculus.atoms, *seeds])
        verdict = algebra.is_distributive(calculus, subalgebra).holds
        assert algebra.is_helly(calculus, subalgebra).holds == verdict
        masks = [each.mask for each in subalgebra]
        assert (atoms_without_median(masks, len(calculus.atoms)) is None) == verdict
        verdicts.add(verdict)
    assert verdicts == {True, False}


def every_maximal(calculus):
    """Grow distributive subalgebras by one relation at a time, in every way."""
    everything = range(1, calculus.universal.mask + 1)
    base = frozenset(algebra.closure(calculus))
    pending = [base] if algebra.is_distributive(calculus, base) else []
    seen = set(pending)
    for held in pending:
        larger = ([*held, mask] for mask in everything if calculus.relation(mask) not in held)
        fitting = (each for each in larger if algebra.is_distributive(calculus, each))
        for grown in {frozenset(algebra.closure(calculus, each)) for each in fitting} - seen:
            if algebra.is_distributive(calculus, grown):
                seen.add(grown)
                pending.append(grown)
    return {each for each in seen if not any(each < other for other in seen)}


def flat(size):
    """Any two different colours of edge may make any triangle: a calculus with many subalgebras."""
    atoms = ["e", *(f"c{n}" for n in range(1, size))]

    def compose(a, b):
        return [b] if a == "e" else [a] if b == "e" else atoms[a != b :]

    return tabulated(f"flat{size}", atoms, str, compose, "e")


@pytest.mark.parametrize(
    "calculus",
    ["pa", "rcc5", branching(), dial(4), dial(5), flat(4), algebra.product(dial(2), dial(2))]
    + [arbitrary(seed, cyclic=seed % 2) for seed in range(16)],
    ids=lambda calculus: helly.calculus(calculus).name,
)
def test_the_search_finds_exactly_the_maximal_ones(calculus):
    calculus = helly.calculus(calculus)
    maximal = algebra.subalgebras(calculus)
    assert maximal.complete and {frozenset(each) for each in maximal} == every_maximal(calculus)
    assert len({each.name for each in maximal}) == len(maximal)
    assert maximal or not distributes(*maximal.obstacle.witness)


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("pa", [5, 6]),
        ("ia", [81, 82]),
        ("rcc5", [14, 20]),
        ("rcc8", [41, 64]),
        ("cra", [25, 30, 30, 36]),
        ("ra", [6561, 6642, 6642, 6724]),
    ],
)
def test_the_sizes_of_the_paper(name, sizes):
    maximal = algebra.subalgebras(name)
    assert list(map(len, maximal)) == sizes
    assert maximal.method == ("theorem" if name == "ra" else "search")


def test_theorem_3_and_the_search_agree_on_another_product():
    both = algebra.product("pa", "rcc5")
    table = algebra.composition_table(both)
    converse = {atom: str(both.relation(atom).converse) for atom in both.atoms}
    plain = algebra.from_table("plain", table, converse=converse, identity="=:EQ")
    given, searched = algebra.subalgebras(both), algebra.subalgebras(plain)
    assert (given.method, searched.method) == ("theorem", "search")
    assert {frozenset(map(int, s)) for s in given} == {frozenset(map(int, s)) for s in searched}


def test_a_search_that_would_not_end_says_what_it_found():
    calculus = flat(24)

    def stop_once_under_way(stage, done):
        if next(calls) > 20:
            raise helly.TimeLimitError

    calls = iter(range(1000))
    with helly.settings(progress=stop_once_under_way):
        partial = algebra.subalgebras(calculus)
    assert partial and not partial.complete
    for each in partial:
        assert set(algebra.closure(calculus, [*calculus.atoms, *each])) == set(each)
        assert algebra.is_distributive(calculus, each)
    assert not any(set(a) <= set(b) or set(b) <= set(a) for a, b in combinations(partial, 2))
    assert not algebra.subalgebras(calculus, timeout=0).complete
    assert not algebra.subalgebras("ra", timeout=0).complete


def test_one_text_is_not_taken_for_a_list_of_relations():
    with pytest.raises(helly.InputError, match="list of relations"):
        algebra.closure("ia", "dom")
