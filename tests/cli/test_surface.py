"""Every command, option and JSON key. Scripts rely on them, so they may be added but not lost."""

import re
from pathlib import Path

import pytest
from support.commands import LEAVES

from helly.cli.parsing import Parser

RECORD = "name calculus status method seconds"
SCORE = "precision recall f1 counts(correct stated found expected)"
EXPLAINED = f"{RECORD} constraints origins(file line tag)"
STEPS = "steps(number rule constraint premises depth text)"
LAW = "name calculus holds witness counterexample"
KEYS = {
    "check day.csv": RECORD,
    "close day.csv": f"{RECORD} constraints",
    "close day.csv --count": f"{RECORD} count",
    "query day.csv lunch work": f"{RECORD} constraints",
    "query day.csv lunch --must b": f"{RECORD} constraints variables",
    "minimal day.csv": f"{RECORD} constraints",
    "solve points.txt": f"{RECORD} constraints solution(start left right end)",
    "explain alibi.csv": f"{EXPLAINED} {STEPS}",
    "explain alibi.csv --all": f"{EXPLAINED} conflicts steps",
    "explain day.csv breakfast lunch": f"{EXPLAINED} relation {STEPS}",
    "repair alibi.csv": f"{RECORD} constraints removed optimal",
    "reduce day.csv": f"{RECORD} constraints",
    "compare day.csv day.csv": f"{RECORD} entails missing extra {SCORE}",
    "compare day.csv day.csv --total": f"networks {SCORE}",
    "convert day.csv": f"{RECORD} constraints",
    "index day.csv -o day.helly": RECORD,
    "qualify reigns.csv": f"{RECORD} constraints",
    "draw day.csv -o day.svg": f"{RECORD} picture",
    "draw --neighbourhood -c pa -o pa.svg": "name calculus picture",
    "generate planted -c pa -n 4 -d 2": f"{RECORD} constraints",
    "generate scale-free -c pa -n 4": f"{RECORD} constraints",
    "generate random -c pa -n 4 -d 2": f"{RECORD} constraints",
    "generate map --side 2": f"{RECORD} constraints",
    "algebra table pa": "calculus atoms identity converse(< = >) composition",
    "algebra relation pa <": "calculus R converse complement classes",
    "algebra relation pa < =": "calculus R S composition intersection union",
    "algebra laws pa": LAW,
    "algebra closure pa": "calculus relations",
    "algebra test pa": LAW,
    "algebra subalgebras pa": "name calculus method complete relations",
    "algebra convex pa": "calculus edges imaginary dimensions(< = >) equals relations",
    "algebra classify day.csv": f"{RECORD} classes(name kind holds pairs) nearest constraints",
    "algebra extend day.csv": f"{RECORD} constraints",
    "algebra paper": "place claim published computed status note",
}


def signature(command):
    """A command's arguments and flags, as surface.txt writes them."""
    arguments, flags = [], []
    for option, action in Parser(command, "helly").declared:
        if not action.option_strings:
            word = "ARG..." if action.nargs in ("+", "*") else "ARG"
            arguments.append(f"[{word}]" if action.nargs in ("?", "*") else word)
        elif action.dest != "help":
            word = "/".join(action.option_strings)
            if option.takes_value:
                word += "=" if action.default is None else f"={action.default}"
            word += "{" + ",".join(action.choices) + "}" if action.choices else ""
            word += "..." if option.repeats else ""
            flags.append(word if action.required else f"[{word}]")
    return arguments + sorted(flags)


def keys_of(record):
    """The keys in order, each with those of the objects that it holds."""
    words = []
    for key, value in record.items():
        inner = value[0] if isinstance(value, list) and value else value
        words.append(f"{key}({keys_of(inner)})" if isinstance(inner, dict) else key)
    return " ".join(words)


def test_the_commands_and_their_options():
    text = Path(__file__).with_name("surface.txt").read_text()
    entries = re.findall(r"(?m)^(\w.*)\n((?:  .*\n)*)", text)
    listed = {name: words.split() for name, words in entries}
    assert {name: signature(command) for name, command in LEAVES.items()} == listed


@pytest.mark.parametrize("line", KEYS)
def test_the_json_keys(run, among_examples, monkeypatch, line):
    monkeypatch.chdir("examples")
    records = run(*line.split(), "--json").records
    assert {keys_of(record) for record in records} == {KEYS[line]}


def test_the_keys_of_every_command_are_listed():
    for name, command in LEAVES.items():
        if "[--json]" in signature(command):
            assert any(f"{line} ".startswith(f"{name} ") for line in KEYS), name
