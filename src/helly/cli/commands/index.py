"""``helly index``: solve a network once, and save it for fast queries."""

from dataclasses import replace

from helly.cli.options import Files, Shared, command, new_app
from helly.cli.output.report import Outcome
from helly.cli.runner import run
from helly.errors import InconsistentError, InputError, UndecidedError
from helly.network import Network
from helly.runtime.wording import counted

app = new_app()


@command(app, omit=("to", "jobs", "scheduler"))
def index(files: Files, shared: Shared) -> None:
    """Solve a network once and save it, as in -o map.helly. Every command then reads that file."""
    if shared.output in (None, "-"):
        raise InputError("say where to save the index, as in -o map.helly")
    run(_index, files, replace(shared, to="index"), keys=())


def _index(network: Network) -> Outcome:
    verdict = network.check()
    if verdict.status == "inconsistent":
        raise InconsistentError(method=verdict.method)
    if verdict.status == "unknown":
        raise UndecidedError("the network was not shown to be consistent")
    size = f"{counted(len(network.variables), 'variable')}, {counted(len(network), 'fact')}"
    return Outcome(verdict, f"consistent ({size})", result=network)
