"""A rectangle network whose labels are all products is two independent interval networks.

A label R ⊗ S says R of one axis and S of the other, so the scenarios of the whole are the pairs
of scenarios of the axes. Interval labels fit the vector kernels, which rectangle labels do not.
"""

from __future__ import annotations

from helly.calculi import Calculus
from helly.calculi.products import cross, project
from helly.facts.edges import Edges, Labels, distinct, pack, relabel


def split(edges: Edges) -> tuple[Edges, ...]:
    """The networks of the two axes, or none where the facts tie the axes together."""
    tables = edges.calculus.tables
    if tables.domain is None or not tables.factors:
        return ()
    axis = tables.factors[0]
    width = len(axis.atoms)
    masks, codes = distinct(edges.labels)
    parts = []
    for mask in masks:
        parts.append(project(mask, width))
        if cross(*parts[-1], width) != mask:
            return ()
    xs, ys = (pack(axis, (part[side] for part in parts))[codes] for side in (0, 1))
    return edges.with_labels(xs, axis), edges.with_labels(ys, axis)


def combine(calculus: Calculus, xs: Labels, ys: Labels) -> Labels:
    """The rectangle labels that have these two projections."""
    axis = calculus.tables.factors[0]
    width, full = len(axis.atoms), axis.tables.full
    labels = relabel(xs, calculus, lambda mask: cross(mask, full, width))
    labels &= relabel(ys, calculus, lambda mask: cross(full, mask, width))
    return labels
