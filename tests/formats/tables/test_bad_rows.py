"""A bad row costs its own document, and no other."""

import random

import pytest
from formats.samples import facts

import helly

HEADER = "doc,source,relation,target,weight\n"
BAD_ROWS = ["x,befor,y,1", "x,,y,1", "x,meets", "x,meets,y,1,more", "x,meets,y,heavy", ",meets,y"]


def names(items):
    return [item.name for item in items if isinstance(item, helly.Network)]


@pytest.mark.parametrize("seed", range(12))
def test_documents_without_a_bad_row_are_read_whole(outcomes, seed):
    chance = random.Random(seed)
    rows = [f"d{at // 3},e{at},meets,e{at + 1},2" for at in range(90)]
    spoiled = chance.sample(range(30), chance.choice([1, 3, 25]))
    rows += [f"d{number},{chance.choice(BAD_ROWS)}" for number in spoiled]
    chance.shuffle(rows)
    *networks, error = outcomes(HEADER + "\n".join(rows), "a.csv")
    assert {network.name: sorted(facts(network)) for network in networks} == {
        f"d{number}": sorted(
            (f"e{at}", "m", f"e{at + 1}") for at in range(3 * number, 3 * number + 3)
        )
        for number in set(range(30)) - set(spoiled)
    }
    assert 1 + len(error.others) + error.unnamed == len(spoiled)


@pytest.mark.parametrize("row", [",x,meets,y", "x,meets,y", "see below"])
def test_a_row_of_no_known_document_spoils_those_that_it_may_be_of(outcomes, row):
    def table(*documents):
        return HEADER + "\n".join(f"{each},p,meets,q" if each else row for each in documents)

    assert names(outcomes(table("a", "b", "", "c", "d"), "a.csv")) == ["a", "d"]
    assert names(outcomes(table("a", "b", "", "c", "d", "a"), "a.csv")) == []


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("A\te1\te2\tb\nB\te1\te2\tzz\nC\te1\te2\tii\nC\te2\te3\ts\n", {}),
        ("A\tgo\tsay\t1\t2\tAFTER\nB\tgo\tsay\t1\t2\nC\tgo\tsay\t1\t2\tVAGUE\n", {}),
        ("doc,younger,older\nA,1,2\nB,1,2\nB,3,\nC,1,2\n", {"relation": ">"}),
    ],
)
def test_corpora_and_pairs(outcomes, text, options):
    *networks, error = outcomes(text, "a.txt", **options)
    assert names(networks) == ["A", "C"] and not error.others


@pytest.mark.parametrize(("shared", "telling"), [("during", "is_included"), ("s", "ii")])
def test_a_misspelt_label_leaves_the_scheme_of_the_others(outcomes, shared, telling):
    text = f"{HEADER}A,p,{shared},q\nB,p,{telling},q\nB,p,{telling}x,q\n"
    network, error = outcomes(text, "a.csv")
    assert facts(network) == [("p", "eq", "q")] and (error.line, error.others) == (4, ())


@pytest.mark.parametrize(("shared", "telling"), [("during", "is_included"), ("s", "ii")])
def test_labels_of_two_schemes_leave_a_shared_one_in_doubt(outcomes, shared, telling):
    network, _, _ = outcomes(f"{HEADER}A,p,{shared},q\nB,p,{telling},q\nC,p,o,q\n", "a.csv")
    assert "was read as Allen's" in network.notes[0].message
