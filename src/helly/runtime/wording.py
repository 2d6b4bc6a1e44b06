"""Small pieces of the messages that people read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice

# What could steer a terminal or reorder a line, and what XML cannot hold.
_UNPRINTABLE = r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
_terms: ContextVar[Mapping[str, str] | None] = ContextVar("terms", default=None)


def counted(number: int, noun: str, plural: str = "") -> str:
    """Such as "1 fact" or "2,000 facts"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def some(items: Iterable[object], most: int = 3) -> str:
    """The first few items, quoted."""
    first = [repr(str(item)[:60]) for item in islice(items, most + 1)]
    return ", ".join(first[:most]) + (", ..." if len(first) > most else "")


def printable(value: object) -> str:
    """A user's text, with its control characters spelled out."""
    text = str(value)
    if text.isprintable():
        return text
    return re.sub(_UNPRINTABLE, lambda match: ascii(match[0])[1:-1], text)


def term(python: str) -> str:
    """An argument or function that a message points to, as the caller would type it.

    Messages are written for Python, as in ``term("calculus=")``. The command line translates.
    """
    terms = _terms.get()
    return python if terms is None else terms.get(python, python)


@contextmanager
def translated(terms: Mapping[str, str]) -> Iterator[None]:
    """Have ``term`` speak another front end's language for a block of work."""
    token = _terms.set(terms)
    try:
        yield
    finally:
        _terms.reset(token)
