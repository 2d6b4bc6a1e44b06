"""Variable elimination: removing the variables that any scenario of the rest extends to.

Removing v sets R_ij &= R_iv ⋄ R_vj for its neighbours. If v's labels lie in one distributive
subalgebra, the Helly property gives v a place in every scenario of the rest (Long and Li). So the
core that is left has exactly the scenarios that the network has on those variables.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from helly._native import _core
from helly.facts.edges import Edges, Indices, Labels
from helly.reasoning.methods.classified import Classified
from helly.reasoning.methods.kernels import DISTRIBUTIVE, algebra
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
    facts: Classified,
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
    edges = facts.edges
    tables = algebra(edges.calculus)
    allowed = tables.known & (DISTRIBUTIVE if subalgebra is None else 1 << subalgebra)
    if not allowed:
        keep = np.arange(edges.size, dtype=np.int32)
    uniform = bool(allowed) and (everything or bool(facts.classes & allowed))
    chains = subalgebra is None
    outcome = _core.eliminate(tables, edges, allowed, chains, uniform, keep, budget, current())
    if outcome is None:
        raise OverBudget
    if isinstance(outcome, int):
        raise Clash("ve", outcome)
    order, starts, neighbours, labels, core = outcome
    return Elimination(order, starts, neighbours, labels, Edges(edges.calculus, edges.size, *core))


def project(context: Classified, asked: Edges) -> tuple[Edges, Edges]:
    """Shrink the context to what bears on the asked facts' variables, and renumber both."""
    core = eliminate(context, keep=np.concatenate([asked.sources, asked.targets])).core
    both, _ = (core + asked).compact()
    return both.take(slice(len(core))), both.take(slice(len(core), None))
