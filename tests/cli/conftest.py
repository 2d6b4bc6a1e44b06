import io
import json
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from helly.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def records(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def record(self):
        (only,) = self.records
        return only


@pytest.fixture
def run(capfd, monkeypatch):
    """Run the command line in this process, which spares each call the start-up."""

    def call(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        return Run(stop.value.code or 0, *capfd.readouterr())

    return call


@pytest.fixture
def file(tmp_path):
    """Write a file of facts. In the text, a semicolon ends a line."""

    def write(text, name="facts.txt"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_text("".join(f"{line.strip()}\n" for line in text.split(";")), encoding="utf-8")
        return path

    return write


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture
def among_examples(examples, tmp_path, monkeypatch):
    """Work in a scratch folder that has a copy of ``examples``."""
    shutil.copytree(examples, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
