"""Time limits, Ctrl-C and memory. The work here would take minutes, so no test races a clock."""

import signal
import threading
import time
from functools import cache

import numpy as np
import pytest

import helly
from helly import generate

GRACE = 5  # seconds; generous, as the machine may be busy


@cache
def arrays(which):
    makers = {
        "hard": lambda: generate.random_network("ia", 400, 11, 6.5),
        "dense": lambda: generate.planted("ia", 5000, 40),
        "convex": lambda: generate.planted("ia", 6000, 30, "C_IA"),
        "horn": lambda: generate.planted("ia", 5000, 20, "ORD-Horn"),
    }
    return makers[which]().to_arrays()


def network(which):
    return helly.Network.from_arrays("ia", *arrays(which))


WORK = {
    "pc": ("dense", lambda net: net.closure("pc")),
    "ppc": ("horn", lambda net: net.closure("ppc", sparse=True)),
    "ve": ("convex", lambda net: net.closure("ve")),
    "search": ("hard", lambda net: net.is_consistent()),
    "relation": ("hard", lambda net: net.relation(0, 1)),
    "related": ("hard", lambda net: net.related("b", 1)),
    "minimal": ("horn", lambda net: net.minimal()),
    "scenario": ("hard", lambda net: net.scenario()),
    "scenarios": ("hard", lambda net: next(net.scenarios())),
    "solution": ("hard", lambda net: net.solution()),
    "conflict": ("hard", lambda net: net.conflict()),
    "conflicts": ("hard", lambda net: net.conflicts()),
    "support": ("hard", lambda net: net.support(0, 1)),
    "reduce": ("convex", lambda net: net.reduce()),
    "add_checked": ("hard", lambda net: net.add_checked(0, "b|o|bi", 1)),
}


@pytest.mark.parametrize("name", WORK)
def test_a_time_limit_stops_the_work(name):
    which, work = WORK[name]
    stated, start = network(which), time.monotonic()
    with helly.settings(timeout=0.05), pytest.raises(helly.TimeLimitError):
        work(stated)
    assert time.monotonic() - start < GRACE
    assert len(stated) == len(arrays(which)[0])


@pytest.mark.parametrize("name", WORK)
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_the_work(name, threads):
    which, work = WORK[name]
    stated, start = network(which), time.monotonic()
    press = threading.Timer(0.05, signal.pthread_kill, [threading.get_ident(), signal.SIGINT])
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with helly.settings(threads=threads, timeout=60), pytest.raises(KeyboardInterrupt):
            press.start()
            work(stated)
    finally:
        press.cancel()
        press.join()
        signal.signal(signal.SIGINT, before)
    assert time.monotonic() - start < GRACE


@pytest.mark.parametrize(
    ("method", "which"),
    [("auto", "hard"), ("search", "hard"), ("pc", "horn"), ("ppc", "horn"), ("ve", "convex")],
)
def test_check_says_unknown_when_time_runs_out(method, which):
    assert network(which).check(method, timeout=0.01).status == "unknown"


@pytest.mark.parametrize("labels", ["C_IA", "ORD-Horn", "any"])
def test_a_spent_limit_leaves_nothing_wrong_behind(labels):
    def make():
        return generate.planted("ia", 60, 6, labels)

    pairs = np.random.default_rng(0).integers(60, size=(2, 20))
    stated, limit = make(), 0.0
    while True:
        try:
            masks = stated.relations(*pairs, timeout=limit)
            break
        except helly.TimeLimitError:
            assert stated.check(timeout=limit).status != "inconsistent"
            limit = 2 * limit + 1e-5
    assert limit > 0
    assert stated.check().status == "consistent"
    assert np.array_equal(masks, make().relations(*pairs))


def test_long_work_reports_progress_and_stops_if_the_callback_raises():
    class EnoughError(Exception):
        pass

    def progress(stage, done):
        assert stage and (done == -1 or 0 <= done <= 1)
        raise EnoughError

    with helly.settings(progress=progress, timeout=60), pytest.raises(EnoughError):
        network("dense").closure("pc")


@pytest.mark.parametrize(
    "work",
    [
        lambda net: net.closure(),
        lambda net: net.closure("pc"),
        lambda net: net.minimal(),
        lambda net: net.scenario(),
    ],
)
def test_a_dense_result_too_large_for_memory_is_refused_with_the_way_out(work):
    n = 1_500_000  # over two terabytes as a matrix
    links = np.arange(n - 1)
    chain = helly.Network.from_arrays("pa", links, links + 1, np.ones(n - 1, np.uint8))
    with pytest.raises(helly.TooLargeError, match=r"use sparse=True, or relations\(\)"):
        work(chain)
