"""From the texts of a file's relations to a calculus and masks."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, reduce
from operator import or_

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Calculus, CalculusLike, Relation, calculus
from helly.calculi.builtin import BUILTIN
from helly.errors import InputError
from helly.facts.builder import used_codes
from helly.facts.edges import Indices, Labels, distinct, pack
from helly.formats.common.request import Request
from helly.network import Network

Lines = NDArray[np.uint32]

_PLAIN = ("pa", "ia", "rcc5", "rcc8", "cra")
_WORD_BREAKS = re.compile(r"[\s|,:_(){}\[\]-]+")
_FILLERS = {"a", "as", "at", "by", "from", "has", "is", "its", "of", "or", "than", "the", "to"}
_TEXTS_TO_JUDGE = 40
_CHARACTERS_TO_JUDGE = 2000


class LabelError(InputError):
    """A fault of the text at one position of a list; the caller knows its line."""

    position = 0


def resolve(
    texts: Sequence[str],
    codes: Indices,
    lines: Lines | None,
    request: Request,
    known: Calculus | None = None,
    vocabulary: Mapping[str, str] | None = None,
) -> tuple[Calculus, Labels]:
    """The calculus and the labels of facts whose relations are ``texts[codes]``.

    With a ``vocabulary``, only its labels and the caller's own are accepted.
    """
    used = used_codes(codes, len(texts))
    meanings = {label.casefold(): to for label, to in (vocabulary or {}).items()} | dict(
        request.labels
    )
    spelled = [texts[code] for code in used.tolist()]
    try:
        if vocabulary is not None:
            for position, text in enumerate(spelled):
                if text.casefold() not in meanings:
                    raise _at(position, unknown_label(text, [*vocabulary, *request.labels]))
        if meanings:
            spelled = [meanings.get(text.casefold(), text) for text in spelled]
        found = known or request.calculus or infer(spelled)
        masks = pack(found, _masks(found, spelled))
    except LabelError as error:
        first = int(np.argmax(codes == used[error.position]))
        raise InputError(error.cause, line=None if lines is None else int(lines[first])) from None
    table = np.zeros((len(texts), *masks.shape[1:]), masks.dtype)
    table[used] = masks
    return found, table[codes]


def unknown_label(label: str, known: Sequence[str]) -> str:
    from difflib import get_close_matches

    if not label:
        return "the label is missing"
    by_folded = {each.casefold(): each for each in known}
    near = get_close_matches(label[:80].casefold(), by_folded, n=1)
    hint = f"did you mean {by_folded[near[0]]!r}?" if near else f"the labels are {' '.join(known)};"
    return f"unknown label {label[:80]!r}; {hint} --label LABEL=RELATION gives it a meaning"


def infer(texts: Sequence[str]) -> Calculus:
    """The built-in calculus that these relations belong to, or an error that asks for it."""
    # "b,m" is two IA atoms, although RA could read it as one of its own.
    names = _PLAIN + (("ra",) if any(":" in text or "_" in text for text in texts) else ())
    words = {word for text in texts for word in _words(text)}
    fitting = [name for name in names if words <= _vocabulary(name) and fits(name, texts)]
    if not fitting:
        raise _misfit(names, texts)
    if len(fitting) == 1:
        return calculus(fitting[0])
    chosen = _same_answers(fitting, texts)
    if chosen is None:
        raise InputError(
            f"these relations fit {', '.join(fitting[:-1])} and {fitting[-1]}, which can give "
            f"different answers; choose one, such as -c {fitting[-1]} (in Python, calculus=)"
        )
    return calculus(chosen)


def calculus_comment(networks: Sequence[Network], spelled: Mapping[str, str], mark: str) -> str:
    """For a format that does not name its calculus: a comment, where the atoms would not tell."""
    found = networks[0].calculus
    if any(network.calculus != found for network in networks):
        raise InputError("the networks of one such file must share a calculus")
    if found.tables.builtin and found.name != "ra":
        masks = {mask for network in networks for mask in distinct(network.store.edges.labels)[0]}
        with suppress(InputError):
            if infer([spelled[atom] for atom in Relation(found, reduce(or_, masks, 0))]) == found:
                return ""
    return f"{mark} calculus: {found.name}\n"


def stated_calculus(name: str, request: Request) -> Calculus | None:
    """The calculus that such a comment names, unless the caller named one."""
    if request.calculus is not None or not name:
        return request.calculus
    if name not in BUILTIN:
        raise InputError(f"the calculus {name[:40]!r} is not built in; give its file with -c")
    return calculus(name)


def looks_like_relation(text: str, request: Request) -> bool:
    """Whether all the words of a text are words for relations: a quick test, for layouts."""
    if text.casefold() in request.labels:
        return True
    if request.calculus is not None and not request.calculus.tables.builtin:
        try:
            return bool(text) and request.calculus.tables.mask(text) >= 0
        except InputError:
            return False
    words = set(_words(text))
    if not words:
        return text.replace(" ", "") in ("()", "{}", "[]")
    return not words <= _FILLERS and any(words <= _vocabulary(name) for name in _PLAIN)


def _words(text: str) -> Iterator[str]:
    return filter(None, _WORD_BREAKS.split(text.casefold()))


@cache
def _vocabulary(name: str) -> frozenset[str]:
    spellings = calculus("ia" if name == "ra" else name).tables.spelling.folded
    return frozenset(word for text in (*spellings, "or") for word in _words(text))


def _at(position: int, cause: str) -> LabelError:
    error = LabelError(cause)
    error.position = position
    return error


def _parser(found: Calculus) -> Callable[[str], int]:
    """A file can have a new label on each line, so a plain list of atoms gets a short cut."""
    atoms = {atom: 1 << position for position, atom in enumerate(found.atoms)}
    if found.tables.builtin:
        folded = found.tables.spelling.folded
        atoms |= {atom.upper(): mask for atom, mask in atoms.items()}
        atoms |= {symbol: folded[symbol] for symbol in "<=>" if symbol in folded}

    def parse(text: str) -> int:
        try:
            return reduce(
                or_, map(atoms.__getitem__, text.replace(found.tables.separator, " ").split())
            )
        except (KeyError, TypeError):
            return found.tables.mask(text)

    return parse


def _masks(found: Calculus, texts: Sequence[str]) -> list[int]:
    parse, masks = _parser(found), []
    try:
        for text in texts:
            masks.append(parse(text))
    except InputError as error:
        raise _at(len(masks), error.cause) from None
    return masks


def fits(found: CalculusLike, texts: Sequence[str]) -> bool:
    try:
        _masks(calculus(found), texts)
    except LabelError:
        return False
    return True


def _misfit(names: Sequence[str], texts: Sequence[str]) -> InputError:
    """The first fault under the calculus that comes nearest to fitting."""
    from difflib import SequenceMatcher, get_close_matches

    def nearness(name: str) -> float:
        known, total = _vocabulary(name), 0.0
        for text in (whole[:_CHARACTERS_TO_JUDGE] for whole in texts[:_TEXTS_TO_JUDGE]):
            strange = [word[:40] for word in _words(text) if word not in known][:1]
            if not strange:
                total += fits(name, [text])
            for word in strange:
                for near in get_close_matches(word, known, n=1):
                    total += SequenceMatcher(None, word, near).ratio() / 2
        return total

    best = max(sorted(names, key=lambda name: name not in ("ia", "rcc8")), key=nearness)
    try:
        _masks(calculus(best), texts)
    except LabelError as error:
        text = texts[error.position]
        if others := [name for name in names if fits(name, [text[:_CHARACTERS_TO_JUDGE]])]:
            cause = f"{error.cause} (it is a relation of {others[0]}, but others here are not)"
            return _at(error.position, cause)
        if not nearness(best):
            cause = (
                f"unknown relation {text[:80]!r}: it is in no built-in calculus; say what it "
                "means with --label LABEL=RELATION, or give a calculus's file with -c"
            )
            return _at(error.position, cause)
        return error
    return InputError("cannot tell the calculus of these relations; name it with -c")


def _same_answers(fitting: Sequence[str], texts: Sequence[str]) -> str | None:
    """One of several calculi that fit, if the choice cannot change what holds."""
    found = [calculus(name) for name in fitting]
    if all(
        mask in (0, each.tables.identity, each.tables.full)
        for each in found
        for mask in _masks(each, texts)
    ):
        # Only equalities: each calculus draws the same conclusions. Follow the spelling.
        words = {word for text in texts for word in _WORD_BREAKS.split(text)}
        spelled = (each.name for each in reversed(found) if words & set(each.atoms))
        chosen = next(spelled, fitting[0])
        return "rcc8" if chosen == "cra" and "rcc8" in fitting else chosen
    if list(fitting) != ["pa", "ia"]:
        return None
    # Over b, eq and bi alone, intervals behave as points do. The one difference is that all three
    # together say nothing of points, but rule out overlap between intervals.
    if not any(character.isalpha() for text in texts for character in text.replace(" or ", "")):
        return "pa"
    points, intervals = (_masks(each, texts) for each in found)
    differ = any(
        (point == found[0].tables.full) != (interval == found[1].tables.full)
        for point, interval in zip(points, intervals, strict=True)
    )
    return None if differ else "ia"
