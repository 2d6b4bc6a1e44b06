"""The JSON networks of qualreas."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from operator import countOf, itemgetter
from typing import IO, Any

import numpy as np

from helly.calculi import Calculus, Relation
from helly.errors import InputError
from helly.facts import Note, Origins
from helly.facts.builder import used_codes
from helly.facts.edges import Edges, nonempty
from helly.facts.pairs import one_fact_per_pair, pair_keys
from helly.formats.common.declared import Declared
from helly.formats.common.labels import Lines
from helly.formats.common.networks import to_network
from helly.formats.common.notes import lost_weights
from helly.formats.common.request import Request
from helly.formats.common.restating import restated
from helly.formats.common.rows import fact_columns, write_rows
from helly.formats.common.source import Source
from helly.formats.json.keys import Keys
from helly.formats.json.rows import name_of, shown
from helly.formats.json.values import Described
from helly.network import Network
from helly.runtime.faults import Faults
from helly.runtime.wording import counted, some, term

# The algebras that helly has too, with the class of their nodes.
_ALGEBRAS = {
    "pa": ("Linear_Point_Algebra", "Point"),
    "ia": ("Linear_Interval_Algebra", "ProperInterval"),
    "rcc8": ("RCC8_Algebra", "Region"),
    "cra": ("2D_Point_Algebra", "2DPoint"),
}
_CALCULI = {algebra.replace("_", "").casefold(): name for name, (algebra, _) in _ALGEBRAS.items()}
# The layout of helly 0.1, in whose files "" is the empty relation.
_HELLYS_START = rb'\{\s+"name": .*\s+"algebra": .*\s+"nodes": \[\r?\n    \[".*", \["'
KEYS = ("name", "algebra", "abbreviations", "nodes", "edges")


def read_object(item: Described, keys: Keys, source: Source, request: Request) -> Network:
    described = item.value
    known = _calculus(described.get("algebra"), request)
    expansions = described.get("abbreviations", {})
    if not isinstance(expansions, dict) or not set(map(type, expansions.values())) <= {str}:
        raise InputError("'abbreviations' must give a text for each abbreviation")
    nodes = described.get("nodes", [])
    listed = _node_names(nodes)
    faults = Faults()
    rows, ends = item.rows("edges").lists('["a", "c", "B|M"]', faults).named([0, 1], faults)
    # An abbreviation may stand for a caller's label, or be one, which then overrides it.
    meant = {
        text: full for text, full in expansions.items() if text.casefold() not in request.labels
    }
    if meant:
        rows = rows._replace(
            values=[
                meant.get(value, value) if type(value) is str else value for value in rows.values
            ]
        )
    texts = rows.relations(2, request, faults, absent="*")
    used = used_codes(rows.cells[:, 2], len(texts)).tolist()
    blank = [code for code in used if rows.values[code] in ("", [])]
    is_hellys = blank and "description" not in described and re.match(_HELLYS_START, source.head)
    for code in blank:
        texts[code] = "()" if is_hellys else "*"
    calculus, labels = rows.resolved(texts, 2, request, known, faults)

    names = list(dict.fromkeys(listed))
    declared = Declared(names)
    origins = Origins(source.name, rows.lines)
    title = str(described.get("name") or source.stem)
    network = to_network(ends, calculus, labels, origins, title, declared.names, declared.identity)
    keys.enter(described, KEYS, item.line)
    keys.note_repeated(expansions, item.line)
    declared.note_look_alikes(source, item.line)
    _note_classes(nodes, calculus, source, item.line)
    if len(names) < len(nodes) and len({node[0] for node in nodes}) > len(names):
        source.note("a number and its text are one node here, and two in qualreas", item.line)
    edges = network.store.edges
    if edges.size > len(names):
        unlisted = network.store.variables[len(names) :]
        line = int(rows.lines[np.argmax(np.maximum(edges.sources, edges.targets) >= len(names))])
        source.note(f"{counted(len(unlisted), 'name')} not in 'nodes': {some(unlisted)}", line)
    if blank:
        lines = rows.lines[np.isin(rows.cells[:, 2], blank)]
        read = f"the empty relation of {counted(len(lines), 'edge')} is read as"
        how = (
            "never true, as helly wrote it, but is anything to" if is_hellys else "anything, as in"
        )
        source.note(f"{read} {how} qualreas", int(lines[0]))
    _note_replaced(edges, rows.lines, source)
    return network


def _calculus(algebra: Any, request: Request) -> Calculus | None:
    if algebra is None:
        if request.calculus is None:
            raise InputError(f"this network names no 'algebra'; give one with {term('calculus=')}")
        return None
    algebra = str(algebra)
    name = _CALCULI.get(algebra.replace("_", "").casefold())
    if name is None and (request.calculus is None or request.calculus.tables.builtin):
        shared = ", ".join(spelling for spelling, _ in _ALGEBRAS.values())
        raise InputError(f"qualreas's {algebra[:60]!r} is not built in; helly reads {shared}")
    return request.expect(name, algebra) if name else None


def _node_names(nodes: Any) -> list[Any]:
    if isinstance(nodes, list) and set(map(type, nodes)) <= {list} and all(nodes):
        names = list(map(itemgetter(0), nodes))
        if set(map(type, names)) <= {str} or None not in (names := list(map(name_of, names))):
            return names
    raise InputError("""'nodes' must be a list of items such as ["a", ["Region"]]""")


def _note_classes(nodes: list[list[Any]], calculus: Calculus, source: Source, line: int) -> None:
    if calculus.tables.builtin and calculus.name in _ALGEBRAS:
        algebra, kind = _ALGEBRAS[calculus.name]
        fitting: list[Any] = [[[kind]], [kind], [[]], []]
        if set(map(len, nodes)) == {2} and countOf(map(itemgetter(1), nodes), [kind]) == len(nodes):
            return
        if odd := [node for node in nodes if node[1:] not in fitting]:
            source.note(
                f"{algebra} has only the class {kind}, so that is assumed of "
                f"{counted(len(odd), 'node')} with other classes or items, such as {shown(odd[0])}",
                line,
            )


def _note_replaced(edges: Edges, lines: Lines, source: Source) -> None:
    """qualreas keeps only the last edge of a pair, which matters if the others say more."""
    keys = np.sort(pair_keys(edges))
    if not (keys[1:] == keys[:-1]).any():
        return
    backwards = edges.take(slice(None, None, -1))
    lasts = np.sort(np.unique(pair_keys(backwards), return_index=True)[1])
    differ = nonempty(one_fact_per_pair(backwards).labels ^ backwards.labels[lasts])
    if differ.any():
        source.note(
            f"{counted(int(differ.sum()), 'pair has', 'pairs have')} several edges, which all hold "
            "here; qualreas would keep only the last",
            int(lines[::-1][lasts[differ]].min()),
        )


def write(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    calculus = networks[0].calculus
    if calculus.name not in _ALGEBRAS or not calculus.tables.builtin:
        raise InputError(f"qualreas has no algebra for {calculus.name}")
    algebra, kind = _ALGEBRAS[calculus.name]
    network, notes = restated(networks[0], "qualreas")

    def spell(relation: Relation) -> str:
        return json.dumps("|".join("E" if atom == "eq" else atom.upper() for atom in relation))

    names = list(map(json.dumps, network.store.variables))
    nodes = ",".join(f'\n    [{name}, ["{kind}"]]' for name in names)
    # qualreas cannot copy or solve a network that has no description.
    stream.write(
        f'{{\n  "name": {json.dumps(networks[0].name)},\n  "algebra": "{algebra}",\n'
        f'  "description": "",\n  "nodes": [{nodes}\n  ],\n  "edges": ['.encode()
    )
    sources, relations, targets = fact_columns(network, names, spell)
    write_rows(stream, ["\n    [", ", ", ", ", "]"], [sources, targets, relations], ",")
    stream.write(b"\n  ]\n}\n")
    if "" in network.store.variables:
        notes.append(Note("qualreas gives a node with an empty name a random one"))
    return lost_weights(networks, "qualreas") + notes
