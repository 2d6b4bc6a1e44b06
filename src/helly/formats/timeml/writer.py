"""Writing TimeML: the document that was read, byte for byte, with only its TLINKs changed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import IO

import numpy as np

from helly.errors import InputError
from helly.facts import Fact, Note
from helly.facts.alignment.merged import Merged
from helly.formats.common.rows import name_texts
from helly.formats.timeml import places
from helly.formats.timeml.annotation import Annotation
from helly.formats.timeml.declaring import Declarations, element, fresh_ids, naming, new_document
from helly.formats.timeml.reader import VOCABULARIES, Document, label_meanings, link_masks
from helly.network import Network
from helly.runtime.wording import counted, some

_TIME_ID = re.compile(r"t[0-9]+")
_LINK_ID = re.compile(r"l[0-9]+")


def write(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    network = networks[0]
    names = zip(network.store.variables, name_texts(network), strict=True)
    words = {name: network.captions.get(variable, name) for variable, name in names}
    document = network.store.document
    document = document.base if isinstance(document, Merged) else document
    if not isinstance(document, Document):
        if network.calculus.name not in VOCABULARIES:
            raise InputError(f"TimeML cannot hold {network.calculus.name} facts")
        if unfit := [name for name in words if not name or name != name.strip()]:
            raise InputError(f"TimeML cannot hold the name {unfit[0]!r}")
        document = Document(new_document(network.name, words), {})
    revision = _Revision(network, document, words)
    stream.writelines(revision.pieces())
    return revision.notes


class _Revision:
    """The elements to take out of a document and to put in, so that it states a network's facts."""

    def __init__(self, network: Network, document: Document, words: dict[str, str]) -> None:
        self.notes: list[Note] = []
        self._network = network
        self._annotation = annotation = Annotation(document.data)
        masks = link_masks(annotation, network.calculus, document.labels)
        self._mark = "#" * all(end.startswith("#") for end in annotation.sources or [""])
        annotation.resolve_ends()
        self._removed: list[int] = []  # the places of elements
        self._added: list[str] = []
        self._end, self._prefix = _closing(document.data)
        self._confidences = annotation.confidences()
        self._confidence_starts = places.starts(document.data, "CONFIDENCE")
        self._unweighed = 0
        self._ids = self._declare(words)
        unstated, dropped = self._keep_links(masks)
        self._add_links(unstated, dropped, _labels(network, document))
        if self._unweighed:
            facts = counted(self._unweighed, "fact")
            self.notes.append(
                Note(f"TimeML cannot hold certainty or weights over 1; {facts} lost them")
            )

    def pieces(self) -> Iterator[bytes]:
        data, copied = self._annotation.data, 0
        newline = "\r\n" if b"\r\n" in data else "\n"
        edits = [(*places.extent(data, start), "") for start in self._removed]
        if self._added:
            if self._end is None:
                raise InputError(
                    "the TimeML document is one empty element, with no place for links"
                )
            edits.append((self._end, self._end, newline.join([*self._added, ""])))
        for start, stop, text in sorted(edits):
            yield data[copied:start] + text.encode()
            copied = max(copied, stop)
        yield data[copied:]

    def _declare(self, words: dict[str, str]) -> dict[str, str]:
        """The id of each variable. Those that the document lacks are declared after its text."""
        annotation = self._annotation
        known = dict.fromkeys([*annotation.marked, *annotation.sources, *annotation.targets])
        known |= dict.fromkeys(annotation.events)
        renamed = {annotation.names[id]: id for id in known if id in annotation.names}
        ids = {id: id for id in known if id not in annotation.names} | renamed
        new = {name: text for name, text in words.items() if name not in ids}
        declared = Declarations(new, known, self._prefix)
        self._added += declared.marks + declared.rest
        return ids | declared.ids

    def _keep_links(self, masks: list[int]) -> tuple[list[Fact], set[str | None]]:
        """Remove the links that state no fact. Give the facts with no link, and the freed ids."""
        annotation = self._annotation
        link_ids, names = annotation.link_ids, annotation.names
        spare: dict[tuple[str, int, str], list[int]] = {}
        for at, stated in enumerate(
            zip(annotation.sources, masks, annotation.targets, strict=True)
        ):
            spare.setdefault(stated, []).append(at)
        weights = annotation.weights() or [1.0] * len(masks)
        # Derived facts have no weights, which says nothing against those of the document.
        has_weights = self._network.store.origins.weights is not None
        unstated = []
        for fact in self._network:
            source, target = self._ids[str(fact.source)], self._ids[str(fact.target)]
            same = spare.get((source, fact.relation.mask, target)) or spare.get(
                (target, fact.relation.converse.mask, source)
            )
            if not same:
                unstated.append(fact)
                continue
            tagged = (at for at in same if (id := link_ids[at]) and names.get(id, id) == fact.tag)
            at = next(tagged, same[0])
            if not has_weights or fact.weight == weights[at]:
                self._unweighed += fact.certain
            elif id := link_ids[at]:
                self._remove_confidences(id)
                self._weigh(fact, id)
            else:
                unstated.append(fact)  # CONFIDENCE needs a link with an id
                continue
            same.remove(at)
        dropped = {at for same in spare.values() for at in same}
        self._removed += [annotation.starts[at] for at in dropped]
        kept = {id for at, id in enumerate(link_ids) if at not in dropped}
        freed = {link_ids[at] for at in dropped} - kept
        for id in filter(None, freed):
            self._remove_confidences(id)
        return unstated, freed

    def _remove_confidences(self, link_id: str) -> None:
        self._removed += [self._confidence_starts[at] for at in self._confidences.pop(link_id, ())]

    def _weigh(self, fact: Fact, link_id: str) -> None:
        self._unweighed += fact.certain or fact.weight > 1
        if fact.weight < 1:
            value = np.format_float_positional(fact.weight, trim="0")
            attributes = {"tagType": "TLINK", "tagID": link_id, "confidenceValue": value}
            self._added.append(element(f"{self._prefix}CONFIDENCE", "", **attributes))

    def _add_links(self, facts: list[Fact], freed: set[str | None], labels: dict[int, str]) -> None:
        if left_out := [fact for fact in facts if fact.relation.mask not in labels]:
            which = some(dict.fromkeys(str(fact.relation) for fact in left_out))
            lost = f"left out {counted(len(left_out), 'fact')} that no TimeML label states: {which}"
            self.notes.append(Note(lost))
        found = re.findall(rb"""(?i:id)"?\s*[=:]\s*["']\s*(l[0-9]+)""", self._annotation.data)
        ever = {id.decode() for id in found}
        taken = ever - freed
        fresh = fresh_ids("l", ever | {fact.tag for fact in facts if isinstance(fact.tag, str)})
        for fact in facts:
            if fact.relation.mask not in labels:
                continue
            tag = fact.tag if isinstance(fact.tag, str) else ""
            id = tag if _LINK_ID.fullmatch(tag) and tag not in taken else next(fresh)
            taken.add(id)
            ends = self._end_of(fact.source, "eventInstanceID", "eventID", "timeID")
            ends |= self._end_of(
                fact.target, "relatedToEventInstance", "relatedToEvent", "relatedToTime"
            )
            label = labels[fact.relation.mask]
            self._added.append(element(f"{self._prefix}TLINK", "", lid=id, relType=label, **ends))
            if tag and not _LINK_ID.fullmatch(tag):
                self._added.append(naming(id, tag))
            self._weigh(fact, id)

    def _end_of(self, variable: object, instance: str, event: str, time: str) -> dict[str, str]:
        annotation, id = self._annotation, self._ids[str(variable)]
        if id in annotation.events:
            attribute = time if id in annotation.times else instance
        else:
            attribute = (
                event if id in annotation.marked else time if _TIME_ID.fullmatch(id) else instance
            )
        return {attribute: self._mark + id.removeprefix(self._mark)}


def _closing(data: bytes) -> tuple[int | None, str]:
    """The place of TimeML's end tag, and the namespace prefix for elements that go before it."""
    closing = next((tag for tag in places.tags(data, "TimeML") if tag["end"]), None)
    if closing is None:
        return None, ""
    inner = next(places.tags(data, "TLINK"), None) or next(places.tags(data, "EVENT"), closing)
    return closing.start(), closing["prefix"].decode() if inner["prefix"] else ""


def _labels(network: Network, document: Document) -> dict[int, str]:
    """A label for each relation that has one, under the meanings that the document was read by."""
    meanings = label_meanings(network.calculus, document.labels)
    mask_of = network.calculus.tables.mask
    return {mask_of(relation): label.upper() for label, relation in reversed(meanings.items())}
