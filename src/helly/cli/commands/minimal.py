"""``helly minimal``: the strongest relation of all pairs."""

from functools import partial
from typing import Annotated

from helly.cli.options import Files, Shared, command, new_app
from helly.cli.output.report import Outcome
from helly.cli.parsing import Option
from helly.cli.runner import run
from helly.network import Network
from helly.runtime.wording import counted

app = new_app()


@command(app)
def minimal(
    files: Files,
    shared: Shared,
    sparse: Annotated[bool, Option("--sparse", help="Keep to the stated pairs.")] = False,
) -> None:
    """Give the strongest relation of all pairs: each atom left holds in some solution."""
    run(partial(_minimal, sparse), files, shared)


def _minimal(sparse: bool, network: Network) -> Outcome:
    strongest = network.minimal(sparse=sparse)
    assert strongest.verdict is not None
    return Outcome(
        strongest.verdict,
        f"the facts constrain {counted(len(strongest), 'stated pair' if sparse else 'pair')}",
        keys={"constraints": strongest},
        result=strongest,
        totals={"constrained pairs": len(strongest)},
    )
