"""Concrete objects for a network that has one atom on each stated pair."""

from __future__ import annotations

import numpy as np

from helly.calculi.domain import Regions
from helly.errors import InconsistentError, InputError
from helly.facts.edges import Edges
from helly.objects.coordinates import CoordinateModel, place
from helly.objects.regions import RegionModel

# One object for each variable. Both kinds give their ``objects`` and the ``labels`` between them.
Model = CoordinateModel | RegionModel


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
