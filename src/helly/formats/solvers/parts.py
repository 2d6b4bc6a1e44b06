"""The relations of a file of several networks, resolved so that a bad one spares the others."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from helly.calculi import Calculus
from helly.calculi.builtin import BUILTIN, NAMES
from helly.errors import InputError
from helly.facts.builder import used_codes
from helly.facts.edges import Indices, Labels
from helly.formats.common.inference import fits, infer
from helly.formats.common.labels import Lines, resolve, stated_calculus
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.runtime.faults import Faults
from helly.runtime.wording import term

_WORDS_TO_JUDGE = 500


class Part(NamedTuple):
    """One network of a file."""

    rows: slice
    stated: str  # the calculus that a comment names, or ""
    faults: Faults


Resolved = tuple[Calculus, Labels] | None  # None where its faults, or an earlier network's, say why


def stated_calculi(in_force: Sequence[str], last: str) -> list[str]:
    """A comment holds from its network on, and the first also for the networks before it."""
    first = next(filter(None, in_force), last)
    return [name or first for name in in_force]


def note_overruled(source: Source, asked: Calculus | None, parts: Sequence[Part]) -> None:
    for name in dict.fromkeys(part.stated.lower() for part in parts):
        if asked is not None and name in BUILTIN and BUILTIN[name]() != asked:
            source.note(
                f"a comment says that the calculus is {name}, but {term('calculus=')} says "
                f"{asked.name}, which is used"
            )


def resolve_parts(
    texts: Sequence[str], codes: Indices, lines: Lines, parts: Sequence[Part], request: Request
) -> list[Resolved]:
    """The calculus and labels of each network. The caller's labels are already put into ``texts``.

    Networks that follow one comment, or none, share a calculus.
    """
    request = replace(request, labels={})
    runs = (list(run) for _, run in groupby(parts, lambda part: part.stated))
    return [each for run in runs for each in _resolve_run(texts, codes, lines, run, request)]


def _resolve_run(
    texts: Sequence[str], codes: Indices, lines: Lines, run: Sequence[Part], request: Request
) -> list[Resolved]:
    first, name = run[0].rows.start, run[0].stated
    rows = slice(first, run[-1].rows.stop)
    known = None
    try:
        known = stated_calculus(name.lower() if name.lower() in BUILTIN else name, request)
        calculus, labels = resolve(texts, codes[rows], lines[rows], request, known)
        return [(calculus, labels[at.start - first : at.stop - first]) for at, _, _ in run]
    except InputError as error:
        if error.line and len(run) > 1:
            known = known or _likeliest([texts[at] for at in used_codes(codes[rows], len(texts))])
        if known is None or len(run) == 1:
            run[0].faults.include(error)
            return [None] * len(run)
    resolved: list[Resolved] = []
    for part in run:
        try:
            resolved.append(resolve(texts, codes[part.rows], lines[part.rows], request, known))
        except InputError as error:
            part.faults.include(error)
            resolved.append(None)
    return resolved


def _likeliest(texts: Sequence[str]) -> Calculus | None:
    """The calculus that the words tell, less those that are foreign to most of the others."""
    words = list(dict.fromkeys(word for text in texts for word in text.replace("|", " ").split()))
    fitting = ([word for word in words[:_WORDS_TO_JUDGE] if fits(name, [word])] for name in NAMES)
    most = max(fitting, key=len)
    try:
        return infer(most) if most else None
    except InputError:
        return None
