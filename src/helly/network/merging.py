"""One network from several."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from itertools import islice, starmap
from typing import TYPE_CHECKING, Self

import numpy as np

from helly.errors import InputError
from helly.facts import Note, Origins
from helly.facts.document import Document
from helly.facts.edges import Edges
from helly.facts.identity import blank_nodes_apart, look_alikes, stay_apart
from helly.facts.names import Names
from helly.network.network import Network, network_of

if TYPE_CHECKING:
    from helly.facts.measured import Measured


class Measurements(Document, ABC):
    """A document of objects, such as shapes, from which the network's facts were computed."""

    @classmethod
    @abstractmethod
    def requalify(cls, parts: Sequence[Self], stated: Sequence[Network]) -> Network:
        """The relations among the objects of all the parts, followed by the stated facts."""


def merge(networks: Iterable[Network], name: str = "", *, requalify: bool = False) -> Network:
    """One network with the facts of all, in order. Equal names are one variable.

    With ``requalify``, networks that come straight from measurements are replaced by the relations
    among all their objects, so that the shapes of one layer are related to those of another.
    """
    from helly.network.aligning import aligned
    from helly.network.linking import add_links

    parts = list(networks)
    if not parts:
        raise InputError("there is no network to merge")
    documents = [part.store.document for part in parts]
    parts = list(map(_renamed, parts, blank_nodes_apart(part.store.variables for part in parts)))
    measurements = [document for document in documents if isinstance(document, Measurements)]
    if requalify and measurements:
        stated = [part for part in parts if not isinstance(part.store.document, Measurements)]
        merged = measurements[0].requalify(measurements, stated)
    else:
        renamed, notes, document = aligned(parts)
        merged = concatenate(renamed)
        merged.notes += notes
        _note_look_alikes(merged)
        merged.store.document = document or merged.store.document
    add_links(merged, documents)
    merged.name = name or parts[0].name
    return merged


def _note_look_alikes(merged: Network) -> None:
    known = {note.message for note in merged.notes}
    for message in islice(starmap(stay_apart, look_alikes(merged.store.variables)), 1):
        if message not in known:
            merged.notes.append(Note(message))


def measured_in(merged: Network, part: Network) -> list[Measured]:
    """The measured regions of a part, by the numbers that they have in a merged network."""
    if not part.store.measured:
        return []
    names = merged.store.names
    numbers = names.numbers(part.store.variables)
    return [each.renumbered(numbers, len(names.items)) for each in part.store.measured]


def measured_again(network: Network) -> tuple[Measured, ...]:
    """What the shapes of its document show, if the network starts with all their facts."""
    document, edges = network.store.document, network.store.edges
    if not isinstance(document, Measurements):
        return ()
    fresh = document.requalify([document], [])
    return tuple(each for each in fresh.store.measured if each.leads(edges))


def with_text_names(network: Network) -> Network:
    """A numbered network with 7 renamed "7", so that a .csp file and a table can share it."""
    if not isinstance(network.store.variables, range) or not network.store.variables:
        return network
    return _renamed(network, list(map(str, network.store.variables)))


def _renamed(network: Network, names: Sequence[Hashable]) -> Network:
    store = network.store
    if names is store.variables:
        return network
    renamed = network_of(store.edges, names, store.origins, network.name)
    new = dict(zip(store.variables, names, strict=True)) if network.captions else {}
    renamed.captions = {new.get(name, name): words for name, words in network.captions.items()}
    renamed.notes, renamed.store.measured = network.notes, store.measured
    return renamed


def concatenate(parts: Sequence[Network]) -> Network:
    """The facts of all, with no regard to which file a blank node is from."""
    calculus = parts[0].calculus
    names = Names(parts[0].store.variables)
    columns = []
    for part in parts:
        if part.calculus != calculus:
            raise InputError(f"cannot merge {calculus.name} with {part.calculus.name} facts")
        numbers = np.fromiter(map(names.add, part.store.variables), np.int32)
        edges = part.store.edges
        columns.append((numbers[edges.sources], numbers[edges.targets], edges.labels))
    sources, targets, labels = map(np.concatenate, zip(*columns, strict=True))
    edges = Edges(calculus, len(names.items), sources, targets, labels)
    origins = Origins.join([(part.store.origins, len(part)) for part in parts])
    merged = network_of(edges, names.items, origins)
    for part in parts:
        for measured in measured_in(merged, part):
            if not any(map(measured.is_same, merged.store.measured)):
                merged.store.measured += (measured,)
        merged.notes += part.notes
        merged.captions |= part.captions
    return merged
