"""Whole commands, beside the least that a Python program must do for the same files."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

import helly
from benchmarks.measure import race
from benchmarks.run import HELLY, Run
from benchmarks.sets import DATA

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
    run: Run, name: str, command: Sequence[Any], floor: str, script: Sequence[Any], at_most: float
) -> None:
    rounds = 1 if run.quick else 15 if command[0] == "check" else 5
    ours, theirs = race([[*HELLY, *command], [sys.executable, "-c", *script]], rounds)
    run.record(name, command[0], "helly", ours)
    run.record(name, command[0], floor, theirs)
    run.ratio(
        f"{name}: time of `{command[0]}` over {floor}", ours, theirs, "process", at_most=at_most
    )


def start_up(run: Run) -> None:
    path = run.scratch / "small.csv"
    helly.write(helly.generate.planted("ia", 10, 3, "C_IA"), path)
    _against(run, "a small file", ["check", path], "importing NumPy", ["import numpy"], 2.5)


def corpus(run: Run) -> None:
    folder, name = DATA / "timebank", "TimeBank, 183 TimeML documents"
    if folder.is_dir():
        floor = "importing NumPy and parsing the XML"
        _against(run, name, ["check", folder], floor, [_PARSE_XML, folder], 3)
    else:
        run.skip(f"{name}: the public data is absent")


def geometry(run: Run) -> None:
    layer, name = DATA / "maps" / "us-counties.geojson", "US counties"
    if layer.is_file():
        command = ["qualify", layer, "-c", "rcc8", "-o", run.scratch / "counties.csv"]
        floor = "loading them and Shapely's indexed `relate`"
        _against(run, name, command, floor, [_RELATE, layer], 2)
    else:
        run.skip(f"{name}: the public data is absent")


PARTS = start_up, corpus, geometry
