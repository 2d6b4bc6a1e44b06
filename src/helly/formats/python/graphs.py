"""To and from NetworkX."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from helly.calculi import Calculus, CalculusLike, Relation, RelationLike
from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.facts.builder import Ends
from helly.facts.edges import pack
from helly.facts.fact import Origins, checked_weight
from helly.facts.headers import word_set
from helly.facts.ledger import Ledger
from helly.formats.common.inference import infer
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request, relation_text
from helly.formats.common.schemes import choose_reading
from helly.formats.tables import cells
from helly.network import Network
from helly.qualification.records import is_missing
from helly.runtime.faults import Faults
from helly.runtime.wording import term

# How a graph is drawn, and what its parts are called, say nothing about time or space.
SILENT_ATTRIBUTES = word_set(
    "color colour fillcolor fontcolor fontname fontsize style shape size width penwidth arrowhead "
    "tooltip viz id key name title"
)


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
    graph.add_nodes_from(network.store.variables)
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
        a ``caption``. Other attributes get a note, unless they only name or draw the graph.
    calculus : str or Calculus, optional
        By default the graph's attribute ``calculus``, or else the one that the relations show.
    relation : str or Relation, optional
        The relation of the edges that have none.

    Raises
    ------
    InputError
        If an edge has no relation, an unknown one, or a bad weight or certainty, or if the graph
        is undirected and a relation is not its own converse.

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
    if defaults := graph.graph.get("edge_default"):  # where NetworkX puts those of GraphML
        edges = [(source, target, defaults | own) for source, target, own in edges]
    notes: list[Note] = []
    relations: list[Any] = [attributes.get("relation") for _, _, attributes in edges]
    # A graph that was made from a frame has NaN where an attribute is missing.
    gaps = [
        at for at, given in enumerate(relations) if not isinstance(given, str) and is_missing(given)
    ]
    if relation is not None and edges and not gaps:
        notes.append(Note(f"{term('relation=')} is not used: each edge has its own"))
    faults = Faults()
    for at in gaps:
        relations[at] = relation
        if relation is None:
            faults.add(
                f"the edge {edges[at][0]!r}, {edges[at][1]!r} has no 'relation'; give relation="
            )
    faults.raise_any()
    own_calculus, meanings = _reading(relations, calculus or graph.graph.get("calculus"), notes)

    def mask_of(given: Any) -> int:
        label = own_calculus.relation(given)
        if not graph.is_directed() and label != label.converse:
            raise InputError(f"{label} has a direction, but the graph has none")
        return label.mask

    mask_of_word = cache(lambda word: mask_of(meanings.get(word, word)))
    masks, weights, certain = [], [], []
    for (source, target, attributes), given in zip(edges, relations, strict=True):
        try:
            masks.append(mask_of_word(given) if isinstance(given, str) else mask_of(given))
            weights.append(_weight(attributes.get("weight")))
            certain.append("certain" in attributes and _certainty(attributes["certain"]))
        except (InputError, TypeError) as error:
            faults.add(f"the edge {source!r}, {target!r}: {error}")
    faults.raise_any()
    tags = [attributes.get("tag") for _, _, attributes in edges]
    origins = Origins.of(tags=tags, weights=weights, certain=certain)
    ends = Ends.of([edge[0] for edge in edges], [edge[1] for edge in edges], list(graph.nodes))
    if all(type(node) is int and node == at for at, node in enumerate(ends.names)):
        ends = ends._replace(names=range(len(ends.names)))
    labels = pack(own_calculus, masks)
    network = to_network(ends, own_calculus, labels, origins, str(graph.name), declared=ends.names)
    captions = graph.nodes(data="caption")
    network.captions = {node: str(caption) for node, caption in captions if caption is not None}
    network.notes = notes + _unused_attributes(graph, edges)
    return network


def _reading(
    relations: list[Any], named: CalculusLike | None, notes: list[Note]
) -> tuple[Calculus, Mapping[str, str]]:
    """The calculus of the edges, and what their labels mean if they follow a scheme."""
    named = named or next((each.calculus for each in relations if isinstance(each, Relation)), None)
    request = Request.of(named)
    words = list({each: None for each in relations if isinstance(each, str)})
    own, meanings = choose_reading(words, request, None, lambda text: notes.append(Note(text)))
    if known := own or request.calculus:
        return known, meanings or {}
    texts = list({relation_text(each, None): None for each in relations})
    return infer(texts), {}


def _weight(value: Any) -> float:
    if value is None:
        return 1.0
    return cells.weight(value.strip()) if isinstance(value, str) else checked_weight(value)


def _certainty(value: Any) -> bool:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    return not is_missing(value) and cells.certainty(str(value).strip())


def _unused_attributes(graph: Any, edges: list[tuple[Any, Any, Any]]) -> list[Note]:
    ledger = Ledger(None)
    of_edges = ledger.account("edge attribute", SILENT_ATTRIBUTES)
    of_edges.meet(dict.fromkeys(chain.from_iterable(edge[2] for edge in edges)))
    of_edges.use("relation", "weight", "certain", "tag")
    of_nodes = ledger.account("node attribute", SILENT_ATTRIBUTES | {"label"})
    of_nodes.meet(dict.fromkeys(chain.from_iterable(graph.nodes.values())))
    of_nodes.use("caption")
    return ledger.settle()
