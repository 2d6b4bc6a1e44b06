"""The benchmarks' own machinery: a wrong answer or a flattering figure must not pass unseen."""

import shutil
import sys

import numpy as np
import pytest

import helly
from benchmarks import answers, tables
from benchmarks.groups import PUBLISHED, baseline
from benchmarks.headline import COMPARISONS
from benchmarks.measure import BenchmarkError, Timing, run_process
from benchmarks.publish import DATA_FILE, pages, publish, read_data
from benchmarks.results import Results, Row
from benchmarks.run import Run
from benchmarks.sets import ROOT, nested_map

PUBLISHED_FILES = DATA_FILE, "docs/performance.md", "README.md"


def results(group="closure", **fields):
    return Results(group, "a machine", "2020-01-01", **fields)


@pytest.fixture
def run(tmp_path):
    run = Run(True, tmp_path)
    run.results = results()
    return run


@pytest.fixture
def project(tmp_path):
    (tmp_path / "docs").mkdir()
    for name in PUBLISHED_FILES:
        shutil.copy(ROOT / name, tmp_path / name)
    return tmp_path


def test_closures_are_compared_pair_by_pair_in_any_order_and_direction():
    def digest(*facts):
        network = helly.Network.from_arrays("ia", [], [], [], variables=3)
        for fact in facts:
            network.add(*fact)
        return answers.of_closures([network])

    assert digest((0, "b", 1), (1, "d", 2)) == digest((2, "di", 1), (0, "*", 2), (0, "b", 1))
    assert digest((0, "b", 1), (1, "d", 2)) != digest((0, "d", 1), (1, "b", 2))


def test_verdicts_are_compared_network_by_network():
    both = ["consistent", "inconsistent"]
    assert answers.of_verdicts(both) != answers.of_verdicts(both[::-1])
    assert answers.of_verdicts([*both, "unknown"]) is None


def test_answers_that_differ_are_a_fault(run):
    run.record("set", "check", "one", Timing(1, answer="consistent"))
    run.record("set", "check", "undecided", Timing(1))
    assert not run.results.faults
    run.record("set", "check", "other", Timing(1, answer="inconsistent"))
    assert "one: consistent; other: inconsistent" in run.results.faults[0]


def test_a_time_limit_makes_a_ratio_a_bound():
    stopped = Timing(10, limited=True)
    assert tables.ratio(Timing(10), Timing(2)) == "5x"
    assert tables.ratio(stopped, Timing(2)) == "over 5x"
    assert tables.ratio(Timing(50), stopped) == "under 5x"
    assert tables.ratio(stopped, stopped) == "1x, with time-outs on both sides"
    assert tables.ratio(None, Timing(2)) == ""


def test_the_methods_are_measured_and_agree(run):
    timings = [run.helly(nested_map(9), "close", method) for method in ("pc", "ve")]
    assert timings[0].answer == timings[1].answer and not run.results.faults
    assert all(0 < timing.seconds < timing.process for timing in timings)


def test_a_process_has_its_own_peak_memory_and_time_limit():
    ballast = np.ones(200_000_000, np.uint8)
    finished = run_process([sys.executable, "-c", "print(len(b'x' * 50_000_000))"])
    assert finished.output == b"50000000\n" and 50e6 < finished.memory < ballast.nbytes
    assert run_process([shutil.which("sleep"), 60], limit=0.05).killed
    with pytest.raises(BenchmarkError, match="cannot run"):
        run_process(["./no-such-program"])


def test_results_survive_saving(tmp_path):
    saved = results(rows=[Row("s", "check", "ve", Timing(1, 2, 3))], skipped=["a peer"])
    saved.save(tmp_path)
    assert Results.load(tmp_path / "closure.json") == saved


def test_the_docs_give_the_figures_of_the_data_file():
    for path, text in pages(ROOT).items():
        assert path.read_text(encoding="utf-8") == text, f"{path.name} needs --publish"
    groups = read_data(ROOT / DATA_FILE)
    assert list(groups) == list(PUBLISHED)
    for _, group, chosen, _ in COMPARISONS:
        assert chosen.name in {row.set for row in groups[group].rows}


def test_publishing_replaces_one_group_and_keeps_the_others(project):
    before = read_data(project / DATA_FILE)
    rows = [
        Row("US counties", "close", "auto", Timing(0.5, 2, 3_000_000, "1,234 pairs", note="by ve")),
        Row("US counties", "close", "GQR", Timing(100, 120, limited=True)),
    ]
    publish([results(rows=rows), results("loaded", skipped=["no peer"])], project)
    assert read_data(project / DATA_FILE) == before | {"closure": results(rows=rows)}
    _, page, readme = ((project / name).read_text(encoding="utf-8") for name in PUBLISHED_FILES)
    assert "| US counties | 500 ms | over 100 s | over 200x | over 60x |" in page
    assert "`closure` measured on 2020-01-01: a machine." in page
    assert "| 2 s | GQR | over 200x | over 60x |" in readme
    assert "convex labels" not in readme


@pytest.mark.parametrize("unfit", [results(quick=True), results(faults=["the answers differ"])])
def test_a_quick_or_faulty_run_is_not_published(project, unfit):
    with pytest.raises(BenchmarkError, match="nothing was published"):
        publish([unfit], project)
    assert (project / DATA_FILE).read_bytes() == (ROOT / DATA_FILE).read_bytes()


@pytest.mark.parametrize(
    ("printed", "fault"),
    [("echo helly", None), ("echo other", "the answers differ"), ("exit 70", "exit status 70")],
)
def test_a_baseline_must_give_the_same_answers(run, tmp_path, monkeypatch, printed, fault):
    other = tmp_path / "python"
    other.write_text(f"#!/bin/sh\n{printed}\n")
    other.chmod(0o755)
    monkeypatch.setenv("HELLY_BASELINE", str(other))
    monkeypatch.setattr(baseline, "_LIBRARY", {"a script": "print(helly.__name__)"})
    baseline.library(run)
    if fault:
        assert fault in run.results.faults[0]
    else:
        assert not run.results.faults
        assert "library: geometric mean" in baseline.summary(run.results.rows)


def test_without_a_baseline_the_group_is_skipped(run, monkeypatch):
    monkeypatch.delenv("HELLY_BASELINE", raising=False)
    for part in baseline.PARTS:
        part(run)
    assert run.results.skipped == ["the variable HELLY_BASELINE is not set"]
    assert not run.results.rows
