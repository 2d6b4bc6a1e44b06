"""``helly compare``: how two networks or two corpora differ."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from typing import Any

from helly.cli.inputs import merged, read_together
from helly.cli.options import Shared, command, shared_without
from helly.cli.output.listing import print_json
from helly.cli.output.report import Outcome, reporting
from helly.cli.output.terminal import say, show_notes
from helly.cli.parsing import Option, switch
from helly.cli.runner import Stopwatch, attempt
from helly.errors import InputError
from helly.facts import Note
from helly.formats.common.notes import refuse
from helly.network import Network
from helly.network.aligning import paired
from helly.network.comparison import Comparison, Score
from helly.network.comparison import compare as compare_networks
from helly.network.words import cited
from helly.runtime.control import settings
from helly.runtime.wording import counted, some

_KEYS = "entails", "missing", "extra", "precision", "recall", "f1", "counts"
_ENTAILS = {
    (True, True): ("both", "equivalent"),
    (True, False): ("first", "the first entails the second, and says more"),
    (False, True): ("second", "the second entails the first, and says more"),
    (False, False): ("neither", "neither entails the other"),
}


@command(
    Option("first", metavar="FIRST", paths=True, help="A file or folder: the reference."),
    Option("second", metavar="SECOND", paths=True, help="A file or folder: what is scored."),
    switch("--total", "Print only the score over all networks."),
    *shared_without("--output", "--to", "--jobs", "--scheduler"),
)
def compare(first: str, second: str, total: bool, shared: Shared) -> None:
    """Compare two networks or corpora, with precision and recall.

    It says whether either side entails the other, and what differs. Where a side has several
    networks, they are matched by name. Annotations of one text are matched by their spans.

    $ helly compare examples/gold.csv examples/predicted.csv --document match
    """
    score, scored = Score(), 0
    with reporting(shared, quiet=total) as report:
        ones, others = read_together([first, second], shared)
        pairs = _pairs(ones, others, shared)
        for one, other in pairs:
            question = partial(_compare, other, len(pairs) == 1, shared.strict)
            try:
                with settings(threads=shared.threads, timeout=shared.timeout):
                    outcome = attempt(question, _KEYS, one)
            except InputError as error:
                report.fail(error)
                continue
            report.add(one, outcome)
            if outcome.keys["counts"] is not None:
                score, scored = score + Score(**outcome.keys["counts"]), scored + 1
        if total and shared.json:
            print_json({"networks": scored} | _score_keys(score))
        elif total:
            say(f"{counted(scored, 'network')}: {_in_words(score)}")
        report.remarks.append(_in_words(score))


def _pairs(
    ones: list[Network], others: list[Network], shared: Shared
) -> list[tuple[Network, Network]]:
    if shared.merge or len(ones) == len(others) == 1:
        return [(merged(ones, shared.strict), merged(others, shared.strict))]
    pairs = paired(ones, others)
    for at, (side, networks) in enumerate([("first", ones), ("second", others)]):
        given = set(map(id, networks))
        if absent := [pair[at].name for pair in pairs if id(pair[at]) not in given]:
            lacks = f"the {side} side lacks {counted(len(absent), 'network')}"
            show_notes([Note(f"{lacks}, counted as empty: {some(absent)}")])
    return pairs


def _compare(second: Network, in_detail: bool, strict: bool, first: Network) -> Outcome:
    watch = Stopwatch()
    result = compare_networks(first, second)
    notes = [note._replace(file=first.name) for note in result.notes]
    refuse(notes if strict else ())
    show_notes(notes)
    verdict = watch.verdict("consistent" if all(result.consistent) else "inconsistent", "compare")
    if all(result.consistent):
        entails, headline = _ENTAILS[result.first_entails_second, result.second_entails_first]
    else:
        sides = {(True, False): "the second is", (False, True): "the first is"}
        entails, headline = None, f"{sides.get(result.consistent, 'both are')} inconsistent"
    return Outcome(
        verdict,
        f"{headline}; {_in_words(result.score)}",
        list(_differences(result)) if in_detail else [],
        {"entails": entails, "missing": result.missing, "extra": result.extra}
        | _score_keys(result.score),
    )


def _differences(result: Comparison) -> Iterator[str]:
    for side, facts in ("first", result.missing), ("second", result.extra):
        if len(facts):
            yield f"Only the {side} entails:"
            yield from (f"  {cited(facts, fact)}" for fact in facts)


def _score_keys(score: Score) -> dict[str, Any]:
    shares = {"precision": score.precision, "recall": score.recall, "f1": score.f1}
    return {**shares, "counts": asdict(score)}


def _in_words(score: Score) -> str:
    return (
        f"precision {score.precision:.3f} ({score.correct:,}/{score.stated:,}), "
        f"recall {score.recall:.3f} ({score.found:,}/{score.expected:,}), F1 {score.f1:.3f}"
    )
