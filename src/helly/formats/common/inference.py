"""Which built-in calculus the texts of some relations belong to, and their masks in a calculus."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache, reduce
from operator import or_

from helly.calculi import Calculus, CalculusLike, calculus
from helly.calculi.builtin import NAMES
from helly.calculi.model import Tables
from helly.errors import InputError
from helly.formats.common.request import Request
from helly.runtime.faults import MOST_FAULTS_NAMED
from helly.runtime.wording import term

# Each product, with the calculus whose words it joins. One is tried only where a text has a
# joiner, since "b,m" is two IA atoms, although RA could read it as one of its own.
_PRODUCTS = {"ra": "ia"}
_PLAIN = tuple(name for name in NAMES if name not in _PRODUCTS)
_JOINERS = ":_"
_LIKELIEST = ("ia", "rcc8")  # to blame a misspelling on, other things being equal
_OWNERS_OF_EQUALITY = ("ra", "rcc8", "cra", "rcc5", "ia", "pa")  # the first that spells it so
_POINTS_AND_INTERVALS = ("pa", "ia")

_WORD_BREAKS = re.compile(r"[\s|,:_(){}\[\]-]+")
_FILLERS = {"a", "as", "at", "by", "from", "has", "is", "its", "of", "or", "than", "the", "to"}
_TEXTS_TO_JUDGE = 40
_CHARACTERS_TO_JUDGE = 2000


class LabelError(InputError):
    """A fault of some texts of a list. The caller knows their lines."""

    causes: Mapping[int, str]  # by position; those past the first few are not worded

    @classmethod
    def at(cls, causes: Mapping[int, str]) -> LabelError:
        error = cls(next(iter(causes.values())))
        error.causes = causes
        return error


def parse_masks(known: Calculus, texts: Sequence[str]) -> list[int]:
    """The mask of each text, or a ``LabelError`` on all that have none."""
    try:
        return _masks(known, texts)
    except InputError:
        raise LabelError.at(_causes(known, texts)) from None


@lru_cache(maxsize=16)
def _atom_masks(tables: Tables, atoms: tuple[str, ...]) -> dict[str, int]:
    """A file can have a new label on each line, so a plain list of atoms gets a short cut."""
    masks = {atom: 1 << position for position, atom in enumerate(atoms)}
    if tables.builtin:
        folded = tables.spelling.folded
        masks |= {atom.upper(): mask for atom, mask in masks.items()}
        masks |= {symbol: folded[symbol] for symbol in "<=>" if symbol in folded}
    return masks


def _masks(known: Calculus, texts: Sequence[str]) -> list[int]:
    tables = known.tables
    atoms = _atom_masks(tables, known.atoms)
    masks: list[int] = []
    for text in texts:
        try:
            words = text.replace(tables.separator, " ").split()
            masks.append(reduce(or_, map(atoms.__getitem__, words)))
        except (KeyError, TypeError):
            masks.append(tables.mask(text))
    return masks


def _causes(known: Calculus, texts: Sequence[str]) -> dict[int, str]:
    """What is wrong with each bad text. Wording is slow, so the later ones get a quick test."""
    causes: dict[int, str] = {}
    for position, text in enumerate(texts):
        if len(causes) < MOST_FAULTS_NAMED:
            try:
                known.tables.mask(text)
            except InputError as error:
                causes[position] = error.cause
        elif known.tables.builtin and not _vocabulary(known.name).issuperset(_words(text)):
            causes[position] = ""
    return causes


def fits(candidate: CalculusLike, texts: Sequence[str]) -> bool:
    known = calculus(candidate)
    try:
        _masks(known, texts)
    except InputError:
        return False
    return True


def infer(texts: Sequence[str]) -> Calculus:
    """The built-in calculus that these relations belong to, or an error that asks for it."""
    all_text = "".join(texts)
    joined = any(joiner in all_text for joiner in _JOINERS)
    names = (*_PLAIN, *_PRODUCTS) if joined else _PLAIN
    words = {word for text in texts for word in _words(text)}
    fitting = tuple(name for name in names if words <= _vocabulary(name) and fits(name, texts))
    if not fitting:
        raise _misfit(names, texts)
    chosen = fitting[0] if len(fitting) == 1 else _harmless_choice(fitting, texts)
    if chosen is None:
        raise InputError(
            f"these relations fit {', '.join(fitting[:-1])} and {fitting[-1]}, which can give "
            f"different answers; choose one with {term('calculus=')}"
        )
    return calculus(chosen)


def is_plain(known: Calculus) -> bool:
    """Whether a calculus is tried on all texts: it is built in, and no product."""
    return known.tables.builtin and known.name in _PLAIN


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
    spellings = calculus(_PRODUCTS.get(name, name)).tables.spelling.folded
    return frozenset(word for text in (*spellings, "or") for word in _words(text))


def _misfit(names: Sequence[str], texts: Sequence[str]) -> InputError:
    """The first fault under the calculus that comes nearest to fitting."""
    from difflib import SequenceMatcher, get_close_matches

    def nearness(name: str) -> float:
        known = _vocabulary(name)
        total = 0.0
        for text in (whole[:_CHARACTERS_TO_JUDGE] for whole in texts[:_TEXTS_TO_JUDGE]):
            strange = next((word[:40] for word in _words(text) if word not in known), None)
            if strange is None:
                total += fits(name, [text])
            elif near := get_close_matches(strange, known, n=1):
                total += SequenceMatcher(None, strange, near[0]).ratio() / 2
        return total

    best = max(sorted(names, key=lambda name: name not in _LIKELIEST), key=nearness)
    is_near = nearness(best)

    def reworded(text: str, cause: str) -> str:
        if others := [name for name in names if fits(name, [text[:_CHARACTERS_TO_JUDGE]])]:
            return f"{cause} (it is a relation of {others[0]}, but others here are not)"
        if is_near:
            return cause
        return (
            f"unknown relation {text[:80]!r}: it is in no built-in calculus; say what it means "
            f"with {term('labels={LABEL: RELATION}')}, or give a calculus's file with "
            f"{term('calculus=')}"
        )

    if causes := _causes(calculus(best), texts):
        return LabelError.at(
            {at: each and reworded(texts[at], each) for at, each in causes.items()}
        )
    return InputError(
        f"cannot tell the calculus of these relations; name it with {term('calculus=')}"
    )


def _harmless_choice(fitting: Sequence[str], texts: Sequence[str]) -> str | None:
    """One of several calculi that fit, if the choice cannot change what holds."""
    candidates = [calculus(name) for name in fitting]
    if all(
        mask in (0, candidate.tables.identity, candidate.tables.full)
        for candidate in candidates
        for mask in parse_masks(candidate, texts)
    ):
        # Only equalities: each calculus draws the same conclusions. Follow the spelling.
        words = {word for text in texts for word in _WORD_BREAKS.split(text)}
        spelled = [candidate.name for candidate in candidates if words & set(candidate.atoms)]
        return next((name for name in _OWNERS_OF_EQUALITY if name in spelled), fitting[0])
    if fitting != _POINTS_AND_INTERVALS:
        return None
    # Over b, eq and bi alone, intervals behave as points do. The one difference is that all three
    # together say nothing of points, but rule out overlap between intervals.
    points, intervals = candidates
    if not any(character.isalpha() for text in texts for character in text.replace(" or ", "")):
        return points.name
    universal = [
        [mask == candidate.tables.full for mask in parse_masks(candidate, texts)]
        for candidate in candidates
    ]
    return intervals.name if universal[0] == universal[1] else None
