"""Dask clusters that cannot do the work: each is started here, on the loopback address."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
from operator import attrgetter

import pytest

import helly
from helly import generate
from helly.runtime import executors

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")

WAIT = {"DASK_DISTRIBUTED__SCHEDULER__NO_WORKERS_TIMEOUT": "0.5s"}
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "dashboard": False}
NO_HELLY = """
import sys
class Without:
    def find_spec(name, *_):
        if name == "helly":
            raise ModuleNotFoundError(name=name)
sys.meta_path.insert(0, Without)
"""
NODE = """
import asyncio, distributed
async def serve():
    node = await (distributed.Worker if "nthreads" in options else distributed.Scheduler)(**options)
    pipe.send(node.address)
    await node.finished()
asyncio.run(serve())
"""


@pytest.fixture
def start():
    """Starts a scheduler, or a worker of one, after some code."""
    context, started = multiprocessing.get_context("forkserver"), []
    context.set_forkserver_preload(["distributed", "numpy"])

    def node(scheduler=None, first=""):
        options = {"scheduler_ip": scheduler.address, "nthreads": 1} if scheduler else {}
        near, far = context.Pipe()
        names = {"options": LOOPBACK | options, "pipe": far}
        process = context.Process(target=exec, args=(first + NODE, names))
        process.start()
        started.append(process)
        far.close()
        process.address = near.recv()
        return process

    yield node
    for process in started:
        process.kill()
        process.join()


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    """An easy network, and then two that take far longer than any test."""
    hard = [generate.random_network("ia", 1000, 11, 6.5, seed=seed) for seed in range(2)]
    path = tmp_path_factory.mktemp("cluster") / "corpus.csp"
    helly.write([helly.Network("ia", "easy", facts=[(0, "b", 1)]), *hard], path)
    return path


def check(path, scheduler, environment=WAIT):
    command = [sys.executable, "-m", "helly", "check", path, "-c", "ia", "--json", "--scheduler"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([*command, scheduler.address], env=os.environ | environment, **pipes)


def test_a_cluster_with_no_workers_is_given_up(start, corpus):
    scheduler = start()
    process = check(corpus, scheduler)
    out, err = process.communicate(timeout=60)
    name = f"the Dask scheduler at {scheduler.address}"
    assert (process.returncode, out) == (2, "")
    assert err.splitlines() == [
        f"warning: {name} has no workers; waiting 0.5 s for one",
        f"error: no answer for 3 networks: {name} had no workers for 0.5 s",
    ]


def test_a_late_worker_is_used_and_ctrl_c_stops_the_run(start, corpus):
    scheduler = start()
    process = check(corpus, scheduler, dict.fromkeys(WAIT, "60s"))
    assert "waiting 60 s" in process.stderr.readline()
    start(scheduler)
    assert json.loads(process.stdout.readline())["name"] == "easy"
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=60) == ("", "") and process.returncode == 130


@pytest.mark.parametrize("victim", ["scheduler", "worker"])
def test_answers_so_far_are_kept_when_part_of_the_cluster_dies(start, corpus, victim):
    scheduler = start()
    worker = start(scheduler)
    process = check(corpus, scheduler)
    assert json.loads(process.stdout.readline())["status"] == "consistent"
    (scheduler if victim == "scheduler" else worker).kill()
    out, err = process.communicate(timeout=60)
    *waiting, error = err.splitlines()
    assert (process.returncode, out, len(waiting)) == (2, "", victim == "worker")
    assert error.startswith("error: no answer for 2 networks: ")
    assert error.endswith("was lost" if victim == "scheduler" else "no workers for 0.5 s")


@pytest.mark.parametrize(
    ("first", "found"),
    [
        (NO_HELLY, "no helly"),
        ("import helly; helly.__version__ = '0.0.1'", "helly 0.0.1"),
    ],
)
def test_a_worker_with_the_wrong_helly_is_named_once(start, corpus, first, found):
    scheduler = start(first=first)
    start(scheduler, first=first)
    process = check(corpus, scheduler)
    (error,) = process.communicate(timeout=60)[1].splitlines()
    assert process.returncode == 2
    assert error.endswith(f"{found}; install helly {helly.__version__} on each")


@pytest.mark.parametrize(
    ("stop", "message"), [(signal.SIGKILL, "was lost"), (signal.SIGSTOP, "has not replied")]
)
def test_each_network_left_gets_the_error_in_python(start, stop, message, monkeypatch):
    scheduler = start()
    start(scheduler)

    def names(count):
        networks = [helly.Network("pa", str(number)) for number in range(count)]
        return list(helly.map_networks(attrgetter("name"), networks, executor=executor))

    with distributed.Client(scheduler.address, set_as_default=False, timeout=5) as client:
        executor = client.get_executor(pure=False)
        assert [result.value for result in names(2)] == ["0", "1"]
        monkeypatch.setattr(executors, "_SECONDS_FOR_A_REPLY", 0.5)
        os.kill(scheduler.pid, stop)
        errors = [result.error for result in names(20)]
        scheduler.kill()
    assert len(errors) == 20
    assert all(isinstance(error, helly.HellyError) and message in str(error) for error in errors)
