import io

import pytest

import helly
from helly.formats.common.request import Request
from helly.formats.inputs import Inputs
from helly.formats.rdf.vocabularies import PREFIXES

# All on the first line, so that the second line of a file is the first of a test's text.
HEAD = "@prefix : <x:> . " + " ".join(f"@prefix {p}: <{iri}> ." for p, iri in PREFIXES.items())


@pytest.fixture(autouse=True)
def _parser():
    pytest.importorskip("pyoxigraph")


@pytest.fixture
def turtle():
    """The network of some Turtle that uses the usual prefixes."""
    return lambda text, *how, **options: helly.read(io.StringIO(f"{HEAD}\n{text}"), *how, **options)


@pytest.fixture
def joined(tmp_path):
    """The networks of some files of Turtle, or of tables, that are read to be merged."""

    def joined(files, calculus=None):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(f"{HEAD}\n{text}" if name.endswith(".ttl") else text)
        return list(Inputs([(tmp_path / n, Request.of(calculus)) for n in files], joined=True))

    return joined
