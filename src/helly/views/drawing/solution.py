"""A timeline or plan of one solution, for some of a network's variables."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from helly import calculi
from helly.calculi.domain import Regions
from helly.facts.edges import Edges, constrained
from helly.objects.coordinates import place
from helly.objects.graphs import Ints, atom_labels, components
from helly.objects.realise import realise
from helly.objects.regions import EQ, rcc8_atoms
from helly.views.drawing.canvas import Canvas
from helly.views.drawing.labels import Label
from helly.views.drawing.plan import draw_boxes, draw_points
from helly.views.drawing.rectangles import find_rectangles
from helly.views.drawing.timeline import draw_timeline

_MOST_RECTANGLES = 40


def draw_solution(
    canvas: Canvas,
    stated: Edges,
    scenario: Edges,
    variables: Sequence[int],
    labels: Sequence[Label],
    chosen: Collection[int],
) -> str:
    """Draw objects that are related as in a solution of the whole, and say how to read them."""
    calculus, size = scenario.calculus, len(variables)
    firsts, seconds = np.indices((size, size), np.int32).reshape(2, -1)
    numbers = np.array(variables, np.int32)
    masks = realise(scenario).labels(numbers[firsts], numbers[seconds])
    part = Edges(calculus, size, firsts, seconds, masks)
    domain = calculus.tables.domain
    assert domain is not None  # or nothing would have been realised
    if isinstance(domain, Regions):
        return _draw_regions(canvas, part, rcc8_atoms(domain, masks), labels, chosen)
    values = place(part, domain).values
    if domain.temporal:
        linking = constrained(stated)
        component = components(scenario.size, linking.sources, linking.targets)[1][numbers]
        groups = np.unique(component, return_inverse=True)[1]
        draw_timeline(canvas, labels, values, groups, chosen)
        if groups.any():
            return "It shows order, not distance. No fact links the groups that lines divide."
    elif domain.extended:
        draw_boxes(canvas, labels, list(enumerate(values.tolist())), chosen)
    else:
        draw_points(canvas, labels, values, chosen)
    return "It shows order, not distance."


def _draw_regions(
    canvas: Canvas, part: Edges, atoms: Ints, labels: Sequence[Label], chosen: Collection[int]
) -> str:
    """Draw all pairs of a part, given their RCC8 atoms."""
    matrix = atoms.reshape(part.size, part.size)
    different, which = np.unique((matrix == EQ).argmax(axis=1), return_inverse=True)
    if len(different) <= _MOST_RECTANGLES:
        boxes = find_rectangles(matrix[np.ix_(different, different)])
        if boxes is not None:
            draw_boxes(canvas, labels, list(enumerate(boxes[which].tolist())), chosen)
            return "It shows contact, not shape or size."
    pieces = []
    rcc8 = calculi.calculus("rcc8")
    shapes = realise(part.with_labels(atom_labels(rcc8)[atoms], rcc8)).objects()
    for index, shape in enumerate(shapes):
        polygons = [shape["coordinates"]] if shape["type"] == "Polygon" else shape["coordinates"]
        pieces += [(index, (*ring[0], *ring[2])) for (ring,) in polygons]
    draw_boxes(canvas, labels, pieces, chosen)
    return "Each region is all the pieces that bear its name."
