import io
from pathlib import Path

import pytest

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
        # Magic bytes come before the extension, and an extension of one format before any sign.
        ("a.csv", b"HELLYIDX", "index"),
        ("a.csv", b"PK\3\4", "xlsx"),
        ("a.json", b"SQLite format 3\0", "layer"),
        ("a.csv", b'{"constraints": []}', "csv"),
        ("a.owl", b"@prefix : <x:> .", "turtle"),
        ("a.owl", b"no sign", "rdfxml"),
        ("a.json", b"no sign", "json"),
        ("a.dat", b"no sign", "text"),
        # Each of these has the signs of two formats.
        ("a", b'{"type": "Feature", "calculus": "ia"}', "json"),
        ("a", b'{"@context": {}, "features": []}', "layer"),
        ("a", b'{"@id": "x:a"}', "jsonld"),
        ("a", b'<rdf:RDF xmlns:rdf="x:"><TimeML/>', "timeml"),
        ("a", b"<a> <rdf:RDF >", "rdfxml"),
    ],
)
def test_which_evidence_of_a_format_wins(name, start, format):
    assert registry.input_format(Source(io.BytesIO(start), name)).name == format
