"""To and from the data frames of pandas and Polars."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from helly.calculi import CalculusLike, Relation, RelationLike
from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.facts.builder import encode
from helly.facts.edges import Indices
from helly.facts.headers import fact_roles
from helly.facts.ledger import Ledger
from helly.formats.common.notes import refuse, unmatched_options
from helly.formats.common.request import Request
from helly.formats.common.rows import distinct_relations
from helly.formats.tables import contexts, facts
from helly.formats.tables.body import Layout
from helly.formats.tables.grid import Grid, tidy
from helly.formats.tables.layout import find_header, find_layout, is_label
from helly.formats.tables.table import Sample, Table
from helly.network import Network
from helly.qualification.records import is_missing
from helly.runtime.wording import some

_BY_POSITION = {2: ["source", "target"], 3: ["source", "relation", "target"]}
_COLLECTIONS = (list, set, np.ndarray)  # a tuple may be a name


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
        or three columns of other names are taken in that order. A named index counts as a
        column, and a context sheet is read as one.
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
    if not all(hasattr(type(frame), name) for name in ("__len__", "columns", "dtypes")):
        raise InputError(f"give a pandas or Polars DataFrame, not {type(frame).__name__}")
    notes: list[Note] = []
    ledger = Ledger(None)
    asked = Request.of(
        relation=None if relation is None else "*", labels=dict.fromkeys(labels or (), "*")
    )
    columns = {
        name: _distinct_values(cells) for name, cells in _cells(frame, asked, ledger).items()
    }
    if calculus is None:
        firsts = (values[0] for values, _ in columns.values() if values)
        stated = (value.calculus for value in firsts if isinstance(value, Relation))
        calculus = next(stated, None) or getattr(frame, "attrs", {}).get("calculus")
    request = Request.of(calculus, "frame", relation, labels)
    header = _header(list(columns), request, notes)
    grid, values_by_column = _grid(list(columns.values()), header, request)

    def note(message: str, line: int | None) -> None:
        notes.append(Note(message, line=line))

    table = Table(grid, Sample(grid.first_rows(), header=0), "", None, note, ledger)
    layout = find_layout(table, request)
    values = _variables(layout, values_by_column)
    network, *others = facts.read(
        table, layout, "", request, identity=lambda texts: list(map(values.get, texts, texts))
    )
    if others:
        raise InputError(f"the frame holds {len(others) + 1:,} documents; give one at a time")
    notes += ledger.settle() + unmatched_options([request], request.together)
    if strict:
        refuse(notes)
    network.notes = notes
    return network


def _cells(frame: Any, request: Request, ledger: Ledger) -> dict[str, list[Any]]:
    """The columns by name, after the levels of a pandas index if their names give them roles."""
    names = [str(name).strip() for name in frame.columns]
    if len(set(names)) < len(names):
        raise InputError("two columns of the frame have the same name")
    levels = getattr(getattr(frame, "index", None), "names", ())
    index = {str(level): level for level in levels if level is not None and str(level) not in names}
    wider = [*index, *names]
    is_sheet = contexts.sheet_columns(wider, request) is not None
    is_whole = fact_roles(names).keys() >= {"source", "target"} or len(names) == 3
    has_role = is_sheet or (fact_roles(list(index)) and find_header([wider], request) is not None)
    if not has_role and (is_whole or len(names) > 3 or (len(names) == 2 and request.relation)):
        ledger.account("index level").meet(index)
        index = {}
    cells = {name: frame.index.get_level_values(level).to_list() for name, level in index.items()}
    return cells | {
        name: frame[own].to_list() for name, own in zip(names, frame.columns, strict=True)
    }


def _header(names: list[str], request: Request, notes: list[Note]) -> list[str]:
    if contexts.sheet_columns(names, request) or find_header([names], request) is not None:
        return names
    if len(names) not in _BY_POSITION:
        raise InputError("name the frame's columns source, relation and target")
    if (
        len(names) == 3
        and is_label(names[1], request)
        and not (names[1].isalpha() and len(names[1]) == 1)
    ):
        cause = "look like a fact; if the file has no header, tell that to what made the frame"
        notes.append(Note(f"the columns' names {some(names)} {cause}"))
    roles = fact_roles(names)
    is_turned = roles.get("target") == 0 or roles.get("source") == len(names) - 1
    return _BY_POSITION[len(names)][:: -1 if is_turned else 1]


def _variables(layout: Layout, values_by_column: list[dict[str, Any]]) -> dict[str, Hashable]:
    """The value behind each text that names a variable."""
    is_sheet = "context" in layout.columns
    ends = [at for role, at in layout.columns.items() if is_sheet or role in ("source", "target")]
    values: dict[str, Hashable] = {}
    for at in sorted(ends, key=lambda at: (at == layout.columns.get("context"), at)):
        own = values_by_column[at]
        if lists := [text for text, value in own.items() if not isinstance(value, Hashable)]:
            if not is_sheet or at == layout.columns["context"]:
                raise InputError(
                    f"{own[lists[0]]!r:.60} cannot be a name; give each item its own row"
                )
            listed = (item for text in lists for item in own.pop(text) if not isinstance(item, str))
            own |= {_text(item): _native(item) for item in listed}
        values |= own
    return values


def _grid(
    columns: list[tuple[list[Any], Indices]], header: list[str], request: Request
) -> tuple[Grid, list[dict[str, Any]]]:
    """The header and the rows as texts, and for each column the values that were not texts."""
    texts = [""]
    cells = np.zeros((len(columns[0][1]) + 1, len(header)), np.int32)
    values_by_column = []
    lists_units = contexts.sheet_columns(header, request) is not None
    relations = None if lists_units else fact_roles(header).get("relation")
    for at, (values, codes) in enumerate(columns):
        kinds = set(map(type, values))
        if any(issubclass(kind, np.generic) for kind in kinds):
            values = list(map(_native, values))
        several = (*_COLLECTIONS, tuple, frozenset) if at == relations else _COLLECTIONS
        if any(issubclass(kind, several) for kind in kinds):
            join = ", ".join if lists_units else request.join
            written = [
                join(map(_text, each)) if isinstance(each, several) else _text(each)
                for each in values
            ]
        else:
            written = list(map(str if kinds == {int} else _text, values))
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


def _native(value: Any) -> Any:
    return value.item() if isinstance(value, np.number | np.bool_ | np.str_) else value


def _text(value: Any) -> str:
    if isinstance(value, str):
        return tidy(value)
    if is_missing(value):
        return ""
    if isinstance(value, float | np.floating):  # as pandas makes of integers beside a gap
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, Decimal) and value == value.to_integral_value():
        return str(value.to_integral_value())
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
    frame = import_extra("pandas", "frames").DataFrame(_columns(network, network.store.variables))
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
    columns = _columns(network, _one_type(network.store.variables))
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
