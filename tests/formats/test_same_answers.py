"""Seeded networks give the same answers in every format, however people save the file.

The files are written here, not by helly, and the answers expected are those of the network that
was built in Python.
"""

import io
import json
import random
import unicodedata
from datetime import UTC, datetime, timedelta, timezone
from functools import cache
from itertools import combinations, product

import openpyxl
import pytest
from support.concrete import NUMERIC

import helly
from helly.formats.registry import FORMATS

NAMES = ["Zürich", "007", "fête", "NA", "wall", "e7"]
SEEDS = range(6)
# The atoms that every format of time has a label for: Allen's word, GQR's, TimeML's, OWL-Time's
# and TimeBank-Dense's.
LABELS = {
    "b": ("before", "<", "BEFORE", "intervalBefore", "b"),
    "bi": ("after", ">", "AFTER", "intervalAfter", "a"),
    "d": ("during", "d", "IS_INCLUDED", "intervalDuring", "ii"),
    "di": ("contains", "di", "INCLUDES", "intervalContains", "i"),
    "eq": ("equals", "=", "SIMULTANEOUS", "intervalEquals", "s"),
}
TIME = "http://www.w3.org/2006/time#"


@cache
def seeded_facts(seed):
    """Facts of hidden intervals, over the positions of the names. An odd seed adds a clash."""
    chance = random.Random(seed)
    while True:
        spans = [sorted(chance.sample(range(40), 2)) for _ in NAMES]
        pairs = chance.sample(list(combinations(range(len(NAMES)), 2)), 9)
        facts = [(a, NUMERIC["ia"](spans[a], spans[b]), b) for a, b in pairs]
        facts = [fact for fact in facts if fact[1] in LABELS]
        atoms = {atom for _, atom, _ in facts}
        if len({end for fact in facts for end in fact[::2]}) == len(NAMES) and "di" in atoms:
            a, atom, b = facts[0]
            return [*facts, (a, "bi" if atom == "b" else "b", b)] if seed % 2 else facts


def answers(network, names):
    if not network.is_consistent():
        return "inconsistent"
    return [str(network.relation(a, b)) for a, b in combinations(names, 2)]


def expected(seed):
    return answers(helly.Network("ia", facts=seeded_facts(seed)), range(len(NAMES)))


def rows(facts, scheme=0):
    return [(NAMES[a], LABELS[atom][scheme], NAMES[b]) for a, atom, b in facts]


def lines(rows, template):
    return "".join(template.format(*row) + "\n" for row in rows)


def as_json(facts):
    constraints = [[NAMES[a], [atom], NAMES[b]] for a, atom, b in facts]
    return json.dumps({"calculus": "ia", "constraints": constraints}, ensure_ascii=False)


def as_qualreas(facts):
    edges = [[NAMES[a], NAMES[b], {"eq": "E"}.get(atom, atom.upper())] for a, atom, b in facts]
    nodes = [[name, ["ProperInterval"]] for name in NAMES]
    network = {"name": "n", "algebra": "Linear_Interval_Algebra", "nodes": nodes, "edges": edges}
    return json.dumps(network, ensure_ascii=False, indent=1)


def as_timeml(facts):
    events = lines(enumerate(NAMES), '<EVENT eid="e{}" class="STATE">{}</EVENT>')
    instances = lines(enumerate(NAMES), '<MAKEINSTANCE eventID="e{0}" eiid="ei{0}"/>')
    links = lines(
        ((a, LABELS[atom][2], b) for a, atom, b in facts),
        '<TLINK eventInstanceID="ei{}" relType="{}" relatedToEventInstance="ei{}"/>',
    )
    return f"<TimeML>\n<TEXT>{events}</TEXT>\n{instances}{links}</TimeML>\n"


def as_rdfxml(facts):
    triple = '<rdf:Description rdf:about="x:{}"><t:{} rdf:resource="x:{}"/></rdf:Description>'
    spaces = f'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:t="{TIME}"'
    return f"<rdf:RDF {spaces}>\n{lines(rows(facts, 3), triple)}</rdf:RDF>\n"


def as_jsonld(facts):
    nodes = [{"@id": f"x:{a}", f"t:{label}": {"@id": f"x:{b}"}} for a, label, b in rows(facts, 3)]
    return json.dumps({"@context": {"t": TIME}, "@graph": nodes}, ensure_ascii=False, indent=1)


