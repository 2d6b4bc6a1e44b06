"""Tab completion, through the script that a real bash loads."""

import os
import shlex
import shutil
import subprocess
import sys

import pytest

PRESS_TAB = """
eval "$(helly completion bash)"
function=$(complete -p helly | sed 's/.* -F \\([^ ]*\\) .*/\\1/')
COMP_LINE=$1 COMP_POINT=${#1} COMP_TYPE=9
$function helly
printf '%s\\n' "${COMPREPLY[@]}"
"""


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("helly com", ["compare", "completion"]),
        ("helly generate sc", ["scale-free"]),
        ("helly check --me", ["--merge", "--method"]),
        ("helly check -c rc", ["rcc5", "rcc8"]),
        ("helly check -c examples/cal", ["examples/calculi/"]),
        ("helly algebra table c", ["cra"]),
        ("helly close --method ", ["auto", "pc", "ppc", "ve"]),
        ("helly check --format la", ["layer"]),
        ("helly check --to la", []),
        ("helly check --threads ", []),
        ("helly check one --json examples/da", ["examples/day.csv"]),
        ("helly check my", ["my\\ facts.csv"]),
        ("helly help st", ["status"]),
    ],
)
def test_what_bash_offers(among_examples, tmp_path, line, offered):
    (tmp_path / "my facts.csv").touch()
    program = tmp_path / "bin" / "helly"
    program.parent.mkdir()
    program.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m helly "$@"\n')
    program.chmod(0o755)
    environment = os.environ | {"PATH": f"{program.parent}{os.pathsep}{os.environ['PATH']}"}
    command = ["bash", "--norc", "-c", PRESS_TAB, "bash", line]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    assert sorted(filter(None, map(str.strip, done.stdout.splitlines()))) == offered


@pytest.mark.parametrize(("shell", "hook"), [("zsh", "compdef "), ("fish", "complete --command ")])
def test_the_other_shells_get_their_own_script(run, shell, hook):
    assert hook in run("completion", shell).out
