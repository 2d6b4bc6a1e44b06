"""The README's table: a few comparisons, by reasoning time and by whole command."""

from __future__ import annotations

from collections.abc import Mapping

from benchmarks.measure import Timing
from benchmarks.results import Results, by_solver
from benchmarks.sets import Set, Sets
from benchmarks.tables import duration, memory, ratio, table

_SETS = Sets(quick=False)
# Each line's words, and the group, set and peer that it comes from.
COMPARISONS = [
    ("close the 3,286 US counties and states", "closure", _SETS.counties, "GQR"),
    ("close 1,000 intervals, convex labels", "closure", _SETS.convex, "GQR"),
    ("close 1,000 intervals, any labels", "closure", _SETS.any_intervals, "GQR"),
    ("check the US counties", "consistency", _SETS.counties, "GQR"),
    ("check the US counties", "consistency", _SETS.counties, "DPCI"),
    ("check a map of 101,482 regions", "consistency", _SETS.map, "DPCI"),
    ("check 36 small documents", "consistency", _SETS.documents, "GQR"),
    ("search 20 hard interval networks", "hard", _SETS.hard_ia, "GQR"),
    ("search 20 hard region networks", "hard", _SETS.hard_rcc8, "GQR"),
]
_MEANING = """\
Each ratio is the peer's time over helly's, on one thread; under 1x, the peer is faster.
*Reasoning alone* leaves out helly's start and its reading of the file, while the time that GQR
reports includes its reading. *Whole command* runs from start to exit on both sides.\
"""


def _timings(groups: Mapping[str, Results], group: str, chosen: Set) -> dict[str, Timing]:
    """Each solver's timing of the first task that the group has for the set."""
    tasks = by_solver(groups[group].rows if group in groups else [])
    return next((timings for (name, _), timings in tasks.items() if name == chosen.name), {})


def headline(groups: Mapping[str, Results]) -> str:
    lines = []
    for task, group, chosen, peer in COMPARISONS:
        timings = _timings(groups, group, chosen)
        if peer in timings:
            ours, theirs = timings["auto"], timings[peer]
            lines.append(
                {
                    "task": task,
                    "helly's command": duration(ours, "process"),
                    "peer": peer,
                    "faster, reasoning alone": ratio(theirs, ours),
                    "faster, whole command": ratio(theirs, ours, "process"),
                }
            )
    paragraphs = [table(lines), _MEANING]
    if large := _timings(groups, "scale", _SETS.large_map).get("auto"):
        cost = f"{duration(large, 'process')} and {memory(large)}"
        paragraphs[-1] += f"\nChecking a {_SETS.large_map.name} from its file takes {cost}."
    return "\n\n".join(paragraphs)
