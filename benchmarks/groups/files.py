"""Whole commands, beside the least that a Python program must do for the same files."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

import helly
from benchmarks.measure import median, race
from benchmarks.results import Row, by_solver
from benchmarks.run import HELLY, Run
from benchmarks.sets import DATA
from benchmarks.tables import duration, ratio, table

_PARSE_XML = """
import pathlib, sys, xml.etree.ElementTree as tree
import numpy
for path in sorted(pathlib.Path(sys.argv[1]).glob("*.tml")):
    tree.parse(path)
"""
_RELATE = """
import pathlib, sys
import shapely
shapes = shapely.get_parts(shapely.from_geojson(pathlib.Path(sys.argv[1]).read_bytes()))
firsts, seconds = shapely.STRtree(shapes).query(shapes)
once = firsts < seconds
shapely.relate(shapes[firsts[once]], shapes[seconds[once]])
"""


def _against(
    run: Run, name: str, command: Sequence[Any], least: str, script: Sequence[Any]
) -> None:
    rounds = 1 if run.quick else 15 if command[0] == "check" else 5
    runs = race([[*HELLY, *command], [sys.executable, "-c", *script]], rounds)
    for solver, timing in zip(("helly", least), map(median, runs), strict=True):
        run.record(name, command[0], solver, timing)


def start_up(run: Run) -> None:
    path = run.scratch / "small.csv"
    helly.write(helly.generate.planted("ia", 10, 3, "C_IA"), path)
    _against(run, "a small file", ["check", path], "importing NumPy", ["import numpy"])


def corpus(run: Run) -> None:
    folder, name = DATA / "timebank", "TimeBank, 183 TimeML documents"
    if run.exists(name, folder):
        least = "importing NumPy and parsing the XML"
        _against(run, name, ["check", folder], least, [_PARSE_XML, folder])


def geometry(run: Run) -> None:
    layer, name = DATA / "maps" / "us-counties.geojson", "US counties"
    if run.exists(name, layer):
        command = ["qualify", layer, "-c", "rcc8", "-o", run.scratch / "counties.csv"]
        least = "loading them and Shapely's indexed `relate`"
        _against(run, name, command, least, [_RELATE, layer])


def summary(rows: Sequence[Row]) -> str:
    lines = []
    for (name, command), timings in by_solver(rows).items():
        (_, ours), (least, theirs) = timings.items()
        lines.append(
            {
                "command": f"`{command}` on {name}",
                "helly": duration(ours, "process"),
                "the least": f"{duration(theirs, 'process')}, for {least}",
                "helly / the least": ratio(ours, theirs, "process"),
            }
        )
    return table(lines)


PARTS = start_up, corpus, geometry
