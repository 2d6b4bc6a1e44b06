"""The step from a reader's columns to a network."""

from __future__ import annotations

from helly.facts.builder import Columns, build
from helly.network import Network, network_of


def to_network(columns: Columns, name: str) -> Network:
    """The network of all the facts. ``Columns.documents`` splits those of several networks."""
    edges, variables, captions = build(columns)
    network = network_of(edges, variables, columns.origins, name)
    network.captions = captions
    return network
