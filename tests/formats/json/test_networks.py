import io
import json

import pytest
from formats.samples import SAMPLES, facts, notes

import helly
from helly.formats.json.networks import write_constraints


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
