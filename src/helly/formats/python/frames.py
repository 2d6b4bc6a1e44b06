"""To and from the data frames of pandas and Polars."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from helly.calculi import CalculusLike, Relation, RelationLike
from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.facts.edges import distinct
from helly.formats.common.notes import refuse
from helly.formats.common.request import Request
from helly.formats.tables.facts import table_networks
from helly.formats.tables.grid import Grid, tidy
from helly.formats.tables.layout import find_header, find_layout
from helly.network import Network, network_of

_BY_POSITION = {2: ["source", "target"], 3: ["source", "relation", "target"]}


def from_frame(
    frame: Any,
    calculus: CalculusLike | None = None,
    *,
    relation: RelationLike | None = None,
    labels: Mapping[str, RelationLike] | None = None,
    strict: bool = False,
) -> Network:
    """The network of a pandas or Polars frame, whose columns are those of a table.

    Variables keep their values, so integers stay integers. A fact's line is its row, from 1.

    >>> import helly, pandas
    >>> frame = pandas.DataFrame({"source": [1, 2], "relation": ["<", "<="], "target": [2, 3]})
    >>> network = helly.from_frame(frame)
    >>> network, network[1].source
    (<pa network: 3 variables, 2 facts>, 2)
    """
    if not hasattr(frame, "columns"):
        raise InputError(f"give a pandas or Polars DataFrame, not {type(frame).__name__}")
    if calculus is None:
        calculus = getattr(frame, "attrs", {}).get("calculus")
    request = Request.of(calculus, "frame", relation, labels)
    header = [str(name).strip() for name in frame.columns]
    if len(set(header)) < len(header):
        raise InputError("two columns of the frame have the same name")
    if find_header([header], request) is None:
        if len(header) not in _BY_POSITION:
            raise InputError("name the frame's columns source, relation and target")
        header = _BY_POSITION[len(header)]
    roles = find_layout([header], request).columns
    texts = {"": 0}
    variables: dict[str, Hashable] = {}
    cells = np.zeros((len(frame) + 1, len(header)), np.int32)
    for at, name in enumerate(frame.columns):
        cells[0, at] = texts.setdefault(header[at], len(texts))
        values, codes = _factorise(frame[name].to_list())
        written = [_text(value, request) for value in values]
        if at in (roles["source"], roles["target"]):
            pairs = zip(written, values, strict=True)
            variables |= {text: value for text, value in pairs if not isinstance(value, str)}
        cells[1:, at] = np.array([texts.setdefault(t, len(texts)) for t in written], np.int32)[
            codes
        ]
    rows = np.arange(len(cells), dtype=np.uint32)
    grid = Grid(list(texts), cells.ravel(), np.full(len(cells), len(header), np.int32), rows)
    notes: list[Note] = []
    network, *others = table_networks(
        grid.keep(cells.any(axis=1)), request, None, "", lambda text, _: notes.append(Note(text))
    )
    if others:
        raise InputError(f"the frame holds {len(others) + 1:,} documents; give one at a time")
    if strict:
        refuse(notes)
    names = [variables.get(str(name), name) for name in network.variables]
    network = network_of(network.store.edges, names, network.store.origins, network.name)
    network.notes = notes
    return network


def _factorise(values: list[Any]) -> tuple[list[Any], list[int]]:
    seen: dict[Any, int] = {}
    try:
        codes = [seen.setdefault(value, len(seen)) for value in values]
    except TypeError:  # lists of atoms
        return values, list(range(len(values)))
    return list(seen), codes


def _text(value: Any, request: Request) -> str:
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, float):  # pandas turns integers into floats beside a missing value
        return "" if value != value else repr(float(value)).removesuffix(".0")
    if isinstance(value, list | set | np.ndarray):
        return request.join(value)
    return tidy(str(value))


def to_pandas(network: Network) -> Any:
    """A pandas frame with a row for each fact.

    It has the columns source, relation and target, then weight, certain and tag where used.
    """
    frame = import_extra("pandas", "frames").DataFrame(_columns(network, network.variables))
    if network.calculus.tables.builtin:
        frame.attrs["calculus"] = network.calculus.name
    return frame


def to_polars(network: Network) -> Any:
    """A Polars frame like ``to_pandas``'s. Values of mixed or other types become texts."""
    columns = _columns(network, _one_type(network.variables))
    if "tag" in columns:
        columns["tag"] = _one_type(columns["tag"])
    return import_extra("polars", "frames").DataFrame(columns)


def _one_type(values: Iterable[Any]) -> list[Any]:
    kinds = set(map(type, values)) - {type(None)}
    if len(kinds) == 1 and kinds <= {str, int, float}:
        return list(values)
    return [value if value is None else str(value) for value in values]


def _columns(network: Network, variables: Iterable[Any]) -> dict[str, Any]:
    edges, origins = network.store.edges, network.store.origins
    names = np.fromiter(variables, object, edges.size)
    masks, codes = distinct(edges.labels)
    relations = np.array([str(Relation(network.calculus, mask)) for mask in masks], object)
    columns = {
        "source": names[edges.sources],
        "relation": relations[codes],
        "target": names[edges.targets],
        "weight": origins.weights,
        "certain": origins.certain,
        "tag": origins.tags,
    }
    return {name: column.tolist() for name, column in columns.items() if column is not None}
