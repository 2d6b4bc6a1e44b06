"""What the words of a command line mean."""

import random

import pytest

import helly
from helly.cli.options import FILES, SEED, SHARED, Shared, command

AWKWARD = ["a", "-", "--", "-x=b", "--json", "-h", "-5", "<", "=b", "a b", "- a", ""]


def read(*words):
    calls = []

    @command(FILES, SEED, *SHARED)
    def sample(files, seed, shared):
        calls.append((files, seed, shared))

    sample.run("sample", words)
    return calls[0]


def spellings(flag, value):
    if flag.startswith("--"):
        return [[flag, value], [f"{flag}={value}"]]
    return [[flag, value], [flag + value]] if value else [[flag, value]]


def test_flags_stand_anywhere_and_take_any_value():
    rng = random.Random(0)
    fields = {"-c": "calculus", "--calculus": "calculus", "-o": "output", "--relation": "relation"}
    for _ in range(300):
        words, files, values = [], [], {}
        for flag in rng.choices([*fields, "--json", None, None], k=rng.randint(0, 6)):
            value = rng.choice(AWKWARD)
            if flag is None:
                files.append(rng.choice(["a", "-", "", "a=b"]))
                words.append(files[-1])
            elif flag == "--json":
                values["json"] = True
                words.append(flag)
            else:
                several = [*values.get("relation", []), value]
                values[fields[flag]] = several if flag == "--relation" else value
                words += rng.choice(spellings(flag, value))
        last = rng.choices(AWKWARD, k=rng.randint(1, 3))
        assert read(*words, "--", *last) == (files + last, 0, Shared(**values)), words


@pytest.mark.parametrize(("text", "number"), [("007", 7), ("+3", 3), ("2.0", 2), ("1_000", 1000)])
def test_spellings_of_a_whole_number(text, number):
    assert read("a", "--seed", text)[1] == number


def test_only_the_last_value_of_a_flag_is_read():
    assert read("a", "--threads", "0", "--threads=2")[2].threads == 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("chek x", "no command 'chek'; did you mean check?"),
        ("generate plantd", "did you mean planted?"),
        ("check x --jsn", "no option --jsn; did you mean --json?"),
        ("check x --time 1", "no option --time; did you mean --timeout?"),
        ("check x --no-json", "no option --no-json"),
        ("--json check x", "no option --json"),
        ("query x -5 y", "put -- before"),
        ("check x --json=1", "--json takes no value"),
        ("check x -c", "-c needs a value"),
        ("check", "required: FILE"),
        ("generate map", "required: --side"),
        ("compare x y -- -z", "unrecognized arguments: -z"),
        ("check x --timeout -1", "0 or more, not -1"),
        ("check x --timeout nan", "0 or more"),
        ("check x --threads 257", "from 1 to 256"),
        ("check x --threads 1.5", "'1.5' is not a whole number"),
        (f"solve x --seed {2**63}", "from 0 to"),
        ("close x --method search", "invalid choice"),
        ("check x --\x1b[2J", "--\\x1b[2J"),
    ],
)
def test_bad_usage(run, line, message):
    result = run(*line.split())
    assert (result.status, result.out) == (2, "")
    assert message in result.err and "--help" in result.err


@pytest.mark.parametrize(
    "line", ["-h", "check x --threads 0 -h", "generate --help map", "check -hcia"]
)
def test_help_comes_before_all_else(run, line):
    result = run(*line.split())
    assert result.status == 0 and result.out.startswith("usage: helly")


@pytest.mark.parametrize("group", [[], ["generate"], ["algebra"]])
def test_a_group_alone_shows_its_help_and_fails(run, group):
    assert run(*group) == (2, run(*group, "--help").out, "")


def test_the_version(run):
    assert run("--version") == run("--version", "check") == (0, f"helly {helly.__version__}\n", "")


def test_a_command_may_follow_two_dashes(run):
    assert run("--", "algebra", "--", "table", "pa") == run("algebra", "table", "pa")
