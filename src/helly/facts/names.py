"""The names of a network's variables, and their numbers."""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from helly.errors import InputError, TooLargeError
from helly.facts.edges import Indices
from helly.runtime.limits import MAX_VARIABLES

_MOST_NAMES_SEARCHED = 50_000


class Names:
    """Variables and their numbers. The names 0 to n - 1 take no memory."""

    def __init__(self, names: Sequence[Hashable]) -> None:
        if len(names) > MAX_VARIABLES:
            raise TooLargeError(f"{len(names):,} variables; the limit is {MAX_VARIABLES:,}")
        self.items = names
        self._numbers: dict[Hashable, int] | None = None
        self._owned = False

    def find(self, name: Any) -> int | None:
        if isinstance(self.items, range):
            if isinstance(name, str):  # the usual miss, and raising for it is slow
                return None
            try:
                number = operator.index(name)
            except TypeError:
                return None
            return self.items.index(number) if number in self.items else None
        if self._numbers is None:
            self._numbers = {item: number for number, item in enumerate(self.items)}
        return self._numbers.get(name)

    def number(self, name: Hashable) -> int:
        number = self.find(name)
        if number is None:
            raise self.unknown(name)
        return number

    def unknown(self, name: Hashable, suggestions: Sequence[Hashable] = ()) -> InputError:
        """The error for a name that is no variable's, with what may have been meant."""
        if self.items and self.items == range(len(self.items)):
            hint = f"; they are numbered 0 to {len(self.items) - 1}"
        elif near := suggestions or self.resembling(name):
            hint = f"; did you mean {' or '.join(map(repr, near[:3]))}?"
        else:
            hint = ""
        return InputError(f"no variable is named {name!r}{hint}")

    def resembling(self, name: Hashable, short_forms: Iterable[str] = ()) -> list[Hashable]:
        """The name or short form that is spelled most like this one, if any is close."""
        from difflib import get_close_matches

        if len(self.items) > _MOST_NAMES_SEARCHED:
            return []
        by_text = {str(item).casefold(): item for item in (*short_forms, *self.items)}
        return [by_text[text] for text in get_close_matches(str(name)[:200].casefold(), by_text, 1)]

    def numbers(self, names: Iterable[Hashable]) -> Indices:
        size = len(self.items)
        if isinstance(names, np.ndarray) and names.dtype.kind in "iu" and self.items == range(size):
            outside = names[(names < 0) | (names >= size)]
            if len(outside):
                raise self.unknown(int(outside[0]))
            return np.ascontiguousarray(names, np.int32).ravel()
        return np.fromiter(map(self.number, names), np.int32)

    def add(self, name: Hashable) -> int:
        number = self.find(name)
        if number is None:
            number = len(self.items)
            if type(name) is int and name == number and self.items == range(number):
                self.items = range(number + 1)
                return number
            if not self._owned:
                self.items, self._owned = list(self.items), True
                self._numbers = {item: at for at, item in enumerate(self.items)}
            assert isinstance(self.items, list) and self._numbers is not None
            self._numbers[name] = number
            self.items.append(name)
        return number

    def truncate(self, size: int) -> None:
        if self._numbers is not None:
            for name in self.items[size:]:
                del self._numbers[name]
        if self._owned and isinstance(self.items, list):
            del self.items[size:]
        else:
            self.items = self.items[:size]

    def shared(self) -> Sequence[Hashable]:
        """The names, safe to keep: the next addition works on a copy."""
        self._owned = False
        return self.items
