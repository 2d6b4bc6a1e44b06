"""Writing TimeML: the document that was read, byte for byte, with only its TLINKs changed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import count
from typing import IO
from xml.sax.saxutils import escape, quoteattr

from helly.errors import InputError
from helly.facts import Fact, Note
from helly.formats.common import safe_xml
from helly.formats.common.notes import lost_weights
from helly.formats.common.rows import name_texts
from helly.formats.timeml.reader import (
    VOCABULARIES,
    Annotation,
    Document,
    Link,
    label_meanings,
    link_masks,
)
from helly.network import Network
from helly.runtime.wording import counted, some

_LINK = re.compile(rb"""<([^\s/>]+)(?:[^"'/>]|"[^"]*"|'[^']*')*+(?:/>|>.*?</\1\s*>)""", re.DOTALL)
_REST_OF_LINE = re.compile(rb"[ \t]*\r?\n")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_TIME_ID = re.compile(r"t\d+")


def write(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    network = networks[0]
    document = network.store.document
    if not isinstance(document, Document):
        if network.calculus.name not in VOCABULARIES:
            raise InputError(f"TimeML cannot hold {network.calculus.name} facts")
        document = Document(_new_document(network).encode(), {})
    annotation = Annotation(document.data)
    end = safe_xml.check(document.data)
    dropped, added = _changes(network, annotation.resolved_links(), document)
    labels = _labels(network, document)
    left_out = [fact for fact in added if fact.relation.mask not in labels]
    added = [fact for fact in added if fact.relation.mask in labels]
    newline = b"\r\n" if b"\r\n" in document.data else b"\n"
    copied = 0
    for link in dropped:
        start, stop = _extent(document.data, link)
        stream.write(document.data[copied:start])
        copied = stop
    stream.write(document.data[copied:end])
    if added and not document.data.startswith(b"</", end):
        raise InputError("the TimeML document is one empty element, with no place for links")
    for fact, link_id in zip(added, _link_ids(added, document.data, dropped), strict=True):
        element = _element(fact, link_id, labels[fact.relation.mask], annotation)
        stream.write(element.encode() + newline)
    stream.write(document.data[end:])
    notes = lost_weights(networks, "TimeML")
    if left_out:
        which = some(dict.fromkeys(str(fact.relation) for fact in left_out))
        lost = f"left out {counted(len(left_out), 'fact')} that no TimeML label states: {which}"
        notes.append(Note(lost))
    return notes


def _changes(
    network: Network, links: list[Link], document: Document
) -> tuple[list[Link], list[Fact]]:
    """The links that no fact states, and the facts that no link states."""
    spare: dict[tuple[str, int, str], list[Link]] = {}
    for link, mask in zip(links, link_masks(links, network.calculus, document.labels), strict=True):
        spare.setdefault((link.source, mask, link.target), []).append(link)
    added = []
    for fact in network:
        source, target = str(fact.source), str(fact.target)
        same = spare.get((source, fact.relation.mask, target)) or spare.get(
            (target, fact.relation.converse.mask, source)
        )
        if same:
            same.remove(next((link for link in same if link.id == fact.tag), same[0]))
        else:
            added.append(fact)
    dropped = (link for same in spare.values() for link in same)
    return sorted(dropped, key=lambda link: link.start), added


def _labels(network: Network, document: Document) -> dict[int, str]:
    """A label for each relation that has one, under the meanings that the document was read by."""
    meanings = label_meanings(network.calculus, document.labels)
    mask_of = network.calculus.tables.mask
    return {mask_of(relation): label.upper() for label, relation in reversed(meanings.items())}


def _extent(data: bytes, link: Link) -> tuple[int, int]:
    """The bytes of a link, with its whole line if it has one to itself."""
    element = _LINK.match(data, link.start)
    assert element is not None
    start = link.start
    while data[start - 1 : start] in (b" ", b"\t"):
        start -= 1
    rest = _REST_OF_LINE.match(data, element.end())
    return (start, rest.end()) if rest and data[start - 1 : start] == b"\n" else element.span()


def _link_ids(facts: list[Fact], data: bytes, dropped: list[Link]) -> Iterator[str]:
    """A fact's tag where that is free; else an id that the document has never used."""
    ever = {link_id.decode() for link_id in re.findall(rb"""lid\s*=\s*["']([^"']*)""", data)}
    taken = ever - {link.id for link in dropped}
    ever |= {fact.tag for fact in facts if isinstance(fact.tag, str)}
    fresh = (name for number in count(1) if (name := f"l{number}") not in ever)
    for fact in facts:
        free = isinstance(fact.tag, str) and fact.tag and fact.tag not in taken
        link_id = fact.tag if free else next(fresh)
        taken.add(link_id)
        yield link_id


def _element(fact: Fact, link_id: str, label: str, annotation: Annotation) -> str:
    def is_time(name: str) -> bool:
        declared = name in annotation.events
        return name in annotation.times if declared else bool(_TIME_ID.fullmatch(name))

    source, target = str(fact.source), str(fact.target)
    attributes = {
        "lid": link_id,
        "relType": label,
        "timeID" if is_time(source) else "eventInstanceID": source,
        "relatedToTime" if is_time(target) else "relatedToEventInstance": target,
    }
    return f"<TLINK {' '.join(f'{key}={_quote(text)}' for key, text in attributes.items())}/>"


def _new_document(network: Network) -> str:
    """A document with no links, whose text is the variables."""
    text, instances = [], []
    for number, (variable, name) in enumerate(
        zip(network.variables, name_texts(network), strict=True), 1
    ):
        if not name or name != name.strip():
            raise InputError(f"TimeML cannot hold the name {name!r}")
        words = escape(_checked(network.captions.get(variable, name)))
        if _TIME_ID.fullmatch(name):
            text.append(f'<TIMEX3 tid="{name}" type="DATE" value="XXXX-XX-XX">{words}</TIMEX3>\n')
        else:
            text.append(f'<EVENT eid="e{number}" class="OCCURRENCE">{words}</EVENT>\n')
            instances.append(f'<MAKEINSTANCE eventID="e{number}" eiid={_quote(name)}/>\n')
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<TimeML>\n'
        f"<DOCID>{escape(_checked(network.name))}</DOCID>\n"
        f"<TEXT>\n{''.join(text)}</TEXT>\n{''.join(instances)}</TimeML>\n"
    )


def _checked(text: str) -> str:
    if _NOT_IN_XML.search(text):
        raise InputError(f"XML cannot hold the control character in {text[:60]!r}")
    return text


def _quote(text: str) -> str:
    return quoteattr(_checked(text))
