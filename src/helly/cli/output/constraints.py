"""Stated facts in the form that the ``constraints`` key of ``--json`` promises."""

from __future__ import annotations

import numpy as np

from helly.facts.edges import constrained, relabel
from helly.network import Network, derive


def without_universal(network: Network) -> Network:
    """The facts that say something."""
    return derive(network, constrained(network.store.edges))


def one_per_pair(network: Network) -> Network:
    """The facts about each pair intersected, in the place and direction of the first."""
    edges, calculus = constrained(network.store.edges), network.calculus
    lows, highs = np.minimum(edges.sources, edges.targets), np.maximum(edges.sources, edges.targets)
    keys = lows.astype(np.int64) * edges.size + highs
    _, firsts, pairs = np.unique(keys, return_index=True, return_inverse=True)
    leaders, labels = firsts[pairs], edges.labels.copy()
    backward = edges.sources != edges.sources[leaders]
    labels[backward] = relabel(labels[backward], calculus, calculus.tables.converse)
    np.bitwise_and.at(labels, leaders, labels.copy())
    return derive(network, edges.with_labels(labels).take(np.sort(firsts)))
