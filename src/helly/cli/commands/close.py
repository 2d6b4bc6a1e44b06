"""``helly close``: the algebraic closure."""

from functools import partial

from helly.cli.options import FILES, SHARED, Shared, command, method_option
from helly.cli.output.report import Outcome
from helly.cli.parsing import switch
from helly.cli.runner import run
from helly.network import Network
from helly.reasoning.questions.closure import METHODS
from helly.runtime.wording import counted


@command(
    FILES,
    method_option(METHODS, "How to compute it"),
    switch("--sparse", "Keep to a triangulation of the facts' graph."),
    switch("--count", "Print only how many pairs are constrained."),
    *SHARED,
)
def close(files: list[str], method: str, sparse: bool, count: bool, shared: Shared) -> None:
    """Compute the algebraic closure.

    It has all that follows from composing the facts.

    $ helly close examples/day.csv
    $ helly close examples/day.csv -o closed.csv
    """
    question = partial(_close, method, sparse, count)
    run(question, files, shared, keys=["count" if count else "constraints"])


def _close(method: str, sparse: bool, count: bool, network: Network) -> Outcome:
    closure = network.closure(method, sparse=sparse)
    verdict, pairs = closure.verdict, len(closure)
    assert verdict is not None
    doubt = "" if verdict.status == "consistent" else "; it does not prove the facts consistent"
    return Outcome(
        verdict,
        f"the closure constrains {counted(pairs, 'pair')}{doubt}",
        keys={"count": pairs} if count else {"constraints": closure},
        result=closure,
        listed=not count,
        totals={"constrained pairs": pairs},
    )
