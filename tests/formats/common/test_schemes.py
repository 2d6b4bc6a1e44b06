import pytest
from formats.samples import notes

import helly
from helly.formats.common.request import Request
from helly.formats.inputs import Inputs


def table(labels):
    return "".join(f"x{at},{each},x{at + 1}\n" for at, each in enumerate(labels.split()))


@pytest.mark.parametrize(
    ("labels", "options", "first", "noted"),
    [
        ("during before", {}, "d", ""),
        ("DURING MEETS", {}, "d", ""),
        ("DURING BEFORE", {}, "d", "in TimeML it is eq"),
        ("during simultaneous", {}, "d", "in TimeML it is eq"),
        ("DURING BEFORE", {"labels": {"during": "d"}}, "d", ""),
        ("during is-included", {}, "eq", "TimeML's labels"),
        ("DURING IS_INCLUDED", {"calculus": "ia"}, "eq", "TimeML's labels"),
        ("DURING IBEFORE OVERLAP", {"labels": {"overlap": "o"}}, "eq", "TimeML's labels"),
        ("IBEFORE AFTER", {"labels": {"during_inv": "di"}}, "m", ""),
        ("BEFORE VAGUE", {}, "b", ""),
        ("BEFORE VAGUE", {"calculus": "pa"}, "<", ""),
        ("BEFORE EQUAL VAGUE", {}, "<", ""),
        ("BEFORE EQUAL VAGUE", {"calculus": "ia"}, "b|m|o|fi|di", "start points"),
        ("s b", {}, "s", ""),
        ("s b ii", {}, "eq", ""),
        ("s b a", {}, "eq", "not as starts"),
    ],
)
def test_one_table(load, labels, options, first, noted):
    network = load(table(labels), **options)
    assert str(network[0].relation) == first
    assert noted in notes(network) and bool(noted) == bool(network.notes)


@pytest.mark.parametrize(
    ("own", "other", "first", "is_noted"),
    [
        ("DURING BEFORE", table("IS_INCLUDED"), "eq", True),
        ("during before", table("is_included"), "eq", True),
        ("DURING BEFORE", table("MEETS"), "d", False),
        ("during before", table("after"), "d", False),
        ("DURING MEETS", table("IS_INCLUDED"), "d", True),
        ("s b", "doc\te1\te2\tii\n", "eq", True),
        ("BEFORE AFTER", table("EQUAL VAGUE"), "<", False),
        ("BEFORE VAGUE", "doc\tsaid\tran\t1\t2\tAFTER\n", "<", False),
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_files_that_meet_are_read_alike_in_any_order(save, own, other, first, is_noted, step):
    paths = [save(table(own), "own.csv"), save(other, "other.csv")][::step]
    network, _ = list(Inputs([(path, Request.of()) for path in paths], joined=True))[::step]
    assert (str(network[0].relation), bool(network.notes)) == (first, is_noted)


@pytest.mark.parametrize("name", ["a.csv", "z.csv"])
def test_a_plain_during_in_a_folder_with_timeml_labels_is_noted(save, name):
    save(table("during before"), name)
    networks = list(helly.read_all(save(table("is_included"), "m.csv").parent))
    assert [str(each[0].relation) for each in networks] == ["d", "d"]
    assert "was read as Allen's d" in notes(networks[1])


def test_during_is_doubted_where_it_meets_both_schemes(save):
    paths = [save(table(each), f"{each}.csv") for each in ("during", "meets", "is_included")]
    first, *_ = Inputs([(path, Request.of()) for path in paths], joined=True)
    assert str(first[0].relation) == "d" and "in TimeML it is eq" in notes(first)


def test_letters_between_the_events_of_a_document_are_doubted(load):
    header = "doc,source,target,label\n"
    assert "TimeBank-Dense" in notes(load(header + "d,e1,e2,s\nd,e1,t3,b\n"))
    assert str(load(header + "d,e1,e2,ii\n", strict=True)[0].relation) == "d"


def test_schemes_do_not_mix(refusal):
    assert refusal(table("meets IS_INCLUDED")).line == 2


def test_a_graph_follows_a_scheme_too():
    graph = pytest.importorskip("networkx").DiGraph()
    graph.add_edge(0, 1, relation="DURING")
    graph.add_edge(1, 2, relation="IBEFORE")
    network = helly.from_networkx(graph)
    assert [str(fact.relation) for fact in network] == ["eq", "m"] and "TimeML" in notes(network)
