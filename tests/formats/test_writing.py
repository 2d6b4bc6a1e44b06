import csv
import io
import os
import random
import stat

import pytest
from formats.samples import facts

import helly
from helly.formats.common import vocabularies
from helly.formats.rdf.vocabularies import GEOSPARQL, INSTANTS, INTERVALS
from helly.formats.registry import FORMATS
from helly.runtime.files import replacing

NAMES = [
    *("007", "7", "NA", "a", "A", "b", "source", "relation", "before", "t1", "é", "東京", "-5"),
    *("two words", "x,y", "x;y", "x|y", "x\ty", "x\ny", 'say "hi"', "it's", "(x)", "<&>", "\\"),
    *("=1+1", "+x", "-x", "@x", "'=x", '="007"', "# no", "#1", "..", "%41", "urn:x:y", "sep=;"),
]
ALL = ("pa", "ia", "rcc5", "rcc8", "cra", "ra")
# The calculi of each format, and the relations if it cannot hold them all.
HOLDS = {
    **dict.fromkeys(("csp", "csv", "tsv", "text", "xlsx", "json", "jsonl"), dict.fromkeys(ALL)),
    "sparq": dict.fromkeys(ALL),
    "qualreas": dict.fromkeys(("pa", "ia", "rcc8", "cra")),
    "timeml": {"ia": vocabularies.TIMEML},
    "timebank-dense": {"ia": vocabularies.DENSE},
    "matres": {"pa": vocabularies.MATRES},
    **{
        syntax: {
            "pa": INSTANTS.relations,
            "ia": INTERVALS.relations,
            "rcc8": GEOSPARQL.relations,
        }
        for syntax in ("turtle", "ntriples", "rdfxml", "jsonld")
    },
}


def random_network(calculus, names, vocabulary=None, seed=0):
    chance, network = random.Random(seed), helly.Network(calculus, "doc")
    full = network.calculus.universal.mask
    masks = [0, full, network.calculus.identity, *(chance.randrange(full) for _ in names)]
    relations = list(vocabulary.values()) if vocabulary else masks
    for at in range(max(len(names), len(relations))):
        network.add(names[at % len(names)], relations[at % len(relations)], chance.choice(names))
    return network


def test_every_writable_format_has_a_round_trip():
    assert {each.name for each in FORMATS if each.writer} == {*HOLDS, "index"}


@pytest.mark.parametrize(
    ("format", "calculus"), [(format, each) for format in HOLDS for each in HOLDS[format]]
)
def test_a_round_trip_keeps_every_fact_and_needs_no_hint(format, calculus):
    names = range(20) if format == "csp" else NAMES
    network = random_network(calculus, names, HOLDS[format][calculus])
    if format in ("csp", "sparq", "qualreas"):  # what they restate is tested beside them
        relations = [fact.relation for fact in network if fact.relation]
        network = helly.Network(
            calculus, "doc", facts=zip(names, relations, names[1:], strict=False)
        )
    stream = io.BytesIO()
    assert helly.write(network, stream, format=format) == []
    again = helly.read(io.BytesIO(stream.getvalue()), strict=True)
    assert again.calculus.name == calculus
    assert sorted(facts(again)) == sorted(facts(network))


@pytest.mark.parametrize("format", ["csv", "tsv", "text", "xlsx", "json", "jsonl"])
def test_documents_weights_certainty_and_tags_survive(tmp_path, format):
    networks = [helly.Network("ia", name) for name in ("one, two", "=x", "plain")]
    networks[0].add("a", "m", "b", weight=1 / 1024, tag="=l1")
    networks[1].add("b", "s", "a", certain=True)
    networks[2].add("b", "f", "c")
    helly.write(networks, tmp_path / "out", format=format, strict=True)

    def everything(networks):
        return [(n.name, *map(str, f), f.weight, f.certain, f.tag) for n in networks for f in n]

    assert everything(helly.read_all(tmp_path / "out", strict=True)) == everything(networks)


@pytest.mark.parametrize("format", ["csp", "csv", "sparq", "json"])
def test_networks_with_one_name_stay_apart(tmp_path, format):
    helly.write([random_network("ia", range(4))] * 3, tmp_path / "out", format=format)
    assert len(list(helly.read_all(tmp_path / "out"))) == 3


@pytest.mark.parametrize("format", ["csp", "sparq", "json"])
@pytest.mark.parametrize(("calculus", "atom"), [("ia", "eq"), ("ia", "b"), ("rcc5", "PO")])
def test_a_calculus_that_the_atoms_do_not_show_is_kept(tmp_path, format, calculus, atom):
    network = helly.Network(calculus)
    network.add(0, atom, 1)
    helly.write(network, tmp_path / "out", format=format)
    assert helly.read(tmp_path / "out").calculus.name == calculus


def test_no_cell_becomes_a_formula():
    network = random_network("pa", [*NAMES, "\t=x", " =y"])
    helly.write(network, text := io.StringIO(), format="csv")
    cells = {cell for row in csv.reader(io.StringIO(text.getvalue())) for cell in row}
    assert {cell for cell in cells if cell[0] in "=+-@\t\r "} == {"-5"}


@pytest.mark.parametrize(
    ("format", "names"),
    [("csv", (1, "1")), ("json", (1, "1")), ("csv", ("a", "a ")), ("csv", ("", "a"))],
)
def test_names_that_would_not_read_back_are_refused(format, names):
    network = helly.Network("pa")
    network.add(names[0], "<", names[1])
    with pytest.raises(helly.InputError, match=r"both be written|cannot hold"):
        helly.write(network, io.BytesIO(), format=format)


def test_losses_are_noted_and_strict_writes_nothing(tmp_path):
    network = helly.Network("ia")
    network.add("a", "b|m", "b", weight=2)
    network.add_variable("alone")
    lost = helly.write(network, io.BytesIO(), format="timebank-dense")
    assert [
        word in note.message
        for word, note in zip(("weights", "no fact", "1 fact"), lost, strict=True)
    ] == [True] * 3
    (path := tmp_path / "out.tml").write_text("old")
    for place in (path, stream := io.BytesIO()):
        with pytest.raises(helly.InputError, match="strict"):
            helly.write(network, place, format="timeml", strict=True)
    assert (path.read_text(), stream.getvalue(), list(tmp_path.iterdir())) == ("old", b"", [path])


@pytest.mark.parametrize(
    ("name", "copies", "cause"),
    [
        ("out.docx", 1, "which format"),
        ("out.geojson", 1, "only read"),
        ("out.ttl", 2, "holds one network"),
        ("absent/out.csv", 1, "folder does not exist"),
    ],
)
def test_refusals_leave_no_file(tmp_path, name, copies, cause):
    with pytest.raises(helly.InputError, match=cause):
        helly.write([helly.Network("ia")] * copies, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "out").write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as stream:
        stream.write(b"new")
        stream.flush()
        assert path.read_text() == "old"
        raise KeyboardInterrupt
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.skipif(os.name != "posix", reason="needs links, modes and pipes")
def test_links_modes_and_pipes_stay_what_they_are(tmp_path):
    (path := tmp_path / "out").write_text("old")
    path.chmod(0o640)
    (link := tmp_path / "link").symlink_to(path)
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    for place in (link, pipe):
        with replacing(place) as stream:
            stream.write(b"new")
    assert link.is_symlink() and path.read_text() == "new"
    assert stat.S_IMODE(path.stat().st_mode) == 0o640
    assert pipe.is_fifo() and os.read(reader, 9) == b"new"
    os.close(reader)
