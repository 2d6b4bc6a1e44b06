"""What is written for other reasoners, against the rules by which each of them reads."""

import io
import json
import random
import re

import pytest

import helly


def stated(format, text):
    """The names and atoms of each fact, read with none of helly's readers."""
    if format == "qualreas":
        return [(a, b, atoms and atoms.split("|")) for a, b, atoms in json.loads(text)["edges"]]
    if format == "csp":
        return [(a, b, r.split()) for a, b, r in re.findall(r"(\d+) (\d+) \((.*)\)", text)]
    return [(a, b, r.split()) for a, r, b in re.findall(r"\(([^\s(]+) \((.*?)\) (\S+?)\)", text)]


@pytest.mark.parametrize("format", ["csp", "sparq", "qualreas"])
@pytest.mark.parametrize("calculus", ["pa", "ia", "rcc8", "cra"])
def test_repeats_loops_and_empty_relations_keep_their_meaning(format, calculus):
    verdicts = set()
    for seed in range(30):
        chance, network = random.Random(seed), helly.Network(calculus)
        full = network.calculus.universal.mask
        names = ["0", "1", "2"] if format == "csp" else ["a", "b", "clash-1"]
        for at in range(5):
            mask = chance.randint(0, full) | chance.randint(0, full) if seed % 9 or at else 0
            network.add(names[at % 3], mask, chance.choice(names))
        notes = helly.write(network, stream := io.StringIO(), format=format)
        written = stated(format, stream.getvalue())
        assert all(a != b for a, b, _ in written)
        if format != "csp":
            assert len({frozenset(fact[:2]) for fact in written}) == len(written)
            assert all(atoms for _, _, atoms in written)
        added = {name for fact in written for name in fact[:2]} - set(names)
        assert bool(added) == any("added variable" in note.message for note in notes)

        again = helly.read(io.StringIO(stream.getvalue()), calculus)
        verdicts.add(consistent := network.is_consistent())
        assert again.is_consistent() == consistent
        for fact in again if consistent else ():
            ends = str(fact.source), str(fact.target)
            assert network.relation(*ends) == again.relation(fact.source, fact.target)
    assert verdicts == {True, False}


def test_sparq_gets_bars_around_names_that_lisp_would_change():
    names = ["a", "A", "007", "1e3", "x²", "a:b", "a|b", "7", "b-c"]
    network = helly.Network("pa", facts=[(name, "<", "z") for name in names])
    stream = io.StringIO()
    assert helly.write(network, stream, format="sparq") == []
    symbols = [source for source, _, _ in stated("sparq", stream.getvalue())]
    assert symbols == ["|a|", "|A|", "|007|", "|1e3|", "|x²|", "|a:b|", r"|a\|b|", "7", "b-c"]
    (note,) = helly.write([network] * 2, io.StringIO(), format="sparq")
    assert "only the first network" in note.message


def test_qualreas_gets_every_key_that_it_looks_up():
    helly.write(helly.Network("rcc8"), stream := io.StringIO(), format="qualreas")
    assert set(json.loads(stream.getvalue())) == {
        "name",
        "algebra",
        "description",
        "nodes",
        "edges",
    }
