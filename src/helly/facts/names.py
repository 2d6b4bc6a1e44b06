"""The names of a network's variables, and their numbers."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from helly.errors import InputError, TooLargeError
from helly.facts.document import Aliases, Document
from helly.facts.edges import Indices
from helly.facts.identity import composed
from helly.runtime.limits import MAX_VARIABLES
from helly.runtime.wording import some

_MOST_NAMES_SEARCHED = 50_000


class UnknownVariableError(InputError):
    """Its hint is sought only when the cause is read, as a program may catch many of these."""

    def __init__(
        self,
        cause: str,
        file: str | None = None,
        line: int | None = None,
        hint: Callable[[], str] = str,
    ) -> None:
        super().__init__(cause, file, line)
        del self.cause
        self._hint = hint

    @cached_property
    def cause(self) -> str:  # type: ignore[override]
        return f"{self.args[0]}{self._hint()}"

    def __reduce__(self) -> tuple[Any, ...]:
        return InputError, (self.cause, self.file, self.line)


def unknown_variable(
    name: Hashable, known: Sequence[Hashable], meant: Sequence[Hashable] = ()
) -> InputError:
    """The error for a name that is no variable's. It suggests ``meant``, or else a similar name."""

    def hint() -> str:
        from difflib import get_close_matches

        if known and known == range(len(known)):
            return f"; they are numbered 0 to {len(known) - 1}"
        near = meant
        if not near and len(known) <= _MOST_NAMES_SEARCHED:
            by_text = {str(each).casefold(): each for each in known}
            closest = get_close_matches(str(name)[:200].casefold(), by_text, 1)
            near = [by_text[text] for text in closest]
        return f"; did you mean {' or '.join(map(repr, near[:3]))}?" if near else ""

    return UnknownVariableError(f"no variable is named {name!r}", hint=hint)


class Listing(list[Hashable]):
    """A copy of the names for a user, which tells whether the user has changed it."""

    is_changed = False

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


def _changing(method: Callable[..., Any]) -> Callable[..., Any]:
    def change(listing: Listing, *arguments: Any, **keywords: Any) -> Any:
        listing.is_changed = True
        return method(listing, *arguments, **keywords)

    return change


for _method in (
    *("append", "clear", "extend", "insert", "pop", "remove", "reverse", "sort"),
    *("__delitem__", "__iadd__", "__imul__", "__setitem__"),
):
    setattr(Listing, _method, _changing(getattr(list, _method)))


class Names:
    """Variables and their numbers. The names 0 to n - 1 take no memory.

    Names are compared as a dictionary's keys are, so 1 is 1.0, and then with composed accents.
    """

    def __init__(self, names: Sequence[Hashable], document: Document | None = None) -> None:
        if len(names) > MAX_VARIABLES:
            raise TooLargeError(f"{len(names):,} variables; the limit is {MAX_VARIABLES:,}")
        self.items = names
        self.document = document  # it may know other names, and is asked at the first unknown one
        self._aliases: Aliases | None = None
        self._numbers: dict[Hashable, int] | None = None
        self._accented: dict[str, int] | None = None  # by their composed form
        self._listing: Listing | None = None
        self._owned = False

    def find(self, name: Any) -> int | None:
        if isinstance(self.items, range):
            whole = name if type(name) is int else _whole_number(name)
            return self.items.index(whole) if whole is not None and whole in self.items else None
        if self._numbers is None:
            self._numbers = {item: number for number, item in enumerate(self.items)}
        number = self._numbers.get(name)
        if number is None and _is_accented(name):
            if self._accented is None:
                numbered: Iterable[tuple[int, Any]] = enumerate(self.items)
                self._accented = {composed(item): at for at, item in numbered if _is_accented(item)}
            return self._accented.get(composed(name))
        return number

    def number(self, name: Hashable) -> int:
        number = self.find(name)
        if number is not None:
            return number
        meant = self.aliased(name)
        if len(meant) > 1:
            choices = some((self.items[number] for number in meant), 10)
            raise InputError(f"{name!r} stands for several variables; name one of {choices}")
        if not meant:
            raise unknown_variable(name, self.items)
        return meant[0]

    def aliased(self, name: Hashable) -> list[int]:
        """The variables that another name may mean, such as the instances of an event."""
        if self.document is None:
            return []
        if self._aliases is None:
            self._aliases = self.document.aliases()
        numbers = map(self.find, self._aliases.get(name, ()))
        return [number for number in numbers if number is not None]

    def numbers(self, names: Iterable[Hashable]) -> Indices:
        size = len(self.items)
        if isinstance(names, np.ndarray) and names.dtype.kind in "iu" and self.items == range(size):
            outside = names[(names < 0) | (names >= size)]
            if len(outside):
                raise unknown_variable(int(outside[0]), self.items)
            return np.ascontiguousarray(names, np.int32).ravel()
        return np.fromiter(map(self.number, names), np.int32)

    def add(self, name: Hashable) -> int:
        number = self.find(name)
        if number is None:
            if self.document is not None and len(meant := self.aliased(name)) == 1:
                return meant[0]
            number = len(self.items)
            self._listing = None
            if type(name) is int and name == number and self.items == range(number):
                self.items = range(number + 1)
                return number
            if not self._owned:
                self.items, self._owned = list(self.items), True
                self._numbers = {item: at for at, item in enumerate(self.items)}
            assert isinstance(self.items, list) and self._numbers is not None
            self._numbers[name] = number
            self.items.append(name)
            if self._accented is not None and isinstance(name, str) and _is_accented(name):
                self._accented[composed(name)] = number
        return number

    def truncate(self, size: int) -> None:
        self._accented = self._listing = None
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

    def listing(self) -> Sequence[Hashable]:
        """The names, safe to change. A loop that indexes them does not copy them each time."""
        if not isinstance(self.items, list):
            return self.items
        if self._listing is None or self._listing.is_changed:
            self._listing = Listing(self.items)
        return self._listing


def _is_accented(name: object) -> bool:
    return isinstance(name, str) and not name.isascii()


def _whole_number(name: Any) -> int | None:
    """The integer that equals a name, such as 1 for 1.0."""
    try:
        if not hasattr(name, "real"):
            return operator.index(name)
        return whole if (whole := int(name.real)) == name else None
    except (TypeError, ValueError, OverflowError):
        return None