def numbered(facts, scheme, template):
    return lines(((a, LABELS[atom][scheme], b) for a, atom, b in facts), template)


IRIS = [f"x:{name}" for name in NAMES]
NUMBERS = range(len(NAMES))
# By format: the file's extension, its text, and the names that it gives the variables.
TEXTS = {
    "csv": (".csv", lambda facts: lines(rows(facts), "{},{},{}"), NAMES),
    "tsv": (".tsv", lambda facts: lines(rows(facts, 2), "{}\t{}\t{}"), NAMES),
    "text": (".txt", lambda facts: lines(rows(facts), "{} {} {}"), NAMES),
    "csp": (".csp", lambda facts: f"5 #fête\n{numbered(facts, 1, '{0} {2} ( {1} )')}.\n", NUMBERS),
    "sparq": (
        ".sparq",
        lambda facts: (
            "(" + "".join(f"(|{NAMES[a]}| {r} |{NAMES[b]}|)\n" for a, r, b in facts) + ")"
        ),
        NAMES,
    ),
    "json": (".json", as_json, NAMES),
    "jsonl": (".jsonl", lambda facts: as_json(facts) + "\n", NAMES),
    "qualreas": (".json", as_qualreas, NAMES),
    "timeml": (".tml", as_timeml, [f"ei{number}" for number in NUMBERS]),
    "timebank-dense": (
        ".txt",
        lambda facts: numbered(facts, 4, "fête\te{0}\te{2}\t{1}"),
        [f"e{number}" for number in NUMBERS],
    ),
    "turtle": (
        ".ttl",
        lambda facts: f"@prefix t: <{TIME}> .\n" + lines(rows(facts, 3), "<x:{}> t:{} <x:{}> ."),
        IRIS,
    ),
    "ntriples": (
        ".nt",
        lambda facts: lines(rows(facts, 3), f"<x:{{}}> <{TIME}{{}}> <x:{{}}> ."),
        IRIS,
    ),
    "rdfxml": (".rdf", as_rdfxml, IRIS),
    "jsonld": (".jsonld", as_jsonld, IRIS),
}
SAVINGS = {
    "utf-8": str.encode,
    "a byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "blank lines": lambda text: text.replace("\n", " \n\n").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}


def assert_read_alike(network, names, seed):
    assert answers(network, names) == expected(seed)
    assert sorted(network.variables) == sorted(names)


def test_the_seeds_give_both_verdicts_and_every_format_is_tried():
    assert [expected(seed) == "inconsistent" for seed in SEEDS] == [seed % 2 == 1 for seed in SEEDS]
    assert {each.name for each in FORMATS} == {*TEXTS, "xlsx", "matres", "layer", "index"}


@pytest.mark.parametrize(("format", "saving"), list(product(TEXTS, SAVINGS)))
def test_every_format_in_every_encoding(save, format, saving):
    extension, write, names = TEXTS[format]
    for seed in SEEDS:
        content = SAVINGS[saving](write(seeded_facts(seed)))
        name = f"facts{extension.upper() if seed % 3 else extension}"
        for network in helly.read(save(content, name)), helly.read(io.BytesIO(content)):
            assert_read_alike(network, names, seed)


@pytest.mark.parametrize("format", TEXTS)
def test_a_clean_file_gets_no_note(load, format):
    extension, write, _ = TEXTS[format]
    assert load(write(seeded_facts(0)), f"facts{extension}").notes == []


def laid_out(facts, case, title, order, scheme):
    table = [("source", "relation", "target"), *rows(facts, scheme)]
    table = [(a, case(label), b) for a, label, b in table]
    table[0] = tuple(map(case, table[0]))
    return [*title, *([row[at] for at in order] for row in table)]


LAYOUTS = list(
    product(
        (str.lower, str.upper, str.title),
        ([], [["Links of trench 4"], []], [["Exported", "2024-03-31"]]),
        ((0, 1, 2), (2, 0, 1)),
        (0, 2),
    )
)


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", ", "])
@pytest.mark.parametrize("cell", ["{}", '"{}"'])
def test_a_table_in_every_layout(load, separator, cell):
    for seed, layout in enumerate(LAYOUTS):
        table = laid_out(seeded_facts(seed % 6), *layout)
        text = "".join(separator.join(map(cell.format, row)) + "\n" for row in table)
        assert_read_alike(load(text), NAMES, seed % 6)


def test_a_workbook_in_every_layout(tmp_path):
    for seed, layout in enumerate(LAYOUTS):
        book = openpyxl.Workbook()
        for row in laid_out(seeded_facts(seed % 6), *layout):
            book.active.append(row)
        book.save(tmp_path / "facts.xlsx")
        assert_read_alike(helly.read(tmp_path / "facts.xlsx"), NAMES, seed % 6)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_an_index(tmp_path, load, seed):
    helly.write(load(TEXTS["csv"][1](seeded_facts(seed))), tmp_path / "facts.helly")
    assert_read_alike(helly.read(tmp_path / "facts.helly"), NAMES, seed)


@pytest.mark.parametrize("saving", SAVINGS)
def test_start_points_in_matres(load, saving):
    starts = random.Random(saving).choices(range(4), k=6)
    word = {"<": "BEFORE", "=": "EQUAL", ">": "AFTER"}
    facts = [(a, NUMERIC["pa"](starts[a], starts[b]), b) for a, b in combinations(NUMBERS, 2)]
    text = "".join(f"doc\t{NAMES[a]}\t{NAMES[b]}\t{a}\t{b}\t{word[r]}\n" for a, r, b in facts)
    network = load(SAVINGS[saving](text), "facts.txt")
    assert answers(network, list(map(str, NUMBERS))) == [atom for _, atom, _ in facts]


@pytest.mark.parametrize("saving", SAVINGS)
def test_boxes_in_a_layer(load, saving):
    chance = random.Random(saving)
    boxes = {name: [sorted(chance.sample(range(7), 2)) for _ in "xy"] for name in NAMES}
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {
                "type": "Polygon",
                "coordinates": [[[w, s], [e, s], [e, n], [w, n], [w, s]]],
            },
        }
        for name, ((w, e), (s, n)) in boxes.items()
    ]
    text = json.dumps(
        {"type": "FeatureCollection", "features": features}, ensure_ascii=False, indent=1
    )
    network = load(SAVINGS[saving](text), "land.geojson", calculus="ra")
    assert answers(network, NAMES) == [
        ":".join(map(NUMERIC["ia"], boxes[a], boxes[b])) for a, b in combinations(NAMES, 2)
    ]


