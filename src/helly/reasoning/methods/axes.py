"""A rectangle network whose labels are products is two independent interval networks."""

from __future__ import annotations

from helly.calculi import Calculus
from helly.calculi.products import cross, project
from helly.facts.edges import Edges, Labels, distinct, pack, relabel


def split(edges: Edges) -> tuple[Edges, Edges] | None:
    """The networks of the two axes, or None where the facts tie the axes together."""
    calculus = edges.calculus
    if not (calculus.tables.builtin and calculus.tables.factors):
        return None
    axis = calculus.tables.factors[0]
    width = len(axis.atoms)
    masks, codes = distinct(edges.labels)
    parts = []
    for mask in masks:
        parts.append(project(mask, width))
        if cross(*parts[-1], width) != mask:
            return None
    xs, ys = (pack(axis, (part[side] for part in parts))[codes] for side in (0, 1))
    return edges.with_labels(xs, axis), edges.with_labels(ys, axis)


def combine(calculus: Calculus, xs: Labels, ys: Labels) -> Labels:
    """The rectangle labels that have these two projections."""
    axis = calculus.tables.factors[0]
    width = len(axis.atoms)
    labels = relabel(xs, calculus, lambda mask: cross(mask, axis.tables.full, width))
    labels &= relabel(ys, calculus, lambda mask: cross(axis.tables.full, mask, width))
    return labels
