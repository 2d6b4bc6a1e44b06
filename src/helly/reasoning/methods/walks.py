"""Composing labels along walks, breadth first, with no elimination.

What a walk shows is true in any network. In a distributive one the walks together show
everything. A walk remembers its facts, so this is the method that says why.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from helly._native import _core
from helly.facts.edges import Edges, Indices, Labels
from helly.reasoning.methods import costs
from helly.reasoning.methods.kernels import algebra
from helly.reasoning.methods.pairs import repeated_label
from helly.runtime.control import current

_NO_VARIABLES: Indices = np.empty(0, np.int32)
_ENTAILED, _GAVE_UP = 1, 2  # the kernel's outcomes, after 0 for a fact that no walk entails


def new_kernel(edges: Edges) -> _core.Walks:
    return _core.Walks(algebra(edges.calculus), edges, current())


def strongest(edges: Edges, sources: Indices, targets: Indices) -> Labels:
    """The strongest relations of a distributive network, by one traversal per target."""
    walks = new_kernel(edges)
    labels = repeated_label(edges.calculus, 0, len(sources))
    for target in np.unique(targets).tolist():
        asked = targets == target
        labels[asked] = walks.relations_from(target, current())[sources[asked]]
    return algebra(edges.calculus).converses(labels)


def entailing(edges: Edges, fact: Edges) -> Indices | None:
    """The positions of facts whose walks entail one more fact, if there are any."""
    source, target = int(fact.sources[0]), int(fact.targets[0])
    used = new_kernel(edges).entailing(source, fact.labels, target, _NO_VARIABLES, current())
    return None if used is None else np.array(used, np.int32)


def clashing(edges: Edges, near: int) -> Indices | None:
    """The fewest facts whose walks clash: from ``near``, from others, or from that clash itself."""
    walks = new_kernel(edges)
    starts = np.append(near, np.arange(min(edges.size, costs.SHORTENING_STARTS))).astype(np.int32)
    used = walks.clashing(starts, costs.SHORTENING_STEPS, current())
    if used is None:
        return None
    if len(used) > costs.SHORT_CONFLICT:
        members = np.unique(np.concatenate([edges.sources[used], edges.targets[used]]))
        again = walks.clashing(members, costs.SHORTENING_STEPS, current())
        used = min(used, again or used, key=len)
    return np.array(used, np.int32)


def drop_entailed(edges: Edges, candidates: Indices) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Drop each candidate in turn if the facts that remain entail it.

    Returns which were dropped, and on which the budget ran out.
    """
    steps = costs.walk_steps_per_fact(len(candidates))
    outcomes = _core.drop_entailed(algebra(edges.calculus), edges, candidates, steps, current())
    return outcomes == _ENTAILED, outcomes == _GAVE_UP
