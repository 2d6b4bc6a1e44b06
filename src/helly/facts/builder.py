"""From the columns that a reader found to numbered variables and facts.

This is the one place that decides when two names are one variable, and that numbers them. A
reader says how its format compares names by choosing an ``Identity``. Numbering never looks at
the labels, so it serves any fact that has two ends, whatever the fact says of them.

Columns are arrays of codes into a list of values. Python code runs per distinct name, never per
fact, and none runs where the names are already numbers.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, count
from typing import Any, NamedTuple, TypeVar

import numpy as np

from helly.calculi import Calculus
from helly.errors import InputError
from helly.facts.edges import Edges, Indices, Labels
from helly.facts.fact import Origins

Value = TypeVar("Value", bound=Hashable)
# From distinct names as written to the variable of each. Equal results are one variable.
Identity = Callable[[list[Any]], Sequence[Hashable]]

# With fewer codes than this, or than this share of the values, arrays cost more than a dict.
_FEW_CODES = 64
_SPARSE_SHARE = 1 / 8


class Ends(NamedTuple):
    """The two ends of each fact, as codes into ``names``.

    The names are distinct, unless an ``Identity`` joins them, and those that no fact uses are
    ignored. Where the names are ``range(n)``, or the very list of declared variables, the codes
    are already the variables' numbers.
    """

    sources: Indices
    targets: Indices
    names: Sequence[Any]

    @classmethod
    def of(
        cls, sources: Sequence[Hashable], targets: Sequence[Hashable], first: Sequence[Any] = ()
    ) -> Ends:
        """From a name for each end. Codes go to the names ``first``, then sources, then targets."""
        names, codes = encode(chain(sources, targets), first)
        return cls(codes[: len(sources)], codes[len(sources) :], names)

    def take(self, rows: Any) -> Ends:
        return Ends(self.sources[rows], self.targets[rows], self.names)

    def interleaved(self) -> Indices:
        """The codes in reading order: each source, then its target."""
        codes = np.empty(2 * len(self.sources), np.int32)
        codes[0::2] = self.sources
        codes[1::2] = self.targets
        return codes


class Columns(NamedTuple):
    """What a reader found: an item per fact in each column, and what is said of the variables."""

    ends: Ends
    calculus: Calculus
    labels: Labels
    origins: Origins  # files, lines, tags, weights and certainty
    # Distinct variables that come first, in a fact or not. Under range(n) there are no others.
    declared: Sequence[Hashable] | None = None
    identity: Identity | None = None  # without one, each name is a variable
    # The words of each variable, or the words beside each end of each fact.
    captions: Mapping[Any, str] | Ends | None = None

    def take(self, rows: Any) -> Columns:
        """The facts that a slice, an index array or a Boolean array picks."""
        ends, calculus, labels, origins, declared, identity, captions = self
        if isinstance(captions, Ends):
            captions = captions.take(rows)
        ends, labels, origins = ends.take(rows), labels[rows], origins.take(rows)
        return Columns(ends, calculus, labels, origins, declared, identity, captions)

    def documents(self, codes: Indices, names: Sequence[str]) -> Iterator[tuple[str, Columns]]:
        """The name and facts of each document, in the order first seen, given each fact's."""
        used, numbers = _in_order_seen(codes, len(names))
        rows = np.split(np.argsort(numbers, kind="stable"), np.cumsum(np.bincount(numbers))[:-1])
        for code, own_rows in zip(used.tolist(), rows, strict=False):
            yield names[code], self.take(own_rows)


class Built(NamedTuple):
    edges: Edges
    variables: Sequence[Hashable]
    captions: dict[Hashable, str]


def build(columns: Columns) -> Built:
    """Number the variables in the order first seen.

    Where some are declared, those come first, and the others follow in the order of their codes.
    """
    ends, declared = columns.ends, columns.declared
    are_numbers = declared is ends.names or (declared is None and isinstance(ends.names, range))
    if are_numbers and columns.identity is None:
        numbered = ends
    elif declared is None:
        numbered = _as_seen(ends, columns.identity)
    else:
        numbered = _after_declared(columns, declared)
    sources, targets, variables = numbered
    edges = Edges(columns.calculus, len(variables), sources, targets, columns.labels)
    return Built(edges, variables, _captions(columns.captions, numbered))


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
        symbols.append(symbol)
        spellings.setdefault(symbol, spelling)
    if len(set(spellings.values())) < len(spellings):
        return symbols
    return [spellings[symbol] for symbol in symbols]


