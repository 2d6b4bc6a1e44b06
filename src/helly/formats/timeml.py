"""Reading TimeML: event instances and times are the variables, and TLINKs the facts."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from helly.calculi import Calculus
from helly.edges import Edges, pack
from helly.errors import InputError
from helly.facts import Origins
from helly.formats import safe_xml
from helly.formats.labels import unknown_label
from helly.formats.request import Request
from helly.formats.source import Source
from helly.formats.vocabularies import TIMEML
from helly.limits import MAX_NESTING
from helly.network import Network

_MEANINGS = {label.casefold(): relation for label, relation in TIMEML.items()}
_SOURCE_KEYS = ("eventInstanceID", "timeID", "eventID")
_TARGET_KEYS = ("relatedToEventInstance", "relatedToTime", "relatedToEvent")


class Document(NamedTuple):
    """What a network keeps of its file, so that writing changes only the links."""

    data: bytes
    labels: Mapping[str, str]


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
        self.name = ""
        self.words: dict[str, str] = {}  # of each event and time
        self.events: dict[str, str] = {}  # of each instance; a time stands for itself
        self.times: set[str] = set()
        self.links: list[Link] = []
        self.doubts: list[tuple[str, int]] = []
        self.end = 0  # where the root's closing tag starts
        self._parse(data)

    def _parse(self, data: bytes) -> None:
        # A corpus has hundreds of small files, so text is collected only where it is needed.
        parser, depth = safe_xml.new_parser(), 0
        pieces: list[str] = []
        collecting: list[tuple[int, str | None, int]] = []  # depth, id, first piece

        def collect(key: str | None) -> None:
            collecting.append((depth, key, len(pieces)))
            parser.CharacterDataHandler = pieces.append

        def declare(variable: str, event: str) -> None:
            if variable in self.events:
                self.doubts.append((f"{variable!r} is declared twice", parser.CurrentLineNumber))
            self.events[variable] = event

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal depth
            depth += 1
            tag = tag.rpartition(":")[2].upper()
            if tag == "EVENT":
                event = attributes.get("eid", "")
                collect(event)
                if "eiid" in attributes:
                    self.events[attributes["eiid"]] = event
            elif tag == "MAKEINSTANCE" and "eiid" in attributes:
                declare(attributes["eiid"], attributes.get("eventID", ""))
            elif tag == "TLINK":
                link = _link(attributes, parser.CurrentLineNumber, parser.CurrentByteIndex)
                self.links.append(link)
            elif tag == "TIMEX3" and "tid" in attributes:
                declare(attributes["tid"], attributes["tid"])
                self.times.add(attributes["tid"])
                collect(attributes["tid"])
            elif tag == "DOCID":
                collect(None)
            elif tag == "TIMEML" and self.events:
                raise InputError("a second document starts here", line=parser.CurrentLineNumber)
            if depth > MAX_NESTING:
                raise safe_xml.too_deep(parser)

        def end(tag: str) -> None:
            nonlocal depth
            if collecting and collecting[-1][0] == depth:
                _, key, first = collecting.pop()
                words = " ".join("".join(pieces[first:]).split())
                if key is None:
                    self.name = words
                else:
                    self.words[key] = words
                if not collecting:
                    parser.CharacterDataHandler = None
            depth -= 1
            if not depth:
                self.end = parser.CurrentByteIndex

        parser.StartElementHandler, parser.EndElementHandler = start, end
        safe_xml.parse(parser, data)

    def resolved_links(self) -> list[Link]:
        """The links, where one that names an event is taken to mean that event's one instance."""
        events = self.events
        if all(link.source in events and link.target in events for link in self.links):
            return self.links
        instances: dict[str, list[str]] = {}
        for instance, event in events.items():
            instances.setdefault(event, []).append(instance)

        def variable(name: str, link: Link) -> str:
            if name in events or (name in self.words and name not in instances):
                return name
            where = f"TLINK {link.id}" if link.id else "a TLINK"
            if len(found := instances.get(name, ())) == 1:
                doubt = f"{where} names the event {name!r}, not its instance {found[0]!r}"
                name = found[0]
            elif found:
                doubt = f"{where} names the event {name!r}, which has several instances"
            else:
                doubt = f"{where} names {name!r}, which is never declared; the fact is kept"
            self.doubts.append((doubt, link.line))
            return name

        return [
            link._replace(source=variable(link.source, link), target=variable(link.target, link))
            for link in self.links
        ]


def _link(attributes: dict[str, str], line: int, start: int) -> Link:
    ends = []
    for keys in (_SOURCE_KEYS, _TARGET_KEYS):
        given = [attributes[key].strip() for key in keys if attributes.get(key)]
        if not given or (attributes.get(keys[0]) and attributes.get(keys[1])):
            raise InputError(f"a TLINK needs exactly one of {keys[0]} and {keys[1]}", line=line)
        ends.append(given[0])
    label = attributes.get("relType", "").strip()
    return Link(ends[0], label, ends[1], attributes.get("lid"), line, start)


def link_masks(links: list[Link], calculus: Calculus, labels: Mapping[str, str]) -> list[int]:
    meanings = (_MEANINGS if calculus.name == "ia" else {}) | dict(labels)
    masks: dict[str, int] = {}
    for link in links:
        if link.label not in masks:
            meaning = meanings.get(link.label.casefold())
            if meaning is None:
                known = [label.upper() for label in meanings]
                raise InputError(unknown_label(link.label, known), line=link.line)
            masks[link.label] = calculus._mask(meaning)
    return [masks[link.label] for link in links]


def read(source: Source, request: Request) -> Iterator[Network]:
    # With labels of their own, callers can read the links in any calculus.
    calculus = (request.labels and request.calculus) or request.expect("ia", "TimeML")
    data = safe_xml.utf8_xml(source)
    found = Annotation(data)
    if not (found.events or found.links or b"TimeML" in data):
        raise InputError("this XML is not TimeML")
    links = found.resolved_links()
    numbers: dict[Hashable, int] = {name: number for number, name in enumerate(found.events)}
    ends = np.array(
        [[numbers.setdefault(link[end], len(numbers)) for link in links] for end in (0, 2)],
        np.int32,
    )
    labels = pack(calculus, link_masks(links, calculus, request.labels))
    origins = Origins.of(
        source.name, lines=[link.line for link in links], tags=[link.id for link in links]
    )
    edges = Edges(calculus, len(numbers), ends[0], ends[1], labels)
    network = Network._build(edges, list(numbers), origins, found.name or source.stem)
    words = ((name, found.words.get(found.events.get(name, name))) for name in map(str, numbers))
    network.captions = {name: caption for name, caption in words if caption}
    network._document = Document(data, request.labels)
    for doubt, line in found.doubts:
        source.note(doubt, line)
    yield network
