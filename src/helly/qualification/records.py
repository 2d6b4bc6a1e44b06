"""Features or rows as they were read, and how they get their names."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from helly.errors import InputError
from helly.facts import Note
from helly.facts.headers import named_column

UNKNOWN_CRS = "no coordinate system"


class NoObjectsError(InputError):
    """A file has neither geometry nor dated rows. It may hold stated facts."""


class Unusable(NamedTuple):
    """Stands in for a geometry that could not be built."""

    cause: str


@dataclass
class Records:
    """The features or rows of one layer, sheet or frame."""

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

    def listing(self) -> str:
        shown = ", ".join(list(self.columns)[:100])
        return f"the fields are {shown}" if shown else "there are no fields"

    def line(self, row: int) -> int | None:
        return None if self.lines is None else self.lines[row]

    def place(self, row: int) -> str:
        if self.lines is not None:
            return f"line {self.lines[row]}"
        return f"{'row' if self.geometries is None else 'feature'} {row}"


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


def name_rows(
    records: Records, wanted: Sequence[str], taken: Sequence[str] = ()
) -> tuple[list[Hashable], str]:
    """A name for each row, and what the names were taken from, in words.

    That is the wanted field, or else the first of these that tells all rows apart: the source's own
    keys, the fields "id" and "name", each field of text that is not ``taken``, and the position.
    """
    keys, fields = records.keys, records.columns
    if wanted:
        column = named_column(fields, *wanted)
        if column is not None:
            return _distinct(records, fields[column], column), column
        if keys is not None and "id" in wanted:
            return _distinct(records, keys, "id"), "id"
        lack = f"there is no field {' or '.join(map(repr, wanted))}"
        raise InputError(f"{lack}; {records.listing()}", records.file)
    if records.keys_are_names and keys is not None and len(set(keys)) == records.size:
        return list(keys), "key"
    choices = [] if keys is None else [("id", keys)]
    columns = [column for usual in ("id", "name") if (column := named_column(fields, usual))]
    columns += [
        column
        for column, values in fields.items()
        if column not in taken and records.size and isinstance(values[0], str)
    ]
    for basis, values in choices + [(column, fields[column]) for column in columns]:
        try:
            return _distinct(records, values, basis), basis
        except InputError:
            continue
    if records.lines is not None:
        return [str(line) for line in records.lines], "line"
    positions = records.positions or range(records.size)
    return list(map(str, positions) if records.file else positions), "position"


def _distinct(records: Records, values: Sequence[Any], column: str) -> list[Hashable]:
    rows: dict[Hashable, int] = {}
    for row, value in enumerate(values):
        if is_missing(value) or not isinstance(value, Hashable):
            raise InputError(f"{records.place(row)} has no usable {column}", records.file)
        name = _text(value) if records.file else value
        if rows.setdefault(name, row) != row:
            both = f"{records.place(rows[name])} and {records.place(row)} both"
            advice = "name them by a field whose values all differ"
            raise InputError(f"{both} have the {column} {name!r}; {advice}", records.file)
    return list(rows)


def _text(value: Any) -> str:
    """Names from files are text, so that they match those in a table of facts."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
