"""``helly close``: the algebraic closure."""

from functools import partial
from typing import Annotated, Literal

from helly.cli.options import Files, Shared, command, new_app
from helly.cli.output.report import Outcome
from helly.cli.parsing import Option
from helly.cli.runner import run
from helly.network import Network
from helly.runtime.wording import counted

app = new_app()


@command(app)
def close(
    files: Files,
    shared: Shared,
    method: Annotated[
        Literal["auto", "pc", "ppc", "ve"], Option("--method", help="How to compute it.")
    ] = "auto",
    sparse: Annotated[
        bool, Option("--sparse", help="Keep to a triangulation of the facts' graph.")
    ] = False,
    count: Annotated[
        bool, Option("--count", help="Print only how many pairs are constrained.")
    ] = False,
) -> None:
    """Compute the algebraic closure: all that follows from composing the facts."""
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
