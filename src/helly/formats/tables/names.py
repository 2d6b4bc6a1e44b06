"""Searching all the names of a table, at next to no cost for those that are plain."""

from __future__ import annotations

import re
from collections.abc import Set
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from helly.facts.builder import Ends

FEW = 100  # names with one mark, which are each judged. Of more, only the likely ones are.
LIST_MARKS = ",;|\n&+="
_MANY = 2000  # names, from which arrays are quicker than a set


class _Heads(NamedTuple):
    """Of each name, the part before its first mark of a list, or else all of it."""

    outlines: Any  # its first byte, last byte and length, in 21 bits
    is_whole: Any
    is_numbered: Any  # whether it and the next part end in digits


class Names:
    """The names as one text, in which a zero byte stands for a name's edge."""

    def __init__(self, ends: Ends) -> None:
        self.ends = ends
        self._joined = "\0".join(["", *ends.names, ""])

    def holding(self, mark: str, most: int = FEW) -> list[str]:
        """The first names that hold a mark."""
        joined, end = self._joined, 0
        found: list[str] = []
        if min(mark.strip("\0")) not in joined:  # far quicker than a search for several characters
            return []
        while len(found) < most and (at := joined.find(mark, end)) >= 0:
            start, end = joined.rfind("\0", 0, at + 1) + 1, joined.find("\0", at + 1)
            found.append(joined[start:end])
        return found

    def matching(self, mark: str, pattern: str) -> list[str]:
        """All the names that match a pattern, which none can without the mark."""
        return re.findall(f"\0({pattern})(?=\0)", self._joined) if mark in self._joined else []

    def among(self, texts: Set[str]) -> set[str]:
        """Which of some texts are names."""
        names = self.ends.names
        if not texts:
            return set()
        if len(names) >= _MANY and (heads := self._heads):
            wanted = _heads_of("\0".join(["", *texts, ""]))
            is_alike = _is_in(heads.outlines, wanted.outlines)
            names = self._picked(is_alike & heads.is_whole if wanted.is_whole.all() else is_alike)
        return set(filter(texts.__contains__, names))

    def likely_lists(self) -> list[str]:
        """The names with numbers around a mark, or with what may be another name before it."""
        if not (heads := self._heads) or heads.is_whole.all():
            return []
        outlines, is_whole, is_numbered = heads
        is_likely = _is_in(outlines, outlines[is_whole])
        if is_numbered.sum() < FEW:  # else that is how the table writes its names
            is_likely |= is_numbered
        return self._picked(is_likely & ~is_whole)

    def rows_of(self, name: str) -> np.ndarray:
        number = self.ends.names.index(name)
        return np.asarray((self.ends.sources == number) | (self.ends.targets == number))

    def beside(self, name: str) -> set[str]:
        """The names that share a row with one."""
        numbers = np.unique(self.ends.take(self.rows_of(name)).interleaved())
        return {self.ends.names[number] for number in numbers.tolist()}

    @cached_property
    def _heads(self) -> _Heads | None:
        heads = _heads_of(self._joined)
        return heads if len(heads.outlines) == len(self.ends.names) else None  # a frame's zero byte

    def _picked(self, chosen: Any) -> list[str]:
        return list(map(self.ends.names.__getitem__, np.flatnonzero(chosen).tolist()))


def _heads_of(joined: str) -> _Heads:
    text = np.frombuffer(joined.encode(errors="surrogatepass"), np.uint8)
    is_stop = text == 0
    for mark in filter(joined.__contains__, LIST_MARKS):
        is_stop |= text == ord(mark)
    for mark in filter(joined.__contains__, " /"):
        is_digit = _is_digit(text)
        is_stop[1:-1] |= is_digit[:-2] & (text[1:-1] == ord(mark)) & is_digit[2:]
    stops = np.flatnonzero(is_stop)
    starts: Any = stops[:-1]
    ends = stops[1:]
    lasts: Any = text.take(ends - 1)
    sizes: Any = (ends - starts).astype(np.uint8)
    is_whole = text.take(ends) == 0
    is_numbered = ~is_whole
    if is_numbered.any():
        padded = np.flatnonzero(lasts == ord(" "))  # as in "a & b"
        lasts[padded] = text[ends[padded] - 2]
        sizes[padded] -= 1
        is_numbered &= _is_digit(lasts) & np.roll(_is_digit(lasts), -1)
        heads = np.flatnonzero(np.roll(is_whole, 1))
        starts, sizes, lasts, is_whole, is_numbered = (
            each.take(heads) for each in (starts, sizes, lasts, is_whole, is_numbered)
        )
    firsts = text[1:].take(starts).astype(np.intp)
    return _Heads(firsts << 13 | lasts.astype(np.uint16) << 5 | sizes & 31, is_whole, is_numbered)


def _is_digit(text: Any) -> Any:
    return text - ord("0") < 10


def _is_in(outlines: Any, wanted: Any) -> Any:
    is_wanted = np.zeros(1 << 21, bool)
    is_wanted[wanted] = True
    return is_wanted.take(outlines)
