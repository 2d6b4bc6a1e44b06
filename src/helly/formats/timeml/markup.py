"""The text of a TimeML document, and the span of each of its events and times."""

from __future__ import annotations

import re
from xml.etree.ElementTree import Element

from helly.facts.markup import Markup, Mention
from helly.formats.timeml.annotation import Annotation, words

_HEADERS = ("DOCID", "DOCNO", "DCT")
_TRAITS = ("polarity", "tense", "aspect", "modality", "cardinality")


def markup(annotation: Annotation, stem: str) -> Markup:
    elements = annotation.elements
    text, spans = _text(annotation)
    creation = {each for header in elements["DCT"] for each in header.iter()}
    made = {each.get("eiid"): each for each in elements["MAKEINSTANCE"]}
    mentions = []
    for id in dict.fromkeys([*annotation.marked, *annotation.instances]):
        instances = tuple(annotation.instances.get(id, [id]))
        traits = tuple(_traits(made.get(each)) for each in instances) if instances[1:] else ()
        if (element := annotation.marked.get(id)) is None:
            mentions.append(Mention(id, instances, "EVENT", traits=traits))
            continue
        role = element.get("functionInDocument", "").strip().upper().removeprefix("NONE")
        if element in creation and (not role or len(creation) == 2):
            role = "CREATION_TIME"
        kind, value = elements.spellings[element.tag], element.get("target") or element.get("value")
        span = spans.get(element)
        mentions.append(
            Mention(id, instances, kind, span, words(element), role, value or "", traits)
        )
    return Markup((annotation.name or stem, stem), text, mentions, annotation.names)


def lists_variables(annotation: Annotation) -> bool:
    """Whether the text is only a list of a network's variables, and shows nothing about them.

    helly says so in the files that it writes. Those of version 0.1 have a variable on each line,
    with its name for an id.
    """
    if {"text": False} in annotation.instructions:
        return True
    bodies, instances = annotation.elements["TEXT"], annotation.elements["MAKEINSTANCE"]
    return (
        len(bodies) == 1
        and {bodies[0].text, *(each.tail for each in bodies[0])} == {"\n"}
        and all(len(each.attrib) == 2 for each in instances)
        and any(
            id == text or not re.fullmatch(r"(?:ei|t)[0-9]+", str(id))
            for id, text in annotation.captions(annotation.events).items()
        )
    )


def _traits(instance: Element | None) -> tuple[str, ...]:
    values = (instance.get(name, "") for name in _TRAITS) if instance is not None else ()
    return tuple(value for value in map(str.upper, values) if value not in ("", "POS", "NONE"))


def _text(annotation: Annotation) -> tuple[str, dict[Element, tuple[int, int]]]:
    """What the TEXT elements hold, or else all but the header, and the span of each element."""
    elements = annotation.elements
    headers = {each for tag in _HEADERS for each in elements[tag]}
    pieces: list[str] = []
    spans: dict[Element, tuple[int, int]] = {}

    def walk(element: Element, start: int) -> int:
        pieces.append(element.text or "")
        end = start + len(pieces[-1])
        for child in element:
            if child not in headers:
                end = walk(child, end)
            pieces.append(child.tail or "")
            end += len(pieces[-1])
        spans[element] = start, end
        return end

    size = 0
    for body in elements["TEXT"] or elements["TIMEML"]:
        if body not in spans:
            size = walk(body, size)
    return "".join(pieces), spans
