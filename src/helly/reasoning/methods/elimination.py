"""Variable elimination: removing the variables that any scenario of the rest extends to."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from helly._native import _core
from helly.facts.edges import Edges, Indices, Labels
from helly.reasoning.methods.kernels import DISTRIBUTIVE, algebra, classes_of
from helly.reasoning.verdict import Clash
from helly.runtime.control import current

_NO_VARIABLES: Indices = np.empty(0, np.int32)


class OverBudget(Exception):
    """Elimination would cost more than its caller's other method."""


class Elimination(NamedTuple):
    """Variable ``order[r]`` went with the entries ``starts[r]`` to ``starts[r + 1] - 1``."""

    order: Indices
    starts: NDArray[np.int64]
    neighbours: Indices
    labels: Labels
    core: Edges  # what is left, with each pair once

    def entries(self) -> Edges:
        """With the core, these are equivalent to the network."""
        sources = np.repeat(self.order, np.diff(self.starts))
        return Edges(self.core.calculus, self.core.size, sources, self.neighbours, self.labels)


def eliminate(
    edges: Edges,
    *,
    keep: Indices = _NO_VARIABLES,
    subalgebra: int | None = None,
    everything: bool = False,
    budget: float = math.inf,
) -> Elimination:
    """Eliminate each variable whose labels lie in one distributive subalgebra, or number two.

    ``subalgebra`` (a class bit) allows only that one. ``everything`` skips the test, which on a
    network that is not distributive can only refute. ``budget`` counts compositions.
    """
    tables = algebra(edges.calculus)
    allowed = tables.known & (DISTRIBUTIVE if subalgebra is None else 1 << subalgebra)
    if not allowed:
        keep = np.arange(edges.size, dtype=np.int32)
    uniform = bool(allowed) and (everything or bool(classes_of(edges) & allowed))
    chains = subalgebra is None
    found = _core.eliminate(tables, edges, allowed, chains, uniform, keep, budget, current())
    if found is None:
        raise OverBudget
    if isinstance(found, int):
        raise Clash("ve", found)
    order, starts, neighbours, labels, core = found
    return Elimination(order, starts, neighbours, labels, Edges(edges.calculus, edges.size, *core))


def classified(edges: Edges) -> tuple[Edges, int]:
    """An equivalent network and the classes that hold it, once repeated facts are intersected."""
    classes = classes_of(edges)
    if classes & DISTRIBUTIVE:
        return edges, classes
    merged = eliminate(edges, keep=np.arange(edges.size, dtype=np.int32)).core
    return merged, classes_of(merged)


def nearest_subalgebra(edges: Edges) -> int | None:
    """The class bit of the distributive subalgebra that holds most labels, if there is one."""
    tables = algebra(edges.calculus)
    classes = tables.classes(edges.labels)
    known = [bit for bit in range(DISTRIBUTIVE.bit_length()) if tables.known >> bit & 1]
    return max(known, key=lambda bit: int(np.count_nonzero(classes & 1 << bit)), default=None)


def project(context: Edges, asked: Edges) -> tuple[Edges, Edges]:
    """Shrink the context to what bears on the asked facts' variables, and renumber both."""
    core = eliminate(context, keep=np.concatenate([asked.sources, asked.targets])).core
    both, _ = (core + asked).compact()
    return both.take(slice(len(core))), both.take(slice(len(core), None))
