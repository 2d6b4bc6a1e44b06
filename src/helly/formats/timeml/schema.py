"""The elements and attributes of TimeML and ISO-TimeML: which are read, and which are silent."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator
from operator import attrgetter
from xml.etree.ElementTree import Element

from helly.facts.identity import composed
from helly.formats.common.vocabularies import TIMEML

# The attributes that are read, with the element's id first.
_READ = {
    "EVENT": "eid eiid",
    "TIMEX3": "tid functionInDocument",
    "MAKEINSTANCE": "eiid eventID",
    "TLINK": "lid relType eventInstanceID eventID timeID relatedToEventInstance relatedToEvent "
    "relatedToTime",
    "CONFIDENCE": "tagID tagType attributeName confidenceValue",
}
_ANY = "comment origin signalID sentID id target begin end start text"
_GRAMMAR = (
    "class type tense aspect pos polarity modality cardinality mood vform vForm voice stem lemma "
    "pred nf_morph ont_type mainevent"
)
# They describe one event or time, or say where an annotation came from. None orders two.
SILENT_ATTRIBUTES = {
    "EVENT": f"{_ANY} {_GRAMMAR}",
    "MAKEINSTANCE": f"{_ANY} {_GRAMMAR}",
    "TIMEX3": f"{_ANY} type value mod quant freq temporalFunction valueFromFunction anchorTimeID "
    "beginPoint endPoint",
    "TLINK": f"{_ANY} syntax task changed magnitude",
    "CONFIDENCE": _ANY,
}
SILENT_ELEMENTS = frozenset(
    ["SLINK", "ALINK", "SIGNAL", "TITLE", "EXTRAINFO", "S", "P", "BR", "LEX", "TOKEN"]
)

_ELEMENTS = SILENT_ELEMENTS | {*_READ, "TIMEML", "DOCID", "DCT", "TEXT"}
_ATTRIBUTES = {tag: {*f"{_READ[tag]} {SILENT_ATTRIBUTES[tag]}".split()} - {"id"} for tag in _READ}
_TEMPORAL_NAMES = ("LINK", "TIMEX", "EVENT", "RELATION", "INSTANCE")


class Elements:
    """The elements of a document by tag, whatever their namespace and letter case."""

    def __init__(self, root: Element) -> None:
        self._by_tag: dict[str, list[Element]] = defaultdict(list)
        for each in root.iter():
            self._by_tag[each.tag].append(each)
        self.spellings = {tag: tag.rpartition("}")[2].upper() for tag in self._by_tag}
        self._by_tag = {self.spellings[tag]: found for tag, found in self._by_tag.items()}
        if len(self._by_tag) < len(self.spellings):  # one tag is spelled in two ways
            self._by_tag = defaultdict(list)
            for each in root.iter():
                self._by_tag[self.spellings[each.tag]].append(each)
        self.unknown_attributes: Counter[tuple[str, str]] = Counter()
        for tag, known in _ATTRIBUTES.items():
            if not known.issuperset(set().union(*map(attrgetter("attrib"), self[tag]))):
                self._respell(tag)

    def __getitem__(self, tag: str) -> list[Element]:
        return self._by_tag.get(tag, [])

    def _respell(self, tag: str) -> None:
        known = {name.casefold(): name for name in _ATTRIBUTES[tag]}
        own_id = _READ[tag].split()[0]
        for element in self[tag]:
            for name in [name for name in element.attrib if name not in _ATTRIBUTES[tag]]:
                key, value = name.rpartition("}")[2].casefold(), element.attrib[name]
                if key == "id":
                    element.attrib.setdefault(own_id, value)
                elif key not in known or element.attrib.setdefault(known[key], value) != value:
                    self.unknown_attributes[tag, name] += bool(value.strip())

    def tidy_ids(self) -> None:
        """Take the padding off the attributes that are read, and compose their accents."""
        for tag, names in _READ.items():
            for element in self[tag]:
                for name in element.attrib.keys() & names.split():
                    element.set(name, composed(element.attrib[name].strip()))

    def passed_over(self, *ids: Container[str]) -> Iterator[tuple[str, int]]:
        """The tags of the elements that are not read and may bear on time, with their counts."""
        for tag in self._by_tag.keys() - _ELEMENTS:
            is_temporal = any(word in tag for word in _TEMPORAL_NAMES)
            if count := sum(is_temporal or not _lays_out_text(each, ids) for each in self[tag]):
                yield tag, count
        for tag in "SLINK", "ALINK":
            labels = [each.get("relType") for each in self[tag]]
            if misplaced := TIMEML.keys() & labels:
                yield f"{tag} with a TLINK's label", sum(map(labels.count, misplaced))


def _lays_out_text(element: Element, ids: Iterable[Container[str]]) -> bool:
    """Whether an element only wraps text or other elements, and refers to no event or time."""
    text = (element.text or "").strip()
    values = [each.removeprefix("#") for each in (text, *element.attrib.values())]
    refers = any(value in known and not value.isdigit() for known in ids for value in values)
    return not refers and bool(text or len(element) or not element.attrib)
