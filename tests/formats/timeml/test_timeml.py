import io

import pytest
from formats.samples import TIMEML, facts, notes

import helly
from helly.network import subset

LINKS = [("ei2", "b", "ei1"), ("ei1", "b", "ei3"), ("t0", "eq", "ei3")]


def written(network):
    lost = helly.write(network, stream := io.BytesIO(), format="timeml")
    return stream.getvalue().decode(), lost


def test_instances_are_the_variables_and_only_tlinks_are_facts(load):
    network = load(TIMEML, "a.xml", strict=True)
    assert (network.name, facts(network)) == ("storm", LINKS)
    assert [(fact.tag, fact.line) for fact in network] == [("l1", 11), ("l2", 12), ("l3", 13)]
    assert network.captions == {"ei2": "rose", "ei1": "gave way", "ei3": "landed", "t0": "4 March"}


@pytest.mark.parametrize(
    "content",
    [
        TIMEML.replace("<TimeML>", '<TimeML xmlns="urn:timeml">'),
        TIMEML.replace("TLINK", "tlink").replace("BEFORE", "before"),
        TIMEML.replace("<TimeML>", '<!DOCTYPE TimeML SYSTEM "absent.dtd"><TimeML>'),
        "\n" + TIMEML,
        TIMEML.replace("?>", 'encoding="UTF-16"?>').encode("utf-16"),
        TIMEML.replace("?>", 'encoding="koi8-r"?>').replace("wind", "ветер").encode("koi8-r"),
    ],
)
def test_other_spellings_of_a_document(load, content):
    network = load(content, "a.tml", strict=True)
    assert facts(network) == LINKS
    assert facts(load(written(network)[0], "b.tml")) == LINKS


def test_labels_can_be_overridden(load):
    assert str(load(TIMEML, "a.tml", labels={"during": "d"})[2].relation) == "d"
    points = load(TIMEML, "a.tml", calculus="pa", labels={"BEFORE": "<", "DURING": "*"})
    assert facts(points)[0] == ("ei2", "<", "ei1")


def test_an_undeclared_id_is_kept_and_reported_with_its_line(load):
    network = load(TIMEML.replace('timeID="t0"', 'timeID="t9"'), "a.tml")
    assert facts(network)[2] == ("t9", "eq", "ei3")
    assert [note.line for note in network.notes] == [13] and "'t9'" in notes(network)


def test_a_link_that_names_an_event_means_its_instance(load):
    network = load(TIMEML.replace('eventInstanceID="ei1"', 'eventInstanceID="e2"'), "a.tml")
    assert facts(network) == LINKS and "not its instance 'ei1'" in notes(network)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ('"DURING"', '"DURNG"', 13, "did you mean 'DURING'"),
        ('relType="DURING"', "", 13, "label is missing"),
        ('timeID="t0"', "", 13, "exactly one of"),
        ("</TimeML>\n", "", 15, "cut off"),
        ("&amp;", "&", 5, "not valid XML"),
    ],
)
def test_bad_input_gets_line_and_cause(refusal, old, new, line, cause):
    error = refusal(TIMEML.replace(old, new), "a.tml")
    assert error.line == line and cause in error.cause


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_writing_changes_only_the_links(load, newline):
    text = TIMEML.replace("\n", newline)
    network = load(text, "a.tml")
    assert written(network) == (text, [])
    changed = subset(network, [0, 2])
    changed.add("ei2", "m", "t0")
    changed.add("ei2", "o", "ei3")
    lines = text.splitlines(keepends=True)
    new = f'<TLINK lid="l5" relType="IBEFORE" eventInstanceID="ei2" relatedToTime="t0"/>{newline}'
    result, (note,) = written(changed)
    assert result == "".join([*lines[:11], *lines[12:14], new, lines[14]])
    assert "left out 1 fact" in note.message


def test_a_closure_keeps_the_stated_links_and_adds_the_rest(load):
    result, lost = written(load(TIMEML, "a.tml").closure())
    assert not lost and all(line in result for line in TIMEML.splitlines())
    again = load(result, "b.tml", strict=True)
    assert len(again) == len({fact.tag for fact in again}) == 6


def test_links_are_written_with_the_labels_they_were_read_by(load):
    network = load(TIMEML, "a.tml", labels={"SIMULTANEOUS": "s|eq|si", "OVERLAP": "o"})
    network.add("ei1", "eq", "ei2")
    network.add("ei1", "o", "ei2")
    result, lost = written(network)
    assert not lost and '"IDENTITY"' in result and '"OVERLAP"' in result
