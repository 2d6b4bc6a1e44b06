"""``helly solve``: a scenario, and objects that realise it."""

import json
from collections.abc import Hashable, Iterator
from functools import partial
from itertools import count
from typing import Any

from helly.cli.inputs import each_network
from helly.cli.options import FILES, SEED, SHARED, Shared, command
from helly.cli.output.report import Outcome, Report, reporting
from helly.cli.parsing import Option, integer, switch
from helly.cli.runner import Stopwatch, attempt, run
from helly.errors import HellyError, InconsistentError, InputError
from helly.network import Network
from helly.network.words import named
from helly.runtime.control import settings

_KEYS = "constraints", "solution"


@command(
    FILES,
    switch("--sparse", "Give the atoms of the stated pairs only."),
    switch("--all", "List every scenario.", dest="every"),
    Option("--limit", metavar="N", read=integer(1), help="List at most N scenarios."),
    SEED,
    *SHARED,
)
def solve(
    files: list[str], sparse: bool, every: bool, limit: int | None, seed: int, shared: Shared
) -> None:
    """Find a scenario, and objects that realise it.

    A scenario has one atom for each pair.

    $ helly solve examples/day.csv --sparse
    $ helly solve examples/points.txt --limit 3
    """
    if not every and limit is None:
        run(partial(_one, sparse, seed), files, shared, _KEYS)
        return
    if shared.jobs or shared.scheduler or seed:
        raise InputError(
            "--all and --limit list in a fixed order: no --seed, --jobs or --scheduler"
        )
    with reporting(shared, files) as report:
        for item in each_network(files, shared):
            if isinstance(item, Exception):
                report.fail(item)
                continue
            try:
                with settings(threads=shared.threads, timeout=shared.timeout):
                    _list(item, item.scenarios(sparse=sparse), limit, report)
            except (HellyError, MemoryError) as error:
                report.fail(error, item.name)


def _one(sparse: bool, seed: int, network: Network) -> Outcome:
    watch = Stopwatch()
    if network.calculus.tables.domain is None:
        return _outcome("a scenario", network.scenario(sparse=sparse, seed=seed), None, watch)
    # Atoms for the stated pairs take the only search; the objects and other pairs follow.
    stated = network.scenario(sparse=True, seed=seed)
    scenario = stated if sparse else stated.scenario(seed=seed)
    scenario.verdict = stated.verdict
    return _outcome("a scenario", scenario, stated.solution(seed=seed), watch)


def _list(
    network: Network, scenarios: Iterator[Network], limit: int | None, report: Report
) -> None:
    for number in count(1) if limit is None else range(1, limit + 1):
        outcome = attempt(partial(_next, scenarios, number), _KEYS, network)
        if number > 1 and outcome.verdict.status == "inconsistent":
            return  # none is left
        report.add(network, outcome, again=number > 1)
        if outcome.result is None:
            return


def _next(scenarios: Iterator[Network], number: int, network: Network) -> Outcome:
    watch = Stopwatch()
    scenario = next(scenarios, None)
    if scenario is None:
        raise InconsistentError(method="search")
    scenario.name = f"{network.name}-{number}"
    objects = None if network.calculus.tables.domain is None else scenario.solution()
    return _outcome(f"scenario {number}", scenario, objects, watch)


def _outcome(
    title: str, scenario: Network, objects: dict[Hashable, Any] | None, watch: Stopwatch
) -> Outcome:
    assert scenario.verdict is not None
    verdict = watch.verdict(*scenario.verdict[:2])
    outcome = Outcome(verdict, title, keys={"constraints": scenario, "solution": None})
    outcome.result, outcome.totals = scenario, {"scenarios": 1}
    if objects is not None:
        outcome.headline += ", and objects that realise it"
        outcome.keys["solution"] = {str(name): value for name, value in objects.items()}
        outcome.lines = [f"{named(scenario, v)} = {json.dumps(o)}" for v, o in objects.items()]
    elif verdict.status == "unknown":
        outcome.headline += " that is closed; in this calculus that does not prove it consistent"
    return outcome
