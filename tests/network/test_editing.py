"""Building, copying, removing, comparing and printing, against a plain list of facts."""

import copy
import pickle
import random

import pytest

import helly

FACTS = [("a", "<", "b"), ("b", "<", "c"), ("c", "!=", "d")]


def triples(network):
    return [(source, str(relation), target) for source, relation, target in network]


@pytest.mark.parametrize("wrap", [list, tuple, iter, lambda facts: helly.Network("pa", facts)])
def test_facts_can_be_given_by_keyword_or_in_the_place_of_the_name(wrap):
    for network in helly.Network("pa", facts=wrap(FACTS)), helly.Network("pa", wrap(FACTS)):
        assert triples(network) == [*FACTS[:2], ("c", "<|>", "d")]
        assert network.name == ""


@pytest.mark.parametrize("name", ["abc", ("corpus", 7), 7])
def test_a_name_stays_a_name(name):
    assert helly.Network("pa", name).name == name


def test_facts_keep_their_origins_in_a_new_network():
    facts = [helly.Fact("a", helly.calculus("pa").relation("<"), "b", "f.csv", 3, "t", 0.5, True)]
    network = helly.Network("pa", facts=facts)
    assert [network[0]] == list(network) == facts


@pytest.mark.parametrize(
    "bad", [("a", "<"), "a<b", 3, {"a", "<", "b"}, ("a", "<", "b", "c"), ("a", "during", "b")]
)
def test_what_is_not_a_fact_is_refused(bad):
    with pytest.raises(helly.InputError):
        helly.Network("pa", facts=[bad])


@pytest.mark.parametrize("seed", range(30))
def test_any_sequence_of_edits_gives_the_answers_of_a_new_network(seed):
    rng = random.Random(seed)
    lives = [(helly.Network("pa"), [])]
    for _ in range(60):
        network, facts = rng.choice(lives)
        fact = rng.choice("abcde"), rng.choice(["<", "<|=", "=", ">"]), rng.choice("abcde")
        action = rng.choice(["add", "checked", "checked", "remove", "del", "undo", "copy"])
        if action == "copy":
            lives.append((rng.choice([copy.copy, helly.Network.copy])(network), list(facts)))
        elif action == "add" or not facts:
            network.add(*fact)
            facts.append(fact)
        elif action == "checked" and helly.Network("pa", [*facts, fact]).is_consistent():
            network.add_checked(*fact)
            facts.append(fact)
        elif action == "checked":
            with pytest.raises(helly.InconsistentError):
                network.add_checked(*fact)
        elif action == "remove":
            chosen = network[rng.randrange(len(facts))]
            assert network.remove(chosen) == chosen
            facts.remove((chosen.source, str(chosen.relation), chosen.target))
        elif action == "del":
            position = rng.randrange(-len(facts), len(facts))
            del network[position], facts[position]
        else:
            assert triples([network.undo()]) == [facts.pop()]
        for network, facts in lives:
            fresh = helly.Network("pa", facts)
            assert triples(network[at] for at in range(len(network))) == facts
            assert network.is_consistent() == fresh.is_consistent()
            if facts and fresh.is_consistent():
                pair = facts[0][0], facts[-1][2]
                assert network.relation(*pair) == fresh.relation(*pair)


def test_remove_takes_the_very_fact_or_its_converse():
    network = helly.Network("pa")
    for tag in "first", "second", "third":
        network.add("a", "<", "b", tag=tag)
    assert network.remove(network[1]).tag == "second"
    assert network.remove("b", "after", "a").tag == "first"
    for absent in ("a", "<=", "b"), ("b", "<", "a"):
        with pytest.raises(helly.InputError, match="no fact states"):
            network.remove(*absent)
    assert [fact.tag for fact in network] == ["third"]


def test_a_copy_shares_nothing_that_can_change():
    network = helly.Network("pa", "order", facts=FACTS).closure()
    duplicate = network.copy()
    assert (duplicate.name, duplicate.verdict) == ("order", network.verdict)
    duplicate.notes.append(helly.Note("a note"))
    duplicate.captions["a"] = "words"
    duplicate.add("d", "<", "e")
    del duplicate[0]
    assert (network.notes, network.captions, network.variables) == ([], {}, list("abcd"))
    assert network == helly.Network("pa", FACTS).closure() != duplicate


@pytest.mark.parametrize("calculus", ["pa", "ia", "rcc8", "ra"])
def test_equal_networks_have_the_same_facts_in_any_order_and_direction(calculus):
    network = helly.generate.planted(calculus, 8, 3)
    turned = [(target, relation.converse, source) for source, relation, target in network]
    other = helly.Network(calculus, "another name", facts=turned[::-1])
    for variable in network.variables:
        other.add_variable(variable)
    assert network == other == pickle.loads(pickle.dumps(other))
    source, relation, target = other.remove(other[0])
    for changed, more in (~relation, {}), (relation, {"weight": 2}), (relation, {"certain": True}):
        unequal = other.copy()
        unequal.add(source, changed, target, **more)
        assert unequal != network
    assert other != network
    assert network != list(network)


def test_variables_and_calculus_count_for_equality():
    assert helly.Network("pa") == helly.Network("pa") != helly.Network("ia")
    assert helly.Network("pa", [("a", "<", "b")]) != helly.Network("pa", [("a", "<", "c")])
    assert helly.Network("pa", [("a", "<", "b")]) != helly.Network("pa", [("b", "<", "a")])


def test_a_network_stays_a_key_while_it_changes():
    first, second = helly.Network("pa"), helly.Network("pa")
    scores = {first: 1, second: 2}
    first.add("a", "<", "b")
    assert (scores[first], scores[second]) == (1, 2)


def test_a_printed_network_shows_its_first_facts():
    network = helly.Network("pa", [(f"v{at}", "<", "end\x1b") for at in range(53)])
    lines = str(network).splitlines()
    assert lines[:2] == [repr(network), "  v0 is before end\\x1b"]
    assert (len(lines), lines[-1]) == (52, "  and 3 more facts")


@pytest.mark.parametrize(
    ("names", "asked", "hint"),
    [
        (["breakfast", "lunch"], "brekfast", "; did you mean 'breakfast'?"),
        (["breakfast", "lunch"], "LUNCH", "; did you mean 'lunch'?"),
        (["1", "2"], 2, "; did you mean '2'?"),
        ([0, 1], "1", "; they are numbered 0 to 1"),
        (["breakfast", "lunch"], "tea", ""),
    ],
)
def test_an_unknown_variable_gets_a_suggestion(names, asked, hint):
    with pytest.raises(helly.InputError) as caught:
        helly.Network("pa", [(names[0], "<", names[1])]).relation(names[0], asked)
    for error in caught.value, pickle.loads(pickle.dumps(caught.value)):
        assert str(error) == error.cause == f"no variable is named {asked!r}{hint}"


def test_results_of_a_subclass_are_made_by_its_constructor():
    class Story(helly.Network):
        def __init__(self, calculus, name=""):
            super().__init__(calculus, name)
            self.author = "unknown"

    story = Story.merge([Story.from_arrays("pa", [0], [1], [1])])
    for result in story, story.closure(), story.reduce(), story.copy():
        assert (type(result), result.author, len(result)) == (Story, "unknown", 1)
