import io
import re
import unicodedata
from xml.etree import ElementTree

import pytest
from formats.samples import facts, notes
from formats.timeml.documents import ORDER, STORY, annotated, read, timeml, written

import helly
from helly.formats.common.request import Request
from helly.formats.inputs import Inputs

PLAIN = timeml(STORY, ORDER)
FACTS = [("ei1", "b", "ei2"), ("ei2", "b", "ei3"), ("ei1", "d", "t1")]


def rated(id, value, more=""):
    return f'<CONFIDENCE tagType="TLINK" tagID="{id}" confidenceValue="{value}" {more}/>\n'


def weights(network):
    return [fact.weight for fact in network]


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.lower(),
        re.sub(r"\w+=", lambda name: name[0].upper(), PLAIN),
        PLAIN.replace(" ", "\xa0"),
        PLAIN.replace('="', '=" ').replace("IS_INCLUDED", "is-included"),
        re.sub(r"<(/?)", r"<\1t:", PLAIN).replace("<t:TimeML", '<t:TimeML xmlns:t="urn:t"'),
        PLAIN.replace('tid="t1"', 'tid="t1" value="P1D" beginPoint="t1" anchorTimeID="t1"'),
        PLAIN.replace("wind", '<ENAMEX TYPE="X">wind</ENAMEX> <SIGNAL sid="s1">on</SIGNAL>'),
        timeml(STORY, ORDER, tail='<ALINK eventInstanceID="ei1" relType="INITIATES"/>'),
        timeml(STORY, ORDER, tail='<CONFIDENCE tagType="EVENT" tagID="e1" confidenceValue="0.2"/>'),
        PLAIN.replace('eventInstanceID="ei', 'eventID="#e').replace(" eid=", " xml:id="),
    ],
)
def test_spellings_and_silent_parts_get_no_note(content):
    network = read(content, format="timeml", strict=True)
    assert (facts(network), network.captions["ei2"]) == (FACTS, "took shelter")
    closed = read(written(network.closure())[0], format="timeml", strict=True)
    assert ("ei1", "b", "ei3") in facts(closed)


@pytest.mark.parametrize(
    ("part", "named"),
    [
        ('<MLINK eventID="e1" relatedToTime="t1"/>', "MLINK"),
        ('<T-LINK from="ei1" to="ei3"/>', "T-LINK"),
        ("<order><first>ei1</first></order>", "FIRST"),
        ('<SLINK relType="BEFORE" eventInstanceID="ei1"/>', "SLINK"),
        ('<TIMEX2 val="2001">then</TIMEX2>', "TIMEX2"),
        ('<TLINK relType="AFTER" timeID="t1" relatedToTime="t1" negated="yes"/>', "TLINK negated"),
        ('<EVENT eid="e9" docTimeRel="BEFORE">x</EVENT>', "docTimeRel"),
        ('<EVENT eid="e1">again</EVENT>', "'e1' is declared twice"),
        ('<MAKEINSTANCE eiid="ei1" eventID="e2"/>', "'ei1' is declared twice"),
        (rated("l9", 0.5), "no TLINK has that id"),
        (rated("l1", "high"), "not a number"),
        (rated("l1", 0.5) + rated("l1", 0.6), "has another"),
    ],
)
def test_what_may_bear_on_time_is_noted(part, named):
    assert named in notes(annotated(STORY, ORDER, tail=part))


def test_confidence_weighs_links():
    tail = rated("l1", "0,25") + rated("l3", 0.5, 'attributeName="relType"')
    assert weights(read(timeml(STORY, ORDER, tail=tail), strict=True)) == [0.25, 1, 0.5]


def test_accents_are_composed():
    content = PLAIN.replace('eiid="ei1"', unicodedata.normalize("NFD", 'eiid="é"'))
    content = content.replace('"ei1"', '"é"').replace("rose", unicodedata.normalize("NFD", "levé"))
    assert read(content, strict=True).captions["é"] == "levé"


def test_one_run_names_all_the_bad_links(refusal):
    content = PLAIN.replace("BEFORE", "SOON").replace('relatedToTime="t1"', "")
    error = refusal(content, "a.tml")
    assert [fault.line for fault in (error, *error.others)] == [5, 6, 7]


