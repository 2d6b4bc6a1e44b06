"""Rows with a start and an end, as intervals; or with a start alone, as points."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from helly.calculi import Calculus
from helly.errors import InputError
from helly.facts import Note
from helly.qualification.dates import NUMBER, MomentReader, scale
from helly.qualification.objects import Objects
from helly.qualification.options import Options
from helly.qualification.records import Records, is_missing, name_rows
from helly.runtime.wording import term


def dated_objects(records: Records, calculus: Calculus, options: Options) -> Objects:
    """The rows that have all their times. The others are named in notes."""
    if options.tolerance:
        raise InputError("a tolerance applies to geometry, not to dated rows", records.file)
    columns = _time_columns(records, options) if records.size or records.columns else []
    names, basis = name_rows(records, options.ids, columns)
    rows = list(zip(*(records.columns[column] for column in columns), strict=True))
    reader = MomentReader((cell for cells in rows for cell in cells), options.ago)
    kept: dict[Hashable, list[Any]] = {}
    notes = list(records.notes)
    for row, (name, cells) in enumerate(zip(names, rows, strict=True)):
        place = records.file, records.line(row)
        blank = [column for column, cell in zip(columns, cells, strict=True) if is_missing(cell)]
        if blank:
            notes.append(Note(f"left out {name!r}: it has no {blank[0]}", *place))
            continue
        kept[name] = moments = []
        for column, cell in zip(columns, cells, strict=True):
            try:
                moments.append(reader.read(cell))
            except ValueError as error:
                cause = f"the {column} of {name!r}, {str(cell)[:80]!r}, {error}"
                raise InputError(cause, *place) from None
        if len(moments) == 2 and not moments[0] < moments[1]:
            raise InputError(_not_an_interval(name, cells, moments, options.ago), *place)
    width = 1 if options.wants_instants else 2
    values = np.array(list(kept.values()), object).reshape(len(kept), width)
    return Objects(records.name, calculus, list(kept), basis, values, records.file, None, notes)


def _time_columns(records: Records, options: Options) -> list[str]:
    columns = []
    for role, column in options.time_columns(records.columns).items():
        if column is None:
            given = options.start if role == "start" else options.end
            lack = f"there is no field {given!r}" if given else f"no field is clearly the {role}"
            argument = term("start=") if role == "start" else term("end=")
            advice = f"name it with {argument} ({records.listing()})"
            raise InputError(f"{lack}; {advice}", records.file)
        columns.append(column)
    return columns


def _not_an_interval(name: Hashable, cells: tuple[Any, ...], moments: list[Any], ago: bool) -> str:
    if moments[0] == moments[1]:
        return f"{name!r} starts and ends at {cells[0]}, but an interval must have a length"
    cause = f"{name!r} runs from {cells[0]} to {cells[1]}, but an interval must start first"
    if scale(moments[0]) == NUMBER and not ago:
        return f"{cause}; for ages before the present, give {term('ago=True')}"
    return cause
