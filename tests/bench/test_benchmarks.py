"""The benchmarks' own machinery: a wrong answer or a missed target must not pass unseen."""

import re
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

import helly
from benchmarks import answers, tables
from benchmarks.groups import GROUPS
from benchmarks.measure import BenchmarkError, Timing, run_process
from benchmarks.publish import publish
from benchmarks.results import Figure, Results, Row
from benchmarks.run import Run
from benchmarks.sets import nested_map

ROOT = Path(__file__).resolve().parents[2]


def results(group="closure", quick=False, **fields):
    return Results(group, "A title", "a machine", "2020-01-01", quick, **fields)


@pytest.fixture
def run(tmp_path):
    run = Run(True, tmp_path)
    run.results = results()
    return run


@pytest.fixture
def project(tmp_path):
    (tmp_path / "docs").mkdir()
    page = (ROOT / "docs" / "performance.md").read_text()
    blank = re.sub(r"(<!-- benchmarks: \w+ -->\n).*?(<!-- /)", r"\1\2", page, flags=re.DOTALL)
    (tmp_path / "docs" / "performance.md").write_text(blank)
    (tmp_path / "README.md").write_text(
        "<!-- benchmarks: headline -->\n<!-- /benchmarks -->\nEnd\n"
    )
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


def test_a_time_limit_never_flatters_a_ratio(run):
    run.ratio("peer stopped", Timing(10, limited=True), Timing(2), at_least=3)
    run.ratio("we stopped", Timing(50), Timing(10, limited=True), at_least=3)
    run.ratio("we stopped, on top", Timing(10, limited=True), Timing(5), at_most=3)
    assert [tables.measured(figure) for figure in run.results.figures] == ["over 5x"]
    assert len(run.results.faults) == 2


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
    saved = results(rows=[Row("s", "check", "ve", Timing(1, 2, 3))], figures=[Figure("claim", 2)])
    saved.save(tmp_path)
    assert Results.load(tmp_path / "closure.json") == saved


def test_publishing_marks_misses_and_keeps_the_other_groups(project):
    publish([results(group) for group in GROUPS], project)
    publish([results("hard", figures=[Figure("search", 2, at_least=3, headline=True)])], project)
    for value in 40, 50:
        figures = [Figure("closing", value, at_least=3, headline=True), Figure("detail", 7)]
        publish([results(figures=figures)], project)
    page, readme = ((project / name).read_text() for name in ("docs/performance.md", "README.md"))
    assert "| search | 2x | at least 3x | **missed** |" in page
    assert "| closing | 50x | at least 3x | met |" in page and "40x" not in page
    assert "| closing | 50x |\n| search | 2x |\n\n" in readme
    assert "detail" not in readme and "missed" in readme and readme.endswith("End\n")


@pytest.mark.parametrize("unfit", [results(quick=True), results(faults=["the answers differ"])])
def test_a_quick_or_faulty_run_is_not_published(project, unfit):
    with pytest.raises(BenchmarkError, match="nothing was published"):
        publish([unfit], project)
