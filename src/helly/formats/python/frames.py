"""To and from the data frames of pandas and Polars."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from helly.calculi import CalculusLike, RelationLike
from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.facts.builder import encode
from helly.facts.edges import Indices
from helly.formats.common.notes import refuse
from helly.formats.common.request import Request
from helly.formats.common.rows import distinct_relations
from helly.formats.tables import facts
from helly.formats.tables.grid import Grid, tidy
from helly.formats.tables.layout import find_header, find_layout
from helly.formats.tables.table import Sample, Table
from helly.network import Network

_BY_POSITION = {2: ["source", "target"], 3: ["source", "relation", "target"]}


def from_frame(
    frame: Any,
    calculus: CalculusLike | None = None,
    *,
    relation: RelationLike | None = None,
    labels: Mapping[str, RelationLike] | None = None,
    strict: bool = False,
) -> Network:
    """The network of a data frame, whose columns are named like those of a table.

    Variables keep their values, so integers stay integers. A fact's line is its row, from 1.

    Parameters
    ----------
    frame : pandas.DataFrame or polars.DataFrame
        With the columns source, relation and target, and optionally weight, certain and tag. Two
        or three columns of other names are taken in that order.
    calculus : str or Calculus, optional
        By default the one in ``frame.attrs``, or else the one that the relations show.
    relation : str or Relation, optional
        The relation of each source to its target, in a frame of bare pairs.
    labels : mapping, optional
        The relation that each of the frame's own labels stands for.
    strict : bool
        Raise where something would be passed over with a note.

    Raises
    ------
    InputError
        If the columns or the calculus cannot be told, a cell is missing or unknown, or the frame
        holds several documents.

    Examples
    --------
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
    grid, values_by_column = _grid(frame, _header(frame, request), request)
    notes: list[Note] = []
    sample = Sample(grid.first_rows(), header=0)
    table = Table(grid, sample, "", None, lambda message, _: notes.append(Note(message)))
    layout = find_layout(table, request)
    left, right = sorted(layout.columns[end] for end in ("source", "target"))
    values = values_by_column[left] | values_by_column[right]
    network, *others = facts.read(
        table, layout, "", request, identity=lambda texts: list(map(values.get, texts, texts))
    )
    if others:
        raise InputError(f"the frame holds {len(others) + 1:,} documents; give one at a time")
    if strict:
        refuse(notes)
    network.notes = notes
    return network


def _header(frame: Any, request: Request) -> list[str]:
    names = [str(name).strip() for name in frame.columns]
    if len(set(names)) < len(names):
        raise InputError("two columns of the frame have the same name")
    if find_header([names], request) is not None:
        return names
    if len(names) not in _BY_POSITION:
        raise InputError("name the frame's columns source, relation and target")
    return _BY_POSITION[len(names)]


def _grid(
    frame: Any, header: list[str], request: Request
) -> tuple[Grid, list[dict[str, Hashable]]]:
    """The header and the rows as texts, and for each column the values that were not texts."""
    texts = [""]
    cells = np.zeros((len(frame) + 1, len(header)), np.int32)
    values_by_column = []
    for at, name in enumerate(frame.columns):
        values, codes = _distinct_values(frame[name].to_list())
        written = [_text(value, request) for value in values]
        pairs = zip(written, values, strict=True)
        values_by_column.append(
            {text: value for text, value in pairs if not isinstance(value, str)}
        )
        cells[0, at] = len(texts)
        cells[1:, at] = len(texts) + 1 + codes
        texts += [header[at], *written]
    texts, joined = encode(texts)
    cells = joined[cells]
    widths = np.full(len(cells), len(header), np.int32)
    grid = Grid(texts, cells.ravel(), widths, np.arange(len(cells), dtype=np.uint32))
    return grid.keep(cells.any(axis=1)), values_by_column


def _distinct_values(values: list[Any]) -> tuple[list[Any], Indices]:
    try:
        return encode(values)
    except TypeError:  # lists of atoms
        return values, np.arange(len(values), dtype=np.int32)


def _text(value: Any, request: Request) -> str:
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, float):  # pandas turns integers into floats beside a missing value
        return "" if value != value else repr(float(value)).removesuffix(".0")
    if isinstance(value, list | set | np.ndarray):
        return request.join(value)
    return tidy(str(value))


def to_pandas(network: Network) -> Any:
    """A pandas frame with one row per fact.

    Parameters
    ----------
    network : Network

    Returns
    -------
    pandas.DataFrame
        With the columns source, relation (a text) and target, then weight, certain and tag where
        they are used. Its ``attrs`` name a built-in calculus, for ``from_frame``.

    Raises
    ------
    MissingExtraError
        If pandas, of the ``frames`` extra, is not installed.

    Examples
    --------
    >>> import helly
    >>> day = helly.Network("ia")
    >>> day.add("breakfast", "before or meets", "work", weight=0.5)
    >>> helly.to_pandas(day)
          source relation target  weight
    0  breakfast      b|m   work     0.5
    """
    frame = import_extra("pandas", "frames").DataFrame(_columns(network, network.variables))
    if network.calculus.tables.builtin:
        frame.attrs["calculus"] = network.calculus.name
    return frame


def to_polars(network: Network) -> Any:
    """A Polars frame with one row per fact.

    Parameters
    ----------
    network : Network

    Returns
    -------
    polars.DataFrame
        With the columns of ``to_pandas``. Variables and tags become texts, unless they are all
        integers or all floats.

    Raises
    ------
    MissingExtraError
        If Polars, of the ``frames`` extra, is not installed.

    Examples
    --------
    >>> import helly
    >>> order = helly.Network("pa")
    >>> order.add(1, "<", 2)
    >>> helly.to_polars(order).to_dicts()
    [{'source': 1, 'relation': '<', 'target': 2}]
    """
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
    relations, codes = distinct_relations(network)
    columns = {
        "source": names[edges.sources],
        "relation": np.fromiter(map(str, relations), object)[codes],
        "target": names[edges.targets],
        "weight": origins.weights,
        "certain": origins.certain,
        "tag": origins.tags,
    }
    return {name: column.tolist() for name, column in columns.items() if column is not None}
