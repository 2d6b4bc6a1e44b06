"""Which classes hold a network, and which facts keep it out of the others."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Calculus
from helly.calculi.model import Classes
from helly.calculi.products import products_of
from helly.calculi.trusted_classes import distributive_classes
from helly.facts.edges import Edges, Labels, distinct, relabel
from helly.network import Network, subset
from helly.runtime.control import settings


@dataclass(frozen=True)
class Membership:
    """How a network stands to one class. It is true if the class holds the network.

    Attributes
    ----------
    name
        The name of the class.
    kind
        "distributive" or "tractable".
    pairs
        How many pairs have a label outside the class.
    outside
        The network of the facts about those pairs, as stated.

    Examples
    --------
    >>> from helly import algebra
    >>> import helly
    >>> farthest = algebra.classify(helly.Network("pa", facts=[("a", "!=", "b")]))[-1]
    >>> farthest.name, bool(farthest), [str(fact) for fact in farthest.outside]
    ('C_PA', False, ['a <|> b'])
    """

    name: str
    kind: str
    pairs: int
    outside: Network

    def __bool__(self) -> bool:
        return not self.pairs


def classify(network: Network, *, timeout: float | None = None) -> list[Membership]:
    """Each maximal distributive subalgebra and tractable class, the nearest first.

    Facts about one pair are intersected first. Facts of a variable with itself and pairs with an
    empty label need no class to be decided, so they keep a network out of none.

    Parameters
    ----------
    network
        Any network.
    timeout
        Seconds, or None for no limit.

    Raises
    ------
    TimeLimitError
        If the time runs out while the classes of a user's calculus are computed.

    Examples
    --------
    >>> from helly import algebra
    >>> import helly
    >>> net = helly.Network("pa", facts=[("a", "<=", "b"), ("b", "<=", "c"), ("a", "!=", "c")])
    >>> [(each.name, each.pairs) for each in algebra.classify(net)]
    [('all', 0), ('C_PA', 1), ('S_PA', 2)]
    """
    calculus = network.calculus
    with settings(timeout=timeout):
        kinds = {"distributive": _distributive(calculus), "tractable": calculus.tables.tractable}
    pair_of_fact, labels, loops = _pairs(network.store.edges)
    masks, codes = distinct(labels)
    trivial = (0, calculus.tables.full)
    memberships = []
    for kind, classes in kinds.items():
        for name, members in classes.items():
            inside = np.array([mask in trivial or mask in members for mask in masks], bool)
            outside = ~inside[codes] & ~loops
            facts = subset(network, outside[pair_of_fact])
            memberships.append(Membership(name, kind, int(outside.sum()), facts))
    return sorted(memberships, key=lambda each: each.pairs)


@lru_cache(16)
def _distributive(calculus: Calculus) -> Classes:
    """The solver's classes or, where it may trust none, those that it would have if it could."""
    if calculus.closure_decides_atomic:
        return calculus.tables.distributive
    if calculus.tables.factors:
        first, second = calculus.tables.factors
        return products_of(_distributive(first), _distributive(second), len(second.atoms))
    return distributive_classes(calculus)


def _pairs(edges: Edges) -> tuple[NDArray[np.intp], Labels, NDArray[np.bool_]]:
    """The number of each fact's pair, each pair's label, and which pairs are one variable."""
    low, high = np.minimum(edges.sources, edges.targets), np.maximum(edges.sources, edges.targets)
    keys, pair_of_fact = np.unique(low.astype(np.int64) << 32 | high, return_inverse=True)
    stated, turned = edges.labels.copy(), edges.sources > edges.targets
    stated[turned] = relabel(stated[turned], edges.calculus, edges.calculus.tables.converse)
    labels = ~np.zeros((len(keys), *stated.shape[1:]), stated.dtype)
    np.bitwise_and.at(labels, pair_of_fact, stated)
    return pair_of_fact, labels, keys >> 32 == keys & 0xFFFFFFFF
