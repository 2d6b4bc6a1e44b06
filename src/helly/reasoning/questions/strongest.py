"""Strongest relations of a consistent network that is not distributive."""

from __future__ import annotations

import numpy as np

from helly.calculi.model import bits
from helly.facts.edges import Edges, Indices, Labels, pack, unpack
from helly.reasoning.methods import points, search
from helly.reasoning.methods.elimination import eliminate, nearest_subalgebra, project
from helly.reasoning.methods.factor import Factor
from helly.reasoning.methods.kernels import algebra, classes_of
from helly.reasoning.methods.pairs import repeated_label, within
from helly.reasoning.questions.consistency import refuted
from helly.reasoning.questions.solution import distributive_refinement
from helly.reasoning.verdict import Clash

_SMALL = 150  # variables that one search takes whole
_TOO_LARGE_TO_SEARCH = 1500


def strongest(edges: Edges, sources: Indices, targets: Indices) -> Labels:
    """Bounds from distributive networks settle most pairs, and search settles the rest."""
    calculus = edges.calculus
    labels = repeated_label(calculus, calculus.tables.full, len(sources))
    asked = Edges(calculus, edges.size, sources, targets, labels)
    subalgebra = nearest_subalgebra(edges)
    if subalgebra is None:
        return _searched(edges, asked)
    hard = edges.size if edges.size <= _SMALL else eliminate(edges).core.compact()[0].size
    if len(asked) <= 8 or 2 * hard > edges.size:
        return _by_halves(edges, asked, hard)
    relaxed = edges.with_labels(algebra(calculus).hulls(subalgebra, edges.labels))
    labels = Factor.of(relaxed).strongest(sources, targets)
    doubtful, possible = np.arange(len(asked)), np.zeros_like(labels)
    for seed in range(3):
        refined = Factor.of(distributive_refinement(edges, subalgebra, seed))
        possible[doubtful] |= refined.strongest(sources[doubtful], targets[doubtful])
        doubtful = doubtful[~within(labels[doubtful], possible[doubtful])]
        if not len(doubtful):
            return labels
    labels[doubtful] = _by_halves(edges, asked.take(doubtful), hard)
    return labels


def _by_halves(edges: Edges, asked: Edges, hard: int) -> Labels:
    """Split the asked pairs until few variables are left beside the hard ones."""
    core, asked = project(edges, asked)
    if len(asked) > 8 and core.size > 1.5 * hard + _SMALL:
        halves = slice(len(asked) // 2), slice(len(asked) // 2, None)
        return np.concatenate([_by_halves(core, asked.take(half), hard) for half in halves])
    on_points = points.applies(core.calculus) and classes_of(core)
    if on_points and core.size > _TOO_LARGE_TO_SEARCH + len(asked):
        found = (_by_atoms(core, asked.take([pair])) for pair in range(len(asked)))
        return pack(core.calculus, found)
    return _searched(core, asked)


def _by_atoms(core: Edges, pair: Edges) -> int:
    atoms = [1 << atom for atom in bits(unpack(pair.labels)[0])]
    return sum(a for a in atoms if not refuted(core + pair.with_labels(pack(core.calculus, [a]))))


def _searched(edges: Edges, asked: Edges) -> Labels:
    labels = search.strongest(edges, asked.sources, asked.targets)
    if labels is None:
        raise Clash("search")
    return labels
