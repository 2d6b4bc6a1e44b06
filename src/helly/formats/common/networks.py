"""The step from a reader's columns to a network."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from helly.calculi import Calculus
from helly.facts import Origins
from helly.facts.builder import Ends, number_variables
from helly.facts.edges import Edges, Labels
from helly.facts.identity import Identity
from helly.network import Network, network_of


def to_network(
    ends: Ends,
    calculus: Calculus,
    labels: Labels,
    origins: Origins,
    name: str,
    declared: Sequence[Hashable] | None = None,
    identity: Identity | None = None,
) -> Network:
    """The network of columns with an item per fact. See ``number_variables`` for the last two."""
    sources, targets, variables = number_variables(ends, declared, identity)
    edges = Edges(calculus, len(variables), sources, targets, labels)
    return network_of(edges, variables, origins, name)
