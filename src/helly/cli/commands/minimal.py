"""``helly minimal``: the strongest relation of all pairs."""

from functools import partial

from helly.cli.options import FILES, SHARED, Shared, command
from helly.cli.output.report import Outcome
from helly.cli.parsing import switch
from helly.cli.runner import run
from helly.network import Network
from helly.runtime.wording import counted


@command(FILES, switch("--sparse", "Keep to the stated pairs."), *SHARED)
def minimal(files: list[str], sparse: bool, shared: Shared) -> None:
    """Give the strongest relation of all pairs.

    Each atom that is left holds in some solution.

    $ helly minimal examples/points.txt
    """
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
