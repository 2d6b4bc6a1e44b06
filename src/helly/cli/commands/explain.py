"""``helly explain``: which facts clash, or give a pair its relation."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from helly.cli.options import SHARED, Shared, command
from helly.cli.output.report import Outcome
from helly.cli.output.story import conflict_lines, support_lines
from helly.cli.parsing import Option, switch
from helly.cli.runner import Stopwatch, run
from helly.errors import InputError
from helly.facts import Origins
from helly.network import Network, derive, subset
from helly.network.lookup import Finder
from helly.network.words import in_words
from helly.runtime.wording import counted


@command(
    Option(
        "arguments",
        metavar="ARGUMENT",
        nargs="+",
        paths=True,
        help="Files or folders, then perhaps the variables A and B.",
    ),
    switch("--all", "List conflicts that share no fact, until the rest can hold.", dest="every"),
    *SHARED,
    usage="FILE... [A B]",
)
def explain(arguments: list[str], every: bool, shared: Shared) -> None:
    """Show which facts clash, or give a pair its relation.

    No fact that is shown can be left out, and the steps of the argument follow them.

    $ helly explain examples/alibi.csv
    $ helly explain examples/day.csv breakfast lunch
    """
    in_prose = not shared.json
    if len(arguments) < 3 or all(map(_is_input, arguments[-2:])):
        keys = ["constraints", "origins", *(["conflicts"] if every else [])]
        run(partial(_conflicts, every, in_prose), arguments, shared, keys)
    elif every:
        raise InputError(f"--all takes files only, and {arguments[-2:]} are not both files")
    else:
        *files, source, target = arguments
        keys = ["constraints", "origins", "relation"]
        run(partial(_support, source, target, in_prose), files, shared, keys)


def _is_input(argument: str) -> bool:
    try:
        return argument == "-" or Path(argument).exists()
    except OSError:  # too long for a path
        return False


def _keys(facts: Network) -> dict[str, Any]:
    origins = [
        {"file": fact.file, "line": fact.line, "tag": None if fact.tag is None else str(fact.tag)}
        for fact in facts
    ]
    return {"constraints": facts, "origins": origins}


def _conflicts(every: bool, in_prose: bool, network: Network) -> Outcome:
    watch = Stopwatch()
    conflicts: Sequence[Network | None] = []
    if not network.is_consistent():
        conflicts = network.conflicts() if every else [network.conflict()]
    verdict = watch.checked(network)
    found = [conflict for conflict in conflicts if conflict is not None]
    facts = _joined(found) if found else subset(network, [])
    outcome = Outcome(verdict, "consistent; no facts clash", keys=_keys(facts), listed=False)
    if every:
        outcome.keys["conflicts"] = [
            [[str(source), list(relation), str(target)] for source, relation, target in conflict]
            for conflict in found
        ]
        outcome.totals["conflicts"] = len(found)
    if not found:
        return outcome
    outcome.result = facts
    if every:
        outcome.headline = f"inconsistent; {counted(len(found), 'conflict')}, and the rest can hold"
    elif len(facts) == 1:
        outcome.headline = "inconsistent; this fact cannot be true"
    else:
        outcome.headline = f"inconsistent; these {len(facts):,} facts cannot all be true"
    for number, conflict in enumerate(found if in_prose else [], 1):
        lines = conflict_lines(conflict)
        outcome.lines += [f"Conflict {number}", *(f"  {ln}" for ln in lines)] if every else lines
    return outcome


def _joined(parts: list[Network]) -> Network:
    """The facts of several parts of one network. Unlike a merge, it takes no pass over names."""
    edges = sum((part.store.edges for part in parts[1:]), parts[0].store.edges)
    return derive(
        parts[0], edges, Origins.join([(part.store.origins, len(part)) for part in parts])
    )


def _support(first: str, second: str, in_prose: bool, network: Network) -> Outcome:
    source, target = map(Finder(network).variable, (first, second))
    watch = Stopwatch()
    relation, support = network.relation(source, target), network.support(source, target)
    verdict = watch.checked(network)
    reason = f"by {counted(len(support), 'fact')}" if len(support) else "which takes no fact"
    return Outcome(
        verdict,
        f"{in_words(network, source, relation, target)}, {reason}",
        support_lines(support, source, relation, target) if in_prose else [],
        keys=_keys(support) | {"relation": list(relation)},
        result=support,
        listed=False,
    )
