"""Rows with a start and an end, as intervals; or with a start alone, as points."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from helly.calculi import Calculus
from helly.errors import InputError, placed
from helly.facts import Note
from helly.facts.ledger import Ledger
from helly.facts.time_headers import heading
from helly.facts.together import Together
from helly.qualification.objects import Objects
from helly.qualification.options import Options
from helly.qualification.records import NothingUsableError, Records, is_missing, name_rows
from helly.qualification.table_rows import TableRecords, without_summaries
from helly.qualification.times import traits
from helly.qualification.times.bulk import plain_values, value_array
from helly.qualification.times.columns import (
    lacking_role,
    mismatch,
    time_columns,
)
from helly.qualification.times.durations import Durations
from helly.qualification.times.lengths import UNITS, unit_name
from helly.qualification.times.moments import Moment, Reading
from helly.qualification.times.parts import Side
from helly.qualification.times.reader import MomentReader, survey
from helly.qualification.times.scales import CLOCK, NUMBER
from helly.qualification.times.sides import read_sides
from helly.qualification.times.unused import tells_of_time
from helly.runtime.faults import Faults
from helly.runtime.wording import term

_Usable = tuple[list[int], Any, str]  # the rows, their values, and the scale


def dated_objects(records: Records, calculus: Calculus, options: Options) -> Objects:
    """The rows that have all their times. The others are named in notes."""
    if options.tolerance:
        raise InputError("a tolerance applies to geometry, not to dated rows", records.file)
    if not records.size and not records.columns:
        nothing = np.empty((0, 1 if options.wants_instants else 2), object)
        return Objects(records.name, calculus, [], "position", nothing, records.file, None, [])
    _require_roles(records, options)
    return _Rows(records, options).objects(calculus)


def show_style(records: Records, options: Options) -> None:
    """Let the other tables of the run know how this one writes its dates and numbers."""
    if records.size and not lacking_role(records.columns, options):
        columns = time_columns(records.columns, records.size, options)
        # With a memory of its own, reading cannot set off a survey of the other files.
        alone = Together()
        reader = _reader(records, options)._replace(together=alone)
        if not columns.is_plain or not plain_values([side.cells for side in columns.sides], reader):
            read_sides(columns.sides, reader)
        for topic in map(reader.topic, traits.TOPICS):
            for way in alone.shown(topic):
                options.together.show(topic, way, records.file)


def _reader(records: Records, options: Options) -> MomentReader:
    separator = records.separator if isinstance(records, TableRecords) else ""
    return MomentReader(options.together, records.file, separator, options.ago)


def _require_roles(records: Records, options: Options) -> None:
    if role := lacking_role(records.columns, options):
        given = options.start if role == "start" else options.end
        lack = f"there is no field {given!r}" if given else f"no field is clearly the {role}"
        argument = term("start=") if role == "start" else term("end=")
        advice = f"name it with {argument} ({records.listing()})"
        raise NothingUsableError(f"{lack}; {advice}", records.file)


class _Rows:
    """One reading of a table's rows, with its notes and its faults."""

    def __init__(self, records: Records, options: Options) -> None:
        self._options = options
        self._reader = _reader(records, options)
        self._notes = list(records.notes)
        self._faults = Faults(records.file)
        try:
            if isinstance(records, TableRecords):
                records.faults.raise_any()
        except InputError as error:
            self._faults.include(error)
        columns = time_columns(records.columns, records.size, options)
        self._records, left_out = without_summaries(records, columns.used)
        self._notes += left_out
        if self._records is not records:
            columns = time_columns(self._records.columns, self._records.size, options)
        self._columns = columns
        self._names: list[Hashable]
        try:
            self._names, self._basis = name_rows(self._records, options.ids, columns.used)
        except InputError as error:
            self._faults.include(placed(error, records.file))
            self._names = list(map(self._records.place, range(self._records.size)))

    def objects(self, calculus: Calculus) -> Objects:
        rows, values, scale = self._in_bulk() or self._cell_by_cell()
        self._faults.raise_any()
        self._note_columns()
        records, names, lines = self._records, self._names, self._records.lines
        if len(rows) < records.size:
            names, lines = [names[row] for row in rows], lines and [lines[row] for row in rows]
        if scale == NUMBER and (unit := UNITS.get(self._columns.sides[0].unit or "")):
            scale = f"{NUMBER} of {unit_name(unit)}"
        found = names, self._basis, values, records.file, None, self._notes
        return Objects(records.name, calculus, *found, scale=scale, lines=lines)

    def _in_bulk(self) -> _Usable | None:
        """None if any row needs a closer look, as a bad one does."""
        sides, lengths = self._columns.sides, self._columns.lengths
        if not self._records.size or not self._columns.is_plain:
            return None
        plain = plain_values([side.cells for side in sides], self._reader)
        if plain is None:
            return None
        has_gap = plain.blank.any(axis=1)
        rows, gaps = np.flatnonzero(~has_gap).tolist(), np.flatnonzero(has_gap).tolist()
        values = plain.values[~has_gap]
        if len(sides) == 2 and not np.less(*values.T).all():
            return None
        if lengths:
            durations = Durations(lengths, sides[0], self._reader)
            if not all(is_missing(lengths.cells[row]) for row in gaps):
                return None
            self._note_misfits(durations.misfits(rows, values, plain.scale))
        for row in gaps:
            self._leave_out(row, sides[int(plain.blank[row].argmax())])
        return rows, values, plain.scale

    def _cell_by_cell(self) -> _Usable:
        sides, lengths = self._columns.sides, self._columns.lengths
        readings = read_sides(sides, self._reader)
        durations = lengths and Durations(lengths, sides[0], self._reader)
        completed = durations.complete(*readings) if durations else ()
        scale, example = self._usual_scale(readings)
        rows, is_point = [], len(sides) == 1
        for row, (first, last) in enumerate(zip(readings[0], readings[-1], strict=True)):
            if (
                type(first) is Moment
                and type(last) is Moment
                and first.scale == scale == last.scale
                and (is_point or first.value < last.value)
            ):
                rows.append(row)
            else:
                self._report(row, [side[row] for side in readings], scale, example)
        self._note_guesses(readings)
        moments: list[Any] = [side[row] for side in readings for row in rows]
        values = value_array([each.value for each in moments]).reshape(len(sides), len(rows)).T
        if durations:
            given = [at for at, row in enumerate(rows) if row not in completed]
            self._note_misfits(durations.misfits([rows[at] for at in given], values[given], scale))
        return rows, values, scale

    def _note_misfits(self, rows: list[int]) -> None:
        if rows and (lengths := self._columns.lengths):
            what = f"the {lengths.column} of {self._names[rows[0]]!r}"
            self._note(f"passed over {what}: it does not fit the start and end", rows)

    def _leave_out(self, row: int, side: Side) -> None:
        written = f", only {text!r}" if (text := _shown(side, row)) else ""
        self._note(f"left out {self._names[row]!r}: it has no {side.column}{written}", [row])

    def _usual_scale(self, readings: list[list[Reading]]) -> tuple[str, str]:
        """The scale of most cells, and the first cell on it."""
        scales = Counter(
            [each.scale for each in chain.from_iterable(readings) if type(each) is Moment]
        )
        scale = max(scales, key=scales.__getitem__, default=NUMBER)
        examples = (
            _shown(side, row)
            for row, moments in enumerate(zip(*readings, strict=True))
            for side, each in zip(self._columns.sides, moments, strict=True)
            if isinstance(each, Moment) and each.scale == scale
        )
        return scale, next(examples) if len(scales) > 1 else ""

    def _report(self, row: int, moments: Sequence[Reading], scale: str, example: str) -> None:
        """Say why a row cannot be used: as a note if it lacks a time, or else as a fault."""
        name, line, sides = self._names[row], self._records.line(row), self._columns.sides
        if None in moments:
            self._leave_out(row, sides[moments.index(None)])
            return
        for side, each in zip(sides, moments, strict=True):
            if isinstance(each, Moment) and each.scale != scale:
                each = ValueError(f"is {each.scale}, but {example} is {scale}")
            if isinstance(each, ValueError):
                written = f", {text!r}," if (text := _shown(side, row)) else ""
                self._faults.add(f"the {side.column} of {name!r}{written} {each}", line)
                return
        start, end = (_shown(side, row) or "where its duration leads" for side in sides)
        if len({each.value for each in moments if isinstance(each, Moment)}) == 1:
            cause = f"{name!r} starts and ends at {start}, but an interval must have a length"
        else:
            cause = f"{name!r} runs from {start} to {end}, but an interval must start first"
            has_era = any(isinstance(each, Moment) and each.precision for each in moments)
            if scale == NUMBER and not has_era and not self._options.ago:
                cause += f"; for ages before the present, give {term('ago=True')}"
            elif scale == CLOCK:
                cause += "; past midnight, give dates or count on, as in 25:30"
        self._faults.add(cause, line)

    def _note(self, message: str, rows: Sequence[int]) -> None:
        more = f" (and {len(rows) - 1:,} more)" if len(rows) > 1 else ""
        self._notes.append(Note(message + more, self._records.file, self._records.line(rows[0])))

    def _note_guesses(self, readings: list[list[Reading]]) -> None:
        shown = set().union(*(survey(side)[1] for side in readings))
        for guess in filter(shown.__contains__, traits.GUESSES):
            cells = sorted(
                (row, at)
                for at, side in enumerate(readings)
                for row, each in enumerate(side)
                if isinstance(each, Moment) and guess in each.traits
            )
            row, at = cells[0]
            text = _shown(self._columns.sides[at], row)
            if not text and self._columns.lengths:
                text = _shown(self._columns.lengths, row)
            self._note(f"read {text!r} {guess}", [row for row, _ in cells])

    def _note_columns(self) -> None:
        records, options = self._records, self._options
        if not (options.start and options.end) and (doubt := mismatch(self._columns)):
            advice = f"confirm it with {term('start=')} and {term('end=')}"
            self._notes.append(Note(f"{doubt}; {advice}", records.file))
        # Who names the columns, or asks for points, has chosen among the starts and ends.
        chosen = {"start": options.start, "end": options.end or options.wants_instants}
        unused = [
            name for name in records.columns if name not in (*self._columns.used, self._basis)
        ]
        silent = [
            name
            for name in unused
            if _is_rival(name, chosen, options) or not tells_of_time(name, records.columns[name])
        ]
        ledger = Ledger(records.file)
        account = ledger.account("column", silent)
        for name in unused:
            account.count(name, 1, reason="only the start and the end of a row are compared")
        self._notes += ledger.settle()


def _is_rival(name: str, chosen: dict[str, Any], options: Options) -> bool:
    named = heading(name)
    if options.wants_instants and named.part == "duration":
        return True
    is_part = named.part in ("time", "zone", "era") and not options.wants_instants
    return bool(chosen.get(named.role or "")) and not (is_part and not named.rest)


def _shown(side: Side, row: int) -> str:
    """All that is written of one end of a row."""
    cells = (
        each[row] for each in (side.cells, side.clocks, side.eras, side.zones) if each is not None
    )
    try:
        return " ".join(str(cell).strip() for cell in cells if not is_missing(cell))[:80]
    except ValueError:  # an int with more digits than Python prints
        return "a very long number"
