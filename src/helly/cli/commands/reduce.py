"""``helly reduce``: an equivalent network with no redundant fact."""

from helly.cli.options import Files, Shared, command, new_app
from helly.cli.output.report import Outcome
from helly.cli.runner import Stopwatch, run
from helly.network import Network
from helly.runtime.wording import counted

app = new_app()


@command(app)
def reduce(files: Files, shared: Shared) -> None:
    """Drop facts that the others entail, until none is redundant."""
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
