"""The prime subnetwork: equivalent facts, of which none follows from the others.

A fact goes only if those still kept entail it, so what is kept is equivalent at every step. Two
facts can make each other redundant, so the doubtful ones are tested in turn. An exact test costs
a check, so bounds and walks settle what they can first.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from helly.facts.edges import Edges, Indices, negated
from helly.reasoning.methods import costs, walks
from helly.reasoning.methods.classified import Classified
from helly.reasoning.methods.elimination import OverBudget, project
from helly.reasoning.methods.factor import Factor
from helly.reasoning.methods.pairs import repeats, within
from helly.reasoning.questions.consistency import refuted
from helly.reasoning.questions.solution import choose_atoms
from helly.runtime.control import current

Flags = NDArray[np.bool_]


def prime(facts: Classified) -> Indices:
    """The positions of a prime subnetwork's facts. The network must be consistent."""
    positions = np.flatnonzero(~repeats(facts.edges)).astype(np.int32)
    facts = facts.subset(positions)
    needed, kept = _bounds(facts)
    positions, needed = positions[kept], needed[kept]
    facts = facts.subset(np.flatnonzero(kept))
    edges = facts.edges

    # Later facts go first, so of two that say the same the earlier stays.
    doubtful = np.flatnonzero(~needed)[::-1].astype(np.int32)
    dropped, gave_up = walks.drop_entailed(edges, doubtful)
    kept = np.ones(len(edges), bool)
    kept[doubtful[dropped]] = False
    # In a distributive network, what no walk entails is not entailed.
    doubtful = doubtful[gave_up if facts.distributive else ~dropped]
    if len(doubtful):
        kept[doubtful] = False
        kept[doubtful] = _by_halves(edges.take(kept), edges.take(doubtful))
    return positions[kept]


def _bounds(facts: Classified) -> tuple[Flags, Flags]:
    """The facts that are certainly needed, and those that the needed ones do not entail."""
    edges = facts.edges
    unsettled = np.zeros(len(edges), bool), np.ones(len(edges), bool)
    subalgebra = facts.nearest_subalgebra()
    if subalgebra is None:
        return unsettled
    easy = facts.within(1 << subalgebra)
    if not costs.worth_bounding_facts(int(np.count_nonzero(easy)), len(edges)):
        return unsettled
    stronger = facts
    if not easy.all():  # what a stronger network needs, this one needs too
        labels = edges.labels.copy()
        labels[~easy] = choose_atoms(facts)[0][~easy]
        stronger = Classified(edges.with_labels(labels))
    try:
        needed = easy & np.any([_needed(part) for part in _parts(stronger)], axis=0)
    except OverBudget:
        return unsettled
    kept, asked = needed | ~easy, easy & ~needed
    bases, others = _parts(Classified(edges.take(needed))), _parts(Classified(edges.take(asked)))
    for base, other in zip(bases, others, strict=True):
        implied = Factor.of(base).strongest(other.edges.sources, other.edges.targets)
        kept[asked] |= ~within(implied, other.edges.labels)
    return needed, kept


def _parts(facts: Classified) -> tuple[Classified, ...]:
    return facts.axes() or (facts,)


def _needed(facts: Classified) -> Flags:
    budget = costs.elimination_before_testing(len(facts.edges))
    return Factor.of(facts, budget).needed(facts.edges)


def _by_halves(context: Edges, doubtful: Edges) -> Flags:
    """Which facts to keep, dropping them one at a time. Each half shares one elimination."""
    current().poll("testing facts")
    if len(doubtful) == 1:
        return np.array([not refuted(context + negated(doubtful))])
    context, doubtful = project(Classified(context), doubtful)
    middle = len(doubtful) // 2
    first, second = doubtful.take(slice(middle)), doubtful.take(slice(middle, None))
    kept = _by_halves(context + second, first)
    return np.concatenate([kept, _by_halves(context + first.take(kept), second)])
