"""Concrete objects for a network that has one atom on each stated pair."""

from __future__ import annotations

from typing import Any, Protocol

import numpy as np

from helly.calculi.domain import Regions
from helly.errors import InconsistentError, InputError
from helly.facts.edges import Edges, Indices, Labels
from helly.objects.coordinates import place
from helly.objects.regions import RegionModel

__all__ = ["Model", "realise"]


class Model(Protocol):
    """One object for each variable."""

    def objects(self) -> list[Any]:
        """Integers, lists of integers, or GeoJSON geometries, in the order of the variables."""

    def labels(self, sources: Indices, targets: Indices) -> Labels:
        """The atom that holds between the objects of each pair, stated or not."""


def realise(edges: Edges) -> Model:
    """Objects of which every fact holds. Raises ``InconsistentError`` if there are none.

    Each construction adds only what the facts force, so when its result breaks a fact, every
    other choice of objects does too.
    """
    calculus, domain = edges.calculus, edges.calculus.tables.domain
    if domain is None:
        raise InputError(f"objects are known only for the built-in calculi, not {calculus.name}")
    model = RegionModel(edges, domain) if isinstance(domain, Regions) else place(edges, domain)
    if not np.array_equal(model.labels(edges.sources, edges.targets), edges.labels):
        raise InconsistentError
    return model
