"""Rows with a start and an end, as intervals; or with a start alone, as points."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

from helly.calculi import Calculus
from helly.errors import InputError, placed
from helly.facts import Note
from helly.facts.ledger import Ledger
from helly.facts.time_headers import heading
from helly.facts.together import Together
from helly.qualification.footers import without_footers
from helly.qualification.objects import Objects
from helly.qualification.options import Options
from helly.qualification.records import NothingUsableError, Records, is_missing, name_rows
from helly.qualification.times import clues
from helly.qualification.times.bulk import plain_values, value_array
from helly.qualification.times.columns import Endpoint, lacking_role
from helly.qualification.times.layout import Layout
from helly.qualification.times.scales import AGE, CLOCK, NUMBER, UNITS
from helly.qualification.times.unused import bears_on_times, lacking_part, may_be_unlike
from helly.runtime.faults import Faults
from helly.runtime.wording import term

if TYPE_CHECKING:
    from helly.qualification.times.moments import Reading

_Usable = tuple[list[int], Any, str]  # the rows, their values, and the scale


class TableRecords(Records):
    """The rows of a text or a sheet."""

    separator = ""
    faults: Faults  # of rows that could not be split


def dated_objects(records: Records, calculus: Calculus, options: Options) -> Objects:
    """The rows that have all their times. The others are named in notes."""
    if options.tolerance:
        raise InputError("a tolerance applies to geometry, not to dated rows", records.file)
    if not records.size and not records.columns:
        nothing = np.empty((0, 1 if options.wants_instants else 2), object)
        return Objects(records.name, calculus, [], "position", nothing, records.file, None, [])
    if role := lacking_role(records.columns, options):
        given = options.start if role == "start" else options.end
        lack = f"there is no field {given!r}" if given else f"no field is clearly the {role}"
        argument = term("start=") if role == "start" else term("end=")
        advice = f"name it with {argument} ({records.listing()})"
        raise NothingUsableError(f"{lack}; {advice}", records.file)
    return _Rows(records, options).objects(calculus)


def show_style(records: Records, options: Options) -> None:
    """Let the other tables of the run know how this one writes its dates and numbers."""
    if not records.size or lacking_role(records.columns, options):
        return
    layout = Layout(records.columns, records.size, options)
    # With a memory of its own, reading cannot set off a survey of the other files.
    alone, shared = _context(records, options, Together()), _context(records, options)
    if _plain(layout, alone) is None:
        from helly.qualification.times.endpoints import read_endpoints

        read_endpoints(layout, alone)
    for topic in *clues.TOPICS, clues.LATEST_CLOCK:
        shared.show(topic, *alone.shown(topic))


def _context(records: Records, options: Options, own: Together | None = None) -> clues.Context:
    separator = records.separator if isinstance(records, TableRecords) else ""
    return clues.Context(own or options.together, records.file, separator, options.ago)


def _plain(layout: Layout, context: clues.Context) -> tuple[Any, Any, str] | None:
    is_plain = all(each.is_plain and len(each.cells) for each in layout.endpoints)
    return plain_values([each.cells for each in layout.endpoints], context) if is_plain else None


class _Rows:
    """One reading of a table's rows, with its notes and its faults."""

    def __init__(self, records: Records, options: Options) -> None:
        self._options, self._context = options, _context(records, options)
        self._faults = Faults(records.file)
        try:
            if isinstance(records, TableRecords):
                records.faults.raise_any()
        except InputError as error:
            self._faults.include(error)
        self._layout = Layout(records.columns, records.size, options)
        self._records, left_out = without_footers(records, self._layout, self._context)
        self._notes = records.notes + left_out
        if self._records is not records:
            self._layout = Layout(self._records.columns, self._records.size, options)
        self._endpoints = self._layout.endpoints
        self._names: list[Hashable]
        try:
            self._names, self._basis = name_rows(self._records, options.ids, self._layout.used)
        except InputError as error:
            self._faults.include(placed(error, records.file))
            self._names = list(map(self._records.place, range(self._records.size)))

    def objects(self, calculus: Calculus) -> Objects:
        rows, values, scale = self._in_bulk() or self._cell_by_cell()
        self._faults.raise_any()
        self._note_columns(lacking_part(values, scale))
        records, names, lines = self._records, self._names, self._records.lines
        if len(rows) < records.size:
            names, lines = [names[row] for row in rows], lines and [lines[row] for row in rows]
        if scale == NUMBER and (unit := self._endpoints[0].unit) in UNITS:
            scale = f"{NUMBER} of {unit}"
        found = names, self._basis, values, records.file, None, self._notes
        return Objects(records.name, calculus, *found, scale=scale, lines=lines)

    def _in_bulk(self) -> _Usable | None:
        """None if any row needs a closer look, as a bad one does."""
        if (plain := _plain(self._layout, self._context)) is None:
            return None
        values, blank, scale = plain
        has_gap = blank.any(axis=1)
        values, gaps = values[~has_gap], np.flatnonzero(has_gap).tolist()
        if len(self._endpoints) == 2 and not np.less(*values.T).all():
            return None
        if (given := self._layout.durations) and not all(is_missing(given.cells[n]) for n in gaps):
            return None
        for row in gaps:
            self._leave_out(row, self._endpoints[int(blank[row].argmax())])
        return np.flatnonzero(~has_gap).tolist(), values, scale

    def _cell_by_cell(self) -> _Usable:
        from helly.qualification.times.endpoints import read_endpoints
        from helly.qualification.times.moments import Moment

        readings = read_endpoints(self._layout, self._context)
        moments = [each for each in chain(*readings) if type(each) is Moment]
        scales = Counter([each.scale for each in moments])
        scale = max(scales, key=scales.__getitem__, default=NUMBER)
        rows, is_point = [], len(readings) == 1
        for row, (first, last) in enumerate(zip(readings[0], readings[-1], strict=True)):
            if (
                type(first) is Moment
                and type(last) is Moment
                and first.scale == scale == last.scale
                and (is_point or first.value < last.value)
            ):
                rows.append(row)
            else:
                self._report(row, readings, scale)
        kept: list[Any] = [column[row] for row in rows for column in readings]
        shown = set(chain(*{each.clues for each in moments}))
        for guess in sorted(each for each in shown if isinstance(each, clues.Guess)):
            if cells := [at for at, each in enumerate(kept) if guess in each.clues]:
                first_row, at = divmod(cells[0], len(readings))
                self._note_guess(guess, rows[first_row], self._endpoints[at], len(cells) - 1)
        return rows, value_array([each.value for each in kept]).reshape(-1, len(readings)), scale

    def _note_guess(self, guess: str, row: int, endpoint: Endpoint, others: int) -> None:
        text = _written(endpoint, row) or _written(self._layout.durations or endpoint, row)
        self._note(f"read {text!r} {guess}" + (f" (and {others:,} more)" if others else ""), row)

    def _leave_out(self, row: int, endpoint: Endpoint) -> None:
        written = f", only {text!r}" if (text := _written(endpoint, row)) else ""
        self._note(f"left out {self._names[row]!r}: it has no {endpoint.column}{written}", row)

    def _note(self, message: str, row: int) -> None:
        self._notes.append(Note(message, self._records.file, self._records.line(row)))

    def _report(self, row: int, readings: Sequence[list[Reading]], scale: str) -> None:
        """Say why a row cannot be used: as a note if it lacks a time, or else as a fault."""
        name, line = self._names[row], self._records.line(row)
        own: list[Any] = [column[row] for column in readings]
        if None in own:
            self._leave_out(row, self._endpoints[own.index(None)])
            return
        for endpoint, each in zip(self._endpoints, own, strict=True):
            if not isinstance(each, ValueError) and each.scale != scale:
                each = ValueError(
                    f"is {each.scale}, but {self._example(readings, scale)} is {scale}"
                )
            if isinstance(each, ValueError):
                written = f", {text!r}," if (text := _written(endpoint, row)) else ""
                self._faults.add(f"the {endpoint.column} of {name!r}{written} {each}", line)
                return
        start, end = (_written(each, row) or "where its duration leads" for each in self._endpoints)
        cause = f"{name!r} runs from {start} to {end}, but an interval must start first"
        if own[0].value == own[1].value:
            cause = f"{name!r} starts and ends at {start}, but an interval must have a length"
        elif scale == NUMBER and not (own[0].precision or own[1].precision or self._options.ago):
            cause += f"; for ages before the present, give {term('ago=True')}"
        elif scale == AGE:
            cause += "; the start is the greater age"
        elif scale == CLOCK:
            cause += "; past midnight, give dates or count on, as in 25:30"
        self._faults.add(cause, line)

    def _example(self, readings: Sequence[list[Reading]], scale: str) -> str:
        return next(
            _written(endpoint, row)
            for row, own in enumerate(zip(*readings, strict=True))
            for endpoint, each in zip(self._endpoints, own, strict=True)
            if getattr(each, "scale", None) == scale
        )

    def _note_columns(self, lacking: str | None) -> None:
        records, options = self._records, self._options
        start, end = self._endpoints[0], self._endpoints[-1]
        if not (options.start and options.end) and may_be_unlike(start, end):
            doubt = f"took {start.column!r} and {end.column!r} as the start and the end"
            advice = f"on one scale; confirm it with {term('start=')} and {term('end=')}"
            self._notes.append(Note(f"{doubt}, {advice}", records.file))
        unused = [n for n in records.columns if n not in self._layout.used and n != self._basis]
        silent = [
            name
            for name in unused
            if _is_declined(name, options)
            or not bears_on_times(name, records.columns[name], start, lacking)
        ]
        ledger = Ledger(records.file)
        account = ledger.account("column", silent)
        for name in unused:
            account.count(name, 1, reason="only the start and the end of a row are compared")
        self._notes += ledger.settle()


def _is_declined(name: str, options: Options) -> bool:
    """Who names the columns, or asks for points, has chosen among the starts and ends."""
    named = heading(name)
    chosen = {"start": options.start, "end": options.end or options.wants_instants}
    is_part = named.part in ("time", "zone", "era") and not options.wants_instants
    return bool(chosen.get(named.role or "")) and not (is_part and not named.rest)


def _written(endpoint: Endpoint, row: int) -> str:
    """All that is written of one end of a row."""
    columns = endpoint.cells, endpoint.clocks, endpoint.eras, endpoint.zones
    cells = (each[row] for each in columns if each is not None)
    try:
        return " ".join(str(cell).strip() for cell in cells if not is_missing(cell))[:80]
    except ValueError:  # an int with more digits than Python prints
        return "a very long number"
