"""OWL-Time's end points and instants, against concrete times."""

import io
import random
import re
from itertools import combinations, combinations_with_replacement, permutations, product

import pytest
from formats.samples import facts, notes

import helly

HOLDS = {
    "before": lambda s, e, t, f: e < t,
    "after": lambda s, e, t, f: f < s,
    "equals": lambda s, e, t, f: (s, e) == (t, f),
    "disjoint": lambda s, e, t, f: max(s, t) > min(e, f),
    "notDisjoint": lambda s, e, t, f: max(s, t) <= min(e, f),
    "hasInside": lambda s, e, t, f: s <= t <= f <= e and e - s > f - t,
    "hasBeginning": lambda s, e, t, f: s == t == f,
    "hasEnd": lambda s, e, t, f: e == t == f,
    "inside": lambda s, e, t, f: s < t == f < e,
    "intervalMeets": lambda s, e, t, f: s < e == t < f,
    "intervalDuring": lambda s, e, t, f: t < s < e < f,
}
OWNING = ("hasBeginning", "hasEnd", "inside")
TIMES = range(6)
DENIAL = "[] owl:sourceIndividual :{} ; owl:assertionProperty time:{} ; owl:targetIndividual :{} ."


def atom(s, e, t, f):
    if e <= t or f <= s:
        return {e < t: "b", e == t: "m", f == s: "mi", f < s: "bi"}[True]
    return [["o", "fi", "di"], ["s", "eq", "si"], ["d", "f", "oi"]][(s >= t) + (s > t)][
        (e >= f) + (e > f)
    ]


def random_triples(chance, intervals, instants):
    for _ in range(chance.randint(2, 6)):
        name = chance.choice([*HOLDS, *OWNING, *OWNING])
        if name in OWNING:
            yield chance.choice(intervals), name, chance.choice(instants)
        else:
            source, target = chance.sample(intervals + instants * ("interval" not in name), 2)
            yield source, name, target


def solutions(triples, places):
    found = [{}]
    for name, options in places.items():
        due = [t for t in triples if name in (t[0], t[2]) and {t[0], t[2]} <= {*found[0], name}]
        found = [{**partial, name: place} for partial in found for place in options]
        found = [at for at in found if all(HOLDS[p](*at[x], *at[y]) for x, p, y in due)]
        if not found:
            break
    return found


def text_of(triples):
    return "".join(f":{x} time:{name} :{y} .\n" for x, name, y in triples)


@pytest.mark.parametrize("is_proper", [True, False])
def test_verdicts_and_relations_are_those_of_concrete_times(turtle, is_proper):
    chance, verdicts = random.Random(is_proper), []
    spans = list((combinations if is_proper else combinations_with_replacement)(TIMES, 2))
    points = [(time, time) for time in TIMES]
    places = {"A": spans, "B": spans, "t": points, "u": points}
    kind = "time:ProperInterval" if is_proper else "time:Interval"
    types = f":A a {kind} . :B a {kind} . :t a time:Instant . :u a time:Instant .\n"
    for _ in range(150):
        triples = list(random_triples(chance, ["A", "B"], ["t", "u"]))
        network = turtle(types + text_of(triples) + ":y time:intervalMeets :z .")
        real = solutions(triples, places)
        assert network.is_consistent() == bool(real), triples
        verdicts.append(bool(real))
        if real and is_proper and {"x:A", "x:B"} <= set(network.variables):
            atoms = {atom(*at["A"], *at["B"]) for at in real}
            assert set(network.relation("x:A", "x:B")) == atoms, triples
    assert 30 < sum(verdicts) < 120