@pytest.mark.parametrize(
    "layout", ["<all>\n{}{}{}</all>", '<?xml version="1.0"?>\n{}<?xml version="1.0"?>{}{}']
)
def test_each_document_of_a_file_is_read_though_one_is_bad(save, layout):
    parts = PLAIN, PLAIN.replace("wind", "&"), timeml(STORY, "ei2 AFTER ei1", title="")
    path = save(layout.format(*parts), "all.tml")
    first, error, last = Inputs([(path, Request.of())], strict=False)
    assert (facts(first), error.line) == (FACTS, 10)
    assert (last.name, last[0].line, written(last)[0]) == ("all-3", 22, parts[2])


def test_labels_of_timeml_count_as_matched():
    assert not read(PLAIN, labels={"DURING_INV": "di"}).notes
    assert "soon" in notes(read(PLAIN, labels={"SOON": "b"})).lower()


def assert_follows_the_schema(text):
    """Ids have their patterns and are declared once, and required attributes are there."""
    root = ElementTree.fromstring(text)
    kinds = {
        "EVENT": ("eid", "e", "class"),
        "TIMEX3": ("tid", "t", "type value"),
        "MAKEINSTANCE": ("eiid", "ei", "eventID tense aspect pos"),
        "TLINK": ("lid", "l", "relType"),
    }
    ids = []
    for tag, (key, letters, required) in kinds.items():
        for element in root.iter(tag):
            ids.append(element.get(key))
            assert re.fullmatch(rf"{letters}\d+", ids[-1])
            assert element.attrib.keys() >= set(required.split())
    assert len(set(ids)) == len(ids) and root.find("DCT/TIMEX3") is not None
    for element in root.iter():
        for key, value in element.items():
            assert value in ids or not key.endswith(("ID", "Time", "Instance"))


@pytest.mark.parametrize("names", [["a b", "e4", "ei4", "4", "t1", "?>"], ["t0", "e2", "x", "ei1"]])
def test_a_new_document_follows_the_schema_and_gives_the_names_back(names):
    network = helly.Network("ia", "day")
    for at, name in enumerate(names[1:]):
        network.add(names[at], "b", name, tag=f"step {at}", weight=10.0 ** (-3 * at))
    for _ in range(2):  # the second time, the document is there and lacks a variable
        text, lost = written(network)
        assert_follows_the_schema(text)
        again = read(text, strict=True)
        assert not lost and "e-" not in text and again == network
        assert [fact.tag for fact in again] == [fact.tag for fact in network]
        assert helly.compare(network, again).equivalent
        (network := again).add("late", "bi", names[0], tag="l20")


def test_a_name_is_not_given_to_an_id_whose_words_changed():
    text, _ = written(helly.Network("ia", facts=[("tea", "b", "bed")]))
    assert read(text.replace(">tea<", ">lunch<")).variables == ["ei1", "bed"]


def test_confidence_goes_with_its_link():
    network = annotated(STORY, f"{ORDER}, ei3 BEFORE ei1", tail=rated("l4", 0.1) + rated("l1", 0.7))
    kept = network.repair().kept
    assert written(kept) == (timeml(STORY, ORDER, tail=rated("l1", 0.7)), [])
    assert weights(read(written(kept.closure())[0]))[0] == 0.7
    kept.add(*kept.remove("ei1", "b", "ei2"), weight=0.2)
    kept.add("ei1", "b", "ei3", weight=3)
    text, (lost,) = written(kept)
    assert weights(read(text, strict=True)) == [0.2, 1, 1, 1] and "1 fact" in lost


def test_new_links_go_inside_timeml_and_its_namespace():
    inner = re.sub(r"<(/?)", r"<\1t:", PLAIN)
    text, _ = written(read(f'<all xmlns:t="urn:t">{inner}<end/></all>').closure())
    links = ElementTree.fromstring(text).findall("{urn:t}TimeML/{urn:t}TLINK")
    assert len(links) == text.count("TLINK") > 3


def test_annotation_between_documents_is_noted():
    between = '<link href="a.css"/><CLINK from="ei1" to="ei2"/>\n<MAKEINSTANCE eiid="ei9"/>'
    text = f"<corpus>{timeml(STORY, ORDER)}{between}{timeml(STORY, ORDER, title='x')}</corpus>"
    (note,) = (note for each in helly.read_all(io.StringIO(text)) for note in each.notes)
    assert "2 elements: 'CLINK', 'MAKEINSTANCE'" in note.message and note.line == 9
