import io
import os
import random
import subprocess

import pytest
from formats.samples import facts, fault_lines, notes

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


@pytest.mark.parametrize("name", ["a.csp", "a.txt", "a"])
@pytest.mark.parametrize("title", ["trench four", "12 0.5", "A(n=2)"])
def test_a_header_needs_no_mark_before_its_name(load, name, title):
    network = load(f"1 {title}\n0 1 ( EC )\n.\n", name, strict=True)
    assert (network.name, facts(network)) == (title, [(0, "EC", 1)])


def test_text_that_gqr_skips_is_noted_with_its_network(outcomes):
    first, second = outcomes("1 #a\n0 1 (EC)\n.\n1 old #b\n0 1 (DC) 0.8\n. end # ok\n", "a.csp")
    assert not first.notes and facts(second) == [(0, "DC", 1)]
    assert "3 texts: 'old', '0.8', 'end'" in notes(second) and second.notes[0].line == 4


@pytest.mark.parametrize(
    "bad", ["0 7 ( m )", "0 1 m", "0 1 ( m", "0 1 ( mm )", "0 1 ( EC )", "1", "1 0 (m) 0 1 (m)"]
)
def test_a_bad_network_spares_the_others(outcomes, bad):
    text = f"1\n0 1 ( < = > )\n.\n1\n{bad}\n0 1 ( m o )\n.\n1\n0 1 ( < )\n.\n"
    first, error, last = outcomes(text, "a.csp")
    assert fault_lines(error) == [5]
    assert (facts(first), facts(last)) == ([(0, "b|eq|bi", 1)], [(0, "b", 1)])


def test_a_header_ends_a_network_that_has_no_dot(outcomes):
    error, network = outcomes("1 #a\n0 1 (<)\n1 #b\n0 1 (>)\n.\n", "a.csp")
    assert (error.line, network.name, facts(network)) == (3, "b", [(0, ">", 1)])
    error, stray = outcomes("1\n0 1 (<)\n.1 #b\n0 1 (>)\n1 0 (<)\n.\n", "a.csp")
    assert (fault_lines(error), fault_lines(stray)) == ([3], [4])


def test_all_bad_lines_are_named_or_counted(refusal):
    error = refusal("1\n0 1 ( ECC )\n" + "0 2 ( EC )\n" * 30 + ".\n", "a.csp")
    assert (fault_lines(error), error.unnamed) == (list(range(2, 22)), 11)


def test_joined_files_keep_their_own_calculi(outcomes):
    text = "".join(f"1\n# calculus: {name}\n0 1 ( < )\n.\n" for name in ("Allen", "pa", "ia"))
    assert [each.calculus.name for each in outcomes(text, "a.csp")] == ["ia", "pa", "ia"]
    first, *others = outcomes(text, "a.csp", calculus="ia")
    assert "says that the calculus is pa" in notes(first) and len(others) == 2


def test_a_label_has_one_meaning_alone_and_among_others(load):
    network = load("2\n0 1 ( d )\n1 2 ( d m )\n.\n", "a.csp", labels={"d": "s", "s": "f"})
    assert facts(network) == [(0, "s", 1), (1, "m|s", 2)]
    assert "no label of the input: 's'" in notes(network)


@pytest.mark.parametrize(
    ("relation", "meant", "noted"),
    [
        *[("<,m d,=", "b:m|d:eq", False), ("<,m", "b|m", True), ("<,=,> <,<,=", "<|=|>", True)],
        *[("< |", "<", True), ("<, m", "b|m", False), ("<|m", "b|m", False)],
        *[("DC,EC", "DC|EC", False), ("b,m", "b|m", False)],
    ],
)
def test_commas_and_bars_may_be_parts_of_gqr_atoms(load, relation, meant, noted):
    network = load(f"1\n0 1 ( {relation} )\n.\n", "a.csp")
    assert (facts(network), bool(network.notes)) == ([(0, meant, 1)], noted)


def test_a_fact_without_brackets_is_not_silently_a_header(load):
    assert "needs brackets" in notes(load("0 1 EC\n.\n", "a.csp"))
