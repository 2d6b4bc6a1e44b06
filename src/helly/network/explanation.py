"""Why facts clash, or why a pair has its relation, as a value that every view renders."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

from helly.calculi import Relation
from helly.errors import TimeLimitError
from helly.facts import Fact
from helly.network.words import cited, in_words, named
from helly.reasoning.questions import proof
from helly.runtime.wording import counted, printable

if TYPE_CHECKING:
    from helly.network.network import Network

Status = Literal["complete", "too long", "out of time"]
_WHY_NO_STEPS = {
    "too long": "No short chain of steps shows this; it takes a search through many cases.",
    "out of time": "The time ran out before the steps between were worked out.",
}


class Step(NamedTuple):
    """One step of an explanation: ``source relation target`` follows from earlier numbers.

    Attributes
    ----------
    number
        What later steps cite it by. The facts come first, from 1. A contradiction has none.
    rule
        "compose", "intersect", "identity", "suppose", "refute" or "contradict".
    source, relation, target
        What it shows. The relation of a contradiction is empty.
    premises
        The numbers of the facts and steps that it rests on.
    depth
        How many suppositions are open around it.
    text
        The step as a sentence.

    Examples
    --------
    >>> import helly
    >>> order = helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "c")])
    >>> (step,) = order.explain("a", "c").steps
    >>> step.number, step.rule, step.premises, step.text
    (3, 'compose', (1, 2), 'From (1) and (2): a is before c.')
    """

    number: int | None
    rule: str
    source: Hashable
    relation: Relation
    target: Hashable
    premises: tuple[int, ...]
    depth: int
    text: str

    def __str__(self) -> str:
        return self.text if self.number is None else f"({self.number}) {self.text}"


@dataclass(frozen=True, repr=False)
class Explanation:
    """A minimal set of facts, and the steps from them to a contradiction or a relation.

    Each step is true by the composition table alone, so it can be checked by hand.

    Attributes
    ----------
    facts
        The facts, as stated and with their origins. Steps cite them as 1, 2 and so on.
    conclusion
        The strongest relation of the pair that was asked about, or None for a conflict.
    steps
        Each ``Step``, in order.
    status
        "complete", or why there are no steps: "too long" or "out of time". The facts are
        exact either way.

    Examples
    --------
    >>> import helly
    >>> print(helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "a")]).explain())
    these 2 facts cannot all be true
      (1) a is before b
      (2) b is before a
      (2) contradicts (1).
    """

    facts: Network
    conclusion: Fact | None
    steps: tuple[Step, ...]
    status: Status = "complete"

    def __str__(self) -> str:
        return "\n  ".join(map(printable, [headline(self), *lines(self)]))

    def __repr__(self) -> str:
        return f"<explanation: {printable(headline(self))}>"

    def _repr_html_(self) -> str:
        from helly.views.html import explanation_html

        return explanation_html(self)


def explain_conflict(conflict: Network) -> Explanation:
    """The explanation of facts that are known to be a conflict."""
    return _explain(conflict, None, lambda: proof.refutation(conflict.store.edges))


def explain_support(support: Network, conclusion: Fact) -> Explanation:
    """The explanation of a relation, from facts that are known to entail it."""
    if not len(support):
        return Explanation(support, conclusion, ())
    source, relation, target = conclusion
    first, last = support.store.names.number(source), support.store.names.number(target)
    edges = support.store.edges
    return _explain(
        support,
        conclusion,
        lambda: proof.derivation(edges, first, relation.mask, last),
        first,
        last,
    )


def headline(explanation: Explanation) -> str:
    """What is explained, in one line."""
    facts, size = explanation.facts, len(explanation.facts)
    if explanation.conclusion is None:
        several = f"these {size:,} facts cannot all be true"
        return "this fact cannot be true" if size == 1 else several
    reason = f"by {counted(size, 'fact')}" if size else "which takes no fact"
    return f"{in_words(facts, *explanation.conclusion)}, {reason}"


def lines(explanation: Explanation) -> list[str]:
    """The numbered facts and then the steps, with users' text not yet escaped."""
    facts = explanation.facts
    stated = [f"({number}) {cited(facts, fact)}" for number, fact in enumerate(facts, 1)]
    if explanation.status != "complete":
        return [*stated, _WHY_NO_STEPS[explanation.status]]
    return [*stated, *("  " * step.depth + str(step) for step in explanation.steps)]


def _explain(
    facts: Network,
    conclusion: Fact | None,
    prove: Callable[[], Sequence[proof.Step] | None],
    first: int = -1,
    last: int = -1,
) -> Explanation:
    try:
        chain = prove()
    except TimeLimitError:
        return Explanation(facts, conclusion, (), "out of time")
    if chain is None:
        return Explanation(facts, conclusion, (), "too long")
    return Explanation(facts, conclusion, tuple(_steps(facts, chain, first, last)))


def _steps(facts: Network, chain: Sequence[proof.Step], first: int, last: int) -> Iterator[Step]:
    """The steps of a proof, named and numbered, reading from ``first`` towards ``last``."""
    names = facts.variables
    numbers = {link: link.serial + 1 for link in chain if link.rule == "fact"}
    number, depth = len(facts), 0
    for link in chain:
        if link.rule == "fact" and link.mask:
            continue
        source, target = names[link.source], names[link.target]
        relation = Relation(facts.calculus, link.mask)
        if link.target == first or link.source == last:
            source, relation, target = target, relation.converse, source
        premises = tuple(numbers[premise] for premise in _cited_by(link))
        depth -= link.rule == "refute"
        if link.mask:
            number += 1
            numbers[link] = number
            step = Step(number, link.rule, source, relation, target, premises, depth, "")
        else:
            step = Step(None, "contradict", source, relation, target, premises, depth, "")
        yield step._replace(text=_sentence(facts, step))
        depth += link.rule == "suppose"


def _cited_by(link: proof.Step) -> Sequence[proof.Step]:
    if link.rule == "fact":
        return [link]
    if link.rule == "refute":  # the supposition, and the relation that it was one part of
        return [link.premises[0], *link.premises[0].premises]
    return link.premises


def _sentence(facts: Network, step: Step) -> str:
    claim = in_words(facts, step.source, step.relation, step.target)
    match step.rule, step.premises:
        case "contradict", [only]:
            return f"({only}) allows no relation at all."
        case "contradict", [one, other]:
            return f"({one}) contradicts ({other})."
        case "identity", _:
            return f"{named(facts, step.source)} is the same as itself."
        case "suppose", _:
            return f"Suppose that {claim}."
        case "refute", [supposition]:
            return f"So ({supposition}) is false, and {claim}."
        case "refute", [supposition, whole]:
            return f"So ({supposition}) is false, and by ({whole}) {claim}."
    one, other = step.premises
    together = " together" if step.rule == "intersect" else ""
    return f"From ({one}) and ({other}){together}: {claim}."
