"""What goes into each kind of picture, and the words that say so."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import and_
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from helly.calculi import Calculus, Relation
from helly.calculi.domain import Coordinates
from helly.errors import UndecidedError, describe_place
from helly.facts.edges import Edges, constrained, informative, triples
from helly.network import Network, subset
from helly.network.network import citable
from helly.runtime.control import no_time_limit
from helly.views.drawing.canvas import Canvas
from helly.views.drawing.graph import Arrow, draw_graph
from helly.views.drawing.labels import atom_key, relation_label, shorten, variable_labels
from helly.views.drawing.part import Budget, busiest, fits, surroundings
from helly.views.drawing.picture import Picture
from helly.views.drawing.solution import draw_solution
from helly.views.html import facts_table

# What is drawn whole, and how much of anything larger is drawn.
_GRAPH = Budget(45, 28), Budget(16, 17)
_BARS_OR_DOTS = Budget(70, np.inf), Budget(45, np.inf)
_BOXES = Budget(16, np.inf), Budget(10, np.inf)
_MOST_ROWS, _MOST_CITED, _MOST_IDLE = 1000, 12, 3


class View(NamedTuple):
    """The user's choice of what to show."""

    centres: list[int]
    radius: int | None
    limit: int | None
    title: str


def network_picture(network: Network, view: View) -> Picture:
    conflict, verdict = _find_conflict(network)
    if max(conflict, default=-1) >= len(network):  # it rests on measured regions being apart
        network = citable(network)
    edges = network.store.edges
    ends = np.stack([edges.sources[conflict], edges.targets[conflict]], axis=1).ravel().tolist()
    variables, extent = _choose(network, view, _GRAPH, ends)
    facts = _facts_among(edges, variables)
    marked = [fact for fact in conflict if fact in facts]
    arrows = _arrows(edges, variables, marked, facts)
    canvas = Canvas()
    chosen = [at for at, variable in enumerate(variables) if variable in view.centres]
    with no_time_limit():  # the facts can be drawn even if the verdict took too long
        draw_graph(canvas, variable_labels(network, variables), arrows, chosen)
    caption = f"{verdict} {_describe_conflict(len(conflict), len(marked))}{extent}".strip()
    key = [_cite(network, fact) for fact in marked[:_MOST_CITED] if network[fact].origin]
    figure = canvas.finish(view.title, caption, key, atom_key(arrow.relation for arrow in arrows))
    explained = subset(network, np.array(conflict)) if 0 < len(conflict) <= _MOST_ROWS else None
    return Picture(figure, caption, view.title, _table(network, facts, marked), explained)


def solution_picture(network: Network, view: View, seed: int) -> Picture:
    scenario = network.scenario(sparse=True, seed=seed).store.edges
    domain = network.calculus.tables.domain
    nests = not isinstance(domain, Coordinates) or (domain.extended and not domain.temporal)
    variables, extent = _choose(network, view, _BOXES if nests else _BARS_OR_DOTS)
    canvas, meaning = Canvas(), ""
    if variables:
        chosen = [at for at, variable in enumerate(variables) if variable in view.centres]
        labels = variable_labels(network, variables)
        meaning = draw_solution(canvas, network.store.edges, scenario, variables, labels, chosen)
    caption = " ".join(filter(None, ["One solution; the facts may allow others.", meaning, extent]))
    table = _table(network, _facts_among(network.store.edges, variables), [])
    return Picture(canvas.finish(view.title, caption), caption, view.title, table)


def calculus_picture(calculus: Calculus, title: str) -> Picture:
    from helly.views.drawing.neighbourhood import draw_neighbourhood

    canvas = Canvas()
    key = draw_neighbourhood(canvas, calculus)
    caption = "The conceptual neighbourhood graph."
    return Picture(canvas.finish(title, caption, key=key), caption, title)


