"""To and from NetworkX."""

from __future__ import annotations

from typing import Any

from helly import calculi
from helly.calculi import CalculusLike, Relation, RelationLike
from helly.errors import InputError, import_extra
from helly.facts.builder import Ends
from helly.facts.edges import pack
from helly.facts.fact import Origins, checked_weight
from helly.formats.common.inference import infer
from helly.formats.common.networks import to_network
from helly.formats.common.request import relation_text
from helly.network import Network


def to_networkx(network: Network) -> Any:
    """A NetworkX graph with one node per variable and one edge per fact.

    Parameters
    ----------
    network : Network

    Returns
    -------
    networkx.MultiDiGraph
        Each edge has its ``relation`` as a text, and ``weight``, ``certain`` and ``tag`` where
        they are used. A node has any ``caption``, and the graph has the ``calculus``.

    Raises
    ------
    MissingExtraError
        If NetworkX, of the ``draw`` extra, is not installed.

    Examples
    --------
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
    """The network of a NetworkX graph, with one variable per node and one fact per edge.

    Parameters
    ----------
    graph : networkx.Graph
        Of any class. Edges may have a ``relation``, ``weight``, ``certain`` and ``tag``, and nodes
        a ``caption``.
    calculus : str or Calculus, optional
        By default the graph's attribute ``calculus``, or else the one that the relations show.
    relation : str or Relation, optional
        The relation of the edges that have none.

    Raises
    ------
    InputError
        If an edge has no relation, an unknown one or a bad weight, or if the graph is undirected
        and a relation is not its own converse.

    Examples
    --------
    >>> import helly, networkx
    >>> graph = networkx.Graph([("Spain", "France"), ("France", "Italy")])
    >>> print(*helly.from_networkx(graph, relation="touches"), sep=", ")
    Spain EC France, France EC Italy
    """
    if not hasattr(graph, "is_directed"):
        raise InputError(f"give a NetworkX graph, not {type(graph).__name__}")
    edges = list(graph.edges(data=True))
    relations = [attributes.get("relation", relation) for _, _, attributes in edges]
    for (source, target, _), given in zip(edges, relations, strict=True):
        if given is None:
            raise InputError(f"the edge {source!r}, {target!r} has no 'relation'; give relation=")
    own_calculus = calculi.calculus(
        calculus
        or graph.graph.get("calculus")
        or next((given.calculus for given in relations if isinstance(given, Relation)), None)
        or infer(list(dict.fromkeys(relation_text(given, None) for given in relations)))
    )
    masks = []
    weights = []
    for (source, target, attributes), given in zip(edges, relations, strict=True):
        try:
            label = own_calculus.relation(given)
            if not graph.is_directed() and label != label.converse:
                raise InputError(f"{label} has a direction, but the graph has none")
            masks.append(label.mask)
            weights.append(checked_weight(attributes.get("weight", 1.0)))
        except (InputError, TypeError) as error:
            raise InputError(f"the edge {source!r}, {target!r}: {error}") from None
    origins = Origins.of(
        tags=[attributes.get("tag") for _, _, attributes in edges],
        weights=weights,
        certain=[bool(attributes.get("certain")) for _, _, attributes in edges],
    )
    ends = Ends.of([edge[0] for edge in edges], [edge[1] for edge in edges], list(graph.nodes))
    if all(type(node) is int and node == at for at, node in enumerate(ends.names)):
        ends = ends._replace(names=range(len(ends.names)))
    labels = pack(own_calculus, masks)
    network = to_network(ends, own_calculus, labels, origins, str(graph.name), declared=ends.names)
    captions = graph.nodes(data="caption")
    network.captions = {node: str(caption) for node, caption in captions if caption is not None}
    return network
