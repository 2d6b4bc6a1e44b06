"""The time cells of one table, which together show how each of them is to be read."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import repeat
from operator import attrgetter
from typing import Any, NamedTuple

from helly.facts.together import Together
from helly.qualification.times import company, traits
from helly.qualification.times.cells import in_unit, parse_cell
from helly.qualification.times.moments import Moment, Reading, negative, on_scale
from helly.qualification.times.scales import AGE, CLOCK, DATE, NUMBER
from helly.qualification.times.traits import DoubtError, Style
from helly.runtime.control import current
from helly.runtime.wording import term

_SCALE, _TRAITS = attrgetter("scale"), attrgetter("traits")
_BATCH = 1 << 14
_EARLY = 200
_STYLED = traits.DATE_ORDER, traits.DECIMAL_MARK  # the fields of a Style
_PRESENT = ("present", "now", "today")


class MomentReader(NamedTuple):
    together: Together
    file: str | None = None
    separator: str = ""  # of the table's cells
    ago: bool = False

    def read(self, cells: Sequence[Any], units: Sequence[str | None] = ()) -> list[Reading]:
        """A moment for each cell, rising with time; None if it has none; or why it is unreadable.

        ``units`` has the era or unit of age that the table gives each cell elsewhere, if any.
        """
        readings = self.parse(cells)
        if any(units):
            # Where all the years BC or the ages are negative, the sign has said it already.
            unsigned = {
                unit
                for unit, each in zip(units, readings, strict=True)
                if isinstance(each, Moment) and (each.scale != NUMBER or each.value > 0)
            }
            units = [unit if unit in unsigned else None for unit in units]
            readings = list(map(_with_unit, readings, cells, units))
        scales, shown = survey(readings)
        self._show(shown)
        if self.ago or AGE in scales:
            readings = self._ages(readings, cells, shown)
        elif CLOCK in scales:
            readings = company.among_clocks(readings, cells, shown)
        elif DATE in scales and NUMBER in scales:
            readings = company.among_dates(readings, cells, shown)
        elif NUMBER in scales and traits.BC not in shown:
            readings = company.among_numbers(readings)
        if not shown.isdisjoint(traits.TOPICS[traits.DATE_ORDER]):
            readings = company.among_text_dates(readings, cells)
        if traits.BC in shown or (not self.ago and self._meets_years_bc(readings, shown)):
            readings = company.among_years_bc(readings, shown)
        return readings

    def parse(self, cells: Sequence[Any]) -> list[Reading]:
        """Each cell on its own, in the style that the table or the others of the run show."""
        # Only plain texts can stand for their equals: 1 equals True, and an hour its repeat.
        are_texts = set(map(type, cells)) == {str}
        distinct = list(dict.fromkeys(cells)) if are_texts else cells
        style = _early_style(distinct) if are_texts and len(distinct) > _EARLY else Style()
        readings = _attempts(distinct, style)
        shown = survey(readings)[1]
        if any(
            way and shown & traits.TOPICS[topic] != {way}
            for topic, way in zip(_STYLED, style, strict=True)
        ):
            readings = _attempts(distinct, Style())
        self._show(shown)
        doubts = {at: each for at, each in enumerate(readings) if type(each) is DoubtError}
        for topic in dict.fromkeys(doubt.topic for doubt in doubts.values()):
            doubtful = {at: doubt for at, doubt in doubts.items() if doubt.topic == topic}
            settle = self._settle_dates if topic == traits.DATE_ORDER else self._settle_numbers
            settle(readings, distinct, doubtful, shown)
        if len(distinct) == len(cells):
            return readings
        return list(map(dict(zip(distinct, readings, strict=True)).__getitem__, cells))

    def topic(self, name: str) -> str:
        """A file with another separator comes from another locale, or another program."""
        return f"{name} {self.separator}".strip() if name == traits.DECIMAL_MARK else name

    def _show(self, shown: set[str]) -> None:
        for name, ways in traits.TOPICS.items():
            for way in shown & ways:
                self.together.show(self.topic(name), way, self.file)

    def _elsewhere(self, name: str) -> set[str]:
        return set(map(str, self.together.shown(self.topic(name))))

    def _settle_dates(
        self,
        readings: list[Reading],
        cells: Sequence[Any],
        doubts: dict[int, DoubtError],
        shown: set[str],
    ) -> None:
        ways = shown & traits.TOPICS[traits.DATE_ORDER]
        if traits.DOTTED in shown or any(doubt.usual for doubt in doubts.values()):
            dotted = (
                each for each, cell in zip(readings, cells, strict=True) if "." in str(cell)[:3]
            )
            if traits.MONTH_FIRST not in ways or traits.MONTH_FIRST not in survey(list(dotted))[1]:
                ways.add(traits.DAY_FIRST)
        ways = ways or self._elsewhere(traits.DATE_ORDER)
        if len(ways) == 1:
            for at in doubts:
                readings[at] = attempt(cells[at], Style(date_order=min(ways)))
        elif ways:
            both = "could have the day or the month first, and other dates show both"
            for at in doubts:
                readings[at] = ValueError(f"{both}; write YYYY-MM-DD")

    def _settle_numbers(
        self,
        readings: list[Reading],
        cells: Sequence[Any],
        doubts: dict[int, DoubtError],
        shown: set[str],
    ) -> None:
        def under(mark: str) -> dict[int, Reading]:
            return {at: attempt(cells[at], Style(decimal_mark=mark)) for at in doubts}

        ways = shown & traits.TOPICS[traits.DECIMAL_MARK]
        are_points = all(doubt.usual for doubt in doubts.values())
        guess: tuple[str, ...] = ()
        if not ways and are_points:
            decimals = under(traits.POINT)
            known = [each.value for each in readings if isinstance(each, Moment) and each.value]
            # Alone, they keep their order and their relations under either reading.
            matters = bool(known) or self.together.joined
            is_odd = not any(-100 < value < 100 for value in known) and any(
                -100 < each.value < 100 for each in decimals.values() if isinstance(each, Moment)
            )
            if matters and (self.separator == ";" or self.together.joined or is_odd):
                ways = self._elsewhere(traits.DECIMAL_MARK)
            if not ways and not (known and self.separator == ";"):
                ways = {traits.POINT}
                doubted = (known and is_odd) or (matters and self.separator == ";")
                guess = (traits.DECIMAL,) if doubted else ()
        elif not ways:
            ways = self._elsewhere(traits.DECIMAL_MARK)
            if (
                not ways
                and self.separator == ","
                and not any(doubt.usual for doubt in doubts.values())
            ):
                ways, guess = {traits.POINT}, (traits.THOUSANDS,)
        if len(ways) == 1:
            for at, each in under(min(ways)).items():
                readings[at] = each.marked(*guess) if isinstance(each, Moment) else each

    def _ages(
        self, readings: list[Reading], cells: Sequence[Any], shown: set[str]
    ) -> list[Reading]:
        for at, each in enumerate(readings):
            if each is None and str(cells[at]).strip().lower() in _PRESENT:
                readings[at] = Moment(0, NUMBER)
        units = shown & traits.TOPICS[traits.AGE_UNIT]
        if units or (self.together.joined and (units := self._elsewhere(traits.AGE_UNIT))):
            readings = company.among_ages(readings, units)
        return list(map(_counted_back, readings)) if self.ago else readings

    def _meets_years_bc(self, readings: list[Reading], shown: set[str]) -> bool:
        if not self.together.joined:
            return False
        is_early = traits.ISO_YEAR in shown or any(e.value < 0 for e in on_scale(readings, NUMBER))
        return is_early and bool(self._elsewhere(traits.YEAR_COUNT))


def attempt(cell: Any, style: Style) -> Reading:
    try:
        return parse_cell(cell, style)
    except ValueError as error:
        return error.with_traceback(None)


def _attempts(cells: Sequence[Any], style: Style) -> list[Reading]:
    readings: list[Reading] = []
    for start in range(0, len(cells), _BATCH):
        current().poll("reading")
        readings += map(attempt, cells[start : start + _BATCH], repeat(style))
    return readings


def _early_style(texts: Sequence[str]) -> Style:
    """What the first cells show. If the rest agree, no cell has to be read twice."""
    shown = survey(_attempts(texts[:_EARLY], Style()))[1]
    if traits.MONTH_FIRST in shown and any("." in text[:3] for text in texts):
        shown.remove(traits.MONTH_FIRST)  # dotted dates may still have the day first
    return Style(*(min(shown & traits.TOPICS[topic], default=None) for topic in _STYLED))


def survey(readings: Sequence[Reading]) -> tuple[set[str], set[str]]:
    """The scales and the traits that occur."""
    moments = [each for each in readings if type(each) is Moment]
    return set(map(_SCALE, moments)), set().union(*set(map(_TRAITS, moments)))


def _with_unit(reading: Reading, cell: Any, unit: str | None) -> Reading:
    if unit is None or not isinstance(reading, Moment):
        return reading
    if not {traits.BC, traits.AD, *traits.AGE_UNITS}.isdisjoint(reading.traits):
        return reading  # the cell's own word comes first
    if reading.scale == NUMBER and reading.value < 0 and unit not in traits.AGE_UNITS:
        return (
            reading if unit == traits.AD else ValueError("is negative, but other years BC are not")
        )
    if reading.scale == NUMBER:
        return in_unit(reading.value, unit, reading.traits)
    return attempt(f"{cell} {unit}", Style()) if unit == traits.BC else reading


def _counted_back(reading: Reading) -> Reading:
    if not isinstance(reading, Moment) or reading.scale == AGE:
        return reading
    if reading.scale == NUMBER and not reading.precision:
        return Moment(negative(reading.value), NUMBER, 0, reading.traits)
    what = "a year of an era" if reading.scale == NUMBER else reading.scale
    return ValueError(f"is {what}, and only numbers can count back with {term('ago=True')}")
