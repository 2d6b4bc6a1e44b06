"""Where things stand in the bytes of a file. A tree is quick to build, but has no places."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate, repeat
from typing import NamedTuple

_NOT_MARKUP = rb"!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:\]\]>|\Z)|\?.*?(?:\?>|\Z)"
_PREFIX = rb"(?:[\w.\x80-\xff-]++:)?"
_ATTRIBUTES = rb"""(?:[^"'/>]|"[^"]*"|'[^']*')*+"""
_ANNOTATION = rb"\w+LINK|TIMEX\w*|EVENT|MAKEINSTANCE|CONFIDENCE|RELATION"
_NAMESPACE = rb"""\s(xmlns:[^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')"""


class Slice(NamedTuple):
    """One document of several in a file."""

    data: bytes
    lines_above: int


def tags(data: bytes, name: str) -> Iterator[re.Match[bytes]]:
    """The start and end tags of a name, in any namespace and case, with ``end`` and ``prefix``."""
    return _tags(data, re.escape(name).encode())


def _tags(data: bytes, names: bytes) -> Iterator[re.Match[bytes]]:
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


def with_plain_spaces(data: bytes) -> bytes:
    """A document without the no-break spaces that pasting leaves in and between its tags."""

    def plain(match: re.Match[bytes]) -> bytes:
        return match[0].replace(b"\xc2\xa0", b" ")

    return re.sub(rb"<[^<>]*+>|\A[^<]++|(?<=>)[\s\xc2\xa0]++(?=<|\Z)", plain, data)


def documents(data: bytes) -> tuple[list[Slice], list[tuple[str, int]]]:
    """Each TimeML element of a file as a document, and the tag and line of annotation outside them.

    They may stand in one root, or the file may be several files joined end to end.
    """
    bounds: list[list[int]] = []
    for tag in tags(data, "TimeML"):
        if not tag["end"]:
            if bounds:  # one that is never closed ends here, and is refused by itself
                bounds[-1][1] = min(bounds[-1][1], tag.start())
            bounds.append([tag.start(), len(data)])
        elif bounds:
            bounds[-1][1] = data.find(b">", tag.end()) + 1 or len(data)
    slices: list[Slice] = []
    strays: list[tuple[str, int]] = []
    doctype = b""
    namespaces: dict[bytes, bytes] = {}
    line = done = 0
    for start, stop in [*bounds, [len(data), len(data)]]:
        outside, own = data[done:start], data[start:stop]
        found = [tag for tag in _tags(outside, _ANNOTATION) if not tag["end"]]
        lines = lines_at(outside, [tag.start() for tag in found], line)
        strays += zip((tag["name"].decode() for tag in found), lines, strict=True)
        line += outside.count(b"\n")
        if declared := re.search(rb"<!DOCTYPE[^\[>]*+(?:\[.*\]\s*)?>", outside, re.DOTALL):
            doctype = declared[0] + b"\n"
        namespaces |= {each[1]: each[0] for each in re.finditer(_NAMESPACE, outside)}
        if own:
            head = own[: own.find(b">")]
            inherited = b"".join(text for name, text in namespaces.items() if name not in head)
            cut = len(re.split(rb"[\s/>]", own, maxsplit=1)[0])
            whole = doctype + own[:cut] + inherited + own[cut:] + b"\n"
            slices.append(Slice(whole, line - doctype.count(b"\n") - inherited.count(b"\n")))
        line, done = line + own.count(b"\n"), stop
    return slices, strays
