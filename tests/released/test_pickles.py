"""Pickles that released versions wrote, which must open whole for good. Never rewrite them."""

import dataclasses
import io
import pickle
from collections.abc import Collection, Mapping
from pathlib import Path

import pytest
from released.samples import samples

import helly

HERE = Path(__file__).parent
RELEASES = {path.stem: pickle.loads(path.read_bytes()) for path in sorted(HERE.glob("*.pickle"))}
PICKLES = RELEASES["pickles-1"]


@pytest.fixture(scope="module")
def fresh():
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(HERE.parents[1])
        return samples()


def content(value):
    """All that a user can see of a value, apart from times and the wording of messages."""
    match value:
        case helly.Network():
            stated = value.name, list(value.variables), list(value), value.captions
            closed = list(value.closure()) if value.is_consistent() else list(value.conflict())
            return stated, closed, content([value.calculus, value.notes, value.verdict])
        case helly.Calculus():
            classes = [value.tables.distributive, value.tables.tractable]
            sizes = [{name: len(members) for name, members in kind.items()} for kind in classes]
            return value, value.name, value.identity.words, sizes
        case helly.Verdict():
            return value.status
        case helly.Note():
            return bool(value.message), value.file, value.line
        case helly.InputError():
            return type(value), bool(value.cause), value.file, value.line
        case helly.HellyError():
            return bool(str(value)), isinstance(value, helly.InconsistentError)
        case helly.algebra.Subalgebra():
            return value.name, value.calculus, {relation.mask for relation in value}
        case helly.Relation() | helly.Fact() | str():
            return value
        case _ if dataclasses.is_dataclass(value):
            names = [field.name for field in dataclasses.fields(value)]
            return type(value), [content(getattr(value, n)) for n in names if n[0] != "_"]
        case Collection() if not isinstance(value, Mapping):
            return type(value), [content(item) for item in value]
    return value


@pytest.mark.parametrize(
    ("release", "name"), [(release, name) for release in RELEASES for name in RELEASES[release]]
)
def test_a_released_pickle_opens_whole_and_pickles_again(release, name, fresh):
    opened = pickle.loads(RELEASES[release][name])
    assert content(opened) == content(fresh[name])
    assert content(pickle.loads(pickle.dumps(opened))) == content(fresh[name])


def test_a_refusal_keeps_its_conflict(fresh):
    assert list(pickle.loads(PICKLES["refusal"]).conflict) == list(fresh["refusal"].conflict)


def test_an_annotation_keeps_its_document():
    helly.write(pickle.loads(PICKLES["timeml"]), stream := io.BytesIO(), format="timeml")
    assert stream.getvalue() == (HERE.parents[1] / "examples/storm.tml").read_bytes()


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("helly.control", "settings"),
        ("helly.drawing.picture", "Picture"),
        ("helly.formats.frames", "to_pandas"),
        ("helly.formats.graphs", "from_networkx"),
        ("helly.formats.writing", "write"),
        ("helly.batch", "map_networks"),
    ],
)
def test_a_pickled_reference_finds_what_has_moved(module, name):
    assert pickle.loads(f"c{module}\n{name}\n.".encode()) is getattr(helly, name)
