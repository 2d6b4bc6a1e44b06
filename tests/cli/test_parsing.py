"""The quick reading of a command line agrees with Typer's, or leaves the line to it."""

import random
from contextlib import suppress
from typing import Annotated, Literal

import pytest
import typer.main

from helly.cli.options import Files, SeedOption, command, new_app
from helly.cli.parsing import Option, read_plainly

WORDS = [
    "a.csv", "b.csv", "-", "", "--json", "--merge", "-c ia", "-o -", "-o --json", "--to csv",
    "--relation <", "--relation >", "--threads 2", "--timeout 1.5", "--timeout 3", "--seed 007",
    "--method pc", "--threads 0", "--threads 999", "--threads 1.5", "--timeout -1", "--timeout x",
    "--method no", "--seed 9999999999999999999", "-c", "--", "-cia", "--to=csv", "--nothing", "-5",
]  # fmt: skip


@pytest.mark.parametrize("seed", range(3))
def test_both_readings_agree(seed):
    app, calls, rng, plain = new_app(), [], random.Random(seed), 0

    @command(app)
    def sample(
        files: Files,
        shared,
        seed: SeedOption = 0,
        method: Annotated[Literal["auto", "pc"], Option("--method")] = "auto",
    ):
        calls.append((files, shared, seed, method))

    function, slow = app._parts[0][1], typer.main.get_command(app.typer())
    for _ in range(200):
        line = " ".join(rng.choices(WORDS, k=rng.randint(0, 4))).split(" ")
        if (given := read_plainly(function, line)) is not None:
            function(**given)
            with suppress(SystemExit):
                slow(line)
            assert calls == [calls[0]] * 2, line
            calls.clear()
            plain += 1
    assert 20 < plain < 180
