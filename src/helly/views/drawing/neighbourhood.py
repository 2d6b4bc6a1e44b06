"""The conceptual neighbourhood graph of a calculus."""

from __future__ import annotations

import numpy as np

from helly.algebra import neighbourhood_graph
from helly.calculi import Calculus
from helly.views.drawing import colours
from helly.views.drawing.canvas import Canvas, text_width
from helly.views.drawing.labels import shorten


def draw_neighbourhood(canvas: Canvas, calculus: Calculus) -> list[str]:
    """Draw the graph, and return its key."""
    graph = neighbourhood_graph(calculus)
    nodes = [*graph.atoms, *graph.imaginary]
    half = np.array([max(text_width(shorten(node), 9) for node in nodes) / 2 + 6, 9])
    grid = np.array([graph.positions[node] for node in nodes], float) * [1, -1]
    # The smallest scale at which every two boxes are apart on one axis or the other.
    gap = (abs(grid[:, None] - grid)).max(axis=2)
    places = dict(zip(nodes, grid * (2 * half + 18) / gap[gap > 0].min(initial=1), strict=True))
    for pair in graph.edges:
        dashes = "--" if set(pair) & set(graph.imaginary) else "-"
        canvas.line([places[node] for node in pair], linestyle=dashes)
    for node, place in places.items():
        bounds, real = (*(place - half), *(place + half)), node not in graph.imaginary
        if real:
            canvas.box(bounds, colours.PALE_BLUE, colours.BLUE, 4)
        else:
            canvas.box(bounds, "white", colours.LINE, 4, linestyle="--")
        canvas.text(place[0], place[1], shorten(node), 9, colours.TEXT if real else colours.MUTED)
    atoms = calculus.atoms if calculus.tables.phrases else ()
    key = [f"{atom}  {calculus.relation([atom]).words}" for atom in atoms]
    return key + ["dashed: imaginary"] * bool(graph.imaginary)