@pytest.mark.parametrize("calculus", [None, "pa", "ia"])
def test_what_is_true_of_things_of_any_length_never_clashes(turtle, calculus):
    chance = random.Random(3)
    for _ in range(100):
        at = {name: sorted(chance.choices(range(4), k=2)) for name in "abcdef"}
        lines = [":y time:before :z ."]
        for (x, y), name in product(permutations(at, 2), HOLDS):
            if HOLDS[name](*at[x], *at[y]):
                lines += [text_of([(x, name, y)])] * (chance.random() < 0.15)
            elif chance.random() < 0.01:
                lines.append(DENIAL.format(x, name, y))
        assert turtle("\n".join(lines), calculus).is_consistent(), lines


@pytest.mark.parametrize(
    "text",
    [
        ":a time:equals :b ." + DENIAL.format("a", "intervalEquals", "b"),
        # If a is not during b, then the lead or the tail has no length.
        """:a time:hasBeginning :a1 ; time:hasEnd :a2 ; a time:ProperInterval .
        :b time:hasBeginning :b1 ; time:hasEnd :b2 ; a time:ProperInterval .
        :lead time:hasBeginning :b1 ; time:hasEnd :a1 .
        :tail time:hasBeginning :a2 ; time:hasEnd :b2 ."""
        + DENIAL.format("a", "intervalDuring", "b"),
    ],
)
def test_a_denial_clashes_only_where_all_have_a_length(turtle, text):
    network = turtle(text)
    assert network.is_consistent() and "denial" in notes(network)
    types = "".join(f":{name} a time:ProperInterval ." for name in ("a", "b", "lead", "tail"))
    assert not turtle(text + types, strict=True).is_consistent()


def test_files_that_share_instants_are_read_as_one_file_is(turtle, joined):
    chance = random.Random(2)
    for _ in range(60):
        triples = list(random_triples(chance, ["A", "B", "C"], ["t", "u"]))
        parts = text_of(triples[::2]) + ":y time:intervalMeets :z .", text_of(triples[1::2])
        merged = helly.Network.merge(joined({"a.ttl": parts[0], "b.ttl": parts[1]}))
        assert merged.is_consistent() == turtle("".join(parts)).is_consistent(), triples


def test_a_fact_through_an_instant_cites_both_lines(turtle):
    network = turtle(":ebb time:hasEnd :low .\n:flood time:hasBeginning :low .", strict=True)
    assert facts(network) == [("x:flood", "mi", "x:ebb")]
    assert (network[0].line, network[0].tag) == (3, "through low of line 2")


def test_many_intervals_at_one_instant_give_a_fact_each(turtle):
    network = turtle("".join(f":i{n} time:hasBeginning :go .\n" for n in range(300)), strict=True)
    assert len(network) == 299 and str(network.relation("x:i7", "x:i9")) == "s|eq|si"


ORDERED = """:a time:hasBeginning :a1 ; time:hasEnd :a2 .
:b time:hasBeginning :b1 ; time:hasEnd :b2 .
:a2 time:before :gap . :gap a time:Instant ; time:before :b1 . :a1 time:disjoint :b2 ."""


def test_a_file_that_only_orders_instants_is_of_points_unless_intervals_are_asked_for(turtle):
    points = turtle(ORDERED, strict=True)
    assert str(points.relation("x:a1", "x:b2")) == "<"
    assert str(points.relation("x:a1", "x:a2")) == "<|="
    intervals = turtle(ORDERED, "ia")
    assert str(intervals.relation("x:a", "x:b")) == "b"
    assert set(intervals.captions) == set(points.variables) and "very short" in notes(intervals)


def test_an_end_point_that_is_put_in_order_can_be_asked_about(turtle):
    network = turtle(":a time:hasEnd :t . :t time:before :b . :b time:intervalMeets :c .")
    assert str(network.relation("x:t", "x:c")) == str(network.relation("x:a", "x:c")) == "b"


def test_end_points_that_nothing_else_names_leave_an_order_of_points(turtle):
    text = ":t a time:Instant . :a time:hasBeginning [] ; time:before :t ."
    assert facts(turtle(text, strict=True)) == [("x:a", "<", "x:t")]


