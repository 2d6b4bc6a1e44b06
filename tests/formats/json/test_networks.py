import io
import json
from contextlib import suppress
from pathlib import Path

import pytest
from formats.samples import SAMPLES, facts, fault_lines, notes

import helly
from helly.cli import main
from helly.facts.edges import Edges
from helly.formats.json.networks import write_constraints
from helly.network import network_of


def test_our_json_holds_all_of_a_network(load, tmp_path):
    network = load(SAMPLES["a.json"], "a.json")
    fact = network[0]
    assert (fact.weight, fact.certain, fact.tag, fact.line) == (2, True, "t", 2)
    helly.write(network, tmp_path / "b.json")
    assert json.loads((tmp_path / "b.json").read_bytes()) == json.loads(SAMPLES["a.json"])


def test_what_commands_print_reads_back(save):
    printed = {"name": "n", "calculus": "rcc8", "status": "consistent", "method": "ve"}
    printed |= {"constraints": [["007", ["PO"], 'a "b"']], "removed": [["x", ["DC"], "y"]]}
    printed["solution"] = {"constraints": [[0, 1, 2, 3]], "007": {"type": "Polygon"}}
    for text in (f"{json.dumps(printed)}\n" * 2, json.dumps([printed] * 2, indent=1)):
        stated = [facts(each) for each in helly.read_all(save(text, "out.json"))]
        assert stated == [[("007", "PO", 'a "b"')]] * 2


def test_a_result_without_facts_is_not_taken_for_an_empty_network(refusal):
    printed = '{"status": "inconsistent", "constraints": null}'
    assert "lists no facts" in refusal(printed, "a.json").cause


def test_a_name_is_one_variable_however_it_is_escaped(load):
    network = load('{"constraints": [["é", "<", 7], ["\\u00e9", ["<"], "7"]]}', "a.json")
    assert list(network.variables) == ["é", "7"]


@pytest.mark.parametrize("size", [0, 1, 20_000])
def test_the_list_of_constraints_is_json(size):
    network = helly.Network.from_arrays("pa", range(size), range(1, size + 1), [3] * size)
    write_constraints(network, stream := io.BytesIO())
    meant = [[str(at), ["<", "="], str(at + 1)] for at in range(size)]
    assert json.loads(stream.getvalue()) == meant


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ('"version": 1', '"version": 2', 1, "version 2"),
        ('"ia"', '"opra.spec"', 1, "not built in"),
        ('["b", "m"]', '["b", "mets"]', 2, "did you mean 'meets'"),
        ('["b", "m"]', "[1]", 2, "not a list of atoms"),
        ('["b", "m"]', "[b]", 2, "not JSON"),
        (', "é"]], ', "]], ", 2, "name is missing"),
        ('[["a"', "[[null", 2, "null is not a name"),
        ('["a", "é"]', "2", 2, "count of variables"),
        ('["a", "é"]', '["a", "a"]', 1, "twice"),
        ("[2]", "[2, 3]", 1, "one item for each"),
        ("[2]", "[NaN]", 1, "cannot hold NaN"),
        ('"constraints"', '"facts"', 1, "no network"),
        ("}}", "}", 2, "cut off"),
    ],
)
def test_bad_json_gets_line_and_cause(refusal, old, new, line, cause):
    error = refusal(SAMPLES["a.json"].replace(old, new), "a.json")
    assert error.line == line and cause in error.cause


def test_a_file_that_names_its_calculus_is_not_read_in_another(refusal):
    assert "holds ia facts" in refusal(SAMPLES["a.json"], "a.json", calculus="pa").cause


def test_names_that_are_not_listed_follow_those_that_are_and_are_noted(load):
    network = load('{"variables": ["b", "c"], "constraints": [[7, "<", "b"]]}', "a.json")
    assert list(network.variables) == ["b", "c", "7"]
    assert notes(network) == "1 name is not listed in 'variables', such as '7'"