def in_zone(hours, pattern):
    return lambda moment: f"{moment.astimezone(timezone(timedelta(hours=hours))):{pattern}}"


def local(pattern):
    return lambda moment: f"{moment:{pattern}}"


# The spellings of one list may be mixed in a table.
DATE_SPELLINGS = [
    [local("%Y-%m-%d %H:%M"), local("%Y-%m-%dT%H:%M:%S.000"), local("%Y%m%dT%H%M%S")],
    [local("%G-W%V-%uT%H:%M"), local("%Y-%jT%H:%M"), local("%Y/%m/%d %H:%M:%S")],
    [local("%d.%m.%Y %H:%M")],
    [local("%d/%m/%Y %H:%M")],
    [local("%m/%d/%Y %I:%M %p")],
    [local("%d %B %Y %H:%M"), local("%b %d %Y %I:%M %p"), local("%d-%b-%Y %H:%M")],
    [in_zone(0, "%Y-%m-%dT%H:%MZ"), in_zone(5.5, "%Y-%m-%d %H:%M%z"), in_zone(-8, "%FT%T-08:00")],
    [in_zone(2, "%Y-%m-%d %H:%M UTC+2"), in_zone(0, "%a, %d %b %Y %H:%M:%S GMT")],
]


@pytest.mark.parametrize("spellings", DATE_SPELLINGS)
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_dated_rows_in_every_spelling(save, spellings, separator):
    origin = datetime(2024, 12, 28, tzinfo=UTC)  # the rows cross the end of a year
    for seed, (case, title, *_) in enumerate(LAYOUTS[::4]):
        chance = random.Random(seed)
        spans = {name: sorted(chance.sample(range(12), 2)) for name in NAMES}
        table = [*title, [case("name"), case("start"), case("end")]]
        for name, span in spans.items():
            moments = (origin + step * timedelta(hours=11, minutes=30) for step in span)
            table.append([name, *(case(chance.choice(spellings)(each)) for each in moments)])
        text = "".join(separator.join(f'"{cell}"' for cell in row) + "\n" for row in table)
        network = helly.qualify(save(chance.choice(list(SAVINGS.values()))(text)))
        pairs = combinations(NAMES, 2)
        assert answers(network, NAMES) == [NUMERIC["ia"](spans[a], spans[b]) for a, b in pairs]
