"""To and from NetworkX."""

from __future__ import annotations

from typing import Any

from helly.calculi import CalculusLike, Relation, RelationLike
from helly.errors import InputError, import_extra
from helly.formats.common.labels import infer
from helly.formats.common.request import relation_text
from helly.network import Network


def to_networkx(network: Network) -> Any:
    """A ``MultiDiGraph`` with a node for each variable and an edge for each fact.

    An edge has its ``relation`` as a text, and ``weight``, ``certain`` and ``tag`` where used.

    >>> import helly
    >>> network = helly.Network("ia")
    >>> network.add("breakfast", "before or meets", "work")
    >>> list(helly.to_networkx(network).edges(data="relation"))
    [('breakfast', 'work', 'b|m')]
    """
    calculus = network.calculus
    graph = import_extra("networkx", "draw").MultiDiGraph(
        name=network.name, calculus=calculus.name if calculus.tables.builtin else calculus
    )
    graph.add_nodes_from(network.variables)
    for name in graph.nodes & network.captions.keys():
        graph.nodes[name]["caption"] = network.captions[name]
    weighted = network.store.origins.weights is not None
    for fact in network:
        attributes: dict[str, Any] = {"relation": str(fact.relation)}
        if weighted:
            attributes["weight"] = fact.weight
        if fact.certain:
            attributes["certain"] = True
        if fact.tag is not None:
            attributes["tag"] = fact.tag
        graph.add_edge(fact.source, fact.target, **attributes)
    return graph


def from_networkx(
    graph: Any, calculus: CalculusLike | None = None, *, relation: RelationLike | None = None
) -> Network:
    """The network of a graph whose edges have a ``relation``, or else take the one given.

    Edges may also have ``weight``, ``certain`` and ``tag``. In an undirected graph, each relation
    must be its own converse.
    """
    if not hasattr(graph, "is_directed"):
        raise InputError(f"give a NetworkX graph, not {type(graph).__name__}")
    edges = list(graph.edges(data=True))
    relations = [attributes.get("relation", relation) for _, _, attributes in edges]
    for (source, target, _), each in zip(edges, relations, strict=True):
        if each is None:
            raise InputError(f"the edge {source!r}, {target!r} has no 'relation'; give relation=")
    calculus = (
        calculus
        or graph.graph.get("calculus")
        or next((each.calculus for each in relations if isinstance(each, Relation)), None)
        or infer(list(dict.fromkeys(relation_text(each, None) for each in relations)))
    )
    network = Network(calculus, str(graph.name))
    for name, caption in graph.nodes(data="caption"):
        network.add_variable(name)
        if caption is not None:
            network.captions[name] = str(caption)
    for (source, target, attributes), each in zip(edges, relations, strict=True):
        try:
            found = network.calculus.relation(each)
            if not graph.is_directed() and found != found.converse:
                raise InputError(f"{found} has a direction, but the graph has none")
            extras = {
                key: attributes[key] for key in ("weight", "certain", "tag") if key in attributes
            }
            network.add(source, found, target, **extras)
        except (InputError, TypeError) as error:
            raise InputError(f"the edge {source!r}, {target!r}: {error}") from None
    return network
