"""Reading linked data: OWL-Time's interval properties and GeoSPARQL's topological ones."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from helly.calculi import Calculus, calculus
from helly.errors import InputError
from helly.facts import Origins
from helly.facts.builder import Ends, encode
from helly.formats.common.inference import fits
from helly.formats.common.labels import resolve
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.formats.rdf.graph import Graph, Statement
from helly.formats.rdf.vocabularies import (
    BY_CALCULUS,
    GEO,
    GEOSPARQL,
    INSTANTS,
    INTERVALS,
    TIME,
    coarsened,
)
from helly.network import Network
from helly.runtime.wording import counted, term

# The properties that order instants as well as intervals, and their relations as those of points.
_ORDERS = {TIME + name for name in INSTANTS.relations}
_OF_POINTS = {INTERVALS.relations[name]: relation for name, relation in INSTANTS.relations.items()}


class Group(NamedTuple):
    """The statements of one network."""

    calculus: Calculus | None
    statements: list[Statement]


def read(source: Source, request: Request) -> Iterator[Network]:
    graph = Graph(source, request)
    groups = {"time": _temporal(graph, source, request), "space": _spatial(graph, source, request)}
    groups = {topic: group for topic, group in groups.items() if group.statements}
    if labelled := graph.statements[""]:
        texts = list({statement.relation for statement in labelled})
        fitting = (topic for topic, (known, _) in groups.items() if known and fits(known, texts))
        home = groups.setdefault(next(fitting, "labels"), Group(request.calculus, []))
        home.statements.extend(labelled)
    networks = [
        _network(group, source, f"{source.stem} ({topic})" if len(groups) > 1 else source.stem)
        for topic, group in groups.items()
    ]
    for network in networks if graph.same_as else ():
        variables = set(network.variables)
        twins = (same for same in graph.same_as if {same.source, same.target} <= variables)
        graph.pass_over(twins, f"owl:sameAs does not join two variables; see {term('labels=')}")
    for reason, lines in graph.passed_over.items():
        source.note(f"passed over {counted(len(lines), 'triple')}: {reason}", lines[0])
    if not networks and graph.size:
        why = f"; {source.notes[-1].message}" if graph.passed_over else ""
        raise InputError(f"no triple states a relation of OWL-Time or GeoSPARQL{why}")
    yield from networks or [Network(request.calculus or INTERVALS.calculus, source.stem)]


def _temporal(graph: Graph, source: Source, request: Request) -> Group:
    """Facts of intervals, or of points where those are asked for or only instants are ordered."""
    asked = request.calculus and request.calculus.name
    wanted = BY_CALCULUS.get(asked or INTERVALS.calculus)
    if wanted not in (INTERVALS, INSTANTS):
        graph.pass_over(graph.statements[TIME], f"OWL-Time states no {asked} facts")
        return Group(None, [])
    kept = []
    of_instants = []
    only_orders = True
    for statement in graph.statements[TIME]:
        ends = statement.source, statement.target
        is_order = statement.property in _ORDERS
        has_instant = not graph.instants.isdisjoint(ends)
        orders_points = is_order and graph.intervals.isdisjoint(ends)
        if has_instant and not is_order:
            graph.pass_over([statement], "an instant is not an interval")
        elif wanted is INSTANTS and not orders_points:
            graph.pass_over([statement], "an interval is not a point")
        else:
            kept.append(statement)
            only_orders &= orders_points
            if has_instant:
                of_instants.append(statement)
    if wanted is INSTANTS or (asked is None and of_instants and only_orders):
        kept = [s._replace(relation=_OF_POINTS.get(s.relation, s.relation)) for s in kept]
        return Group(calculus(INSTANTS.calculus), kept)
    if of_instants:
        # An instant that is only before or after things can be widened without changing that.
        source.note(
            f"an instant is not an interval, but in {counted(len(of_instants), 'triple')} of "
            "before or after, one stands for a very short interval",
            of_instants[0].line,
        )
    return Group(calculus(INTERVALS.calculus), kept)


def _spatial(graph: Graph, source: Source, request: Request) -> Group:
    statements = graph.statements[GEO]
    asked = request.calculus.name if request.calculus else GEOSPARQL.calculus
    if BY_CALCULUS.get(asked) is not GEOSPARQL:
        graph.pass_over(statements, f"GeoSPARQL states no {asked} facts")
        return Group(None, [])
    if asked == GEOSPARQL.calculus:
        return Group(calculus(asked), statements)
    coarsen = cache(coarsened)
    coarse = []
    weakened = 0
    for statement in statements:
        relation, exact = coarsen(statement.relation, asked)
        coarse.append(statement._replace(relation=relation))
        weakened += not exact
    if weakened:
        source.note(f"weakened {counted(weakened, 'triple')}: {asked} does not see boundaries")
    return Group(request.calculus, coarse)


def _network(group: Group, source: Source, name: str) -> Network:
    statements = sorted(group.statements, key=lambda statement: statement.line or 0)
    sources, _, relations, targets, places = zip(*statements, strict=True)
    lines = np.array([line or 0 for line in places], np.uint32)
    known, labels = resolve(*encode(relations), lines, Request.of(), group.calculus)
    return to_network(Ends.of(sources, targets), known, labels, Origins(source.name, lines), name)
