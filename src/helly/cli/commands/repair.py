"""``helly repair``: the fewest facts to drop."""

from helly.cli.options import FILES, SHARED, Shared, command
from helly.cli.output.constraints import without_universal
from helly.cli.output.report import Outcome
from helly.cli.runner import Stopwatch, run
from helly.cli.status import DONE, UNDECIDED
from helly.errors import InconsistentError
from helly.facts import Fact
from helly.network import Network, subset
from helly.network.words import cited
from helly.runtime.control import no_time_limit, settings
from helly.runtime.wording import counted

_SECONDS_FOR_A_VERDICT = 0.5


@command(FILES, *SHARED)
def repair(files: list[str], shared: Shared) -> None:
    """Drop the fewest facts, or the lightest, that leave the rest consistent.

    A table's weight column gives the cost of dropping each fact, and its certain column marks
    facts that must stay. At the time limit you get the best repair found so far.

    $ helly repair examples/storm.tml -o repaired.tml
    """
    run(_repair, files, shared, keys=["constraints", "removed", "optimal"])


def _repair(network: Network) -> Outcome:
    watch = Stopwatch()
    try:
        kept, removed, optimal = network.repair()
    except InconsistentError as error:
        return _beyond_repair(error.conflict, watch)
    status = "inconsistent" if len(removed) else "consistent"
    if len(removed) and not optimal:  # the time may have run out before any conflict was found
        with no_time_limit(), settings(timeout=_SECONDS_FOR_A_VERDICT):
            status = network.check().status
        if status == "consistent":
            kept, removed, optimal = network, subset(network, []), True
    weighted = network.store.origins.weights is not None
    best = "the lightest" if weighted else "the fewest"
    proof = f"{best} possible" if optimal else f"not proved to be {best}"
    return Outcome(
        watch.verdict(status, "hitting sets"),
        f"drop {len(removed):,} of {counted(len(network), 'fact')} ({proof})"
        if len(removed)
        else "consistent; nothing to drop",
        [cited(network, f) + (_weight(f) if weighted else "") for f in removed],
        keys={"constraints": without_universal(kept), "removed": removed, "optimal": optimal},
        result=kept,
        listed=False,
        status=DONE if optimal else UNDECIDED,
        totals={"facts to drop": len(removed)},
    )


def _weight(fact: Fact) -> str:
    """With all its digits, since the last may be why this fact goes and another stays."""
    return f"  weight {fact.weight!r}".removesuffix(".0")


def _beyond_repair(conflict: Network, watch: Stopwatch) -> Outcome:
    from helly.network.explanation import explain_conflict, lines

    return Outcome(
        watch.verdict("inconsistent", "hitting sets"),
        "no repair is possible, as facts marked certain clash",
        lines(explain_conflict(conflict)),
        keys={"constraints": None, "removed": None, "optimal": None},
    )
