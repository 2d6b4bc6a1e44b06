"""GQR and DPCI, where the environment variables of those names say where they are."""

from __future__ import annotations

import io
import json
import os
import re
import statistics
import sys
from pathlib import Path

import helly
from benchmarks import answers
from benchmarks.measure import REPEAT_FOR, Finished, Timing, run_process

GQR = os.environ.get("GQR")  # the program; it finds its calculi through GQR_DATA_DIR
DPCI = os.environ.get("DPCI")  # a checkout of SWJTU-ML/DPCI_code

_GQR_CALCULI = {"pa": "point", "ia": "allen", "rcc5": "rcc5", "rcc8": "rcc8", "cra": "cd"}
# The best of its restart, cutoff and nogood settings, on seeds that are not reported.
_GQR_SEARCH = ("-c", "horn", "--restarts-luby", "--cutoff", "100")
GQR_VERDICT = re.compile(rb"^#.*: ([01])$", re.MULTILINE)
_LOG_LINE = re.compile(rb"^(\[|#|CSPs processing).*\n", re.MULTILINE)
_PRINT_AT_ONCE_FROM = 3000  # variables


def gqr_closure(path: Path, calculus: str, size: int, limit: float) -> tuple[Timing, str | None]:
    """The time of ``gqr pc`` with its verdicts, and its closure.

    The time that GQR reports includes printing, so the closure comes from a second run. A large
    network is run once, and timed up to its verdict, which comes before the closure.
    """
    command = [GQR, "pc", "-C", _GQR_CALCULI[calculus]]
    if size >= _PRINT_AT_ONCE_FROM:
        printed = run_process([*command, "-S", path], limit, mark=b"#")
        timing = _gqr_timing(printed, limit)
        if printed.marked is not None:
            timing = Timing(printed.marked, printed.marked, timing.memory, timing.answer)
    else:
        runs = [_gqr_timing(run_process([*command, path], limit), limit)]
        while len(runs) < 5 and sum(each.process or 0 for each in runs) < 2 * REPEAT_FOR:
            runs.append(_gqr_timing(run_process([*command, path], limit), limit))
        timing = sorted(runs, key=lambda each: each.seconds or 0)[(len(runs) - 1) // 2]
        if timing.limited:
            return timing, None
        printed = run_process([*command, "-S", path], 3 * limit)
    if printed.killed:
        return timing, None
    text = io.BytesIO(_LOG_LINE.sub(b"", printed.output))
    return timing, answers.of_closures(helly.read_all(text, calculus, format="csp"))


def gqr_search(path: Path, calculus: str, limit: float) -> Timing:
    command = [GQR, "c", "-C", _GQR_CALCULI[calculus], *_GQR_SEARCH, path]
    return _gqr_timing(run_process(command, limit), limit)


def gqr_seconds(finished: Finished) -> float:
    """The processor time that GQR reports, which includes its reading of the file."""
    return float(finished.require(0).output.rpartition(b"CSPs processing time:")[2].split()[0])


def _gqr_timing(finished: Finished, limit: float) -> Timing:
    if finished.killed:
        return Timing(limit, limit, finished.memory, limited=True)
    bits = GQR_VERDICT.findall(finished.output)
    answer = answers.of_verdicts("consistent" if bit == b"1" else "inconsistent" for bit in bits)
    return Timing(gqr_seconds(finished), finished.seconds, finished.memory, answer)


def dpci(path: Path, limit: float) -> Timing:
    """DPCI's time to order the variables of an RCC8 network and add all its facts at once."""
    assert DPCI is not None
    command = [sys.executable, "-B", Path(__file__).with_name("dpci_driver.py"), path]
    runs = [run_process(command, limit, cwd=Path(DPCI) / "src")]
    if runs[0].killed:
        return Timing(note=f"over {limit:g} s, reading included")
    if runs[0].seconds < 2:
        runs += [run_process(command, limit, cwd=Path(DPCI) / "src") for _ in range(2)]
    results = [json.loads(finished.require(0).output) for finished in runs]
    return Timing(
        statistics.median(result["seconds"] for result in results),
        statistics.median(finished.seconds for finished in runs),
        runs[0].memory,
        results[0]["status"],
    )
