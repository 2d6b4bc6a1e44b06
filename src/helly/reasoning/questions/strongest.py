"""Strongest relations of a consistent network that is not distributive.

An atom belongs to a pair's strongest relation just when some scenario has it. A weaker
distributive network bounds that from above, and a stronger consistent one from below. Both are
cheap to query, so only the pairs on which they differ are searched.
"""

from __future__ import annotations

import numpy as np

from helly.calculi.model import bits
from helly.facts.edges import Edges, Indices, Labels, pack, unpack
from helly.reasoning.methods import costs, points, search
from helly.reasoning.methods.classified import Classified
from helly.reasoning.methods.elimination import eliminate, project
from helly.reasoning.methods.factor import Factor
from helly.reasoning.methods.pairs import unconstrained, within
from helly.reasoning.questions.consistency import refuted
from helly.reasoning.questions.solution import distributive_refinement
from helly.reasoning.verdict import Clash


def strongest(facts: Classified, sources: Indices, targets: Indices) -> Labels:
    edges = facts.edges
    asked = unconstrained(edges, sources, targets)
    subalgebra = facts.nearest_subalgebra()
    if subalgebra is None:
        return _by_search(edges, asked)
    core_size = edges.size
    if edges.size > costs.SMALL_SEARCH:
        core_size = eliminate(facts).core.compact()[0].size
    if not costs.worth_bounding(edges.size, core_size, len(asked)):
        return _by_halves(facts, asked, core_size)
    labels = Factor.of(Classified(facts.relaxed(subalgebra))).strongest(sources, targets)
    doubtful, possible = np.arange(len(asked)), np.zeros_like(labels)
    for seed in range(costs.SOLUTIONS_TRIED):
        refined = Factor.of(distributive_refinement(facts, subalgebra, seed))
        possible[doubtful] |= refined.strongest(sources[doubtful], targets[doubtful])
        doubtful = doubtful[~within(labels[doubtful], possible[doubtful])]
        if not len(doubtful):
            return labels
    labels[doubtful] = _by_halves(facts, asked.take(doubtful), core_size)
    return labels


def _by_halves(facts: Classified, asked: Edges, core_size: int) -> Labels:
    """Split the asked pairs until few variables are left beside the hard core."""
    edges, asked = project(facts, asked)
    facts, count = Classified(edges), len(asked)
    if costs.worth_halving(edges.size, core_size, count):
        halves = slice(count // 2), slice(count // 2, None)
        return np.concatenate([_by_halves(facts, asked.take(half), core_size) for half in halves])
    large = costs.too_large_to_search(edges.size, count)
    if large and points.applies(edges.calculus) and facts.classes:
        return pack(edges.calculus, (_by_atoms(edges, asked.take([at])) for at in range(count)))
    return _by_search(edges, asked)


def _by_atoms(edges: Edges, pair: Edges) -> int:
    """The atoms of a pair's label that can each be added to the facts."""
    possible = 0
    for atom in bits(unpack(pair.labels)[0]):
        if not refuted(edges + pair.with_labels(pack(edges.calculus, [1 << atom]))):
            possible |= 1 << atom
    return possible


def _by_search(edges: Edges, asked: Edges) -> Labels:
    labels = search.strongest(edges, asked.sources, asked.targets)
    if labels is None:
        raise Clash("search")
    return labels
