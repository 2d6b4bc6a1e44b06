"""The answers of ``helly algebra classify`` and ``helly algebra extend``."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import helly
from helly import algebra
from helly.calculi.gqr.lines import located
from helly.cli.inputs import find_variable
from helly.cli.output.report import NO_REASONING, Outcome
from helly.cli.output.terminal import show_notes
from helly.network import Network
from helly.network.words import cited
from helly.runtime.wording import counted

_MOST_SHOWN = 10


def columns(rows: Sequence[Sequence[object]]) -> list[str]:
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, map(str, row), widths)).rstrip() for row in rows]


def classified(network: Network) -> Outcome:
    found = algebra.classify(network)
    # Once a distributive subalgebra holds the network, no class is better.
    settled = any(each and each.kind == "distributive" for each in found)
    better = "distributive" if any(found) else None
    missed = (each for each in found if not each and better in (None, each.kind))
    nearest = None if settled else next(missed, None)
    holders = ", ".join(each.name for each in found if each)
    outcome = Outcome(NO_REASONING, f"classes that hold it: {holders or 'none'}")
    outcome.lines = columns(
        [
            (each.name, each.kind, "holds it" if each else f"{counted(each.pairs, 'pair')} outside")
            for each in found
        ]
    )
    classes: list[dict[str, Any]] = [
        {"name": each.name, "kind": each.kind, "holds": bool(each), "pairs": each.pairs}
        for each in found
    ]
    outcome.keys = {"classes": classes, "nearest": None, "constraints": []}
    if nearest is not None:
        facts = nearest.outside
        outcome.keys |= {"nearest": nearest.name, "constraints": facts}
        outcome.lines.append(f"kept out of {nearest.name} by:")
        outcome.lines += [f"  {cited(facts, fact)}" for fact in islice(facts, _MOST_SHOWN)]
        if len(facts) > _MOST_SHOWN:
            outcome.lines.append(f"  and {len(facts) - _MOST_SHOWN:,} more; --json lists all")
    return outcome


def extended(given: str | None, seed: int, network: Network) -> Outcome:
    facts = []
    for part in helly.read_all(given, network.calculus) if given else ():
        show_notes(part.notes)
        for fact in part:
            with located(Path(fact.file or given or ""), fact.line):
                source, target = (
                    find_variable(network, str(v)) for v in (fact.source, fact.target)
                )
            facts.append(replace(fact, source=source, target=target))
    scenario = algebra.extend(network, facts, seed=seed)
    assert scenario.verdict is not None
    proved = scenario.verdict.status == "consistent"
    headline = (
        "a scenario" if proved else "a closed scenario, which proves nothing in this calculus"
    )
    return Outcome(scenario.verdict, headline, keys={"constraints": scenario}, result=scenario)
