"""What one TimeML document declares: its events, instances and times, and the links among them."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Hashable, Iterable
from functools import cached_property
from itertools import chain
from xml.etree.ElementTree import Element

from helly.errors import InputError
from helly.facts.identity import composed
from helly.formats.common import safe_xml
from helly.formats.timeml import places
from helly.formats.timeml.schema import Elements
from helly.runtime.faults import Faults
from helly.runtime.wording import counted, some

# The schema allows only ids such as ei1 and l1, so other names go in a processing instruction.
INSTRUCTION = "<?helly "
_SOURCES = ("eventInstanceID", "eventID", "timeID")
_TARGETS = ("relatedToEventInstance", "relatedToEvent", "relatedToTime")
_LINK_START = re.compile(rb"<TLINK[\s/>]")


class Annotation:
    """The links are columns: ``sources``, ``labels``, ``targets``, ``link_ids`` and ``lines``."""

    def __init__(self, data: bytes, lines_above: int = 0) -> None:
        self.data, self._lines_above = data, lines_above
        self.root = safe_xml.tree(data)
        self.elements = elements = Elements(self.root)
        if (roots := len(elements["TIMEML"])) != 1:
            raise InputError("TimeML documents are nested" if roots else "this XML is not TimeML")
        self.name = next(map(words, elements["DOCID"]), "")
        self.doubts: list[tuple[str, int | None]] = []
        self.starts = self._link_starts()
        self.lines = places.lines_at(data, self.starts, lines_above)
        self._gather()
        ids = "".join(chain(self.marked, self.events, self._ends))
        if not (ids.isascii() and ids.encode().isalnum()):
            elements.tidy_ids()
            self._gather()
        self.labels = [each.get("relType", "").strip() for each in elements["TLINK"]]
        self._doubt_repeated_ids()

    def _link_starts(self) -> list[int]:
        count = len(self.elements["TLINK"])
        if list(self.elements.spellings.values()).count("TLINK") <= 1:
            starts = list(map(re.Match.start, _LINK_START.finditer(self.data)))
            if len(starts) == count and "TLINK" in self.elements.spellings:
                return starts
        starts = places.starts(self.data, "TLINK")
        if len(starts) != count:
            raise InputError("the document type declaration holds TLINK markup; remove it")
        return starts

    def _gather(self) -> None:
        elements = self.elements
        links = elements["TLINK"]
        events = {
            id: each for each in elements["EVENT"] if (id := each.get("eid") or each.get("eiid"))
        }
        self.times = {id: each for each in elements["TIMEX3"] if (id := each.get("tid"))}
        self.marked = events | self.times  # the element of each event and time
        # The event of each instance; a time stands for itself.
        self.events = {
            id: each.get("eventID", "")
            for each in elements["MAKEINSTANCE"]
            if (id := each.get("eiid"))
        }
        self.events.update(zip(self.times, self.times, strict=True))
        self._declared = len(self.events) + len(events)
        for event, each in events.items():
            if instance := each.get("eiid"):
                self.events.setdefault(instance, event)
        self.sources, self.targets = _ends(links, *_SOURCES), _ends(links, *_TARGETS)
        self._ends = {*self.sources, *self.targets}
        self.link_ids = [each.get("lid") for each in links]

    def _doubt_repeated_ids(self) -> None:
        kinds = {"EVENT": "eid", "MAKEINSTANCE": "eiid", "TIMEX3": "tid"}
        if self._declared < sum(len(self.elements[tag]) for tag in kinds):
            uses = Counter(each.get(id) for tag, id in kinds.items() for each in self.elements[tag])
            twice = (name for name in uses if name and uses[name] > 1)
            self.doubts += [(f"{name!r} is declared twice", None) for name in twice]

    def faults(self) -> Faults:
        """The links that lack an end, or have two."""
        faults = Faults()
        for ends, (event, _, time) in (self.sources, _SOURCES), (self.targets, _TARGETS):
            for end, line in () if all(ends) else zip(ends, self.lines, strict=True):
                if not end:
                    faults.add(f"a TLINK needs exactly one of {event} and {time}", line)
        return faults

    def line_of(self, tag: str, position: int = 0) -> int | None:
        chosen = places.starts(self.data, tag)[position : position + 1]
        return next(iter(places.lines_at(self.data, chosen, self._lines_above)), None)

    @cached_property
    def instances(self) -> dict[str, list[str]]:
        """The instances of each event that has any, and each time as its own."""
        instances: dict[str, list[str]] = {}
        for instance, event in self.events.items():
            instances.setdefault(event or instance, []).append(instance)
        return instances

    def resolve_ends(self) -> None:
        """Take a link that names an event to mean that event's one instance."""
        if self.events.keys() >= self._ends:
            return
        for at in range(len(self.lines)):
            for ends in self.sources, self.targets:
                if ends[at] not in self.events:
                    ends[at] = self._resolved(ends[at], at)

    def _resolved(self, name: str, link: int) -> str:
        if name.startswith("#") and (name[1:] in self.marked or name[1:] in self.events):
            name = name[1:]  # as ISO-TimeML refers to an id
        candidates = self.instances.get(name, [])
        if name in self.events or (name in self.marked and not candidates):
            return name
        where = f"TLINK {self.link_ids[link]}" if self.link_ids[link] else "a TLINK"
        if len(candidates) == 1:
            attributes = self.elements["TLINK"][link].attrib
            if not any(
                attributes.get(each, "").endswith(name) for each in (_SOURCES[0], _TARGETS[0])
            ):
                return candidates[0]  # eventID and relatedToEvent are meant for an event
            doubt = f"{where} names the event {name!r}, not its instance {candidates[0]!r}"
            name = candidates[0]
        elif candidates:
            doubt = f"{where} names the event {name!r}, which has several instances"
        else:
            doubt = f"{where} names {name!r}, which is never declared; the fact is kept"
        self.doubts.append((doubt, self.lines[link]))
        return name

    def captions(self, ids: Iterable[str]) -> dict[Hashable, str]:
        """The words of each instance, time or event that has any."""
        marked, events = self.marked, self.events
        return {
            id: text
            for id in ids
            if (each := marked.get(events.get(id, id))) is not None
            # Most are one plain word, which needs no tidying.
            and (
                ((text := each.text) and text.isascii() and text.isalnum() and not len(each))
                or (text := words(each))
            )
        }

    def confidences(self) -> dict[str, list[int]]:
        """The positions of the CONFIDENCE elements of each link, by its id."""
        found: dict[str, list[int]] = {}
        for at, each in enumerate(self.elements["CONFIDENCE"]):
            id, kind = each.get("tagID", "").strip(" #\xa0"), each.get("tagType", "").strip()
            if kind.upper() == "TLINK" or not (kind or id in self.marked or id in self.events):
                found.setdefault(id, []).append(at)
        return found

    def weights(self) -> list[float] | None:
        """The confidence in each link as a whole, or else in its label, or else in another part."""
        if not (self.elements["CONFIDENCE"] and (confidences := self.confidences())):
            return None
        uses = Counter(self.link_ids)
        weights: dict[str | None, float] = {}
        unused: dict[str, dict[int, str]] = {}
        for id, positions in confidences.items():
            rated = {at: self.elements["CONFIDENCE"][at] for at in positions}
            best = min(map(_breadth, rated.values()))
            for at, each in rated.items():
                value = _confidence(each.get("confidenceValue", ""))
                if uses[id] != 1:
                    reason = "several TLINKs have that id" if uses[id] else "no TLINK has that id"
                elif value is None:
                    reason = "its confidenceValue is not a number, 0 or more"
                elif _breadth(each) != best or weights.setdefault(id, value) != value:
                    reason = "the link has another"
                else:
                    continue
                unused.setdefault(reason, {})[at] = id
        for reason, ids in unused.items():
            which = f"{counted(len(ids), 'CONFIDENCE element')}, for {some(ids.values())}"
            self.doubts.append(
                (f"passed over {which}: {reason}", self.line_of("CONFIDENCE", min(ids)))
            )
        return [weights.get(id, 1.0) for id in self.link_ids]

    @cached_property
    def instructions(self) -> list[dict[str, object]]:
        if INSTRUCTION.encode() not in self.data:
            return []
        import json

        found = []
        for text in re.findall(re.escape(INSTRUCTION.encode()) + rb"(\{[^<>]*\})\?>", self.data):
            try:
                found.append(json.loads(text))
            except (ValueError, RecursionError):
                self.doubts.append(("passed over a damaged <?helly ?> instruction", None))
        return found

    @cached_property
    def names(self) -> dict[str, str]:
        """The user's own name for each id that stands in for one, unless its words have changed."""
        names = {}
        for instruction in self.instructions:
            match instruction:
                case {"id": str(key), "name": str(name), "words": str(text)}:
                    if self.captions([key]).get(key, "") == text:
                        names[key] = name
        if not names:
            return names
        ids = {*self.events, *self.sources, *self.targets}
        uses = Counter(names.get(id, id) for id in ids)
        return {id: name for id, name in names.items() if id not in ids or uses[name] == 1}


def plain_words(text: str) -> str:
    return composed(" ".join(text.split()))


def words(element: Element) -> str:
    return plain_words("".join(element.itertext()) if len(element) else element.text or "")


def _ends(links: list[Element], instance: str, event: str, time: str) -> list[str]:
    """One end of each link; empty where it has none, or both an event and a time."""
    return [
        ("" if each.get(time) else name)
        if (name := each.get(instance) or each.get(event))
        else each.get(time, "")
        for each in links
    ]


def _breadth(confidence: Element) -> int:
    return {"": 0, "reltype": 1}.get(confidence.get("attributeName", "").strip().lower(), 2)


def _confidence(text: str) -> float | None:
    number = text.strip().removesuffix("%")
    try:
        value = float(number.replace(",", ".")) / (100 if "%" in text else 1)
    except ValueError:
        return None
    return value if 0 <= value < math.inf else None
