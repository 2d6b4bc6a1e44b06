"""Deciding consistency: elimination against path consistency, whole and partial."""

from __future__ import annotations

from benchmarks.measure import Timing
from benchmarks.run import Run
from benchmarks.sets import Set


def _compare(run: Run, chosen: Set) -> Timing:
    ours = {method: run.helly(chosen, "check", method) for method in ("auto", "ve", "ppc", "pc")}
    if ours["ve"].answer and ours["ppc"].seconds:
        run.ratio(f"{chosen.name}: VE, faster than PPC", ours["ppc"], ours["ve"])
    run.judge_choice(chosen, ours)
    return ours["auto"]


def real(run: Run) -> None:
    sets = run.sets
    for chosen in run.present(sets.counties, sets.footprints, sets.areas, sets.documents):
        ours, counties = _compare(run, chosen), chosen == sets.counties
        claim = f"{chosen.name}: consistency, faster than"
        gqr = run.gqr(chosen, "check")
        run.ratio(
            f"{claim} GQR", gqr, ours, at_least=10_000 if counties else None, headline=counties
        )
        if counties:  # DPCI is meant for sparse networks, and takes minutes on complete ones
            run.ratio(f"{claim} DPCI", run.dpci(chosen), ours, at_least=30, headline=True)


def generated(run: Run) -> None:
    sets = run.sets
    for chosen in sets.convex, sets.general[1], sets.small_map, *sets.scale_free[:2]:
        _compare(run, chosen)
    ours = _compare(run, sets.map)
    claim = f"{sets.map.name}: consistency, faster than DPCI"
    run.ratio(claim, run.dpci(sets.map), ours, at_least=50, headline=True)


PARTS = real, generated
