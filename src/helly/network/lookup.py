"""From the names that a user types, which are always text, to a network's variables."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable
from functools import cached_property

from helly.errors import InputError
from helly.network.network import Network

_MAX_NAMES_SEARCHED = 50_000
_NUMBER = re.compile(r"0|[1-9][0-9]{0,17}")
_IRI = re.compile(r"[A-Za-z][\w+.-]*:")
_IRI_MARKS = re.compile("[#/:]")


class Finder:
    """A text names a variable as itself, as its digits, or as the last part of one IRI."""

    def __init__(self, network: Network) -> None:
        self._network, self._names = network, network.store.names
        self._numbered = network.variables == range(len(network.variables))

    def variable(self, text: str) -> Hashable:
        return self._names.items[self.number(text)]

    def number(self, text: str) -> int:
        if self._numbered:
            if _NUMBER.fullmatch(text) and int(text) < len(self._names.items):
                return int(text)
            last = len(self._names.items) - 1
            raise InputError(f"no variable is named {text!r}; they are numbered 0 to {last}")
        found = self._names.find(text)
        if found is None and _NUMBER.fullmatch(text):
            found = self._names.find(int(text))
        if found is not None:
            return found
        near = self._iris.get(text.removeprefix(":"), [])
        if len(near) == 1:
            return self._names.number(near[0])
        near = near or self._resembling(text)
        hint = f"; did you mean {' or '.join(map(repr, near[:3]))}?" if near else ""
        raise InputError(f"no variable is named {text!r}{hint}")

    @cached_property
    def _iris(self) -> dict[str, list[str]]:
        by_ending = defaultdict(list)
        for name in self._names.items:
            if isinstance(name, str) and _IRI.match(name):
                by_ending[_IRI_MARKS.split(name)[-1]].append(name)
        return by_ending

    def _resembling(self, text: str) -> list[str]:
        from difflib import get_close_matches

        captioned = [str(name) for name, words in self._network.captions.items() if words == text]
        if captioned or len(self._names.items) > _MAX_NAMES_SEARCHED:
            return captioned
        return get_close_matches(text[:200], [*map(str, self._names.items), *self._iris], n=1)
