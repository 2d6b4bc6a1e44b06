"""``helly explain``: which facts clash, or give a pair its relation."""

from collections.abc import Hashable
from functools import partial
from itertools import starmap
from pathlib import Path
from typing import Any

from helly.calculi import Relation
from helly.cli.options import SHARED, Shared, command
from helly.cli.output.report import Outcome
from helly.cli.parsing import Option, switch
from helly.cli.runner import Stopwatch, run
from helly.errors import InputError
from helly.facts import Fact, Origins
from helly.formats.registry import FOLDER_EXTENSIONS
from helly.network import Network, derive, subset
from helly.network.explanation import (
    Explanation,
    explain_conflict,
    explain_support,
    headline,
    lines,
)
from helly.network.lookup import Finder
from helly.runtime.wording import counted

# Steps cost several times what the facts do, so --json leaves them out of a larger answer.
_MOST_FACTS_WITH_STEPS = 1000


@command(
    Option(
        "arguments",
        metavar="FILE... [A B]",
        nargs="+",
        paths=True,
        help="Files or folders, then perhaps the variables A and B.",
    ),
    switch("--all", "List conflicts that share no fact, until the rest can hold.", dest="every"),
    *SHARED,
)
def explain(arguments: list[str], every: bool, shared: Shared) -> None:
    """Show which facts clash, or give a pair its relation.

    No fact that is shown can be left out, and the steps of the argument follow them.

    $ helly explain examples/alibi.csv
    $ helly explain examples/day.csv breakfast lunch
    """
    if len(arguments) < 3 or all(map(_is_input, arguments[-2:])):
        keys = ["constraints", "origins", *(["conflicts"] if every else []), "steps"]
        run(partial(_conflicts, every, shared.json), arguments, shared, keys)
    elif every:
        raise InputError(f"--all takes files only, and {arguments[-2:]} are not both files")
    else:
        *files, source, target = arguments
        keys = ["constraints", "origins", "relation", "steps"]
        run(partial(_support, source, target, shared.json), files, shared, keys)


def _is_input(argument: str) -> bool:
    try:
        return argument == "-" or Path(argument).exists()
    except OSError:  # too long for a path
        return False


def _refuse_absent_file(*words: str) -> None:
    """Words that name no variables were meant as files, if they look like the names of files."""
    if all(_is_input(word) or Path(word).suffix.lower() in FOLDER_EXTENSIONS for word in words):
        absent = next(word for word in words if not _is_input(word))
        raise InputError("there is no such file, and no variable of that name", absent)


def _keys(facts: Network) -> dict[str, Any]:
    origins = [
        {"file": fact.file, "line": fact.line, "tag": None if fact.tag is None else str(fact.tag)}
        for fact in facts
    ]
    return {"constraints": facts, "origins": origins}


def _steps(explanation: Explanation) -> list[dict[str, Any]] | None:
    if explanation.status != "complete":
        return None
    return [
        {
            "number": step.number,
            "rule": step.rule,
            "constraint": _triple(step.source, step.relation, step.target),
            "premises": step.premises,
            "depth": step.depth,
            "text": step.text,
        }
        for step in explanation.steps
    ]


def _triple(source: Hashable, relation: Relation, target: Hashable) -> list[object]:
    return [str(source), list(relation), str(target)]


def _conflicts(every: bool, as_json: bool, network: Network) -> Outcome:
    watch = Stopwatch()
    conflicts: list[Network] = []
    if not network.is_consistent():
        conflicts = network.conflicts() if every else list(filter(None, [network.conflict()]))
    verdict = watch.checked(network)
    facts = _joined(conflicts) if conflicts else subset(network, [])
    outcome = Outcome(verdict, "consistent; no facts clash", listed=False)
    outcome.result = facts if conflicts else None
    if every:
        outcome.totals["conflicts"] = len(conflicts)
    if as_json:
        outcome.keys = _keys(facts)
        if every:
            outcome.keys["conflicts"] = [list(starmap(_triple, each)) for each in conflicts]
        outcome.keys["steps"] = None
        if len(facts) <= _MOST_FACTS_WITH_STEPS:
            steps = [_steps(explain_conflict(conflict)) for conflict in conflicts]
            outcome.keys["steps"] = steps if every or not steps else steps[0]
    elif conflicts and every:
        outcome.headline = (
            f"inconsistent; {counted(len(conflicts), 'conflict')}, and the rest can hold"
        )
        for number, conflict in enumerate(conflicts, 1):
            outcome.lines.append(f"Conflict {number}")
            outcome.lines += [f"  {line}" for line in lines(explain_conflict(conflict))]
    elif conflicts:
        explanation = explain_conflict(conflicts[0])
        outcome.headline = f"inconsistent; {headline(explanation)}"
        outcome.lines = lines(explanation)
    return outcome


def _joined(parts: list[Network]) -> Network:
    """The facts of several parts of one network. Unlike a merge, it takes no pass over names."""
    edges = sum((part.store.edges for part in parts[1:]), parts[0].store.edges)
    return derive(
        parts[0], edges, Origins.join([(part.store.origins, len(part)) for part in parts])
    )


def _support(first: str, second: str, as_json: bool, network: Network) -> Outcome:
    try:
        source, target = map(Finder(network).variable, (first, second))
    except InputError:
        _refuse_absent_file(first, second)
        raise
    watch = Stopwatch()
    conclusion = Fact(source, network.relation(source, target), target)
    support = network.support(source, target)
    outcome = Outcome(watch.checked(network), result=support, listed=False)
    if as_json:
        outcome.keys = _keys(support) | {"relation": list(conclusion.relation), "steps": None}
        if len(support) <= _MOST_FACTS_WITH_STEPS:
            outcome.keys["steps"] = _steps(explain_support(support, conclusion))
    else:
        explanation = explain_support(support, conclusion)
        outcome.headline = headline(explanation)
        outcome.lines = lines(explanation)
    return outcome
