"""A column of durations: it gives the end that a row lacks, or else it is checked."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.qualification.times import traits
from helly.qualification.times.bulk import exact_cells, plain_values
from helly.qualification.times.cells import tidy, year_unit
from helly.qualification.times.lengths import UNITS, YEAR, Length, moved, parse_length
from helly.qualification.times.moments import (
    DAY,
    MINUTE,
    SECOND,
    Moment,
    Reading,
    negative,
    product,
    simplest,
    total,
)
from helly.qualification.times.parts import Side
from helly.qualification.times.reader import MomentReader
from helly.qualification.times.scales import AGE, CLOCK, NUMBER

_MONTH = 2_629_746 * 10**9  # on average


class Durations:
    def __init__(self, lengths: Side, start: Side, reader: MomentReader) -> None:
        self._column, self._reader = lengths.cells, reader
        self._unit, self._start_unit = lengths.unit, start.unit

    @cached_property
    def _cells(self) -> Sequence[Any]:
        return exact_cells(self._column)

    @cached_property
    def _readings(self) -> list[Reading]:
        return self._reader.parse(self._cells)

    def complete(self, starts: list[Reading], ends: list[Reading]) -> set[int]:
        """Fill in the ends that are lacking, and return their rows."""
        rows = set()
        for row, (start, end) in enumerate(zip(starts, ends, strict=True)):
            known, side, sign = (start, ends, 1) if end is None else (end, starts, -1)
            if side[row] is None and isinstance(known, Moment) and self._readings[row] is not None:
                side[row] = self._other_end(row, known, sign)
                rows.add(row)
        return rows

    @np.errstate(all="ignore")
    def misfits(self, rows: list[int], values: NDArray[Any], scale: str) -> list[int]:
        """The rows whose duration is more than one unit from the end less the start.

        People round, and may count both the first and the last day. Only a note hangs on this,
        so floats will do.
        """
        plain = plain_values([self._column], self._reader._replace(ago=False))
        try:
            spans = (values[:, 1].astype(object) - values[:, 0]).astype(float)
            if plain is None or plain.scale != NUMBER:
                sizes, slacks = np.array([self._size(row, scale) for row in rows]).reshape(-1, 2).T
                fits = ~(np.abs(spans - sizes) > slacks)
                fits |= np.abs(spans - sizes / 60) <= SECOND  # 3:45 may be minutes and seconds
            else:
                counts, fits = plain.values[rows, 0].astype(float), plain.blank[rows, 0]
                for unit in self._units(scale):
                    fits |= np.abs(spans / unit - counts) <= 1
        except (TypeError, ArithmeticError):  # values that floats cannot hold
            return rows
        return [rows[at] for at in np.flatnonzero(~fits)]

    def _units(self, scale: str) -> set[float]:
        """What a plain 1 in the column may be, on a scale."""
        if scale not in (NUMBER, AGE):
            return set(
                map(_nanoseconds, [UNITS[self._unit]] if self._unit in UNITS else UNITS.values())
            )
        own, start = UNITS.get(self._unit or ""), UNITS.get(self._start_unit or "")
        if scale == AGE:
            return {1} if own else set(traits.AGE_UNITS.values())
        return {_nanoseconds(own) / _nanoseconds(start) if own and start else 1}

    def _size(self, row: int, scale: str) -> tuple[float, float]:
        """A row's duration on a scale, and how rough it is. NaN fits with anything."""
        reading = self._readings[row]
        if reading is None:
            return math.nan, 0
        if isinstance(reading, Moment) and reading.scale == NUMBER:
            units = self._units(scale)
            return (
                (float(reading.value) * min(units), min(units))
                if len(units) == 1
                else (math.nan, 0)
            )
        try:
            length, _ = self._length(row, Moment(0, scale))
        except ValueError:
            return math.inf, 0
        if scale in (NUMBER, AGE):
            return math.nan if length.nanoseconds else float(length.months) / 12, 1
        slack = _MONTH if length.months else MINUTE if length.nanoseconds % DAY else DAY
        return _nanoseconds(length), slack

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
        has_letters = isinstance(cell, str) and cell.lower() != cell.upper()
        if has_letters and (length := parse_length(tidy(cell))):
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


def _nanoseconds(length: Length) -> float:
    return float(length.months) * _MONTH + float(length.nanoseconds)
