"""Features or rows as they were found, and how they get their names."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from helly.errors import InputError
from helly.facts import Note

UNKNOWN_CRS = "no coordinate system"


class Unusable(NamedTuple):
    """Stands in for a geometry that could not be built."""

    cause: str


@dataclass
class Table:
    """One layer, sheet or frame."""

    name: str
    size: int
    columns: dict[str, Sequence[Any]] = field(default_factory=dict)
    geometries: Sequence[Any] | None = None
    keys: Sequence[Any] | None = None  # names that the source gives outside its columns
    keys_are_names: bool = False  # whether to take the keys as they are, whatever they are
    positions: Sequence[int] | None = None  # the rows' numbers, if not 0, 1, 2...
    file: str | None = None
    lines: Sequence[int] | None = None
    crs: str | None = None  # None for bare geometries, which fit with any
    notes: list[Note] = field(default_factory=list)

    def column(self, wanted: Sequence[str]) -> str | None:
        """The first wanted column that is present, in that spelling or else in any case."""
        folded = {fold(column): column for column in reversed(self.columns)}
        for name in wanted:
            if name in self.columns:
                return name
            if fold(name) in folded:
                return folded[fold(name)]
        return None

    def require(self, wanted: Sequence[str]) -> str:
        column = self.column(wanted)
        if column is None:
            raise InputError(
                f"there is no field {' or '.join(map(repr, wanted))}; {self.listing()}", self.file
            )
        return column

    def listing(self) -> str:
        shown = ", ".join(list(self.columns)[:100])
        return f"the fields are {shown}" if shown else "there are no fields"

    def line(self, row: int) -> int | None:
        return None if self.lines is None else self.lines[row]

    def place(self, row: int) -> str:
        if self.lines is not None:
            return f"line {self.lines[row]}"
        return f"{'row' if self.geometries is None else 'feature'} {row}"


class Naming(NamedTuple):
    names: list[Hashable]
    basis: str  # what the names were taken from, in words


def fold(column: object) -> str:
    return re.sub(r"[\s_-]+", " ", str(column)).strip().casefold()


def is_missing(value: Any) -> bool:
    """Whether a cell is None, blank, NaN, NaT or pandas's NA."""
    if isinstance(value, str):
        return not value.strip()
    try:
        return value is None or bool(value != value)
    except TypeError:  # NA refuses to be a Boolean
        return True
    except ValueError:  # an array
        return False


def name_rows(table: Table, wanted: Sequence[str], taken: Sequence[str] = ()) -> Naming:
    """Names from the wanted field, else from the first choice that tells all rows apart.

    The choices are the source's own keys, the fields "id" and "name", each field of text that is
    not ``taken``, and the position.
    """
    if wanted:
        if table.keys is not None and not table.column(wanted) and "id" in wanted:
            return Naming(_distinct(table, table.keys, "id"), "id")
        column = table.require(wanted)
        return Naming(_distinct(table, table.columns[column], column), column)
    if table.keys_are_names and table.keys is not None and len(set(table.keys)) == table.size:
        return Naming(list(table.keys), "key")
    choices = [] if table.keys is None else [("id", table.keys)]
    columns = [found for usual in ("id", "name") if (found := table.column([usual]))]
    columns += [
        column
        for column, values in table.columns.items()
        if column not in taken and table.size and isinstance(values[0], str)
    ]
    for basis, values in choices + [(column, table.columns[column]) for column in columns]:
        try:
            return Naming(_distinct(table, values, basis), basis)
        except InputError:
            continue
    if table.lines is not None:
        return Naming([str(line) for line in table.lines], "line")
    positions = table.positions or range(table.size)
    return Naming(list(map(str, positions) if table.file else positions), "position")


def _distinct(table: Table, values: Sequence[Any], column: str) -> list[Hashable]:
    rows: dict[Hashable, int] = {}
    for row, value in enumerate(values):
        if is_missing(value) or not isinstance(value, Hashable):
            raise InputError(f"{table.place(row)} has no usable {column}", table.file)
        name = _text(value) if table.file else value
        if rows.setdefault(name, row) != row:
            raise InputError(
                f"{table.place(rows[name])} and {table.place(row)} both have the {column} "
                f"{name!r}; name them by a field whose values all differ",
                table.file,
            )
    return list(rows)


def _text(value: Any) -> str:
    """Names from files are text, so that they match those in a table of facts."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
