"""Whether two stores state the same facts."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.facts.edges import Indices, relabel
from helly.facts.store import Store


def same_facts(first: Store, second: Store) -> bool:
    """Equal variables, facts, weights and certainty, in any order and either direction."""
    size = len(first.variables)
    if first.calculus != second.calculus or size != len(second.variables):
        return False
    if len(first) != len(second):
        return False
    own = renumbered = np.arange(size, dtype=np.int32)
    if first.variables != second.variables:
        numbers = [first.names.find(name) for name in second.variables]
        if None in numbers:
            return False
        renumbered = np.array(numbers, np.int32)
    return all(
        map(np.array_equal, _sorted_columns(first, own), _sorted_columns(second, renumbered))
    )


def _sorted_columns(store: Store, numbers: Indices) -> list[NDArray[Any]]:
    edges, origins, calculus = store.edges, store.origins, store.calculus
    sources, targets = numbers[edges.sources], numbers[edges.targets]
    backward = sources > targets
    labels = edges.labels.copy()
    labels[backward] = relabel(labels[backward], calculus, calculus.tables.converse)
    columns = [
        np.minimum(sources, targets),
        np.maximum(sources, targets),
        *np.atleast_2d(labels.T),
        np.ones(len(edges)) if origins.weights is None else origins.weights,
        np.zeros(len(edges), bool) if origins.certain is None else origins.certain,
    ]
    order = np.lexsort(columns)
    return [column[order] for column in columns]
