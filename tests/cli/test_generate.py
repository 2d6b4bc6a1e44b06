import json

import pytest
from support import oracle

import helly
from helly import generate
from helly.cli import main


def run(arguments):
    with pytest.raises(SystemExit) as stop:
        main(["generate", *arguments.split()])
    return stop.value.code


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
def test_one_file_holds_the_network_of_each_seed(arguments, make, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(f"{arguments} --seed 5 --count 3 -o made.csp") == 0
    written = helly.read_all("made.csp", make(0).calculus)
    assert list(map(oracle.rows_of, written)) == [oracle.rows_of(make(seed)) for seed in (5, 6, 7)]


def test_standard_output_gets_a_csp_file_or_json(capfd):
    assert run("map --side 2") == 0
    lines = capfd.readouterr().out.splitlines()
    assert (lines[0], len(lines), lines[-1]) == ("4 #map-2-seed0", 11, ".")
    assert run("map --side 2 --json") == 0
    assert len(json.loads(capfd.readouterr().out)["constraints"]) == 9


def test_an_unknown_class_is_refused_with_the_choices(capfd):
    assert run("planted -c ia -n 9 -d 3 --labels convex") == 2
    assert "C_IA" in capfd.readouterr().err
