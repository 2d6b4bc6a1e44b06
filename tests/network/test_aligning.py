import copy
import io
import pickle
import random

import pytest
from formats.timeml.documents import ORDER, STORY, annotated, read, timeml, written

import helly

DENSE = "d\te1\te2\tb\nd\te2\te3\tb\nd\te1\tt1\tii\n"
RENUMBERED = {"instances": "ei3:e1 ei1:e2 ei2:e3"}
REORDER = "ei3 BEFORE ei1, ei1 BEFORE ei2, ei3 IS_INCLUDED t1"


def outcome(first, second):
    results = helly.compare(first, second), helly.compare(second, first)
    assert results[0].score.f1 == results[1].score.f1
    assert bool(results[0].notes) == bool(results[1].notes)
    return results[0].score.f1, " ".join(note.message for note in results[0].notes)


@pytest.mark.parametrize("seed", range(25))
def test_the_score_is_that_of_the_same_facts_under_common_names(seed):
    """Each side marks its own tokens, with its own ids and spaces. The truth names the tokens."""
    chance = random.Random(seed)
    tokens = [chance.choice(["said", "rose", "the", "café", "ran"]) for _ in range(30)]
    common = chance.sample(range(30), 5)
    sides, truths = [], []
    for _ in range(2):
        marked = sorted({*common, chance.randrange(30)})
        event, instance = (
            dict(zip(marked, chance.sample(range(9), 6), strict=False)) for _ in "ab"
        )
        words = [f"[e{event[at]} {w}]" if at in event else w for at, w in enumerate(tokens)]
        pairs = [chance.sample(marked, 2) for _ in range(6)]
        facts = [(a, "before" if a < b else "after", b) for a, b in pairs]
        sides.append(
            annotated(
                chance.choice([" ", "\n  ", "\xa0"]).join(words),
                ",".join(f"ei{instance[a]} {label} ei{instance[b]}" for a, label, b in facts),
                " ".join(
                    f"ei{instance[at]}:e{event[at]}" for at in chance.sample(marked, len(marked))
                ),
                head=f"<TITLE>{'news ' * chance.randrange(3)}</TITLE>",
            )
        )
        truths.append(helly.Network("ia", facts=facts))
    result = helly.compare(*sides)
    assert (result.score, result.notes) == (helly.compare(*truths).score, ())
    assert len(helly.Network.merge(sides).closure()) == len(helly.Network.merge(truths).closure())


@pytest.mark.parametrize(
    "text",
    [
        STORY,
        STORY.replace("[e2 took shelter]", "took [e2 shelter]").replace("on [t1 ", "[t1 on "),
        STORY.replace(",", " ,").replace("wind", "WIND").replace("the crew", "`` the crew ''"),
        f"LONDON (wire) - {STORY} Copyright.",
        STORY.replace("wind", "cold north wind").replace(" and ", " then "),
    ],
)
def test_spans_match_through_small_differences(text):
    assert outcome(annotated(STORY, ORDER), annotated(text, REORDER, **RENUMBERED)) == (1, "")


@pytest.mark.parametrize(
    "derive",
    [
        *(helly.Network.closure, helly.Network.reduce, helly.Network.copy, copy.deepcopy),
        lambda network: network.repair().kept,
        lambda network: pickle.loads(pickle.dumps(network)),
        lambda network: pickle.loads(pickle.dumps(helly.Network.merge([network, network]))),
    ],
)
def test_derived_networks_keep_their_spans_and_aliases(derive):
    other = derive(annotated(STORY, REORDER, **RENUMBERED))
    assert helly.compare(annotated(STORY, ORDER), other).equivalent
    assert str(other.relation("e1", "e3")) == "b"


def test_one_id_on_different_spans_is_two_variables():
    one = annotated("He [e1 ran], [e2 fell] and ran.", "ei1 BEFORE ei2")
    other = annotated("He ran, [e2 fell] and [e1 ran].", "ei1 AFTER ei2")
    assert helly.compare(one, annotated("He ran, [e2 fell] and [e1 ran].", "ei1 BEFORE ei2")).extra
    merged = helly.Network.merge([one, other])
    assert str(merged.relation("ei1", "d:ei1")) == "b" and "d:ei1" in merged.notes[0].message


