"""What only a real process shows: start-up, signals, pipes, terminals and workers."""

import io
import json
import os
import signal
import subprocess
import sys
from contextlib import redirect_stdout, suppress

import psutil
import pytest

import helly
from helly import generate

HELLY = [sys.executable, "-m", "helly"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and terminals")


@pytest.fixture(scope="module")
def endless(tmp_path_factory):
    """A file whose first network is done at once, and whose others no search will finish."""
    path = tmp_path_factory.mktemp("endless") / "endless.csp"
    hard = [generate.random_network("ia", 1000, 11, 6.5, seed=seed) for seed in range(2)]
    helly.write([generate.planted("ia", 5, 2), *hard], path)
    return path


@pytest.mark.parametrize("options", [[], ["-cia", "--timeout=1e3", "--method", "pc", "--"]])
def test_check_imports_nothing_heavy(examples, options):
    command = [sys.executable, "-X", "importtime", *HELLY[1:], "check", *options]
    command.append(examples / "day.csv")
    done = subprocess.run(command, **PIPES, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    heavy = {
        "argcomplete",
        "helly.cli.output.help",
        "rich",
        "highspy",
        "shapely",
        "multiprocessing",
        "matplotlib",
        "helly.algebra",
    }
    assert "numpy" in imported and not imported & heavy


@pytest.mark.parametrize("line", ["close", "close --json", "close --to csv", "solve --all"])
def test_a_closed_pipe_ends_it_quietly(file, line):
    chain = file(";".join(f"e{n} meets e{n + 1}" for n in range(400)))
    with subprocess.Popen([*HELLY, *line.split(), chain], **PIPES) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert process.wait(60) == 141
        assert "rror" not in process.stderr.read()


@pytest.mark.parametrize("options", [[], ["--jobs", "2"]])
def test_ctrl_c_ends_it_and_its_workers_quietly(endless, options):
    command = [*HELLY, "check", endless, "-c", "ia", *options]
    with subprocess.Popen(command, **PIPES, start_new_session=True) as process:
        try:
            assert "consistent" in process.stdout.readline()
            workers = psutil.Process(process.pid).children()
            os.killpg(process.pid, signal.SIGINT)
            assert (process.wait(30), process.stderr.read()) == (130, "")
            assert len(workers) == len(options) and not psutil.wait_procs(workers, 30)[1]
        finally:
            process.kill()


def test_a_terminal_gets_a_progress_bar_and_the_results_do_not(endless):
    import pty

    screen, terminal = pty.openpty()
    command = [*HELLY, "check", endless, "-c", "ia", "--json", "--timeout", "60"]
    environment = os.environ | {"TERM": "xterm", "LANG": "C.UTF-8"}
    streams = {"stdout": subprocess.PIPE, "stderr": terminal}
    with subprocess.Popen(command, env=environment, **streams) as process:
        os.close(terminal)
        try:
            shown = b""
            while b"0:00:0" not in shown:
                shown += os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            assert json.loads(process.communicate(timeout=30)[0])["status"] == "consistent"
        finally:
            process.kill()
            os.close(screen)


def test_jobs_give_the_same_results_in_the_same_order(run, file, examples):
    files = examples / "predicted.csv", file("a meats b"), examples / "alibi.csv"
    alone = run("repair", *files)
    together = subprocess.run([*HELLY, "repair", *files, "--jobs", "2"], **PIPES)
    assert (together.returncode, together.stdout, together.stderr) == alone
    assert alone.status == 2 and "3 networks" in alone.out


@pytest.mark.parametrize("line", ["close", "convert", "reduce --to json"])
def test_standard_output_may_take_only_text(run, file, line):
    facts = file("é meets b; b meets c")
    with redirect_stdout(io.StringIO()) as text:
        assert run(*line.split(), facts).status == 0
        assert run("convert", facts, "--to", "xlsx").status == 2
    assert "é" in text.getvalue() and text.getvalue() == run(*line.split(), facts).out


def shown_on_a_terminal(*arguments):
    import pty

    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen([*HELLY, *arguments], stdout=terminal, stderr=terminal):
        os.close(terminal)
        with os.fdopen(screen, "rb", buffering=0) as reader, suppress(OSError):
            while piece := reader.read(4096):
                shown += piece
    return shown.decode()


def test_a_terminal_is_neither_steered_nor_flooded(file):
    odd = file("source,relation,target; x\x9b2J\u202ey,m,b", "odd.csv")
    assert json.loads(shown := shown_on_a_terminal("convert", odd, "--json"))["constraints"]
    assert "x\\u009b2J\\u202ey" in shown
    chain = file(";".join(f"e{n} meets e{n + 1}" for n in range(400)))
    assert "too many to show" in shown_on_a_terminal("close", chain)
