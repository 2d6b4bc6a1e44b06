"""From the names that a user types, which are always text, to a network's variables."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable
from functools import cached_property

from helly.facts.names import unknown_variable
from helly.network.network import Network

_NUMBER = re.compile(r"0|[1-9][0-9]{0,17}")
_IRI = re.compile(r"[A-Za-z][\w+.-]*:")
_IRI_MARKS = re.compile("[#/:]")


class Finder:
    """A text names a variable as itself, as its digits, by an alias, or as the end of one IRI."""

    def __init__(self, network: Network) -> None:
        self._network, self._names = network, network.store.names
        self._numbered = network.store.variables == range(len(network.store.variables))

    def variable(self, text: str) -> Hashable:
        return self._names.items[self.number(text)]

    def number(self, text: str) -> int:
        number = None if self._numbered else self._names.find(text)
        if number is None and _NUMBER.fullmatch(text):
            number = self._names.find(int(text))
        if number is not None:
            return number
        if self._numbered:
            raise unknown_variable(text, self._names.items)
        if self._names.aliased(text):
            return self._names.number(text)
        iris = self._iris.get(text.removeprefix(":"), [])
        if len(iris) == 1:
            return self._names.number(iris[0])
        captioned = [name for name, words in self._network.captions.items() if words == text]
        raise unknown_variable(text, [*self._iris, *self._names.items], iris or captioned)

    @cached_property
    def _iris(self) -> dict[str, list[str]]:
        by_ending = defaultdict(list)
        for name in self._names.items:
            if isinstance(name, str) and _IRI.match(name):
                by_ending[_IRI_MARKS.split(name)[-1]].append(name)
        return by_ending
