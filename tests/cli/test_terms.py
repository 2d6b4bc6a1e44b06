"""The library's messages speak of flags and commands, when the command line is the caller."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest
from support.commands import LEAVES

import helly
from helly.cli.terms import TERMS


def arguments_of_term():
    for path in Path(helly.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "term":
                yield path.name, node.args[0]


def test_the_table_has_each_term_and_no_other():
    arguments = list(arguments_of_term())
    assert [file for file, node in arguments if not isinstance(node, ast.Constant)] == []
    assert {node.value for _, node in arguments} == set(TERMS)


@pytest.mark.parametrize("phrase", TERMS.values())
def test_each_translation_names_a_real_command_or_flag(phrase):
    words = phrase.split()
    flags = {word for word in words if word.startswith("-")}
    commands = LEAVES.values()
    if words[0] == "helly":
        commands = [LEAVES[" ".join(word for word in words[1:] if word not in flags)]]
    else:
        assert words[0] in flags
    assert any(flags <= {flag for o in each.options for flag in o.flags} for each in commands)


def test_each_caller_is_told_in_its_own_terms(run, file):
    pairs = file("source,target; a,b", "pairs.csv")
    assert "--relation after" in run("check", pairs).err
    with pytest.raises(helly.InputError, match='relation="after"'):
        helly.read(pairs)


def test_worker_processes_name_flags_too(file):
    many = file("999999 #many; 0 1 ( m ); .", "many.csp")
    command = [sys.executable, "-m", "helly", "minimal", many, "--jobs", "2"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2 and "--sparse" in done.stderr


def test_dask_workers_name_flags_too(run, file):
    distributed = pytest.importorskip("distributed")
    many = file("999999 #many; 0 1 ( m ); .", "many.csp")
    settings = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with distributed.LocalCluster(n_workers=1, processes=False, **settings) as cluster:
        result = run("minimal", many, "--scheduler", cluster.scheduler_address)
    assert result.status == 2 and "--sparse" in result.err
