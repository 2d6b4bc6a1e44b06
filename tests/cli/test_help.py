"""The help of each command, its examples, and the help topics."""

import re
import shlex

import pytest
from support.commands import COMMANDS

import helly
from helly.calculi.builtin import BUILTIN
from helly.formats.registry import FORMATS
from helly.reasoning.questions.consistency import METHODS

NAMES = ["", *COMMANDS]


@pytest.mark.parametrize("name", NAMES)
def test_help_is_plain_and_complete(run, monkeypatch, name):
    monkeypatch.setenv("COLUMNS", "80")
    result = run(*name.split(), "--help")
    assert result == run("help", *name.split())
    assert result.status == 0 and result.out.startswith(f"usage: helly {name}")
    assert not re.search(r"\b(str|int|float|bool|None|Path)\b|[{}]|\$ helly", result.out)
    assert max(map(len, result.out.splitlines())) <= 80
    for child in COMMANDS:
        parent, _, last = child.rpartition(" ")
        assert parent != name or f"\n  {last} " in result.out


@pytest.mark.parametrize("name", NAMES)
def test_the_examples_run(run, among_examples, name):
    examples = run(*name.split(), "--help").out.partition("\nexamples:\n")[2].splitlines()
    assert examples[0].startswith(f"  helly {name}")
    for example in examples:
        result = run(*shlex.split(example)[1:])
        conflict = "alibi.csv" in example or example.startswith("  helly draw examples/storm")
        assert result.status == int(conflict), (example, result.err)


def test_the_overview_points_to_each_topic(run):
    for topic in "formats", "calculi", "methods", "status":
        assert topic in run("--help").out and run("help", topic).status == 0
    assert "did you mean formats?" in run("help", "fromats").err
    assert run("help", "formats", "csv") == run("help", "formats")


@pytest.mark.parametrize(
    ("name", "operands"),
    [
        ("algebra", "COMMAND"),
        ("algebra relation", "CALCULUS R [S]"),
        ("check", "FILE..."),
        ("explain", "FILE... [A B]"),
        ("generate planted", "-c NAME -n N -d D"),
    ],
)
def test_the_usage_line_shows_what_must_be_given(run, name, operands):
    assert run(*name.split(), "--help").out.startswith(f"usage: helly {name} {operands} [options]")


def test_every_format_is_listed_with_its_extensions(run):
    page = run("help", "formats").out
    for each in FORMATS:
        row = re.search(rf"(?m)^  {each.name} +{re.escape(' '.join(each.extensions))} +(\w+)", page)
        assert (row[1] != "no") == bool(each.writer)


def test_every_calculus_is_listed_with_its_atoms(run):
    page = run("help", "calculi").out
    assert set(BUILTIN) <= set(re.findall(r"\w+", page))
    assert all(f"\n  {atom} " in page for atom in helly.calculus("rcc8").atoms)


@pytest.mark.parametrize(
    ("topic", "rows"), [("methods", METHODS), ("status", ["0", "1", "2", "3", "70", "130", "141"])]
)
def test_the_rows_of_a_topic(run, topic, rows):
    assert set(re.findall(r"(?m)^  (\w+)", run("help", topic).out)) == set(rows)
