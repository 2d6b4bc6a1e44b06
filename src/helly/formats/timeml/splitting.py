"""Files that are not one TimeML document as they stand: pasted, or several in one."""

from __future__ import annotations

import re
from typing import NamedTuple

from helly.formats.timeml.places import lines_at, tags, tags_like

_ANNOTATION = rb"\w+LINK|TIMEX\w*|EVENT|MAKEINSTANCE|CONFIDENCE|RELATION"
_NAMESPACE = rb"""\s(xmlns:[^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')"""


class Slice(NamedTuple):
    """One document of several in a file."""

    data: bytes
    lines_above: int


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
        found = [tag for tag in tags_like(outside, _ANNOTATION) if not tag["end"]]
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
