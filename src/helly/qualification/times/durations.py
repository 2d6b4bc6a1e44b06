"""A column of durations: it gives the end that a row lacks, or else it is checked."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from helly.qualification.times import traits
from helly.qualification.times.bulk import exact_cells
from helly.qualification.times.cells import tidy, year_unit
from helly.qualification.times.columns import Side
from helly.qualification.times.lengths import UNITS, YEAR, Length, moved, parse_length
from helly.qualification.times.moments import (
    DAY,
    MINUTE,
    Exact,
    Moment,
    Reading,
    negative,
    product,
    simplest,
    total,
)
from helly.qualification.times.reader import MomentReader
from helly.qualification.times.scales import AGE, CLOCK, NUMBER

_MONTH = 2_629_746 * 10**9  # on average


class Durations:
    def __init__(self, lengths: Side, start: Side, reader: MomentReader) -> None:
        self._cells = exact_cells(lengths.cells)
        self._readings = reader.parse(self._cells)
        self._unit, self._start_unit = lengths.unit, start.unit

    def complete(self, starts: list[Reading], ends: list[Reading]) -> list[int]:
        """Fill in the ends that are lacking. Returns the rows whose duration disagrees."""
        disagreeing = []
        verdicts: dict[tuple[Any, ...], bool] = {}
        for row, (start, end, length) in enumerate(zip(starts, ends, self._readings, strict=True)):
            if length is None:
                continue
            if isinstance(start, Moment) and isinstance(end, Moment):
                key = total(end.value, negative(start.value)), length, start.scale
                if key not in verdicts:
                    verdicts[key] = self._agrees(row, start, key[0])
                if not verdicts[key]:
                    disagreeing.append(row)
            elif isinstance(start, Moment) and end is None:
                ends[row] = self._other_end(row, start, 1)
            elif isinstance(end, Moment) and start is None:
                starts[row] = self._other_end(row, end, -1)
        return disagreeing

    def _other_end(self, row: int, known: Moment, sign: int) -> Reading:
        try:
            length, guess = self._length(row, known)
            # Years are added as astronomers count them, since no year 0 lies between the eras.
            is_bc = known.scale == NUMBER and traits.BC in known.traits
            other = moved(known._replace(value=total(known.value, is_bc)), length, sign)
        except ValueError as error:
            return ValueError(f"has the duration {str(self._cells[row])[:40]!r}, which {error}")
        has_era = known.scale == NUMBER and known.precision
        value = total(other.value, -1) if has_era and other.value < 1 else other.value
        return Moment(value, known.scale, 0, guess)

    def _length(self, row: int, known: Moment) -> tuple[Length, tuple[str, ...]]:
        """A row's duration, and what was guessed. On a scale of numbers, each unit is a year."""
        cell, reading = self._cells[row], self._readings[row]
        if isinstance(cell, str) and (length := parse_length(tidy(cell))):
            return self._on_scale(length, known), ()
        if not isinstance(reading, Moment):
            raise reading or ValueError("is blank")
        if reading.scale == CLOCK:
            value, guess = reading.value, ()
            if traits.TWO_FIELDS in reading.traits:
                if traits.MINUTES in known.traits or UNITS.get(self._unit or "") == UNITS["min"]:
                    value = simplest(Fraction(value) / 60)
                elif traits.THREE_FIELDS in known.traits:
                    return Length(0, value), (traits.HOURS,)
            return self._on_scale(Length(0, value), known), guess
        if reading.scale == AGE:
            return YEAR.times(negative(reading.value)), reading.traits
        if reading.scale != NUMBER:
            raise ValueError("is not a length of time")
        if unit := UNITS.get(self._unit or ""):
            if known.scale != NUMBER or self._start_unit in UNITS or unit == YEAR:
                return self._on_scale(unit.times(reading.value), known), reading.traits
            return YEAR.times(reading.value), (*reading.traits, traits.BARE_LENGTH)
        if known.scale not in (NUMBER, AGE):
            raise ValueError(
                "has no unit; write it as in 90 min, or name the column duration (min)"
            )
        units = [year_unit(self._unit or ""), *known.traits] if known.scale == AGE else []
        years = next((traits.AGE_UNITS[each] for each in units if each in traits.AGE_UNITS), 1)
        return YEAR.times(product(reading.value, years)), reading.traits

    def _on_scale(self, length: Length, known: Moment) -> Length:
        unit = UNITS.get(self._start_unit or "")
        if known.scale != NUMBER or unit is None or bool(unit.months) != bool(length.months):
            return length
        share = Fraction(length.months or length.nanoseconds) / Fraction(
            unit.months or unit.nanoseconds
        )
        return YEAR.times(share)

    def _agrees(self, row: int, start: Moment, span: Exact) -> bool:
        """Within one unit, since people round, and may count both the first and the last day."""
        reading = self._readings[row]
        is_count = isinstance(reading, Moment) and reading.scale == NUMBER
        if isinstance(reading, Moment) and is_count and start.scale not in (NUMBER, AGE):
            units = [UNITS[self._unit]] if self._unit in UNITS else set(UNITS.values())
            return any(_is_near(Fraction(span) / _size(unit), reading.value, 1) for unit in units)
        try:
            length, _ = self._length(row, start)
        except ValueError:
            return False
        if start.scale in (NUMBER, AGE):
            return bool(length.nanoseconds) or _is_near(span, Fraction(length.months) / 12, 1)
        slack = _MONTH if length.months else MINUTE if length.nanoseconds % DAY else DAY
        return _is_near(span, _size(length), slack)


def _size(length: Length) -> Fraction:
    return Fraction(length.months) * _MONTH + Fraction(length.nanoseconds)


def _is_near(first: Exact, second: Exact, slack: int) -> bool:
    return -slack <= total(first, negative(second)) <= slack
