"""From the texts of a file's relations to a calculus and labels."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import reduce
from operator import or_

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Calculus, Relation
from helly.errors import InputError
from helly.facts.builder import used_codes
from helly.facts.edges import Indices, Labels, distinct, pack
from helly.formats.common.inference import LabelError, infer, is_plain, parse_masks
from helly.formats.common.request import Request
from helly.network import Network
from helly.runtime.faults import MOST_FAULTS_NAMED
from helly.runtime.wording import term

Lines = NDArray[np.uint32]


def resolve(
    texts: Sequence[str],
    codes: Indices,
    lines: Lines | None,
    request: Request,
    known: Calculus | None = None,
    vocabulary: Mapping[str, str] | None = None,
    bad_codes: list[int] | None = None,
) -> tuple[Calculus, Labels]:
    """The calculus and the labels of facts whose relations are ``texts[codes]``.

    With a ``vocabulary``, only its labels are accepted, and the caller's own, which override them.
    The codes that an error is about are added to ``bad_codes``.
    """
    used = used_codes(codes, len(texts))
    meanings = {label.casefold(): relation for label, relation in (vocabulary or {}).items()}
    meanings |= request.labels
    spelled = [texts[code] for code in used.tolist()]
    if request.labels:
        # A label of the vocabulary is no misspelling, even where this input lacks it.
        for text in (*spelled, *(vocabulary or ())):
            request.meaning(text)
    try:
        if vocabulary is not None:
            _require_labels(spelled, meanings, [*vocabulary, *request.labels])
        if meanings:
            spelled = [meanings.get(text.casefold(), text) for text in spelled]
        chosen = known or request.calculus or infer(spelled)
        masks = pack(chosen, parse_masks(chosen, spelled))
    except LabelError as error:
        causes = {int(used[at]): cause for at, cause in error.causes.items()}
        if bad_codes is not None:
            bad_codes += causes
        raise _at_rows(causes, codes, lines) from None
    label_of = np.zeros((len(texts), *masks.shape[1:]), masks.dtype)
    label_of[used] = masks
    return chosen, label_of[codes]


def _require_labels(texts: Sequence[str], meanings: Mapping[str, str], known: list[str]) -> None:
    if unknown := [at for at, text in enumerate(texts) if text.casefold() not in meanings]:
        worded = {at: unknown_label(texts[at], known) for at in unknown[:MOST_FAULTS_NAMED]}
        raise LabelError.at(dict.fromkeys(unknown, "") | worded)


def _at_rows(causes: Mapping[int, str], codes: Indices, lines: Lines | None) -> InputError:
    """One error for the rows with bad codes. Each label is named before any is named twice."""
    worded = [code for code, cause in causes.items() if cause]
    rows = [int(np.argmax(codes == code)) for code in worded]
    total = len(causes)
    if lines is not None:
        again = np.flatnonzero(np.isin(codes, worded))[: 2 * MOST_FAULTS_NAMED].tolist()
        rows = list(dict.fromkeys(rows + again))[:MOST_FAULTS_NAMED]
        total = int(np.isin(codes, list(causes)).sum())
    # The facts of one line, as in JSON, are named once for each label.
    places = (
        (causes[int(codes[row])], None if lines is None else int(lines[row]) or None)
        for row in sorted(rows)
    )
    first, *others = (InputError(cause, line=line) for cause, line in dict.fromkeys(places))
    first.others, first.unnamed = tuple(others), total - len(rows)
    return first


def unknown_label(label: str, known: Sequence[str]) -> str:
    """The cause of the error for a label that is not among those known."""
    from difflib import get_close_matches

    if not label:
        return "the label is missing"
    by_folded = {spelling.casefold(): spelling for spelling in known}
    near = get_close_matches(label[:80].casefold(), by_folded, n=1)
    hint = f"did you mean {by_folded[near[0]]!r}?" if near else f"the labels are {' '.join(known)};"
    remedy = term("labels={LABEL: RELATION}")
    return f"unknown label {label[:80]!r}; {hint} {remedy} gives it a meaning"


def calculus_comment(networks: Sequence[Network], spelled: Mapping[str, str], mark: str) -> str:
    """For a format that does not name its calculus: a comment, where the atoms would not tell."""
    shared = networks[0].calculus
    if any(network.calculus != shared for network in networks):
        raise InputError("the networks of one such file must share a calculus")
    if is_plain(shared):
        masks = (mask for network in networks for mask in distinct(network.store.edges.labels)[0])
        with suppress(InputError):
            if infer([spelled[atom] for atom in Relation(shared, reduce(or_, masks, 0))]) == shared:
                return ""
    return f"{mark} calculus: {shared.name}\n"


def not_built_in(name: str) -> InputError:
    remedy = f"give its file with {term('calculus=')}"
    return InputError(f"the calculus {name[:40]!r} is not built in; {remedy}")