def encode(cells: Iterable[Value], first: Sequence[Value] = ()) -> tuple[list[Value], Indices]:
    """The distinct values in the order first seen, after ``first``, and the code of each cell."""
    code_of = defaultdict(count(len(first)).__next__, zip(first, count()))
    codes = np.fromiter(map(code_of.__getitem__, cells), np.int32)
    return list(code_of), codes


def used_codes(codes: Indices, size: int) -> Indices:
    """The distinct codes, in rising order, of an array of codes under ``size``."""
    present = np.zeros(size, bool)
    present[codes] = True
    return np.flatnonzero(present).astype(np.int32)


def _as_seen(ends: Ends, identity: Identity | None) -> Ends:
    used, numbers = _in_order_seen(ends.interleaved(), len(ends.names))
    variables = list(map(ends.names.__getitem__, used.tolist()))
    if identity is not None:
        variables = list(identity(variables))
        if len(set(variables)) < len(variables):
            variables, joined = encode(variables)
            numbers = joined[numbers]
    return Ends(numbers[0::2].copy(), numbers[1::2].copy(), variables)


def _after_declared(columns: Columns, declared: Sequence[Hashable]) -> Ends:
    ends = columns.ends
    used = used_codes(ends.interleaved(), len(ends.names))
    written = list(map(ends.names.__getitem__, used.tolist()))
    names = written if columns.identity is None else columns.identity(written)
    numbers = np.zeros(len(ends.names), np.int32)
    variables = declared
    if isinstance(declared, range):
        numbers[used] = _numbers_under(len(declared), names, used, columns)
    else:
        variables, numbers[used] = encode(names, declared)
    return Ends(numbers[ends.sources], numbers[ends.targets], variables)


def _numbers_under(size: int, names: Sequence[Any], codes: Indices, columns: Columns) -> list[int]:
    """The numbers that names stand for, where the variables are declared by their count."""
    with suppress(ValueError):
        numbers = list(map(int, names))
        if min(numbers, default=0) >= 0 and max(numbers, default=-1) < size:
            return numbers
    code, text = next(
        (code, text)
        for code, text in zip(codes, map(str, names), strict=True)
        if not (text.isdecimal() and len(text) < 10 and int(text) < size)
    )
    row = int(np.argmax(columns.ends.interleaved() == code)) // 2
    cause = f"{text[:40]!r} is not a number under the count of variables, {size:,}"
    raise InputError(cause, line=columns.origins.of_fact(row)[1])


def _captions(given: Mapping[Any, str] | Ends | None, numbered: Ends) -> dict[Hashable, str]:
    variables = numbered.names
    if given is None:
        return {}
    if isinstance(given, Ends):  # the last words beside a variable stay
        pairs = zip(numbered.interleaved().tolist(), given.interleaved().tolist(), strict=True)
        return {variables[end]: words for end, code in pairs if (words := given.names[code])}
    if not isinstance(variables, range):
        return dict(given)
    return {
        int(name) if str(name).isdecimal() and len(str(name)) < 10 else name: words
        for name, words in given.items()
    }


def _in_order_seen(codes: Indices, size: int) -> tuple[Indices, Indices]:
    """The distinct codes in the order first seen, and each code's position among them."""
    if len(codes) < max(_FEW_CODES, _SPARSE_SHARE * size):
        seen, positions = encode(codes.tolist())
        return np.array(seen, np.int32), positions
    first = np.full(size, len(codes), np.uint32)
    np.minimum.at(first, codes, np.arange(len(codes), dtype=np.uint32))
    used = codes[np.sort(first[first < len(codes)])]
    position = np.zeros(size, np.int32)
    position[used] = np.arange(len(used))
    return used, position[codes]