def test_names_under_a_count_are_numbers(load):
    text = '{"variables": 4, "constraints": [["2", "<", 0]], "captions": {"2": "two"}}'
    network = load(text, "a.json")
    assert (network.variables, network.captions) == (range(4), {2: "two"})
    assert (network[0].source, network[0].target) == (2, 0)


@pytest.mark.parametrize("name", ["4", "-1", "x"])
def test_a_name_outside_the_count_gets_its_line(load, name):
    text = f'{{"variables": 4, "constraints": [["0", "<", "1"],\n["1", "<", "{name}"]]}}'
    with pytest.raises(helly.InputError, match=f"'{name}' is not a number under") as caught:
        load(text, "a.json")
    assert caught.value.line == 2


@pytest.mark.parametrize(
    "command",
    [
        *("close day.csv", "query day.csv lunch --must b", "query day.csv lunch work"),
        *("solve day.csv", "explain alibi.csv --all", "explain day.csv breakfast lunch"),
        *("repair alibi.csv", "algebra classify day.csv", "qualify reigns.csv"),
    ],
)
def test_what_commands_print_gets_no_note(load, command, capfd, monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[3] / "examples")
    with suppress(SystemExit):
        main([*command.split(), "--json"])
    printed = capfd.readouterr().out
    assert len(load(printed, "a.json", strict=True)) == len(json.loads(printed)["constraints"])


@pytest.mark.parametrize(
    ("more", "note"),
    [
        ('"wieghts": [2]', "1 key: 'wieghts'; did you mean 'weights'?"),
        ('"Calculus": "ia"', "did you mean 'calculus'?"),
        ('"removed": [["b", "<", "a"]]', "1 key: 'removed'"),
        ('"edges": [["b", "a", "<"]]', "1 key: 'edges'"),
        ('"constraints": [["b", "<", "a"]]', "repeated key is read: 'constraints'"),
        ('"captions": {"a": "x", "a": "y"}', "repeated key is read: 'a'"),
        ('"description": "x", "name": "n", "name": "n", "variables": null', ""),
    ],
)
def test_each_key_is_used_or_silent_or_noted(load, more, note):
    network = load(f'{{{more}, "constraints": [["a", "<", "b"]]}}', "a.json")
    assert note in notes(network) and len(network.notes) == bool(note)


def test_facts_may_be_objects(load):
    listed = [
        {"source": "a", "relation": ["b", "m"], "target": 1, "weight": "0.5", "id": "l1"},
        [1.0, "d", "c"],
        {"from": "c", "to": "1", "label": "o", "certain": True, "negated": True},
    ]
    network = load(json.dumps({"constraints": listed}), "a.json")
    assert facts(network) == [("a", "b|m", "1"), ("1", "d", "c"), ("c", "o", "1")]
    marks = [(fact.weight, fact.certain, fact.tag) for fact in network]
    assert marks == [(0.5, False, "l1"), (1, False, None), (1, True, None)]
    assert notes(network) == "passed over 1 key: 'negated'"


def test_weights_and_certainty_may_be_null_or_text(load):
    marks = {"weights": [None, "2.5", 0], "certain": [None, "yes", 0]}
    network = load(json.dumps({"constraints": [["a", "<", "b"]] * 3} | marks), "a.json")
    assert [(each.weight, each.certain) for each in network] == [(1, 0), (2.5, 1), (0, 0)]


def test_all_bad_facts_are_named(refusal):
    bad = ['["a", "m", "b", 2]', "[]", "7", '{"source": "a"}', '[true, "m", 1]', '[1.5, "m", 1]']
    bad += ['["a", null, "b"]', '["a", "mm", "b"]', '["a", "b"]', '[a, "m", "b"]']
    text = '{"constraints": [["a", "m", "b"],\n' + ",\n".join(bad) + "]}"
    assert fault_lines(refusal(text, "a.json")) == list(range(2, 12))
    many = refusal(json.dumps({"constraints": [[None, "<", "b"]] * 25}), "a.json")
    assert (len(many.others), many.unnamed) == (19, 5)


