"""A conflict or a support in words: the facts, numbered, and the steps that follow from them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence

from helly.calculi import Relation
from helly.errors import TimeLimitError
from helly.network import Network
from helly.network.words import cited, in_words, named
from helly.reasoning.questions.proof import Step, derivation, refutation

_BY_SEARCH = "No short chain of steps shows this; it takes a search through many cases."
_OUT_OF_TIME = "The time ran out before the steps between were worked out."


def conflict_lines(conflict: Network) -> list[str]:
    """The facts of a conflict, and how they lead to a contradiction."""
    try:
        steps = refutation(conflict.store.edges)
    except TimeLimitError:
        return [*_facts(conflict), _OUT_OF_TIME]
    return [*_facts(conflict), *([_BY_SEARCH] if steps is None else _steps(conflict, steps))]


def support_lines(
    support: Network, source: Hashable, relation: Relation, target: Hashable
) -> list[str]:
    """The facts that give a pair its relation, and how it follows from them."""
    if not len(support):
        return []
    first, second = support.store.names.number(source), support.store.names.number(target)
    try:
        steps = derivation(support.store.edges, first, relation.mask, second)
    except TimeLimitError:
        return [*_facts(support), _OUT_OF_TIME]
    return [
        *_facts(support),
        *([_BY_SEARCH] if steps is None else _steps(support, steps, first, second)),
    ]


def _facts(network: Network) -> list[str]:
    return [f"({number}) {cited(network, fact)}" for number, fact in enumerate(network, 1)]


def _steps(
    network: Network, steps: Sequence[Step], first: int = -1, last: int = -1
) -> Iterator[str]:
    """Each step in words, reading from ``first`` and towards ``last`` where it can."""
    names, calculus = network.variables, network.calculus
    numbers: dict[Step, int] = {}
    count, depth = len(network), 0
    for step in steps:
        if step.rule == "fact":
            numbers[step] = step.serial + 1
            if not step.mask:
                yield f"({numbers[step]}) allows no relation at all."
            continue
        depth -= step.rule == "refute"
        indent = "  " * depth
        depth += step.rule == "suppose"
        used = [f"({numbers[premise]})" for premise in step.premises if premise in numbers]
        if not step.mask:
            yield f"{indent}{used[0]} contradicts {used[1]}."
            continue
        numbers[step] = count = count + 1
        source, target = names[step.source], names[step.target]
        relation = Relation(calculus, step.mask)
        if step.target == first or step.source == last:
            source, relation, target = target, relation.converse, source
        claim = in_words(network, source, relation, target)
        if step.rule == "identity":
            text = f"{named(network, source)} is the same as itself"
        elif step.rule == "suppose":
            text = f"Suppose that {claim}"
        elif step.rule == "refute":
            basis = "".join(f", and by ({numbers[each]})" for each in step.premises[0].premises)
            text = f"So {used[0]} is false{basis or ', and'} {claim}"
        else:
            together = " together" if step.rule == "intersect" else ""
            text = f"From {used[0]} and {used[1]}{together}: {claim}"
        yield f"{indent}({count}) {text}."
