"""Where things stand in the bytes of a file. A tree is quick to build, but has no places."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate, repeat

_NOT_MARKUP = rb"!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:\]\]>|\Z)|\?.*?(?:\?>|\Z)"
_PREFIX = rb"(?:[\w.\x80-\xff-]++:)?"
_ATTRIBUTES = rb"""(?:[^"'/>]|"[^"]*"|'[^']*')*+"""


def tags(data: bytes, name: str) -> Iterator[re.Match[bytes]]:
    """The start and end tags of a name, in any namespace and case, with ``end`` and ``prefix``."""
    return tags_like(data, re.escape(name).encode())


def tags_like(data: bytes, names: bytes) -> Iterator[re.Match[bytes]]:
    tag = rb"(?P<end>/?)(?P<prefix>%b)(?P<name>(?i:%b))(?=[\s/>])" % (_PREFIX, names)
    matches = re.finditer(rb"<(?:%b|%b)" % (_NOT_MARKUP, tag), data, re.DOTALL)
    return (match for match in matches if match.lastindex)


def starts(data: bytes, name: str) -> list[int]:
    return [tag.start() for tag in tags(data, name) if not tag["end"]]


def lines_at(data: bytes, places: list[int], lines_above: int = 0) -> list[int]:
    """The line of each of some places, which are in rising order."""
    steps = map(data.count, repeat(b"\n"), [0, *places], places)
    return list(accumulate(steps, initial=lines_above + 1))[1:]


def extent(data: bytes, start: int) -> tuple[int, int]:
    """The bytes of the element at a place, with its whole line if it has one to itself."""
    pattern = re.compile(rb"<([^\s/>]+)%b(?:/>|>.*?</\1\s*>)" % _ATTRIBUTES, re.DOTALL)
    element = pattern.match(data, start)
    assert element is not None
    while data[start - 1 : start] in (b" ", b"\t"):
        start -= 1
    rest = re.compile(rb"[ \t]*\r?\n").match(data, element.end())
    return (start, rest.end()) if rest and data[start - 1 : start] == b"\n" else element.span()


def without_links(data: bytes) -> bytes:
    """A document without those of its TLINKs that are spelled in the usual way."""
    return re.sub(rb"<TLINK [^>]*+>\s*+", b"", data)
