"""The commands of ``helly algebra`` that take networks."""

from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import helly
from helly import algebra
from helly.calculi.gqr.lines import located
from helly.cli.options import FILES, SEED, Shared, command, shared_without
from helly.cli.output.report import NO_REASONING, Outcome
from helly.cli.output.terminal import columns, show_notes
from helly.cli.parsing import Option
from helly.cli.runner import run
from helly.errors import InputError
from helly.network import Network
from helly.network.lookup import Finder
from helly.network.words import cited
from helly.runtime.wording import counted

_MOST_SHOWN = 10


@command(FILES, *shared_without("--output", "--to"))
def classify(files: list[str], shared: Shared) -> None:
    """Say which subalgebras and tractable classes hold a network.

    Where no distributive subalgebra does, it shows the facts that keep the network from one.

    $ helly algebra classify examples/shifts.txt
    """
    run(_classified, files, shared, ("classes", "nearest", "constraints"))


@command(
    FILES,
    Option(
        "--partial",
        dest="given",
        metavar="FILE",
        paths=True,
        help="Facts of one atom each, to be kept.",
    ),
    SEED,
    *shared_without("--jobs", "--scheduler"),
)
def extend(files: list[str], given: str | None, seed: int, shared: Shared) -> None:
    """Extend a partial scenario of a distributive network, with no backtracking.

    $ helly algebra extend examples/day.csv --seed 1
    """
    if given == "-":
        raise InputError("--partial takes a file, not standard input")
    run(partial(_extended, given, seed), files, shared, also_read=[given] if given else [])


def _classified(network: Network) -> Outcome:
    memberships = algebra.classify(network)
    # Once a distributive subalgebra holds the network, no class is better.
    settled = any(each and each.kind == "distributive" for each in memberships)
    better = "distributive" if any(memberships) else None
    missed = (each for each in memberships if not each and better in (None, each.kind))
    nearest = None if settled else next(missed, None)
    holders = ", ".join(each.name for each in memberships if each)
    outcome = Outcome(NO_REASONING, f"classes that hold it: {holders or 'none'}")
    outcome.lines = columns(
        [
            (each.name, each.kind, "holds it" if each else f"{counted(each.pairs, 'pair')} outside")
            for each in memberships
        ]
    )
    classes: list[dict[str, Any]] = [
        {"name": each.name, "kind": each.kind, "holds": bool(each), "pairs": each.pairs}
        for each in memberships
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


def _extended(given: str | None, seed: int, network: Network) -> Outcome:
    facts = []
    finder = Finder(network)
    for part in helly.read_all(given, network.calculus) if given else ():
        show_notes(part.notes)
        for fact in part:
            with located(Path(fact.file or given or ""), fact.line):
                source = finder.variable(str(fact.source))
                target = finder.variable(str(fact.target))
            facts.append(replace(fact, source=source, target=target))
    scenario = algebra.extend(network, facts, seed=seed)
    assert scenario.verdict is not None
    proved = scenario.verdict.status == "consistent"
    headline = (
        "a scenario" if proved else "a closed scenario, which proves nothing in this calculus"
    )
    return Outcome(scenario.verdict, headline, keys={"constraints": scenario}, result=scenario)