def test_different_texts_are_matched_neither_by_offset_nor_by_id():
    one = annotated("We [e1 ate] and [e2 left].", "ei1 BEFORE ei2")
    score, notes = outcome(one, annotated("It [e1 hit] our [e2 roof].", "ei1 BEFORE ei2"))
    assert score == 0 and "texts differ" in notes and "'ate' and 'hit'" in notes
    other = annotated("It [e1 hit] our [e2 roof].", "ei1 AFTER ei2", title="x")
    merged = helly.Network.merge([one, other])
    assert merged.is_consistent() and merged.variables == ["d:ei1", "d:ei2", "x:ei1", "x:ei2"]
    with pytest.raises(helly.InputError, match="'d:ei1', 'x:ei1'"):
        merged.relation("ei1", "d:ei2")


def test_a_mention_where_the_texts_differ_is_noted():
    score, notes = outcome(
        annotated(STORY, ORDER), annotated(STORY.replace("slept", "swam"), ORDER)
    )
    assert score == pytest.approx(2 / 3) and "'swam', 'slept'" in notes


def test_ids_serve_where_texts_differ_but_words_agree():
    listed = annotated("[e3 slept] [t1 Monday] [e1 rose] [e2 took shelter]", ORDER)
    assert outcome(annotated(STORY, ORDER), listed) == (1, "")


def test_texts_whose_ids_agree_in_their_words_merge_by_id():
    one = annotated("A [e1 storm] came before the [e2 flood].", "ei1 BEFORE ei2")
    other = annotated("I saw no [e1 storm] until the [e2 flood].", "ei2 BEFORE ei1", title="x")
    merged = helly.Network.merge([one, other])
    assert (merged.variables, merged.notes) == (["ei1", "ei2"], []) and not merged.is_consistent()


def test_a_mention_is_named_by_its_document_and_id():
    one = annotated(STORY, ORDER)
    other = annotated("We [e1 ate], [e2 left] and [e7 drove].", "ei1 BEFORE ei7", title="x")
    merged = helly.Network.merge([one, other, read("d:e3,before,x:ei1\n")])
    assert len(merged.variables) == 7 and str(merged.relation("d:e1", "x:e7")) == "b"


def test_timeml_with_names_for_ids_goes_by_those_names():
    def listing(*names):
        events = "".join(f'<EVENT eid="e{at}">{name}</EVENT>\n' for at, name in enumerate(names))
        made = (f'<MAKEINSTANCE eventID="e{at}" eiid="{name}"/>' for at, name in enumerate(names))
        link = '<TLINK relType="BEFORE" eventInstanceID="wake" relatedToEventInstance="eat"/>'
        return read(f"<TimeML><TEXT>\n{events}</TEXT>{''.join(made)}{link}</TimeML>")

    sides = listing("wake", "eat", "work"), listing("work", "eat", "wake")
    assert outcome(*sides) == (1, "")
    assert helly.Network.merge(sides).variables == ["wake", "eat", "work"]


def test_annotations_that_differ_only_in_links_go_by_their_ids():
    text, instances = "She [e1 taught] on [t1 Monday].", "ei1:e1 ei2:e1"
    sides = (annotated(text, f"{each} IS_INCLUDED t1", instances) for each in ("ei1", "ei2"))
    assert outcome(*sides) == (0, "")


def test_times_outside_the_text_match_by_role_or_words():
    def side(creation, other, head):
        links = f"ei3 BEFORE {creation}, ei2 AFTER {other}"
        return annotated(STORY, links, head=head.format(creation, other))

    one = side(
        "t0", "t7", '<DCT><TIMEX3 tid="{}">3 May</TIMEX3></DCT><TIMEX3 tid="{}">Lent</TIMEX3>'
    )
    head = '<TIMEX3 tid="{1}">Lent</TIMEX3><TIMEX3 tid="{0}" functionInDocument="CREATION_TIME"/>'
    assert outcome(one, side("t7", "t0", head)) == (1, "")


@pytest.mark.parametrize("instances", ["ei7:e1 ei8:e1", "ei8:e1 ei7:e1"])
def test_the_instances_of_an_event_are_told_apart_by_their_links(instances):
    text = "She [e1 taught] on [t1 Monday] and [t2 Friday]."
    one = annotated(text, "ei1 IS_INCLUDED t1, ei2 IS_INCLUDED t2", "ei1:e1 ei2:e1")
    other = annotated(text, "ei7 IS_INCLUDED t1, ei8 IS_INCLUDED t2", instances)
    assert outcome(one, other) == (1, "")


def test_attributes_tell_instances_apart_before_links_do():
    text = "She [e1 taught] on [t1 Monday], not on [t2 Friday]."
    links = "ei1 IS_INCLUDED t1, ei2 IS_INCLUDED t2"
    one = annotated(text, links, "ei1:e1 ei2:e1:not")
    assert outcome(one, annotated(text, links, "ei1:e1:not ei2:e1")) == (0, "")


