"""Features or rows as they were read, and how they get their names."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from helly.errors import InputError
from helly.facts import Note
from helly.facts.headers import named_column
from helly.facts.identity import composed
from helly.runtime.faults import Faults
from helly.runtime.wording import term

UNKNOWN_CRS = "no coordinate system"


class NoObjectsError(InputError):
    """A file has neither geometry nor dated rows. It may hold stated facts."""


class NothingUsableError(InputError):
    """A layer or sheet lacks what the calculus compares."""


class AllLeftOutError(NothingUsableError):
    """Every feature or row was left out. In a merge, the other files are still used."""

    @classmethod
    def of(cls, calculus: str, example: str, file: str | None) -> AllLeftOutError:
        return cls(f"nothing here can be qualified in {calculus}; {example}", file)

    def note(self) -> Note:
        return Note(f"passed over: {self.cause}", self.file)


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
    doubts: dict[str, str] = field(default_factory=dict)  # on fields, should they give the names

    def listing(self) -> str:
        shown = ", ".join(list(self.columns)[:100])
        return f"the fields are {shown}" if shown else "there are no fields"

    def line(self, row: int) -> int | None:
        return None if self.lines is None else self.lines[row]

    def place(self, row: int) -> str:
        if self.lines is not None:
            return f"line {self.lines[row]}"
        return f"{'row' if self.geometries is None else 'feature'} {row}"


def is_frame(value: Any) -> bool:
    return hasattr(type(value), "columns") or hasattr(type(value), "crs")


def is_missing(value: Any) -> bool:
    """Whether a cell is None, blank, NaN, NaT or pandas's NA."""
    if isinstance(value, str):
        return not value.strip()
    try:
        return value is None or bool(value != value)
    except (TypeError, ArithmeticError):  # NA refuses to be a Boolean, and sNaN to be compared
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
        column = named_column(fields, *wanted, *map(composed, wanted))
        if column is not None:
            return _distinct(records, fields[column], column), column
        if keys is not None and "id" in wanted:
            return _distinct(records, keys, "id"), "id"
        lack = f"there is no field {' or '.join(map(repr, wanted))}"
        raise InputError(f"{lack}; {records.listing()}", records.file)
    if records.keys_are_names and keys is not None and len(set(keys)) == records.size:
        return list(keys), "key"
    texts = [
        (column, values)
        for column, values in fields.items()
        if column not in taken and records.size and isinstance(values[0], str)
    ]
    for basis, values in _usual_choices(records) + texts:
        rows: dict[Hashable, int] = {}
        if not any(_faults(records, values, basis, rows)):
            return list(rows), basis
    if records.lines is not None:
        return [str(line) for line in records.lines], "line"
    positions = records.positions or range(records.size)
    return list(map(str, positions) if records.file else positions), "position"


def naming_notes(records: Records, basis: str, chosen: bool) -> list[Note]:
    """What could mislead about names from ``basis``, which the caller may have ``chosen``."""
    notes = [Note(records.doubts[basis], records.file)] if basis in records.doubts else []
    for usual, values in () if chosen or basis == "key" else _usual_choices(records):
        if usual == basis:
            break
        given = [str(each) for each in values if not is_missing(each)]
        is_blank = set(given) <= {"0"}
        is_partial = basis.strip().casefold() == "name" and len(set(given)) == len(given)
        if not (is_blank or is_partial or _is_code_for(records, basis, usual)):
            for fault in islice(_faults(records, values, usual, {}), 1):
                named = f"the names come from the {basis}, as {fault}"
                return [*notes, Note(f"{named}; choose with {term('id=')}", records.file)]
    return notes


def _usual_choices(records: Records) -> list[tuple[str, Sequence[Any]]]:
    choices = [] if records.keys is None else [("id", records.keys)]
    columns = filter(None, (named_column(records.columns, usual) for usual in ("id", "name")))
    return choices + [(column, records.columns[column]) for column in columns]


def _is_code_for(records: Records, column: str, usual: str) -> bool:
    """Whether a column of codes stands before that of names, which then need not differ."""
    order = list(records.columns)
    if usual.strip().casefold() != "name" or column not in order[: order.index(usual)]:
        return False
    return all(re.fullmatch(r"\S*\d\S*", str(each).strip()) for each in records.columns[column])


def _distinct(records: Records, values: Sequence[Any], column: str) -> list[Hashable]:
    rows: dict[Hashable, int] = {}
    faults = Faults(records.file)
    for fault in _faults(records, values, column, rows):
        faults.add(fault if faults else f"{fault}; name them by a field whose values all differ")
    faults.raise_any()
    return list(rows)


def _faults(
    records: Records, values: Sequence[Any], column: str, rows: dict[Hashable, int]
) -> Iterator[str]:
    """Why some values cannot be names. ``rows`` gets the row of each that can."""
    for row, value in enumerate(values):
        if is_missing(value) or not isinstance(value, Hashable):
            yield f"{records.place(row)} has no usable {column}"
        elif rows.setdefault(name := _text(value) if records.file else value, row) != row:
            both = f"{records.place(rows[name])} and {records.place(row)} both"
            yield f"{both} have the {column} {name!r}"


def _text(value: Any) -> str:
    """Names from files are text, so that they match those in a table of facts."""
    plain = int(value) if isinstance(value, float) and value.is_integer() else value
    return composed(str(plain).strip())
