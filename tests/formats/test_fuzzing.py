"""A short run of the mutation fuzzer, and inputs on which a reader once went wrong."""

import io

import pytest
from formats.fuzz.mutation import cases, examine

import helly
from helly.calculi.custom import assemble


@pytest.mark.parametrize("first", range(0, 60, 20))
def test_damaged_files_give_networks_or_input_errors(first):
    for seed in range(first, first + 20):
        for case in cases(seed):
            examine(*case)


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
    network = helly.Network.from_arrays(calculus, range(8), range(1, 9), range(8))
    helly.write(network, stream := io.BytesIO(), format=format)
    again = helly.read(io.BytesIO(stream.getvalue()), calculus)
    assert [fact.relation.mask for fact in again] == list(range(8))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.sparq", "((a b c)) " + "|\\" * 200_000),
        ("a.tml", '<!DOCTYPE a SYSTEM "' + "<?" * 200_000 + '"><a/>'),
        (
            "a.csv",
            "source,relation,target" + ",x" * 20_000 + "\na,<,b" * 100_000 + ",y" * 20_000 + "\na",
        ),
    ],
    ids=["bars", "instructions", "columns"],
)
def test_what_once_took_quadratic_time_ends(refusal, name, content):
    assert refusal(content, name).cause
