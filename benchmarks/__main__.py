"""Measure helly's methods, beside GQR, DPCI and another build, where variables name them.

The variables are GQR, GQR_DATA_DIR, DPCI and HELLY_BASELINE; see docs/performance.md.
"""

from __future__ import annotations

import argparse
import datetime
import os
import platform
import re
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import plots
from benchmarks.groups import GROUPS, PUBLISHED
from benchmarks.measure import BenchmarkError
from benchmarks.publish import publish
from benchmarks.results import Results
from benchmarks.run import Run
from benchmarks.sets import ROOT
from helly import HellyError
from helly._native import _core


def main() -> int:
    listed = "\n".join(f"  {name:13}{_title(name)}" for name in GROUPS)
    parser = argparse.ArgumentParser(
        "python -m benchmarks",
        description=__doc__,
        epilog=f"groups:\n{listed}\n\nThe exit status is 1 if answers differ or a program fails.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("groups", nargs="*", metavar="GROUP", help="by default, all of them")
    parser.add_argument("--quick", action="store_true", help="small sets, to see that all runs")
    parser.add_argument("--results", type=Path, metavar="FOLDER", help="for the JSON and the plots")
    parser.add_argument(
        "--publish",
        action="store_true",
        help="measure nothing; write the saved results into the docs and the README",
    )
    options = parser.parse_args()
    for name in set(options.groups) - set(GROUPS):
        parser.error(f"there is no group {name!r}; choose from {', '.join(GROUPS)}")
    names = [name for name in GROUPS if name in options.groups or not options.groups]
    folder = options.results or ROOT / "benchmarks" / "results" / ("quick" * options.quick)
    if not options.publish:
        return _measure(names, options.quick, folder)
    paths = [folder / f"{name}.json" for name in names if name in PUBLISHED]
    saved = [path for path in paths if path.is_file()]
    try:
        if not saved:
            raise BenchmarkError(f"there are no results in {folder}")
        publish([Results.load(path) for path in saved], ROOT)
    except BenchmarkError as error:
        parser.exit(1, f"error: {error}\n")
    print("Published", ", ".join(path.stem for path in saved))
    return 0


def _measure(names: list[str], quick: bool, folder: Path) -> int:
    faults = 0
    with tempfile.TemporaryDirectory(prefix="helly-benchmarks-") as scratch:
        run = Run(quick, Path(scratch))
        run.warm_up()
        for name in names:
            print(f"\n## {name}: {_title(name)}", flush=True)
            start, today = time.perf_counter(), str(datetime.date.today())
            results = run.results = Results(name, _machine(), today, quick)
            for part in GROUPS[name].PARTS:
                try:
                    part(run)
                except (BenchmarkError, HellyError) as error:
                    results.faults.append(f"{part.__name__}: {error}")
            results.save(folder)
            plots.draw(results, folder)
            lines = [GROUPS[name].summary(results.rows)]
            lines += [f"not measured: {reason}" for reason in results.skipped]
            lines += [f"FAULT: {fault}" for fault in results.faults]
            print("", *lines, f"({time.perf_counter() - start:.0f} s)", sep="\n", flush=True)
            faults += len(results.faults)
    print(f"\nFaults: {faults}. The results are in {folder}")
    return 1 if faults else 0


def _title(group: str) -> str:
    return (GROUPS[group].__doc__ or "").splitlines()[0].rstrip(".")


def _machine() -> str:
    processor, info = platform.processor() or platform.machine(), Path("/proc/cpuinfo")
    if info.is_file() and (named := re.search(r"model name\s*: (.+)", info.read_text())):
        processor = named[1]
    system = f"{platform.system()}, Python {platform.python_version()}"
    kernels = ", ".join(_core.simd_paths())
    return f"{processor}, {os.cpu_count()} cores ({kernels}); {system}"


if __name__ == "__main__":
    sys.exit(main())
