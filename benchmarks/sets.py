"""The networks that are measured: public data, and generated ones that a quick run shrinks."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from helly import Network, generate

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared" / "data"
_DISTRIBUTIVE = "C_IA", "D8_41"
HARD_SEEDS = range(100, 120)  # the search is tuned on lower seeds


@dataclass(frozen=True)
class Set:
    """Some networks of one calculus, which every solver reads from the same .csp file."""

    name: str
    calculus: str
    source: Path | Callable[[], list[Network]] = field(compare=False)
    distributive: bool = False


def planted(calculus: str, labels: str, n: int, degree: int) -> Set:
    kind = f"any {calculus.upper()}" if labels == "any" else labels
    return Set(
        f"{kind}, planted, n = {n:,}, degree {degree}",
        calculus,
        lambda: [generate.planted(calculus, n, degree, labels)],
        labels in _DISTRIBUTIVE,
    )


def scale_free(calculus: str, labels: str, n: int) -> Set:
    return Set(
        f"{labels}, scale-free, n = {n:,}",
        calculus,
        lambda: [generate.scale_free(calculus, n, labels)],
        labels in _DISTRIBUTIVE,
    )


def nested_map(side: int) -> Set:
    regions, across = 1, side
    while across > 1:
        regions, across = regions + across * across, -(-across // 8)
    return Set(f"map of {regions:,} regions", "rcc8", lambda: [generate.nested_map(side)], True)


def hard_intervals(n: int, seeds: range) -> Set:
    return Set(
        f"IA, A({n}, 10.25, 6.5)",
        "ia",
        lambda: [generate.random_network("ia", n, 10.25, 6.5, seed=seed) for seed in seeds],
    )


class Sets:
    """The named sets, at full size or shrunk."""

    def __init__(self, quick: bool) -> None:
        def size(full: int, shrunk: int) -> int:
            return shrunk if quick else full

        n = size(1000, 200)
        self.convex = planted("ia", "C_IA", n, 10)
        self.small_map = nested_map(size(40, 16))
        self.map = nested_map(size(316, 50))
        self.large_map = nested_map(size(1000, 158))
        self.huge_map = nested_map(size(3163, 200))
        self.counties = Set("US counties", "rcc8", DATA / "maps/us-counties.csp", True)
        self.areas = Set("statistical areas", "rcc8", DATA / "rcc8/StatisticalAreas_4.csp", True)
        self.footprints = Set("footprints", "rcc8", DATA / "rcc8/Footprint_2.csp", True)
        self.documents = Set(
            "TimeBank-Dense, 36 documents", "ia", DATA / "timebank-dense/TimebankDense.T3.csp", True
        )
        self.any_intervals = planted("ia", "any", n, 40)
        self.ord_horn = planted("ia", "ORD-Horn", n, 20)
        self.any_regions = planted("rcc8", "any", n, 100)
        self.any_directions = planted("cra", "any", n, 20)
        self.threaded = planted("ia", "any", size(4000, 500), 40)
        self.scale_free = [
            scale_free(calculus, labels, n)
            for n in (size(100_000, 2000), size(1_000_000, 20_000))
            for calculus, labels in (("ia", "C_IA"), ("rcc8", "D8_41"))
        ]
        seeds = HARD_SEEDS[: size(len(HARD_SEEDS), 4)]
        intervals, regions = size(130, 40), size(120, 40)
        self.hard_ia = hard_intervals(intervals, seeds)
        self.searched = hard_intervals(size(70, 30), seeds[:10])
        self.hard_rcc8 = Set(
            f"RCC8, NP8 labels, n = {regions}, degree 15.5",
            "rcc8",
            lambda: [generate.random_network("rcc8", regions, 15.5, None, "NP8", s) for s in seeds],
        )
