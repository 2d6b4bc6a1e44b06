"""Reading TimeML: event instances and times are the variables, and TLINKs the facts."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from helly.calculi import Calculus
from helly.errors import InputError
from helly.facts import Origins, document
from helly.facts.builder import Ends
from helly.facts.edges import pack
from helly.formats.common import safe_xml
from helly.formats.common.labels import unknown_label
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.formats.common.vocabularies import TIMEML
from helly.network import Network

# What TimeML's labels mean, by calculus. In any other, the caller says.
VOCABULARIES = {"ia": {label.casefold(): relation for label, relation in TIMEML.items()}}
# A tree is built several times faster than events are handled, but has no places. This finds them.
_LINK_START = re.compile(
    rb"<(?:!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:\]\]>|\Z)|\?.*?(?:\?>|\Z)"
    rb"|(?:[\w.\x80-\xff-]++:)?((?i:TLINK))[\s/>])",
    re.DOTALL,
)


class _Text(NamedTuple):  # a tuple, since pickles hold it as one
    data: bytes
    labels: Mapping[str, str]


class Document(_Text, document.Document):
    """What a network keeps of its file, so that writing changes only the links."""


class Link(NamedTuple):
    source: str
    label: str
    target: str
    id: str | None
    line: int
    start: int  # in bytes


class Annotation:
    """All that one pass over a document finds."""

    def __init__(self, data: bytes) -> None:
        root = safe_xml.tree(data)
        starts = [match.start() for match in _LINK_START.finditer(data) if match.lastindex]
        links = list(root.iter("TLINK"))
        if root.tag != "TimeML" or len(links) != len(starts):  # a namespace, or another case
            for element in root.iter():
                element.tag = element.tag.rpartition("}")[2].upper()
            links = list(root.iter("TLINK"))
            if (roots := len(list(root.iter("TIMEML")))) != 1:
                many = f"the file holds {roots:,} TimeML documents; give each its own"
                raise InputError(many if roots else "this XML is not TimeML")
        if len(starts) != len(links):
            raise InputError("the document type declaration holds TLINK markup; remove it")
        self.links = list(_links(links, starts, data))
        self.name = next(map(_words, root.iter("DOCID")), "")
        events = {each.get("eid", ""): each for each in root.iter("EVENT")}
        times = [(time, each) for each in root.iter("TIMEX3") if (time := each.get("tid"))]
        self.times = {time for time, _ in times}
        self.marked = events | dict(times)  # the element of each event and time
        declared = [
            (instance, each.get("eventID", ""))
            for each in root.iter("MAKEINSTANCE")
            if (instance := each.get("eiid"))
        ] + [(time, time) for time, _ in times]
        # The event of each instance; a time stands for itself.
        self.events = dict(declared)
        self.doubts: list[tuple[str, int | None]] = []
        if len(self.events) < len(declared):
            uses = Counter(name for name, _ in declared)
            self.doubts += [
                (f"{name!r} is declared twice", None) for name in uses if uses[name] > 1
            ]
        for event, each in events.items():
            if instance := each.get("eiid"):
                self.events.setdefault(instance, event)

    def resolved_links(self) -> list[Link]:
        """The links, where one that names an event is taken to mean that event's one instance."""
        events = self.events
        if all(link.source in events and link.target in events for link in self.links):
            return self.links
        instances: dict[str, list[str]] = {}
        for instance, event in events.items():
            instances.setdefault(event, []).append(instance)

        def variable(name: str, link: Link) -> str:
            if name in events or (name in self.marked and name not in instances):
                return name
            where = f"TLINK {link.id}" if link.id else "a TLINK"
            if len(candidates := instances.get(name, [])) == 1:
                doubt = f"{where} names the event {name!r}, not its instance {candidates[0]!r}"
                name = candidates[0]
            elif candidates:
                doubt = f"{where} names the event {name!r}, which has several instances"
            else:
                doubt = f"{where} names {name!r}, which is never declared; the fact is kept"
            self.doubts.append((doubt, link.line))
            return name

        return [
            link._replace(source=variable(link.source, link), target=variable(link.target, link))
            for link in self.links
        ]

    def captions(self, names: Iterable[str]) -> dict[Hashable, str]:
        """The words of each instance, time or event that has any."""
        marked, events = self.marked, self.events
        return {
            name: words
            for name in names
            if (element := marked.get(events.get(name, name))) is not None
            and (words := _words(element))
        }


def _words(element: Element) -> str:
    return " ".join(("".join(element.itertext()) if len(element) else element.text or "").split())


def _links(elements: list[Element], starts: list[int], data: bytes) -> Iterator[Link]:
    line = 1
    scanned = 0
    for element, start in zip(elements, starts, strict=True):
        line += data.count(b"\n", scanned, start)
        scanned = start
        get = element.get
        event, time = get("eventInstanceID") or get("eventID"), get("timeID")
        if bool(event) == bool(time):
            raise InputError("a TLINK needs exactly one of eventInstanceID and timeID", line=line)
        source = (event or time or "").strip()
        event, time = get("relatedToEventInstance") or get("relatedToEvent"), get("relatedToTime")
        if bool(event) == bool(time):
            cause = "a TLINK needs exactly one of relatedToEventInstance and relatedToTime"
            raise InputError(cause, line=line)
        target = (event or time or "").strip()
        yield Link(source, get("relType", "").strip(), target, get("lid"), line, start)


def label_meanings(calculus: Calculus, labels: Mapping[str, str]) -> dict[str, str]:
    """The relation of each label, case-folded: TimeML's own, and the caller's over them."""
    return VOCABULARIES.get(calculus.name, {}) | dict(labels)


def link_masks(links: list[Link], calculus: Calculus, labels: Mapping[str, str]) -> list[int]:
    meanings = label_meanings(calculus, labels)
    masks: dict[str, int] = {}
    for link in links:
        if link.label not in masks:
            meaning = meanings.get(link.label.casefold())
            if meaning is None:
                known = [label.upper() for label in meanings]
                raise InputError(unknown_label(link.label, known), line=link.line)
            masks[link.label] = calculus.tables.mask(meaning)
    return [masks[link.label] for link in links]


def read(source: Source, request: Request) -> Iterator[Network]:
    # With labels of their own, callers can read the links in any calculus.
    calculus = (request.labels and request.calculus) or request.expect("ia", "TimeML")
    data = safe_xml.utf8_xml(source)
    annotation = Annotation(data)
    links = annotation.resolved_links()
    sources = [link.source for link in links]
    targets = [link.target for link in links]
    ends = Ends.of(sources, targets, first=list(annotation.events))
    labels = pack(calculus, link_masks(links, calculus, request.labels))
    lines = np.array([link.line for link in links], np.uint32)
    origins = Origins.of(source.name, lines=lines, tags=[link.id for link in links])
    name = annotation.name or source.stem
    network = to_network(ends, calculus, labels, origins, name, declared=ends.names)
    network.captions = annotation.captions(ends.names)
    network.store.document = Document(data, request.labels)
    for doubt, line in annotation.doubts:
        source.note(doubt, line)
    yield network
