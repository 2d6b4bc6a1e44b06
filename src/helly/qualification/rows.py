"""Rows with a start and an end, as intervals; or with a start alone, as points."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from helly.calculi import Calculus
from helly.errors import InputError
from helly.facts import Note
from helly.qualification.dates import MomentReader, kind
from helly.qualification.objects import Objects
from helly.qualification.options import Options
from helly.qualification.records import Table, fold, is_missing, name_rows

_STARTS = ("start", "begin", "from", "starts", "begins", "started", "beginning", "onset")
_ENDS = ("end", "finish", "to", "ends", "finishes", "ended", "finished", "stop", "until")
_POINTS = ("time", "date", "year", *_STARTS)


def find_column(columns: Iterable[Any], words: tuple[str, ...]) -> str | None:
    """The column named by one of the words, or else the only one like "Start date"."""
    folded = {fold(column): column for column in columns if isinstance(column, str)}
    for word in words:
        if word in folded:
            return folded[word]
    for word in words:
        compounds = {word + unit for unit in ("date", "time", "year")}
        like = [c for f, c in folded.items() if word in f.split() or f in compounds]
        if like:
            return like[0] if len(like) == 1 else None
    return None


def time_columns(table: Table, options: Options) -> list[str | None]:
    """The start and the end column, or for points the one column; None where there is none."""
    wanted: list[tuple[str | None, tuple[str, ...]]] = [
        (options.start, _STARTS),
        (options.end, _ENDS),
    ]
    if options.calculus is not None and options.calculus.name == "pa":
        wanted = [(options.start, _POINTS)]
    return [
        find_column(table.columns, words) if given is None else table.column([given])
        for given, words in wanted
    ]


def dated_objects(table: Table, calculus: Calculus, options: Options) -> Objects:
    if options.tolerance:
        raise InputError("a tolerance applies to geometry, not to dated rows", table.file)
    columns, ago = [], options.ago
    found = time_columns(table, options) if table.size or table.columns else []
    asked = options.start, options.end
    for column, given, role in zip(found, asked, ("start", "end"), strict=False):
        if column is None:
            lack = (
                f"there is no field {given!r}" if given else f"no one field is clearly the {role}"
            )
            raise InputError(f"{lack}; name it with --{role} ({table.listing()})", table.file)
        columns.append(column)
    names, basis = name_rows(table, options.ids, columns)
    cells = list(zip(*(table.columns[column] for column in columns), strict=True))
    reader = MomentReader(cell for row in cells for cell in row)
    kept: dict[Hashable, list[Any]] = {}
    notes, first = list(table.notes), None
    for row, (name, written) in enumerate(zip(names, cells, strict=True)):
        place = table.file, table.line(row)
        blank = [column for column, cell in zip(columns, written, strict=True) if is_missing(cell)]
        if blank:
            notes.append(Note(f"left out {name!r}: it has no {blank[0]}", *place))
            continue
        kept[name] = moments = []
        for column, cell in zip(columns, written, strict=True):
            try:
                moment = reader.read(cell)
                first = first or (kind(moment), cell)
                if kind(moment) != first[0]:
                    raise ValueError(f"is {kind(moment)}, but {first[1]} is {first[0]}")
                if ago and kind(moment) != "a number":
                    raise ValueError("is a date, and only numbers can count back with --ago")
            except ValueError as error:
                cause = f"the {column} of {name!r}, {str(cell)[:80]!r}, {error}"
                raise InputError(cause, *place) from None
            moments.append(-moment if ago else moment)
        if len(moments) == 2 and not moments[0] < moments[1]:
            raise InputError(_not_an_interval(name, written, moments, ago), *place)
    values = np.array(list(kept.values()), object).reshape(
        len(kept), 1 if calculus.name == "pa" else 2
    )
    return Objects(table.name, calculus, list(kept), basis, values, table.file, None, notes)


def _not_an_interval(
    name: Hashable, written: tuple[Any, ...], moments: list[Any], ago: bool
) -> str:
    cause = f"{name!r} runs from {written[0]} to {written[1]}, but an interval must start first"
    if moments[0] == moments[1]:
        return f"{name!r} starts and ends at {written[0]}, but an interval must have a length"
    if kind(moments[0]) == "a number" and not ago:
        return f"{cause}; for ages before the present, give --ago"
    return cause
