import io
import os
import random
import subprocess

import pytest
from formats.samples import facts

import helly


def test_each_network_has_its_name_size_and_lines(save):
    text = "# remark\n3 #first one\n0 1 ( < m )\n\n1 2 (>) # why\n.\n\n1\n1 0 ( = )\n."
    first, second = helly.read_all(save(text, "two.csp"))
    assert (first.name, first.variables, first.calculus.name) == ("first one", range(4), "ia")
    assert facts(first) == [(0, "b|m", 1), (1, "bi", 2)]
    assert [fact.line for fact in first] == [3, 5]
    assert (second.name, second.calculus.name, facts(second)) == ("two", "ia", [(1, "eq", 0)])


def test_read_refuses_to_drop_a_second_network(save):
    with pytest.raises(helly.InputError, match="2 networks"):
        helly.read(save("1\n0 1 (<)\n.\n1\n0 1 (>)\n.\n", "a.csp"))


def test_indices_of_any_length_and_spacing_across_pieces(load):
    chance = random.Random(0)
    pairs = [[chance.randrange(10 ** chance.randint(1, 8)) for _ in "st"] for _ in range(60_000)]
    forms = ["{} {} ( EC )\n", "{} {} ( EC )\r\n", " {}\t{}  (EC)\n", "{} {}( EC  ) \n"]
    body = "".join(chance.choice(forms).format(*pair) for pair in pairs)
    network = load(f"99999999\n{body}.\n", "a.csp")
    sources, targets, masks = network.to_arrays()
    assert [list(pair) for pair in zip(sources, targets, strict=True)] == pairs
    assert set(masks) == {2}
    assert network[-1].line == 60_001


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("2\n0 1 ( EC )\n1 2 ( NTP )\n.\n", 3, "did you mean 'NTPP'"),
        ("2\n0 1 ( EC )\n1 3 ( EC )\n.\n", 3, "index 3 is past the header's highest index, 2"),
        ("2\n0 1 ( EC )\n1 2 ( E", 3, "cut off"),
        ("2\n0 1 ( EC )\n1", 3, "cut off"),
        ("2\n0 1 ( EC )\n", 2, "cut off"),
        ("2\n0 1 ( EC )\n2 #next\n.\n", 3, "no line with '.' ended"),
        ("0 1 ( EC )\n.\n", 1, "expected a header"),
        ("2\n-1 1 ( EC )\n.\n", 2, "expected a fact"),
        ("2\n0 1 EC\n.\n", 2, "expected a fact"),
        ("2\n0 1 ( EC ) 1 2 ( EC )\n.\n", 2, "text after"),
        ("2\n0 1 ( EC )\n.\n1 2 ( EC )\n", 4, "expected a header"),
    ],
)
def test_bad_input_gets_line_and_cause(refusal, text, line, cause):
    error = refusal(text, "a.csp")
    assert error.line == line and cause in error.cause


def test_small_numbers_survive_a_trip_through_a_table(load):
    written = io.BytesIO()
    assert helly.write(load("3,EC,0\n0,TPPi,1\n"), written, format="csp") == []
    assert written.getvalue() == b"3 #facts\n3 0 ( EC )\n0 1 ( TPPI )\n.\n"


def test_other_names_are_numbered_and_that_is_said(load):
    written = io.BytesIO()
    (note,) = helly.write(load("007,EC,7\n"), written, format="csp")
    assert "cannot hold names" in note.message
    assert b"\n0 1 ( EC )\n" in written.getvalue()


@pytest.mark.skipif("GQR" not in os.environ, reason="GQR names no build of GQR")
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        *[("pa", "point"), ("ia", "allen"), ("rcc5", "rcc5"), ("rcc8", "rcc8"), ("cra", "cd")],
        ("ra", "allen+allen"),
    ],
)
def test_gqr_reads_every_atom_as_we_mean_it(tmp_path, ours, theirs):
    calculus, networks = helly.calculus(ours), []
    for atom in calculus.atoms[:: 1 + len(calculus.atoms) // 16]:
        for back in (calculus.relation(atom).converse, ~calculus.relation(atom).converse):
            networks.append(network := helly.Network(ours, "n"))
            for fact in ((0, atom, 1), (1, calculus.identity, 2), (2, back, 0)):
                network.add(*fact)
    helly.write(networks, tmp_path / "a.csp")
    command = [os.environ["GQR"], "pc", "-C", theirs, tmp_path / "a.csp"]
    printed = subprocess.run(command, capture_output=True, text=True).stdout
    verdicts = [line[-1] for line in printed.splitlines() if line.startswith("#n:")]
    assert verdicts == ["1", "0"] * (len(networks) // 2)
