"""``helly check``: can all the facts be true?"""

from contextlib import suppress
from functools import partial

from helly.cli.options import FILES, SHARED, Shared, command, method_option
from helly.cli.output.report import Outcome
from helly.cli.runner import run
from helly.cli.status import UNDECIDED
from helly.errors import UndecidedError
from helly.network import Network
from helly.network.words import size_in_words
from helly.reasoning.questions.consistency import METHODS
from helly.runtime.control import current, settings

_SECONDS_FOR_A_CONFLICT = 0.5
# A small network that needed no search is explained in moments, unless the machine is busy.
_SECONDS_FOR_AN_EASY_CONFLICT, _FEW_FACTS = 5.0, 5000
_LONGEST_CONFLICT_SHOWN = 12


@command(FILES, method_option(METHODS, "How to decide it"), *SHARED)
def check(files: list[str], method: str, shared: Shared) -> None:
    """Say whether all the facts can be true.

    A conflict is shown if one is quickly found, and -o writes it.

    $ helly check examples/day.csv
    $ helly check examples/gold.csv --json --timeout 60
    """
    run(partial(_check, method, shared), files, shared, keys=())


def _check(method: str, shared: Shared, network: Network) -> Outcome:
    verdict = network.check(method)
    size = f"{size_in_words(network)} in {network.calculus.name}"
    took = f"{verdict.method}, {_duration(verdict.seconds)}"
    outcome = Outcome(verdict, f"{verdict.status} ({size}; {took})")
    if verdict.status == "unknown":
        outcome.status = UNDECIDED
        outcome.lines = [_why_unknown(network, method)]
    elif verdict.status == "inconsistent":
        if shared.writes:
            with suppress(UndecidedError):
                outcome.result = network.conflict()
        if not shared.json:
            outcome.lines = _cheap_conflict(network, verdict.method)
    return outcome


def _duration(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.2f} s"


def _why_unknown(network: Network, method: str) -> str:
    if current().seconds_left() <= 0:
        return "The time limit ran out."
    if not network.calculus.closure_decides_atomic:
        return "No conflict was found, but in this calculus that proves nothing."
    return f"The method {method} cannot decide this network; --method auto can."


def _cheap_conflict(network: Network, method: str) -> list[str]:
    from helly.network.explanation import explain_conflict, lines

    easy = len(network) <= _FEW_FACTS and "search" not in method
    try:
        with settings(timeout=_SECONDS_FOR_AN_EASY_CONFLICT if easy else _SECONDS_FOR_A_CONFLICT):
            conflict = network.conflict()
            assert conflict is not None
            if len(conflict) <= _LONGEST_CONFLICT_SHOWN:
                return lines(explain_conflict(conflict))
    except UndecidedError:
        return ["helly explain will show which facts clash."]
    return [f"{len(conflict):,} facts clash; helly explain will show them."]
