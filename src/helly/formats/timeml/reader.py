"""Reading TimeML: event instances and times are the variables, and TLINKs the facts."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from helly.calculi import Calculus
from helly.errors import InputError, TooLargeError
from helly.facts import Origins, document
from helly.facts.builder import Ends
from helly.facts.edges import pack
from helly.facts.ledger import Account
from helly.formats.common import safe_xml
from helly.formats.common.labels import unknown_label
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.formats.common.vocabularies import TIMEML
from helly.formats.timeml import places
from helly.formats.timeml.annotation import Annotation
from helly.network import Network

if TYPE_CHECKING:
    from helly.facts.markup import Markup
    from helly.formats.timeml.splitting import Slice

# What TimeML's labels mean, by calculus. In any other, the caller says.
VOCABULARIES = {"ia": {label.casefold(): relation for label, relation in TIMEML.items()}}


class _Text(NamedTuple):  # a tuple, since pickles hold it as one
    data: bytes
    labels: Mapping[str, str]
    stem: str = ""


class Document(_Text, document.Document):
    """What a network keeps of its file, so that writing changes only the links."""

    def markups(self) -> Sequence[Markup]:
        from helly.formats.timeml.markup import lists_variables, markup

        annotation = Annotation(self.data)
        return () if lists_variables(annotation) else [markup(annotation, self.stem)]

    def marks_as(self, other: document.Document | None) -> bool:
        if not isinstance(other, Document):
            return False
        return places.without_links(self.data) == places.without_links(other.data)

    def aliases(self) -> document.Aliases:
        annotation = Annotation(self.data)
        names = annotation.names
        ids = {id: [id] for id in annotation.events} | annotation.instances
        return {alias: [names.get(id, id) for id in meant] for alias, meant in ids.items()}


def label_meanings(calculus: Calculus, labels: Mapping[str, str]) -> dict[str, str]:
    """The relation of each label, case-folded: TimeML's own, and the caller's over them."""
    return VOCABULARIES.get(calculus.name, {}) | dict(labels)


def link_masks(annotation: Annotation, calculus: Calculus, labels: Mapping[str, str]) -> list[int]:
    """The relation of each link, or one error for all the links that are bad."""
    meanings = label_meanings(calculus, labels)
    masks: dict[str, int] = {}
    causes: dict[str, str] = {}
    for label in dict.fromkeys(annotation.labels):
        key = label.casefold()
        meaning = meanings.get(key) or meanings.get("_".join(key.replace("-", " ").split()))
        if meaning is None:
            causes[label] = unknown_label(label, [known.upper() for known in meanings])
        else:
            masks[label] = calculus.tables.mask(meaning)
    faults = annotation.faults()
    for label, line in zip(annotation.labels, annotation.lines, strict=True) if causes else ():
        if label in causes:
            faults.add(causes[label], line)
    faults.raise_any()
    return list(map(masks.__getitem__, annotation.labels))


def read(source: Source, request: Request) -> Iterator[Network]:
    # With labels of their own, callers can read the links in any calculus.
    calculus = (request.labels and request.calculus) or request.expect("ia", "TimeML")
    request.together.show("label scheme", "timeml", source.name)
    for key in request.labels.keys() & VOCABULARIES["ia"]:
        request.together.match("labels", key)
    accounts = source.ledger.account("element"), source.ledger.account("attribute")

    def network_of(annotation: Annotation, stem: str) -> Network:
        network = _network(annotation, stem, calculus, source, request)
        _enter(annotation, *accounts)
        return network

    data = safe_xml.utf8_xml(source)
    try:
        annotation = Annotation(data)
    except TooLargeError:
        raise
    except InputError:
        from helly.formats.timeml.splitting import documents, with_plain_spaces

        data = with_plain_spaces(data) if b"\xc2\xa0" in data else data
        slices, strays = documents(data)
        if len(slices) > 1:
            for tag, line in strays:
                accounts[0].count(tag, 1, line, "only what is inside a TimeML element is read")
            yield from _read_several(slices, source, network_of)
            return
        annotation = Annotation(data)
    yield network_of(annotation, source.stem)


def _read_several(
    slices: list[Slice], source: Source, network_of: Callable[[Annotation, str], Network]
) -> Iterator[Network]:
    for number, (data, lines_above) in enumerate(slices, 1):
        network = None
        with source.part(line=lines_above + 1):
            try:
                annotation = Annotation(data, lines_above)
            except InputError as error:
                raise type(error)(error.cause, line=lines_above + (error.line or 1)) from None
            network = network_of(annotation, f"{source.stem}-{number}")
        if network is not None:
            yield network


def _network(
    annotation: Annotation, stem: str, calculus: Calculus, source: Source, request: Request
) -> Network:
    for label in set(annotation.labels) if request.labels else ():
        request.meaning(label)
    labels = pack(calculus, link_masks(annotation, calculus, request.labels))
    annotation.resolve_ends()
    declared = list(annotation.events)
    if annotation.instructions:
        unused = [each.get("unused") for each in annotation.instructions if "unused" in each]
        declared = [id for id in declared if id not in unused]
    ends = Ends.of(annotation.sources, annotation.targets, first=declared)
    captions, tags = annotation.captions(ends.names), annotation.link_ids
    if names := annotation.names:
        ends = ends._replace(names=[names.get(id, id) for id in ends.names])
        captions = {names.get(str(id), id): text for id, text in captions.items()}
        tags = [id and names.get(id, id) for id in tags]
    lines = np.array(annotation.lines, np.uint32)
    origins = Origins.of(source.name, lines=lines, tags=tags, weights=annotation.weights())
    network = to_network(ends, calculus, labels, origins, annotation.name or stem, ends.names)
    network.captions = captions
    network.store.document = Document(annotation.data, request.labels, stem)
    for doubt, line in annotation.doubts:
        source.note(doubt, line)
    return network


def _enter(annotation: Annotation, elements: Account, attributes: Account) -> None:
    """Enter what ``schema`` neither reads nor knows to be silent."""
    for name, count in sorted(
        annotation.elements.passed_over(annotation.marked, annotation.events)
    ):
        elements.count(name, count, annotation.line_of(name.split()[0]))
    for (tag, name), count in annotation.elements.unknown_attributes.items():
        attributes.count(f"{tag} {name}", count)
