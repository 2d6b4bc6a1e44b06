"""``helly convert``: the same facts in another format."""

from functools import partial

from helly.cli.options import FILES, Shared, command, shared_without
from helly.cli.output.constraints import one_per_pair
from helly.cli.output.report import NO_REASONING, Outcome
from helly.cli.runner import run
from helly.network import Network
from helly.runtime.wording import counted


@command(FILES, *shared_without("--threads", "--timeout", "--jobs", "--scheduler"))
def convert(files: list[str], shared: Shared) -> None:
    """Write the same facts in another format.

    With no -o, --to or --json, they are printed as CSV.

    $ helly convert examples/storm.tml -o storm.csv
    $ helly convert examples/day.csv --to sparq
    """
    if not (shared.writes or shared.json):
        shared = shared._replace(to="csv")
    run(partial(_convert, shared.json), files, shared)


def _convert(as_json: bool, network: Network) -> Outcome:
    headline = f"{counted(len(network), 'fact')} in {network.calculus.name}"
    outcome = Outcome(NO_REASONING, headline, result=network, totals={"facts": len(network)})
    if as_json:
        outcome.keys["constraints"] = one_per_pair(network)
    return outcome
