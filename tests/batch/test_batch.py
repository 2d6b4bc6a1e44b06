"""Many networks: order, failures that stay alone, and workers that die."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext
from functools import partial
from multiprocessing import get_context
from operator import attrgetter

import pytest

import helly
from helly import generate
from helly.cli.workers import Processes
from helly.runtime.executors import WorkerLostError


def networks(count):
    made = [generate.random_network("ia", 8, 5, 4, seed=seed) for seed in range(count)]
    for number, network in enumerate(made):
        network.name = str(number)
    return made


@pytest.mark.parametrize(
    "pool",
    [nullcontext, ThreadPoolExecutor, partial(ProcessPoolExecutor, 2, get_context("spawn"))],
    ids=["here", "threads", "processes"],
)
def test_results_come_in_order_and_failures_stay_alone(pool, tmp_path):
    helly.write(networks(6), tmp_path / "a.csp")
    (tmp_path / "b.csv").write_text("a,meats,b\n")
    (tmp_path / "c.csv").write_text("a,meets,a\n")
    sources = [tmp_path, tmp_path / "absent.csv", helly.Network("pa")]
    with pool() as executor:
        question = helly.Network.is_consistent
        results = list(helly.map_networks(question, sources, executor=executor, calculus="ia"))
        (raised,) = helly.map_networks(helly.Network.reduce, tmp_path / "c.csv", executor=executor)
    verdicts = [network.is_consistent() for network in networks(6)]
    assert [result.value for result in results] == [*verdicts, None, False, None, True]
    assert [at for at, result in enumerate(results) if result.error] == [6, 8]
    assert results[6].error.line == 1 and results[6].network is None
    assert isinstance(raised.error, helly.InconsistentError) and raised.network.name == "c"


def test_work_goes_on_behind_a_slow_network_and_results_stream():
    last_started, first_seen = threading.Event(), threading.Event()

    def work(network):
        if network.name == "0":
            return last_started.wait(30)
        if network.name == "49":
            last_started.set()
            return first_seen.wait(30)
        return True

    with ThreadPoolExecutor(2) as executor:
        results = helly.map_networks(work, networks(50), executor=executor)
        assert next(results).value
        first_seen.set()
        assert [result.value for result in results] == [True] * 49


def test_the_time_limit_holds_for_each_network_in_a_worker():
    hard = generate.random_network("ia", 1000, 11, 6.5)
    with ThreadPoolExecutor(1) as executor:
        question = helly.Network.is_consistent
        slow, quick = helly.map_networks(
            question, [hard, helly.Network("pa")], executor=executor, timeout=0.3
        )
    assert isinstance(slow.error, helly.TimeLimitError) and quick.value is True


class Fatal(helly.Network):
    """It ends the process that receives it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_network_that_kills_its_worker_fails_alone():
    first, last = networks(2)
    with Processes(1) as executor:
        sources = [first, Fatal("pa"), last]
        results = list(helly.map_networks(attrgetter("name"), sources, executor=executor))
    assert [result.value for result in results] == ["0", None, "1"]
    assert isinstance(results[1].error, WorkerLostError)


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": None}
    loopback["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        # Dask may try for this long to fetch a result from a worker that was killed.
        pytest.importorskip("dask").config.set({"distributed.comm.timeouts.connect": "10s"}),
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as started,
    ):
        yield started


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_nothing_is_lost_when_a_dask_worker_is_killed(cluster, tmp_path):
    mark = tmp_path / "killed"

    def work(network):
        if network.name == "10" and not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        time.sleep(0.01)
        return network.name, network.is_consistent()

    with cluster.get_client() as client:
        executor = client.get_executor(pure=False)
        results = list(helly.map_networks(work, networks(30), executor=executor))
    assert mark.exists()
    assert [result.value for result in results] == [
        (n.name, n.is_consistent()) for n in networks(30)
    ]


def test_the_command_line_works_on_a_scheduler(cluster, tmp_path):
    helly.write(networks(8), path := tmp_path / "many.csp")
    command = [sys.executable, "-m", "helly", "repair", path, "-c", "ia", "--json"]
    done = subprocess.run([*command, "--scheduler", cluster.scheduler_address], capture_output=True)
    records = list(map(json.loads, done.stdout.splitlines()))
    assert (done.returncode, done.stderr) == (0, b"")
    removed = [(network.name, len(network.repair().removed)) for network in networks(8)]
    assert [(record["name"], len(record["removed"])) for record in records] == removed
