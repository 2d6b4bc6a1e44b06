"""``helly reduce``: an equivalent network with no redundant fact."""

from helly.cli.options import FILES, SHARED, Shared, command
from helly.cli.output.report import Outcome
from helly.cli.runner import Stopwatch, run
from helly.network import Network
from helly.runtime.wording import counted


@command(FILES, *SHARED)
def reduce(files: list[str], shared: Shared) -> None:
    """Drop facts that the others entail, until none is redundant.

    $ helly reduce examples/day.csv
    """
    run(_reduce, files, shared)


def _reduce(network: Network) -> Outcome:
    watch = Stopwatch()
    prime = network.reduce()
    return Outcome(
        watch.checked(network),
        f"kept {len(prime):,} of {counted(len(network), 'fact')}; the rest follow from these",
        keys={"constraints": prime},
        result=prime,
        totals={"facts kept": len(prime), "redundant": len(network) - len(prime)},
    )
