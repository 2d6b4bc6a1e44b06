"""When two names are one variable.

Values are compared as a dictionary's keys are, and texts with their accents composed. A format
with rules of its own has an ``Identity`` here. Names that only look alike stay apart, with a note.
The ids of annotations, which take a text to compare, are matched in ``alignment``.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any

# From distinct names as written to the variable of each. Equal results are one variable.
Identity = Callable[[list[Any]], list[Any]]

_MOST_TYPED_NAMES = 5000  # more than these come from a program, which spells a name in one way
_SHORTEST_WORD = 3  # a and A, or x1 and X1, are told apart on purpose


def composed(name: str) -> str:
    """A name from a file, with its accents composed (NFC), as some systems save them apart."""
    if name.isascii():
        return name
    from unicodedata import normalize

    return normalize("NFC", name)


def as_texts(names: list[Any]) -> list[str]:
    """The identity under which 7 and "7" are one variable, named by the text."""
    return list(map(str, names))


def as_lisp_symbols(names: list[str]) -> list[str]:
    """The identity under which x and X are one variable, unless they stand between bars.

    A variable keeps its first spelling, except where two would then look the same.
    """
    symbols = []
    spellings: dict[str, str] = {}
    for name in names:
        if name.startswith("|"):
            symbol = spelling = re.sub(r"\\(.)", r"\1", name[1:-1], flags=re.DOTALL)
        else:
            symbol, spelling = name.upper(), name
            if len(symbol) > len(name):  # Lisp folds letter for letter, so ß is not SS
                symbol = "".join(each if len(each.upper()) > 1 else each.upper() for each in name)
        symbols.append(symbol)
        spellings.setdefault(symbol, spelling)
    if len(set(spellings.values())) < len(spellings):
        return symbols
    return [spellings[symbol] for symbol in symbols]


class BlankNode(str):
    """The name of a blank node of RDF. It belongs to one file, which is told by its content."""

    file = ""

    @classmethod
    def of(cls, name: str, file: str) -> BlankNode:
        node = cls(name)
        node.file = file
        return node


def as_blank_nodes(labels: Mapping[str, str], stem: str, data: bytes) -> Identity:
    """The identity under which the names that have ``labels`` are blank nodes of one file."""
    from hashlib import sha256

    file = sha256(data).hexdigest()[:8]
    return lambda names: [
        BlankNode.of(f"_:{stem}:{labels[name]}", file) if name in labels else name for name in names
    ]


def blank_nodes_apart(parts: Iterable[Sequence[Any]]) -> Iterator[Sequence[Any]]:
    """The variables of each network to merge. Blank nodes of two files of one name stay apart."""
    owners: dict[str, str] = {}

    def apart(name: Any) -> Any:
        if type(name) is BlankNode and owners.setdefault(name, name.file) != name.file:
            return BlankNode.of(f"{name}~{name.file}", name.file)
        return name

    for names in parts:
        has_any = not isinstance(names, range) and BlankNode in set(map(type, names))
        yield list(map(apart, names)) if has_any else names


def by_plain_spelling(texts: Iterable[str]) -> dict[str, str]:
    """The texts such as 2.0, each under 2. A frame with a gap in a column writes its numbers so."""
    return {text[:-2]: text for text in texts if text.endswith(".0")}


def case_twins(texts: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each name that differs from an earlier one only in letter case, with that one."""
    if len(texts) <= _MOST_TYPED_NAMES and len(set(map(str.casefold, texts))) < len(texts):
        first: dict[str, str] = {}
        for text in texts:
            if len(text) >= _SHORTEST_WORD and first.setdefault(text.casefold(), text) != text:
                yield text, first[text.casefold()]


def look_alikes(names: Sequence[Hashable]) -> Iterator[tuple[Hashable, Hashable]]:
    """Variables that are probably one: Lunch and lunch; the text 2 and 2.0, or the number 2."""
    texts = [] if isinstance(names, range) else [name for name in names if isinstance(name, str)]
    others: dict[str, Hashable] = dict(by_plain_spelling(texts))
    if 0 < len(texts) < len(names):
        numbers = [name for name in names if isinstance(name, Real)]
        yield from ((others[key], n) for n in numbers if (key := _plain(n)) in others)
        others |= {_plain(number): number for number in numbers}
    yield from ((others[text], text) for text in (texts if others else ()) if text in others)
    yield from case_twins(texts)


def stay_apart(one: Hashable, other: Hashable) -> str:
    """The note on two look-alikes."""
    return f"{one!r} and {other!r} are different names"


def _plain(number: Hashable) -> str:
    return str(number).removesuffix(".0")