@pytest.mark.parametrize(
    "table",
    [DENSE, DENSE.upper(), "e1,before,e2\ne2,before,e3\ne1,during,t1\n", DENSE.replace("e", "ei")],
)
def test_tables_name_events_or_instances(table):
    document = annotated(STORY, ORDER) if "ei" in table else annotated(STORY, REORDER, **RENUMBERED)
    assert outcome(read(table), document) == (1, "")


@pytest.mark.parametrize("order", [1, -1])
def test_a_merge_finds_a_clash_across_kinds_of_id(order):
    document = annotated(STORY, "", "ei11:e1 ei12:e2 ei13:e3")
    matres = read("d.tml\trose\tslept\t11\t13.0\tAFTER\n", calculus="ia")
    assert (
        helly.Network.merge([document, matres][::order]).relation("11", "e3") == matres[0].relation
    )
    merged = helly.Network.merge([read(DENSE), matres, document][::order])
    assert not merged.is_consistent() and not merged.notes


@pytest.mark.parametrize(
    ("rows", "are_apart"),
    [
        ("wsj_0001 e1 e2 b;wsj_0002 e1 e2 a", True),
        ("one ran hid 1 2 BEFORE;two ate left 1 2 AFTER", True),
        ("ann ran hid 1 2 BEFORE;bob ran hid 1 2 AFTER", False),
        ("ann e1 e2 b;bob e1 e2 a", False),
        ("pit2023 101 102 b;pit2024 101 102 a", False),
        ("wsj_0001 fire alarm b;wsj_0002 fire alarm a", False),
    ],
)
def test_the_documents_of_a_table_stay_apart_where_each_has_its_own_ids(rows, are_apart):
    merged = helly.Network.merge(helly.read_all(io.StringIO(rows.replace(";", "\n"))))
    assert merged.is_consistent() == bool(merged.notes) == are_apart


def test_a_text_is_joined_only_to_its_own_document_of_a_table():
    table = helly.read_all(io.StringIO("d e2 e3 b\nx e2 e1 b\n"))
    assert helly.Network.merge([annotated(STORY, ORDER), *table]).is_consistent()
    (note,) = helly.Network.merge([annotated(STORY, ORDER), read("x e2 e1 b\n")]).notes
    assert "'d', 'x' were taken for one text" in note.message


def test_doubtful_joins_are_noted():
    document = annotated(STORY, ORDER)
    matres = read("d\trose\tswam\t1\t3\tBEFORE\n", calculus="ia")
    assert "'slept' and 'swam'" in outcome(document, matres)[1]
    assert "no variable" in outcome(read(DENSE), matres)[1]
    twice = annotated(STORY, ORDER, "ei1:e1 ei2:e2 ei3:e3 ei4:e3")
    assert "several instances" in outcome(twice, read(DENSE))[1]
    stored = [
        read(written(each, "json")[0]) for each in (document, annotated(STORY, "", **RENUMBERED))
    ]
    assert "different words for 3 names" in outcome(*stored)[1]


def test_an_event_stands_for_its_one_instance():
    network = annotated(STORY, REORDER, "ei3:e1 ei1:e2 ei2:e3 ei4:e3")
    assert network.related("after", "e1") == ["ei1", "ei2"]
    with pytest.raises(helly.InconsistentError):
        network.add_checked("e2", "before", "e1")
    with pytest.raises(helly.InputError, match="'ei2', 'ei4'"):
        network.relation("e1", "e3")


def test_documents_are_paired_by_name_file_or_text(tmp_path):
    def corpus(side, *documents):
        (tmp_path / side).mkdir()
        for number, (file, title) in enumerate(documents):
            text = STORY + f" Page {number}{side * (number < 2)}."
            (tmp_path / side / f"{file}.tml").write_text(timeml(text, ORDER, title=title))
        return helly.read_all(tmp_path / side)

    gold = corpus("gold", ("a", "WSJ_1"), ("b", "story-7"), ("c", "x"))
    system = corpus("system", ("z", "out/wsj_1.tml"), ("b", ""), ("y", "y"))
    scores = {name: each.score.f1 for name, each in helly.compare_all(gold, system).items()}
    assert scores == {"WSJ_1": 1, "story-7": 1, "x": 1}


def test_a_merge_with_a_table_is_written_into_its_one_document():
    merged = helly.Network.merge([read(DENSE), annotated(STORY, "", **RENUMBERED)])
    text, _ = written(merged)
    assert "so the crew" in text and outcome(read(text), annotated(STORY, ORDER)) == (1, "")
