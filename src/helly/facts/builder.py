"""From the columns that a reader found to numbered variables and facts.

This is the one place that numbers variables. A reader says how its format compares names by
choosing an ``Identity``. Numbering never looks at the labels, so it serves any fact that has two
ends, whatever the fact says of them.

Columns are arrays of codes into a list of values. Python code runs per distinct name, never per
fact, and none runs where the names are already numbers.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, count
from typing import Any, NamedTuple, TypeVar

import numpy as np

from helly.facts.edges import Indices
from helly.facts.identity import Identity

Value = TypeVar("Value", bound=Hashable)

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


def number_variables(
    ends: Ends, declared: Sequence[Hashable] | None = None, identity: Identity | None = None
) -> Ends:
    """The same ends as numbers, with the variables as their names, in the order first seen.

    ``declared`` variables are distinct, and come first whether a fact uses them or not. The others
    then follow in the order of their codes. Without an ``identity``, each name is a variable.
    """
    if declared is ends.names or isinstance(ends.names, range):
        return ends
    if declared is None:
        return _as_seen(ends, identity)
    used = used_codes(ends.interleaved(), len(ends.names))
    names = list(map(ends.names.__getitem__, used.tolist()))
    numbers = np.zeros(len(ends.names), np.int32)
    variables, numbers[used] = encode(identity(names) if identity else names, declared)
    return Ends(numbers[ends.sources], numbers[ends.targets], variables)


def documents(codes: Indices, names: Sequence[str]) -> Iterator[tuple[str, Any]]:
    """The name and rows of each document, in the order first seen, given each row's document."""
    used, numbers = _in_order_seen(codes, len(names))
    order, stops = np.argsort(numbers, kind="stable"), np.cumsum(np.bincount(numbers)).tolist()
    rows = map(order.__getitem__, map(slice, [0, *stops], stops))  # np.split is far slower
    return zip(map(names.__getitem__, used), rows, strict=False)


def encode(cells: Iterable[Value], first: Sequence[Value] = ()) -> tuple[list[Value], Indices]:
    """The distinct values in the order first seen, after ``first``, and the code of each cell."""
    code_of = defaultdict(count(len(first)).__next__, zip(first, count()))
    codes = np.fromiter(map(code_of.__getitem__, cells), np.int32)
    return list(code_of), codes


def used_codes(codes: Indices, size: int) -> Indices:
    """The distinct codes, in rising order, of an array of codes under ``size``."""
    present = np.zeros(size, bool)
    present[codes] = True
    return present.nonzero()[0].astype(np.int32)


def _as_seen(ends: Ends, identity: Identity | None) -> Ends:
    used, numbers = _in_order_seen(ends.interleaved(), len(ends.names))
    variables = list(map(ends.names.__getitem__, used))
    if identity is not None:
        variables = identity(variables)
        if len(set(variables)) < len(variables):
            variables, joined = encode(variables)
            numbers = joined[numbers]
    return Ends(numbers[0::2].copy(), numbers[1::2].copy(), variables)


def _in_order_seen(codes: Indices, size: int) -> tuple[list[int], Indices]:
    """The distinct codes in the order first seen, and each code's position among them."""
    if len(codes) < max(_FEW_CODES, _SPARSE_SHARE * size):
        return encode(codes.tolist())
    first = np.full(size, len(codes), np.uint32)
    np.minimum.at(first, codes, np.arange(len(codes), dtype=np.uint32))
    used = codes[np.sort(first[first < len(codes)])]
    position = np.zeros(size, np.int32)
    position[used] = np.arange(len(used))
    return used.tolist(), position[codes]