def test_a_position_leaves_an_interval_an_interval(turtle):
    assert len(turtle(":a time:inTimePosition [] ; time:intervalMeets :b .", strict=True)) == 1


def test_a_repair_is_the_smallest_of_the_facts_and_mends_the_triples(turtle):
    chance, sizes = random.Random(4), set()
    for _ in range(30):
        triples = [(x, chance.choice(OWNING[:2]), "t") for x in "ABCD"]
        triples += [
            (x, "intervalMeets", y) for x, y in chance.sample([*permutations("ABCD", 2)], 3)
        ]
        network = turtle(text_of(triples))
        repair = network.repair()
        sizes.add(size := len(repair.removed))
        assert repair.optimal
        for kept in combinations(facts(network), len(network) - size + 1):
            assert not helly.Network("ia", facts=kept).is_consistent()
        lines = {fact.line for fact in repair.removed}
        assert turtle(
            text_of(t for n, t in enumerate(triples, 2) if n not in lines)
        ).is_consistent()
    assert len(sizes) > 1


def test_two_files_of_the_same_end_points_say_the_same(joined):
    for calculus in "pa", "ia":
        sides = joined({"a.ttl": ORDERED, "b.ttl": ORDERED + " # again"}, calculus)
        assert helly.compare(*sides).equivalent


def test_only_a_proper_interval_must_have_a_length(turtle):
    text = ":flash a time:{} ; time:hasBeginning :t ; time:hasEnd :t ; time:before :bang ."
    flash = turtle(text.format("Interval"))
    assert flash.is_consistent() and "read as an instant: 'flash'" in notes(flash)
    assert not turtle(text.format("ProperInterval")).is_consistent()


def test_a_thing_is_its_only_time(turtle):
    text = (
        ":war time:hasTime :w ; time:before :peace . :peace time:hasTime :p . :p time:before :w ."
    )
    assert not turtle(text, strict=True).is_consistent()
    recurring = turtle(text + ":war time:hasTime :w2 .")
    assert recurring.is_consistent() and "hasTime" in notes(recurring)
    assert len(turtle(":e time:hasTime :a . :a time:intervalMeets :b .", strict=True)) == 1


def test_dates_are_noted_once_they_could_disagree(turtle):
    text = ':t time:inXSDDate "2001-01-02" ; time:before :u .'
    assert not turtle(text).notes
    assert "2 triples: dates" in notes(turtle(text + ':u time:inXSDgYear "1999" .'))


def test_end_points_alone_make_no_second_network(turtle):
    text = ":a geo:sfTouches :b ; time:hasEnd :t . :b time:hasBeginning :t ."
    assert "end points give facts of time" in notes(turtle(text))
    assert facts(turtle(text, "ia")) == [("x:b", "mi", "x:a")]


@pytest.mark.parametrize(
    ("fact", "triple"),
    [
        ("A m t", "<x:A> hasEnd <x:t>"),
        ("t s A", "<x:A> hasBeginning <x:t>"),
        ("t d A", "<x:A> inside <x:t>"),
        ("A bi t", "<x:A> after <x:t>"),
        ("t eq u", "<x:t> equals <x:u>"),
        ("A s|eq|si B", "<x:B> hasBeginning _:t2"),
    ],
)
def test_what_is_written_of_an_instant_keeps_it_an_instant(turtle, fact, triple):
    types = ":t a time:Instant . :u a time:Instant ."
    network = turtle(types + ":t time:disjoint :u . :y time:intervalMeets :z .")
    source, relation, target = fact.split()
    network.add(f"x:{source}", relation, f"x:{target}")
    helly.write(network, stream := io.BytesIO(), format="ntriples", strict=True)
    written = re.sub(r"<http[^#]*#(\w+)>", r"\1", stream.getvalue().decode())
    assert f"{triple} ." in written and "<x:t> type Instant ." in written
    assert written.count("interval") == 1
