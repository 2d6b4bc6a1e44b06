"""Every ``pycon`` and ``console`` block of the README and the docs runs, and says the truth.

A page runs from top to bottom in a scratch folder that has a copy of ``examples``, so later
blocks can use the names and files that earlier ones made. ``...`` matches anything, and so does
one time any other.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^( *)```(pycon|console)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
TIME = re.compile(r'(?<="seconds": )[\d.e+-]+|\b\d[\d.,]* ?(?:ms|µs|s|seconds)\b')
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


class Checker(doctest.OutputChecker):
    def check_output(self, want, got, optionflags):
        return super().check_output(TIME.sub("TIME", want), TIME.sub("TIME", got), optionflags)


def run_commands(block):
    """What is wrong with a block of commands."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "PYTHONUNBUFFERED": "1", "COLUMNS": "100"}
    assert block.startswith("$ "), f"a console block starts with a command: {block}"
    for command, want in COMMAND.findall(block):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        done = subprocess.run(command, shell=True, env=environment, timeout=300, **streams)
        got = done.stdout.decode()
        if not Checker().check_output(want, got, FLAGS) or "Traceback" in got:
            yield f"$ {command}\nExpected:\n{want}Got:\n{got}"


def run_python(block, names):
    """What is wrong with a doctest. ``names`` gains what it defines."""
    test = doctest.DocTestParser().get_doctest(block, names, "pycon", None, 0)
    assert test.examples, f"a pycon block has a prompt: {block}"
    complaints = []
    runner = doctest.DocTestRunner(Checker(), verbose=False, optionflags=FLAGS)
    runner.run(test, out=complaints.append, clear_globs=False)
    names.update(test.globs)
    return complaints


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if BLOCK.search(page.read_text(encoding="utf-8"))],
    ids=lambda page: str(page.relative_to(ROOT)),
)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text, names, complaints = page.read_text(encoding="utf-8"), {}, []
    for match in BLOCK.finditer(text):
        block = re.sub(f"(?m)^{match[1]}", "", match[3])
        wrong = run_python(block, names) if match[2] == "pycon" else run_commands(block)
        line = text.count("\n", 0, match.start()) + 1
        complaints += [f"{page.name}:{line}\n{complaint}" for complaint in wrong]
    if complaints:
        pytest.fail("\n".join(complaints), pytrace=False)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files(page):
    prose = re.sub(r"(?s)```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!\w+:|#)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_a_wrong_example_is_caught():
    assert list(run_commands("$ echo 1\n2\n")) and run_python(">>> 1 + 1\n3\n", {})
    assert not list(run_commands("$ echo took 1.5 ms, and more\ntook 2 s, ...\n"))
