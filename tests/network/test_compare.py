import random

import pytest
from support import oracle

import helly


def network_of(text, name=""):
    network = helly.Network("pa", name)
    for fact in filter(None, text.split(",")):
        network.add(*fact.split())
    return network


@pytest.mark.parametrize("name", oracle.CALCULI[:-1])
def test_the_differences_are_those_that_brute_force_finds(name):
    rng, seen = random.Random(name), set()
    cases = [case for case in oracle.cases(name, "any", 40, [3, 4]) if oracle.is_consistent(case)]
    for one in cases:
        rows = oracle.closure(one)
        pool = [*one.facts, *[(x, rows[x][y], y) for x in range(one.size) for y in range(x)]]
        pool.append((0, oracle.random_label(rng, one.calculus, "any"), 1))
        other = one.with_facts(fact for fact in pool if rng.random() < 0.6)
        if not oracle.is_consistent(other):
            continue
        result = helly.compare(one.network(), other.network())
        missing = tuple(fact for fact in one.facts if not oracle.entails(other, fact))
        extra = tuple(fact for fact in other.facts if not oracle.entails(one, fact))
        assert oracle.Case.of(result.missing).facts == missing
        assert oracle.Case.of(result.extra).facts == extra
        assert result.equivalent == (not missing and not extra)
        assert (result.first_entails_second, result.second_entails_first) == (
            not extra,
            not missing,
        )
        stated = oracle.Case.of(other.network().reduce()).facts
        expected = oracle.Case.of(one.network().reduce()).facts
        assert result.score == helly.Score(
            sum(oracle.entails(one, fact) for fact in stated),
            len(stated),
            sum(oracle.entails(other, fact) for fact in expected),
            len(expected),
        )
        seen.add(result.equivalent)
    assert seen == {True, False}


def test_redundant_facts_do_not_raise_the_score():
    gold = network_of("a < b, b < c, c < d")
    padded = network_of("a < b, b < c, a < c, b > a, d < x")
    score = helly.compare(gold, padded).score
    assert score == helly.Score(correct=2, stated=3, found=2, expected=3)
    assert (score.precision, score.recall, score.f1) == pytest.approx((2 / 3, 2 / 3, 2 / 3))


def test_an_inconsistent_side_gains_nothing_from_entailing_everything():
    result = helly.compare(network_of("a < b, b < c, c < d"), network_of("a < b, b < c, c < a"))
    assert result.consistent == (True, False)
    assert result.score == helly.Score(correct=2, stated=3, found=2, expected=3)
    with pytest.raises(helly.InconsistentError, match="second"):
        _ = result.equivalent


def test_an_inconsistent_network_scores_full_marks_against_itself():
    cycle = network_of("a < b, b < c, c < a")
    assert helly.compare(cycle, network_of("b > a, c > b, a > c")).score.f1 == 1


def test_corpora_are_matched_by_name_and_an_absent_document_is_empty():
    gold = [network_of("a < b", "one"), network_of("a < b, b < c", "two")]
    system = [network_of("x < y", "three"), network_of("b > a", "one")]
    results = helly.compare_all(gold, system)
    assert list(results) == ["one", "two", "three"] and results["one"].equivalent
    total = sum((result.score for result in results.values()), helly.Score())
    assert total == helly.Score(correct=1, stated=2, found=1, expected=3)


def test_what_cannot_be_compared_is_refused():
    with pytest.raises(helly.InputError, match="named 'one'"):
        helly.compare_all([network_of("", "one")] * 2, [])
    with pytest.raises(helly.InputError, match="pa with ia"):
        helly.compare(helly.Network("pa"), helly.Network("ia"))
