"""``helly generate``, as a user runs it."""

import pytest
from support import oracle

import helly
from helly import generate


@pytest.mark.parametrize(
    ("arguments", "make"),
    [
        (
            "planted -c ia -n 9 -d 3 --labels C_IA",
            lambda s: generate.planted("ia", 9, 3, "C_IA", s),
        ),
        ("scale-free -c cra -n 9", lambda s: generate.scale_free("cra", 9, seed=s)),
        (
            "random -c rcc8 -n 9 -d 3 -l 2",
            lambda s: generate.random_network("rcc8", 9, 3, 2, seed=s),
        ),
        ("map --side 3", lambda s: generate.nested_map(3, s)),
    ],
)
def test_one_file_holds_the_network_of_each_seed(run, arguments, make, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(*f"generate {arguments} --seed 5 --count 3 -o made.csp".split()).status == 0
    written = helly.read_all("made.csp", make(0).calculus)
    assert list(map(oracle.rows_of, written)) == [oracle.rows_of(make(seed)) for seed in (5, 6, 7)]


def test_standard_output_gets_a_csp_file_or_json(run):
    result = run("generate", "map", "--side", 2)
    lines = result.out.splitlines()
    assert (result.status, lines[0], len(lines), lines[-1]) == (0, "4 #map-2-seed0", 11, ".")
    result = run("generate", "map", "--side", 2, "--json")
    assert (result.status, len(result.record["constraints"])) == (0, 9)


def test_an_unknown_class_is_refused_with_the_choices(run):
    result = run("generate", "planted", "-c", "ia", "-n", 9, "-d", 3, "--labels", "convex")
    assert result.status == 2 and "C_IA" in result.err