@pytest.mark.parametrize("name", ["a.json", "a"])
@pytest.mark.parametrize(
    "text",
    [
        '```json\n{"constraints": [["//,]", ["b", "m"], "/*"]]}\n```\n',
        '// "constraints": [["a", "b", "c"]], 5" tall\n{"constraints": [["//,]", "b|m", "/*"]]}',
        '{/* "\n*/"constraints": [["//,]", ["b", "m",], "/*",], // ["a", "b", "c"]\n],}',
        '{"constraints":\n[["//,]", ["b", /* "o", */ "m"], "/*"]]}',
    ],
)
def test_comments_trailing_commas_and_a_fence_say_nothing(load, name, text):
    network = load(text, name, strict=True)
    assert (facts(network), network[0].line) == ([("//,]", "b|m", "/*")], 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('Here it is:\n```json\n{"constraints": []}\n```', "inside the Markdown fence"),
        ('[["a", "b", "c"], ["c", "b", "d"]]', "goes under a key"),
        ('{"source": "a", "relation": "b", "target": "c"}\n' * 2, "goes under a key"),
        ('{"constrains": []}', "did you mean 'constraints'"),
        ('{"constraints": []} /* {"constraints": []}', "not JSON"),
        ("a before b", "if it is a table"),
    ],
)
def test_other_text_gets_one_clear_error(outcomes, text, cause):
    (error,) = outcomes(text, "a.json")
    assert cause in error.cause


GOOD = '{"constraints": [["a", "m", "b"]]}'


@pytest.mark.parametrize("bad", [GOOD.replace("m", "mm"), GOOD[:20], GOOD[:-3], "{}", "7", "x"])
def test_a_bad_line_spares_the_others(outcomes, bad):
    first, error, last = outcomes(f"{GOOD}\n{bad}\n\n{GOOD}\n", "a.jsonl")
    assert (first[0].line, error.line, last[0].line) == (1, 2, 4)


@pytest.mark.parametrize("bad", [GOOD.replace('"b"', '"b", 1'), GOOD.replace('"b"', "b"), "{}"])
def test_a_bad_item_of_a_list_spares_the_others(outcomes, bad):
    first, error, last = outcomes(f"[{GOOD},\n{bad},\n{GOOD}]", "a.json")
    assert (first[0].line, error.line, last[0].line) == (1, 2, 3)


def test_labels_apply_inside_lists(load):
    text = '{"constraints": [["a", ["d"], "b"], ["a", ["d", "m"], "b"], ["a", "d|m", "b"]]}'
    network = load(text, "a.json", labels={"d": "s"}, strict=True)
    assert [str(fact.relation) for fact in network] == ["s", "m|s", "m|s"]


@pytest.mark.parametrize("name", ["a.json", "a.helly"])
@pytest.mark.parametrize("other", ["é", "x"])
def test_accents_are_composed_unless_that_joins_declared_variables(tmp_path, name, other):
    edges = Edges.of(helly.calculus("pa"), 2, [(0, 1, 1)])
    stored = network_of(edges, ["e\u0301", other])
    stored.captions = {"e\u0301": "word"}
    helly.write(stored, tmp_path / name)
    network = helly.read(tmp_path / name)
    first = "e\u0301" if other == "é" else "é"
    assert (facts(network), network.captions) == ([(first, "<", other)], {first: "word"})
    assert ("stay apart" in notes(network)) == (other == "é")


def test_undeclared_names_are_one_whichever_way_their_accents_are_encoded(load):
    assert load('{"constraints": [["e\\u0301", "<", "é"]]}', "a.json").variables == ["é"]


@pytest.mark.parametrize(("other", "noted"), [("SIMULTANEOUS", True), ("MEETS", False)])
def test_during_among_timeml_labels_is_noted(load, other, noted):
    network = load(json.dumps({"constraints": [["a", "DURING", "b"], ["b", other, "c"]]}), "a.json")
    assert (str(network[0].relation), "TimeML" in notes(network)) == ("d", noted)
