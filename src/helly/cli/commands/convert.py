"""``helly convert``: the same facts in another format."""

from dataclasses import replace
from functools import partial

from helly.cli.options import Files, Shared, command, new_app
from helly.cli.output.constraints import one_per_pair
from helly.cli.output.report import NO_REASONING, Outcome
from helly.cli.runner import run
from helly.network import Network
from helly.runtime.wording import counted

app = new_app()


@command(app, omit=("threads", "timeout", "jobs", "scheduler"))
def convert(files: Files, shared: Shared) -> None:
    """Write the same facts in another format. With no -o, --to or --json, print them as CSV."""
    if not (shared.writes or shared.json):
        shared = replace(shared, to="csv")
    run(partial(_convert, shared.json), files, shared)


def _convert(as_json: bool, network: Network) -> Outcome:
    headline = f"{counted(len(network), 'fact')} in {network.calculus.name}"
    outcome = Outcome(NO_REASONING, headline, result=network, totals={"facts": len(network)})
    if as_json:
        outcome.keys["constraints"] = one_per_pair(network)
    return outcome
