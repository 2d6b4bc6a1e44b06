"""One network from several."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Self

import numpy as np

from helly.errors import InputError
from helly.facts import Origins
from helly.facts.document import Document
from helly.facts.edges import Edges
from helly.facts.names import Names
from helly.network.network import Network, network_of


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
    parts = list(networks)
    if not parts:
        raise InputError("there is no network to merge")
    documents = (part.store.document for part in parts)
    measurements = [document for document in documents if isinstance(document, Measurements)]
    if requalify and measurements:
        stated = [part for part in parts if not isinstance(part.store.document, Measurements)]
        merged = measurements[0].requalify(measurements, stated)
    else:
        merged = _concatenate(parts)
    merged.name = name or parts[0].name
    return merged


def with_text_names(network: Network) -> Network:
    """A numbered network with 7 renamed "7", so that a .csp file and a table can share it."""
    if not isinstance(network.variables, range):
        return network
    names = list(map(str, network.variables))
    renamed = network_of(network.store.edges, names, network.store.origins, network.name)
    renamed.notes = network.notes
    return renamed


def _concatenate(parts: Sequence[Network]) -> Network:
    calculus = parts[0].calculus
    names = Names(parts[0].variables)
    columns = []
    for part in parts:
        if part.calculus != calculus:
            raise InputError(f"cannot merge {calculus.name} with {part.calculus.name} facts")
        numbers = np.fromiter(map(names.add, part.variables), np.int32)
        edges = part.store.edges
        columns.append((numbers[edges.sources], numbers[edges.targets], edges.labels))
    sources, targets, labels = map(np.concatenate, zip(*columns, strict=True))
    edges = Edges(calculus, len(names.items), sources, targets, labels)
    origins = Origins.join([(part.store.origins, len(part)) for part in parts])
    merged = network_of(edges, names.items, origins)
    for part in parts:
        merged.notes += part.notes
        merged.captions |= part.captions
    return merged
