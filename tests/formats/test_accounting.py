"""Every reader accounts for all of its input: a part that it does not know is noted or refused.

Each format needs a clean file here, and the same file with each kind of part added.
"""

import io
import json

import openpyxl
import pytest
from formats.samples import notes

import helly
from helly.formats import registry

TIME = "http://www.w3.org/2006/time#"
STRAY = "almostBefore"  # the name of the part that is added


def table(separator):
    rows = [["source", "relation", "target"], ["a", "before", "b"], ["b", "meets", "c"]]
    tables = {
        "clean": rows,
        "column": [[*rows[0], STRAY], [*rows[1], "yes"], [*rows[2], "no"]],
        "row above": [[STRAY], *rows],
        "row below": [*rows, [STRAY]],
    }
    if separator is None:
        return tables
    return {kind: "\n".join(map(separator.join, each)) for kind, each in tables.items()}


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows, state in sheets:
        sheet = book.create_sheet(title)
        sheet.sheet_state = state
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def workbooks():
    facts = "facts", table(None)["clean"], "visible"
    return {kind: workbook(("facts", rows, "visible")) for kind, rows in table(None).items()} | {
        "sheet": workbook(facts, (STRAY, [["a", "b"]], "visible")),
        "hidden sheet": workbook(facts, (STRAY, facts[1], "hidden")),
    }


def with_keys(clean, **places):
    """JSON, with a key added to the outermost object and to each that a path leads to."""
    texts = {"clean": json.dumps(clean)}
    for kind, path in {"key": (), **places}.items():
        inner = whole = json.loads(texts["clean"])
        for step in path:
            inner = inner[step]
        inner[STRAY] = [["a", "b"]]
        texts[kind] = json.dumps(whole)
    return texts


def filled(template, **parts):
    return {kind: template.replace("%", part) for kind, part in {"clean": "", **parts}.items()}


NETWORK = {"calculus": "ia", "constraints": [{"source": "a", "relation": "b", "target": "b"}]}
SQUARE = {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]]}
FEATURE = {"type": "Feature", "properties": {"name": "a"}, "geometry": SQUARE}
TRIPLES = filled(
    f"<x:a> <{TIME}intervalMeets> <x:b> .\n%", triple=f"<x:a> <{TIME}{STRAY}> <x:b> .\n"
)
FILES = {
    "csv": table(","),
    "tsv": table("\t"),
    "text": table(" "),
    "xlsx": workbooks(),
    "csp": filled("1 #n\n0 1 ( m )%\n.\n", text=f" {STRAY}", line=f"\n{STRAY}"),
    "sparq": filled("((a m b)%)", word=f" {STRAY}", list=f" (a m b {STRAY})"),
    "json": with_keys(NETWORK, constraint=("constraints", 0)),
    "jsonl": with_keys(NETWORK),
    "qualreas": with_keys(
        {"algebra": "RCC8_Algebra", "nodes": [["a", ["Region"]]], "edges": [["a", "a", "EQ"]]}
    ),
    "timeml": filled(
        '<TimeML><TIMEX3 tid="t1"/><TIMEX3 tid="t2"/>'
        '<TLINK timeID="t1" relType="BEFORE" relatedToTime="t2"%/></TimeML>',
        attribute=f' {STRAY}="true"',
        element=f'/><{STRAY} timeID="t2" relType="BEFORE" relatedToTime="t1"',
    ),
    "timebank-dense": filled("%d\te1\te2\tb\nd\te2\te3\tii\n", row=f"{STRAY}\n"),
    "matres": filled("%d\tran\tfell\t1\t2\tBEFORE\nd\tran\tlay\t1\t3\tVAGUE\n", row=f"{STRAY}\n"),
    "turtle": TRIPLES,
    "ntriples": TRIPLES,
    "rdfxml": filled(
        f'<RDF xmlns="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:t="{TIME}" '
        'xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><Description r:about="x:a">'
        '<t:intervalMeets r:resource="x:b"/>%</Description></RDF>',
        triple=f'<t:{STRAY} r:resource="x:b"/>',
    ),
    "jsonld": filled(
        f'{{"@id": "x:a", "{TIME}intervalMeets": {{"@id": "x:b"}}%}}',
        triple=f', "{TIME}{STRAY}": {{"@id": "x:b"}}',
    ),
    "layer": with_keys({"type": "FeatureCollection", "features": [FEATURE]}, own=("features", 0)),
}


def read(save, format, kind):
    return helly.read(save(FILES[format][kind], "facts"), format=format)


def test_every_reader_is_tried():
    # An index has checksums instead: any byte that is added is damage.
    assert {each.name for each in registry.FORMATS} == {*FILES, "index"}
    assert all(len(files) > 1 for files in FILES.values())


@pytest.mark.parametrize("format", FILES)
def test_a_clean_file_gets_no_note(save, format):
    assert read(save, format, "clean").notes == []


@pytest.mark.parametrize(
    ("format", "kind"), [(each, kind) for each in FILES for kind in FILES[each] if kind != "clean"]
)
def test_an_unknown_part_is_noted_by_name_or_refused_by_line(save, format, kind):
    try:
        is_named = STRAY.casefold() in notes(read(save, format, kind)).casefold()
    except helly.InputError as error:
        is_named = error.line is not None
    assert is_named


def test_a_reader_that_keeps_no_account_is_found_out(save, monkeypatch):
    monkeypatch.setattr(registry.Format, "read", lambda *_: iter([helly.Network("pa")]))
    assert "does not say what it passes over" in notes(read(save, "csv", "clean"))
