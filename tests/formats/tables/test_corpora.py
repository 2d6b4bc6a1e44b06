import io
from itertools import pairwise

import pytest
from formats.samples import facts, notes
from formats.timeml.documents import ORDER, STORY, annotated, read, written

import helly

DENSE = [("doc", "e1", "e2", "s"), ("doc", "e2", "t3", "ii"), ("doc", "e1", "e4", "a")]
DENSE_FACTS = [("e1", "eq", "e2"), ("e2", "d", "t3"), ("e1", "bi", "e4")]
MATRES = [("doc", "left", "head", "1", "2", "BEFORE"), ("doc", "head", "ran", "2", "3", "AFTER")]
MATRES_FACTS = [("1", "<", "2"), ("2", ">", "3")]


def table(rows, pattern, top=""):
    return top + "".join(pattern.format(*row, n=n) + "\n" for n, row in enumerate(rows))


@pytest.mark.parametrize(
    ("pattern", "top", "noted"),
    [
        ("{0}\t{1}\t{2}\t{3}\tWK, CR", "", ""),
        ("{0},{1},{2},{3},WK,CR", "", ""),
        ("{0} {1} {2} {3} SS", "", ""),
        ("{0}\t{1}\t{2}\t{3}\t0.{n}", "", "column 5"),
        ("{0}\t{1}\t{2}\t{3}\tbefore\tb", "", "column 5"),
        ("{0};{1};{3};{2}", "", ""),
        ("{1},{2},{3},{0}", "", "and 4 as the document"),
        ("{n},{0},{1},{2},{3}", "", "column 1"),
        ("{0} {1} {2} {3}", "Second pass of the corpus\nby hand\nin May\n", "3 rows above"),
    ],
)
def test_layouts_of_timebank_dense(pattern, top, noted):
    network = read(table(DENSE, pattern, top))
    assert (network.name, facts(network)) == ("doc", DENSE_FACTS)
    assert noted in notes(network) and bool(noted) == bool(network.notes)


@pytest.mark.parametrize(
    ("pattern", "top"),
    [
        ("{0}\t{1}\t{2}\t{3}\t{4}\t{5}", ""),
        ("{0},{1},{2},{3},{4},{5}", "docid,verb1,verb2,eiid1,eiid2,relation\n"),
        ("{5},{4},{3},{2},{1},{0}", "LABEL,EIID2,EIID1,VERB2,VERB1,DOC\n"),
        ("{0},{3},{1},{4},{2},{5}", "doc,source,source verb,target,target verb,label\n"),
        ("{0},{3},{4},{1},{2},{5}", ""),
    ],
)
def test_layouts_of_matres(pattern, top):
    network = read(table(MATRES, pattern, top), strict=True)
    assert (network.name, facts(network)) == ("doc", MATRES_FACTS)
    assert network.captions == {"1": "left", "2": "head", "3": "ran"}


def test_a_named_format_follows_its_header():
    rows = table(DENSE[:1], "{3},{2},{1},{0},0.5", "label,target,source,doc,weight\n")
    network = read(rows, format="tddiscourse", strict=True)
    assert (facts(network), network[0].weight) == (DENSE_FACTS[:1], 0.5)


def test_other_tables_are_not_taken_for_a_corpus():
    assert facts(read("e1 is before e2\n")) == [("e1", "b", "e2")]
    rows = "doc,source,target,word1,word2,n1,n2,relation\nd,x,y,ran,hid,1,2,BEFORE\n"
    assert facts(read(rows)) == [("x", "b", "y")]
    with pytest.raises(helly.InputError):
        read("doc,e1,s,e2\n")  # starts or simultaneous


@pytest.mark.parametrize("first", [("doc", "e1", "e2", "x"), ("other", "", "e2", "b")])
def test_all_bad_rows_are_named(refusal, first):
    rows = [first, *DENSE, *DENSE, ("doc", "e1", "", "b")]
    error = refusal(table(rows, "{0}\t{1}\t{2}\t{3}"), "a.tsv")
    assert [fault.line for fault in (error, *error.others)] == [1, 8]


def test_each_sheet_is_read():
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    for sheet, document in (book.active, "one"), (book.create_sheet(), "two"):
        for _, first, second, source, target, label in MATRES:
            sheet.append([document, first, second, int(source), int(target), label])
    book.save(stream := io.BytesIO())
    networks = helly.read_all(io.BytesIO(stream.getvalue()), strict=True)
    assert {each.name: facts(each) for each in networks} == dict.fromkeys(
        ("one", "two"), MATRES_FACTS
    )


def test_timebank_dense_is_written_with_the_ids_of_events():
    links = "ei3 BEFORE ei1, ei1 BEFORE ei2, ei3 IS_INCLUDED t1"
    text, lost = written(annotated(STORY, links, "ei3:e1 ei1:e2 ei2:e3"), "tbdense")
    assert (text, lost) == ("d\te1\te2\tb\nd\te2\te3\tb\nd\te1\tt1\tii\n", [])
    text, (lost,) = written(annotated(STORY, ORDER, "ei1:e1 ei2:e2 ei3:e2"), "tbdense")
    assert "d\tei2\tei3\tb\n" in text and "'ei2', 'ei3'" in lost


def test_matres_is_written_with_the_numbers_of_instances():
    text, lost = written(
        annotated(STORY, "ei5 INCLUDES ei7, ei5 ENDS t1", "ei5:e1 ei7:e3"), "matres"
    )
    assert text == "d\trose\tslept\t5\t7\tBEFORE\n"
    assert "start points of 1 fact" in lost[0] and "1 fact about times" in lost[1]
    assert "'e1', 'e2'" in written(read("d\te1\te2\tb\n"), "matres")[1][-1]


@pytest.mark.parametrize("names", [["x", "7"], ["x", "1", "2", "3", "4"]])
def test_verbs_that_look_like_ids_stay_verbs(names):
    stated = [(a, "<", b) for a, b in pairwise(names)]
    assert facts(read(written(helly.Network("pa", "doc", facts=stated), "matres")[0])) == stated


def test_an_id_saved_as_a_decimal_is_the_same_instance():
    network = read(table(MATRES, "{0},{1},{2},{3},{4}.0,{5}"), strict=True)
    assert facts(network) == [("1", "<", "2"), ("2", ">", "3.0")]
    assert network.captions.keys() == set(network.variables)
