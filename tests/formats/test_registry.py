import io
import itertools
import json
from pathlib import Path

import pytest
from formats.samples import SAMPLES, facts

import helly
from helly.formats import registry
from helly.formats.common.source import Source
from helly.formats.registry import FORMATS


@pytest.mark.parametrize("row", FORMATS, ids=lambda row: row.name)
def test_a_format_is_found_by_each_of_its_names_and_is_documented(row):
    for name in (row.name, *row.other_names):
        assert registry.named(name.upper()) is row
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")
    assert all(f"`{word}`" in manual for word in (row.name, *row.other_names, *row.extensions))


@pytest.mark.parametrize(
    ("name", "start", "format"),
    [
        # Magic bytes come before any sign, and a sign before the extension.
        ("a.csv", b"HELLYIDX", "index"),
        ("a.csv", b"PK\3\4", "xlsx"),
        ("a.json", b"SQLite format 3\0", "layer"),
        ("a.csv", b'{"constraints": []}', "json"),
        ("a.owl", b"@prefix : <x:> .", "turtle"),
        ("a.owl", b"no sign", "rdfxml"),
        ("a.json", b"no sign", "json"),
        ("a.dat", b"no sign", "text"),
        # Each of these has the signs of two formats.
        ("a", b'{"type": "Feature", "calculus": "ia"}', "json"),
        ("a", b'{"@context": {}, "features": []}', "layer"),
        ("a", b'{"@id": "x:a"}', "jsonld"),
        ("a", b'<rdf:RDF xmlns:rdf="x:"><TimeML/>', "rdfxml"),
        ("a", b"<a> <rdf:RDF >", "rdfxml"),
    ],
)
def test_which_evidence_of_a_format_wins(name, start, format):
    assert registry.input_format(Source(io.BytesIO(start), name)).name == format


def format_of(text, name):
    return registry.input_format(Source(io.BytesIO(text.encode()), name)).name


FEATURE = {"type": "Feature", "properties": {"constraints": [["a"]], "@id": 1}, "geometry": None}
DECOYS = {"type": "FeatureCollection", "features": [FEATURE], "@context": {}, "algebra": "x"}


@pytest.mark.parametrize(
    ("keys", "format"),
    [
        ({"type": "FeatureCollection", "features": [FEATURE], "constraints": ["none"]}, "layer"),
        (FEATURE | {"calculus": "rcc8"}, "layer"),
        ({"constraints": [["@id", "<", "features"]], "captions": DECOYS}, "json"),
        ({"constraints": [], "solution": DECOYS, "name": json.dumps(DECOYS)}, "json"),
        ({"algebra": "x", "edges": [["a", "b"]], "@id": "x:a", "features": []}, "json"),
        ({"@context": {"constraints": "x:c"}, "@graph": [FEATURE], "calculus": "ia"}, "jsonld"),
        ({"@id": "x:a", "constraints": [{"@id": "x:b"}], "features": ["x:c"]}, "jsonld"),
    ],
)
def test_only_the_outermost_keys_tell_json_apart_in_any_order(keys, format):
    for order in itertools.permutations(keys):
        text = json.dumps({"description": "x" * 3000} | {key: keys[key] for key in order})
        assert format_of(text, "a.json") == format_of(f"[{text}]", "a") == format


@pytest.mark.parametrize("name", ["a", "a.txt", "a.csv", "a.tsv"])
@pytest.mark.parametrize(
    "row",
    [
        *('{"id":1},before,b', "{} before b", "<TimeML>,before,<RDF>", "<a> before <TimeML>"),
        *("((a)) before b", "((a b),before,c", "(),before,b", "base <|> top", "@prefix before b"),
        *("1 before 2\n2 before 3", "<a> <b:m> c", "[1],before,b", "PAR1 before fgb"),
    ],
)
def test_a_table_may_start_like_another_format(name, row):
    assert format_of(row + "\n", name) in ("text", "csv", "tsv")


@pytest.mark.parametrize("extension", [".csv", ".json", ".csp", ".sparq", ".ttl", ".tml", ".rdf"])
@pytest.mark.parametrize("sample", [name for name in SAMPLES if name[-4:] not in (".txt", ".tsv")])
def test_a_wrong_extension_changes_nothing(save, sample, extension):
    right, wrong = (save(SAMPLES[sample], name) for name in (sample, Path(sample).stem + extension))
    assert list(map(facts, helly.read_all(wrong))) == list(map(facts, helly.read_all(right)))


def test_a_word_in_xml_is_no_sign():
    commented = SAMPLES["a.rdf"].replace("<rdf:RDF", "<!-- <TimeML> --><rdf:RDF")
    assert format_of(commented, "a.xml") == "rdfxml"
    assert format_of("<all><!-- <rdf:RDF > --><TimeML></TimeML></all>", "a.xml") == "timeml"


@pytest.mark.parametrize(
    ("name", "content", "named"),
    [
        ("a.json", '{"arcs": [], "type": "Topology"}', "TopoJSON"),
        ("a.json", json.dumps({"arcs": [0] * 40_000, "type": "Topology"}), "TopoJSON"),
        ("a.json", json.dumps({"about": "x" * 70_000, "@context": {}}), "JSON-LD"),
        ("a.jsonl", '{"id": "d", "temporal_relations": {}}\n' * 2, "MAVEN-ERE"),
        ("a.kml", '<kml xmlns="x:" xmlns:rdf="y:"></kml>', "KML"),
        ("a.csv", '<?xml version="1.0"?><graphml/>', "GraphML"),
        ("a.xml", "<plan><step/></plan>", "its root is <plan>"),
        ("a.dat", b"PAR1\0\0\0\1\2\3", "Parquet"),
        ("a.ann", "T1\tEvent 0 4\train\n", "brat"),
    ],
    ids=lambda value: value[:12],
)
def test_a_format_that_is_not_read_is_named(refusal, name, content, named):
    assert named in refusal(content, name).cause
