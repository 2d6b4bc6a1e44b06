"""The prime subnetwork: cheap proofs settle most facts, and exact tests settle the rest."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from helly._native import _core
from helly.facts.edges import Edges, Indices
from helly.reasoning.methods import axes
from helly.reasoning.methods.elimination import OverBudget, eliminate, nearest_subalgebra, project
from helly.reasoning.methods.factor import Factor
from helly.reasoning.methods.kernels import DISTRIBUTIVE, algebra, classes_of
from helly.reasoning.methods.pairs import negated, within
from helly.reasoning.questions.consistency import refuted
from helly.reasoning.questions.solution import choose_atoms
from helly.runtime.control import current

Mask = NDArray[np.bool_]
_ENTAILED, _GAVE_UP = 1, 2


def prime(edges: Edges) -> Indices:
    """The positions of facts that entail the rest, and of which none follows from the others."""
    tables = algebra(edges.calculus)
    positions = np.flatnonzero(_core.repeated(tables, edges, current()) == 0).astype(np.int32)
    facts = edges if len(positions) == len(edges) else edges.take(positions)
    needed, kept = _bounds(facts)
    positions, facts, needed = positions[kept], facts.take(kept), needed[kept]

    # Later facts go first, so of two that say the same the earlier stays.
    doubtful = np.flatnonzero(~needed)[::-1].astype(np.int32)
    steps = max(2e4, 1e9 / (len(doubtful) + 1))
    outcomes = _core.drop_entailed(tables, facts, doubtful, steps, current())
    kept = np.ones(len(facts), bool)
    kept[doubtful[outcomes == _ENTAILED]] = False
    walks_are_complete = classes_of(facts) & DISTRIBUTIVE
    doubtful = doubtful[outcomes == _GAVE_UP if walks_are_complete else outcomes != _ENTAILED]
    if len(doubtful):
        kept[doubtful] = False
        kept[doubtful] = _by_halves(facts.take(kept), facts.take(doubtful))
    return positions[kept]


def _bounds(facts: Edges) -> tuple[Mask, Mask]:
    """The facts that are certainly needed, and those that the needed ones do not entail."""
    unsettled = np.zeros(len(facts), bool), np.ones(len(facts), bool)
    subalgebra = nearest_subalgebra(facts)
    if subalgebra is None:
        return unsettled
    easy = algebra(facts.calculus).classes(facts.labels) & 1 << subalgebra != 0
    if 2 * np.count_nonzero(easy) < len(facts):
        return unsettled
    stronger = facts
    if not easy.all():  # what a stronger network needs, this one needs too
        stronger = facts.with_labels(facts.labels.copy())
        stronger.labels[~easy] = choose_atoms(facts)[0][~easy]
    try:
        needed = easy & np.any([_needed(part) for part in _parts(stronger)], axis=0)
    except OverBudget:
        return unsettled
    kept, asked = needed | ~easy, easy & ~needed
    for base, others in zip(_parts(facts.take(needed)), _parts(facts.take(asked)), strict=True):
        implied = Factor.of(base).strongest(others.sources, others.targets)
        kept[asked] |= ~within(implied, others.labels)
    return needed, kept


def _parts(edges: Edges) -> tuple[Edges, ...]:
    return axes.split(edges) or (edges,)


def _needed(edges: Edges) -> Mask:
    done = eliminate(edges, budget=1e9 + 100 * len(edges))
    return Factor.from_elimination(done).needed(edges)


def _by_halves(context: Edges, facts: Edges) -> Mask:
    """Which facts to keep, dropping them one at a time. Each half shares one elimination."""
    current().poll("testing facts")
    if len(facts) == 1:
        return np.array([not refuted(context + negated(facts))])
    context, facts = project(context, facts)
    first, second = facts.take(slice(len(facts) // 2)), facts.take(slice(len(facts) // 2, None))
    kept = _by_halves(context + second, first)
    return np.concatenate([kept, _by_halves(context + first.take(kept), second)])