def _find_conflict(network: Network) -> tuple[list[int], str]:
    try:
        conflict = network.solver.reasoner.conflict()
    except UndecidedError:
        return [], "Consistency is unknown."
    if conflict is None:
        return [], "Consistent."
    return np.asarray(conflict).tolist(), "Inconsistent."


def _describe_conflict(size: int, shown: int) -> str:
    if shown < size:
        return f"Of the {size:,} facts of a conflict, this part has {shown or 'none'}. "
    if size > 1:
        return f"The {size} red facts cannot all be true. "
    return "The red fact cannot be true. " * size


def _cite(network: Network, index: int) -> str:
    fact, edges = network[index], network.store.edges
    source, target = variable_labels(network, [edges.sources[index], edges.targets[index]])
    place = describe_place(fact.file and PurePath(fact.file).name, fact.line)
    origin = ", ".join(shorten(part, 48) for part in (place, fact.tag) if part not in ("", None))
    return f"{origin}:  {source.text}  {relation_label(fact.relation)}  {target.text}"


def _choose(
    network: Network, view: View, budgets: tuple[Budget, Budget], conflict: Sequence[int] = ()
) -> tuple[list[int], str]:
    """The variables to draw, and a sentence on what that leaves out."""
    edges = constrained(network.store.edges)
    whole, part = budgets
    if view.limit is not None:
        whole = part = Budget(view.limit, max(whole.pairs, 3 * view.limit))
    if not edges.size or (not view.centres and view.radius is None):
        linked, used = edges.compact()
        if fits(edges, whole) and (edges.size - len(used) <= _MOST_IDLE or not len(used)):
            return list(range(edges.size)), ""
        if len(used) and fits(linked, whole):
            return used.tolist(), f"Variables in no fact ({edges.size - len(used):,}) are left out."
    centres = view.centres or list(dict.fromkeys(conflict))[: whole.variables] or [busiest(edges)]
    variables = surroundings(edges, centres, part if view.radius is None else whole, view.radius)
    if len(variables) == edges.size:
        return variables, ""
    names = ", ".join(map(str, variable_labels(network, centres[:3]))) + "…" * (len(centres) > 3)
    around = "the conflict" if conflict and not view.centres else names
    return variables, f"Showing {len(variables):,} of {edges.size:,} variables, around {around}."


def _facts_among(edges: Edges, variables: Sequence[int]) -> list[int]:
    among = np.isin(edges.sources, variables) & np.isin(edges.targets, variables)
    return list(np.flatnonzero(among & informative(edges)).tolist())


def _arrows(
    edges: Edges, variables: Sequence[int], marked: list[int], facts: list[int]
) -> list[Arrow]:
    """An arrow for each fact that no other about its pair implies; for many, one for them all."""
    position = {variable: at for at, variable in enumerate(variables)}
    part = edges.take(np.array(marked + facts, int))
    bundles: dict[tuple[int, int], dict[Relation, Arrow]] = {}
    for row, (source, mask, target) in enumerate(triples(part)):
        relation, first, second = Relation(edges.calculus, mask), position[source], position[target]
        bundle = bundles.setdefault((min(first, second), max(first, second)), {})
        arrow = Arrow(first, relation, second, row < len(marked))
        bundle.setdefault(relation if first <= second else relation.converse, arrow)
    arrows = []
    for (first, second), bundle in bundles.items():
        arrows += [arrow for arrow in bundle.values() if arrow.marked]
        plain = [
            relation
            for relation, arrow in bundle.items()
            if not arrow.marked and not any(other < relation for other in bundle)
        ]
        if len(plain) <= 3:
            arrows += [bundle[relation] for relation in plain]
        else:
            arrows.append(Arrow(first, reduce(and_, plain), second, False))
    return arrows


def _table(network: Network, facts: list[int], marked: list[int]) -> str:
    rows = list(dict.fromkeys(marked + facts))
    return facts_table(network, rows[:_MOST_ROWS], len(rows), marked)
