"""A short run of the mutation fuzzer, and odd inputs of the kinds that it finds."""

import io
import os
import subprocess
import sys

import pytest
from formats.fuzz.mutation import cases, examine

import helly
from helly.calculi.custom import assemble


@pytest.mark.parametrize("first", range(0, 60, 20))
def test_damaged_files_give_networks_or_input_errors(first):
    round_trips = [examine(*case) for seed in range(first, first + 20) for case in cases(seed)]
    assert 10 < sum(round_trips) < len(round_trips)  # refusing everything must not pass


@pytest.mark.parametrize("format", ["csp", "csv", "text", "xlsx", "json", "sparq"])
@pytest.mark.parametrize("atoms", ["< | >", "<,a =,a >,a", "x = X", "b e 1"])
def test_atoms_that_look_like_punctuation_or_each_other_survive(format, atoms):
    points = helly.calculus("pa")
    calculus = assemble(
        "own",
        atoms.split(),
        points.tables.converses,
        points.tables.composition,
        points.tables.identity,
    )
    masks = range(1 if format == "sparq" else 0, 8)  # SparQ has no empty relation
    network = helly.Network.from_arrays(calculus, masks, [mask + 1 for mask in masks], masks)
    helly.write(network, stream := io.BytesIO(), format=format)
    again = helly.read(io.BytesIO(stream.getvalue()), calculus)
    assert [fact.relation.mask for fact in again] == list(masks)


# Each input is a small part of this to read, and tens of times this in quadratic time.
CPU_SECONDS = 20
READ_WITH_CPU_LIMIT = f"""
import resource, sys, helly
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_CPU, ({CPU_SECONDS}, {CPU_SECONDS}))
try:
    helly.read(sys.argv[1])
except helly.InputError as error:
    print(error.cause)
"""
# A text as (piece, repeats) pairs, and the cause that shows that it was read to its end.
REPETITIVE = {
    "unclosed bars.sparq": ([("((a b c)) ", 1), ("|\\", 1_000_000)], "expected a list of facts"),
    "unclosed instructions.tml": (
        [('<!DOCTYPE a SYSTEM "', 1), ("<?", 1_000_000), ('"><a/>', 1)],
        "not TimeML",
    ),
    "rows by columns.csv": (
        [
            *(("source,relation,target", 1), (",x", 100_000)),
            *(("\na,<,b", 3_000_000), (",y", 100_000), ("\na", 1)),
        ],
        "has no relation",
    ),
}


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on CPU time")
@pytest.mark.parametrize("name", REPETITIVE)
def test_repetitive_input_does_not_take_quadratic_time(save, name):
    pieces, cause = REPETITIVE[name]
    path = save("".join(piece * repeats for piece, repeats in pieces), name)
    command = [sys.executable, "-c", READ_WITH_CPU_LIMIT, path]
    reading = subprocess.run(command, capture_output=True, text=True)
    assert reading.returncode == 0, reading.stderr or "the reader was stopped at the CPU limit"
    assert cause in reading.stdout
