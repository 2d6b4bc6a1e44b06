"""``helly index``: solve a network once, and save it for fast queries."""

from helly.cli.options import FILES, Shared, command, shared_without
from helly.cli.output.report import Outcome
from helly.cli.runner import run
from helly.errors import InconsistentError, InputError, UndecidedError
from helly.network import Network
from helly.network.words import size_in_words


@command(FILES, *shared_without("--to", "--jobs", "--scheduler"))
def index(files: list[str], shared: Shared) -> None:
    """Solve a network once and save it for fast queries.

    Every command reads the file that -o names.

    $ helly index examples/day.csv -o day.helly
    $ helly query day.helly dinner commute
    """
    if shared.output in (None, "-"):
        raise InputError("say where to save the index, as in -o map.helly")
    run(_index, files, shared._replace(to="index"), keys=())


def _index(network: Network) -> Outcome:
    verdict = network.check()
    if verdict.status == "inconsistent":
        raise InconsistentError(method=verdict.method)
    if verdict.status == "unknown":
        raise UndecidedError("the network was not shown to be consistent")
    return Outcome(verdict, f"consistent ({size_in_words(network)})", result=network)
