"""Stated facts in the form that the ``constraints`` key of ``--json`` promises."""

from __future__ import annotations

from helly.facts.edges import constrained
from helly.facts.pairs import one_fact_per_pair
from helly.network import Network, derive


def without_universal(network: Network) -> Network:
    """The facts that say something."""
    return derive(network, constrained(network.store.edges))


def one_per_pair(network: Network) -> Network:
    """The facts about each pair intersected, in the place and direction of the first."""
    return derive(network, one_fact_per_pair(constrained(network.store.edges)))
