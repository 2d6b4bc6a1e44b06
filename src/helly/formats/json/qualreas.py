"""The JSON networks of qualreas."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import IO, Any

import numpy as np

from helly.calculi import Relation
from helly.errors import InputError
from helly.facts import Note, Origins
from helly.facts.builder import as_texts
from helly.formats.common.labels import resolve
from helly.formats.common.networks import to_network
from helly.formats.common.notes import lost_weights
from helly.formats.common.request import Request
from helly.formats.common.rows import fact_columns, name_texts, write_rows
from helly.formats.common.source import Source
from helly.formats.json.values import JsonFile
from helly.network import Network
from helly.runtime.wording import counted, some

# The algebras that helly has too, with the class of their nodes.
_ALGEBRAS = {
    "pa": ("Linear_Point_Algebra", "Point"),
    "ia": ("Linear_Interval_Algebra", "ProperInterval"),
    "rcc8": ("RCC8_Algebra", "Region"),
    "cra": ("2D_Point_Algebra", "2DPoint"),
}
_CALCULI = {algebra.replace("_", "").casefold(): name for name, (algebra, _) in _ALGEBRAS.items()}


def read_object(
    described: dict[str, Any], file: JsonFile, source: Source, request: Request
) -> Network:
    rows = file.rows(described, "edges")
    algebra = str(described["algebra"])
    name = _CALCULI.get(algebra.replace("_", "").casefold())
    if name is None and (request.calculus is None or request.calculus.tables.builtin):
        shared = ", ".join(spelling for spelling, _ in _ALGEBRAS.values())
        raise InputError(f"qualreas's {algebra[:60]!r} is not built in; helly reads {shared}")
    known = request.expect(name, algebra) if name else None
    expansions = described.get("abbreviations", {})
    if not isinstance(expansions, dict) or not set(map(type, expansions.values())) <= {str}:
        raise InputError("'abbreviations' must give a text for each abbreviation")
    texts = [expansions.get(text, text) or "()" for text in rows.relations(2, request, absent="*")]
    calculus, labels = resolve(texts, rows.cells[:, 2], rows.lines, request, known)
    nodes = _nodes(described)
    origins = Origins(source.name, rows.lines)
    title = str(described.get("name") or source.stem)
    network = to_network(rows.ends(0, 1), calculus, labels, origins, title, nodes, as_texts)
    if unlisted := network.variables[len(nodes) :]:
        edges = network.store.edges
        line = int(rows.lines[np.argmax(np.maximum(edges.sources, edges.targets) >= len(nodes))])
        source.note(f"{counted(len(unlisted), 'name')} not in 'nodes': {some(unlisted)}", line)
    return network


def _nodes(described: dict[str, Any]) -> list[str]:
    nodes = described.get("nodes", [])
    if not isinstance(nodes, list) or not all(
        isinstance(node, list) and node and type(node[0]) in (str, int) for node in nodes
    ):
        raise InputError("""'nodes' must be a list of items such as ["a", ["Region"]]""")
    return list(dict.fromkeys(str(node[0]) for node in nodes))


def write(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    network = networks[0]
    if network.calculus.name not in _ALGEBRAS:
        raise InputError(f"qualreas has no algebra for {network.calculus.name}")
    algebra, kind = _ALGEBRAS[network.calculus.name]

    def spell(relation: Relation) -> str:
        return json.dumps("|".join("E" if atom == "eq" else atom.upper() for atom in relation))

    names = list(map(json.dumps, name_texts(network)))
    nodes = ",".join(f'\n    [{name}, ["{kind}"]]' for name in names)
    stream.write(
        f'{{\n  "name": {json.dumps(network.name)},\n  "algebra": "{algebra}",\n'
        f'  "nodes": [{nodes}\n  ],\n  "edges": ['.encode()
    )
    sources, relations, targets = fact_columns(network, names, spell)
    write_rows(stream, ["\n    [", ", ", ", ", "]"], [sources, targets, relations], ",")
    stream.write(b"\n  ]\n}\n")
    return lost_weights(networks, "qualreas")
