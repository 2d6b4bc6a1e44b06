import random

import numpy as np
import pytest
from support import oracle

import helly


def reopened(network, folder):
    helly.write(network, folder / "saved.helly")
    return helly.read(folder / "saved.helly")


@pytest.mark.parametrize(("name", "kind"), oracle.every_kind())
def test_an_index_answers_as_its_network_does(name, kind, tmp_path):
    cases = list(filter(oracle.is_consistent, oracle.cases(name, kind, 4)))
    assert cases
    for case in cases:
        pairs = np.indices((case.size, case.size)).reshape(2, -1)
        opened = reopened(case.network(), tmp_path)
        assert np.array_equal(opened.relations(*pairs), case.network().relations(*pairs)), case
        assert opened.is_consistent() and oracle.Case.of(opened) == case


def test_the_index_of_a_map_serves_every_question(tmp_path):
    network = helly.generate.nested_map(20)
    opened = reopened(network, tmp_path)
    saved = (tmp_path / "saved.helly").read_bytes()
    pairs = np.random.default_rng(0).integers(len(network.variables), size=(2, 2000))
    assert np.array_equal(opened.relations(*pairs), network.relations(*pairs))
    assert opened.related("NTPP|TPP", 5, must=False) == network.related("NTPP|TPP", 5, must=False)
    assert len(opened.closure()) == len(network.closure())
    assert len(opened.reduce()) == len(network.reduce())

    x, _, y = opened[0]
    with pytest.raises(helly.InconsistentError):
        opened.add_checked(x, "PO", y)
    opened.add_checked("new", "NTPP", x)
    assert str(opened.relation("new", y)) == "DC"
    assert (tmp_path / "saved.helly").read_bytes() == saved


def test_names_and_origins_are_kept(tmp_path):
    table = tmp_path / "day.csv"
    table.write_text("source,relation,target\n007,m,café\ncafé,m,a b\n", encoding="utf-8")
    opened = reopened(helly.read(table, "ia"), tmp_path)
    assert list(opened.variables) == ["007", "café", "a b"]
    assert str(opened.relation("007", "a b")) == "b"
    assert sorted(fact.line for fact in opened.support("007", "a b")) == [2, 3]


def test_an_inconsistent_network_never_opens_as_consistent(tmp_path):
    network = helly.Network("pa")
    for x, y in "ab", "bc", "ca":
        network.add(x, "<", y)
    with pytest.raises(helly.InconsistentError):
        reopened(network, tmp_path).relation("a", "b")


def test_an_open_index_survives_being_replaced(tmp_path):
    network = helly.generate.nested_map(20)
    opened = reopened(network, tmp_path)
    helly.write(helly.generate.nested_map(2), tmp_path / "saved.helly")
    pairs = np.arange(400), np.arange(400)[::-1]
    assert np.array_equal(opened.relations(*pairs), network.relations(*pairs))


@pytest.fixture
def saved(tmp_path):
    network = helly.generate.planted("ia", 12, 4, "C_IA")
    named = helly.Network.from_arrays("ia", *network.to_arrays(), variables="abcdefghijkl")
    helly.write(named, tmp_path / "good.helly")
    return (tmp_path / "good.helly").read_bytes()


def everything_in(content, folder):
    (folder / "index.helly").write_bytes(content)
    opened = helly.read(folder / "index.helly")
    names = list(opened.variables)
    relations = opened.relations(names * len(names), sorted(names * len(names)))
    return names, relations.tolist(), list(map(str, opened))


def test_a_cut_off_index_is_refused(saved, tmp_path):
    for length in {*range(0, len(saved), 23), 7, 8, 9, len(saved) - 1}:
        with pytest.raises(helly.InputError, match=r"index\.helly"):
            everything_in(saved[:length], tmp_path)


def test_a_flipped_bit_is_refused_or_harmless(saved, tmp_path):
    rng, intact, refused = random.Random(0), everything_in(saved, tmp_path), 0
    places = range(0, len(saved), 1 if oracle.ROUNDS > 1 else 11)
    for place in places:
        damaged = bytearray(saved)
        damaged[place] ^= 1 << rng.randrange(8)
        try:
            assert everything_in(damaged, tmp_path) == intact, place
        except helly.InputError:
            refused += 1
    assert refused > len(places) / 2


@pytest.mark.parametrize(
    "content", [b"", b"a,before,b\n", b"PK\x03\x04" * 50, b"HELLYIDX" + b"\xff" * 500]
)
def test_a_foreign_file_is_refused(content, tmp_path):
    (tmp_path / "foreign.helly").write_bytes(content)
    with pytest.raises(helly.InputError, match=r"foreign\.helly"):
        helly.read(tmp_path / "foreign.helly", format="index")
