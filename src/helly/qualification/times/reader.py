"""The time cells of one table, which together show how each of them is to be read."""

from __future__ import annotations

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from helly.qualification.times import clues, mixed
from helly.qualification.times.cells import in_unit, read_cell
from helly.qualification.times.clues import Context, DoubtError, Guess
from helly.qualification.times.moments import Moment, Reading, on_scale
from helly.qualification.times.scales import AGE, CLOCK, DATE, NUMBER
from helly.runtime.control import current

_BATCH = 1 << 14


def read_times(
    cells: Sequence[Any], context: Context, units: Sequence[str | None] = (), is_paired: bool = True
) -> list[Reading]:
    """A reading of each cell, on one scale as far as they allow, and rising with time.

    ``units`` has the era or unit of age that the table gives each cell elsewhere, if any. If
    ``is_paired``, the first half of the cells are starts and the second their ends.
    """
    readings = read_cells(cells, context, is_paired)
    if any(units):
        # Where all the years BC or the ages are negative, the sign has said it already.
        unsigned = {
            unit
            for unit, each in zip(units, readings, strict=True)
            if isinstance(each, Moment) and (each.scale != NUMBER or each.value > 0)
        }
        units = [unit if unit in unsigned else None for unit in units]
        readings = list(map(_with_unit, readings, cells, units))
    scales, shown = survey(readings, context)
    if context.ago or AGE in scales:
        readings = mixed.among_ages(readings, cells, shown, context)
    elif CLOCK in scales:
        readings = mixed.among_clocks(readings, cells, shown, context)
    elif DATE in scales and NUMBER in scales:
        readings = mixed.among_dates(readings, cells, shown)
    elif NUMBER in scales and clues.BC not in shown:
        readings = mixed.among_numbers(readings)
    if not shown.isdisjoint(clues.TOPICS[clues.DATE_ORDER]):
        readings = mixed.among_text_dates(readings, cells)
    if clues.BC not in shown and (context.ago or not context.together.joined):
        return readings
    is_early = clues.ISO_YEAR in shown or any(e.value < 0 for e in on_scale(readings, NUMBER))
    if clues.BC in shown or (is_early and context.shown(clues.ERA)):
        return mixed.among_years_bc(readings, shown, context)
    return readings


def read_cells(cells: Sequence[Any], context: Context, is_paired: bool = False) -> list[Reading]:
    """Each cell on its own, but in the order of dates and with the decimal mark of the others."""
    # Only plain texts can stand for their equals: 1 equals True, and an hour its repeat.
    distinct = list(dict.fromkeys(cells)) if set(map(type, cells)) == {str} else cells
    readings: list[Reading] = []
    for start in range(0, len(distinct), _BATCH):
        current().poll("reading")
        readings += map(read_cell, distinct[start : start + _BATCH])
    shown = survey(readings, context)[1]
    if len(distinct) < len(cells):
        readings = list(map(dict(zip(distinct, readings, strict=True)).__getitem__, cells))
    doubts = {at: each.topic for at, each in enumerate(readings) if type(each) is DoubtError}
    for topic in dict.fromkeys(doubts.values()):
        doubtful = {at: cells[at] for at, each in doubts.items() if each == topic}
        ways = shown & clues.TOPICS[topic]
        guess: tuple[str, ...] = ()
        if topic == clues.DATE_ORDER:
            ways = _date_orders(ways, readings, cells) or context.shown(topic)
        elif not ways:
            ways, guess = _decimal_marks(readings, doubtful, context, is_paired)
        if len(ways) == 1:
            readings = _reread(readings, doubtful, ways.pop(), guess)
        elif ways and topic == clues.DATE_ORDER:
            cause = "could have the day or the month first, and other dates show both"
            for at in doubtful:
                readings[at] = ValueError(f"{cause}; write YYYY-MM-DD")
    return readings


def survey(readings: Sequence[Reading], context: Context) -> tuple[set[str], set[str]]:
    """The scales and the clues that occur. The other tables of the run get to know the clues."""
    moments = [each for each in readings if type(each) is Moment]
    shown: set[str] = set().union(*set(map(attrgetter("clues"), moments)))
    for topic, ways in clues.TOPICS.items():
        context.show(topic, *shown & ways)
    return set(map(attrgetter("scale"), moments)), shown


def _reread(
    readings: list[Reading], cells: dict[int, str], way: str, guess: tuple[str, ...] = ()
) -> list[Reading]:
    known = {cell: read_cell(cell, way) for cell in set(cells.values())}
    readings = list(readings)
    for at, cell in cells.items():
        readings[at] = each.marked(*guess) if isinstance(each := known[cell], Moment) else each
    return readings


def _date_orders(ways: set[str], readings: list[Reading], cells: Sequence[Any]) -> set[str]:
    """Dotted dates have the day first, unless one of them shows otherwise."""
    if ways == {clues.DAY_FIRST}:
        return ways
    dotted = [
        getattr(each, "clues", (clues.DOTTED,) if type(each) is DoubtError else ())
        for each, cell in zip(readings, cells, strict=True)
        if isinstance(cell, str) and "." in cell
        if type(each) is not DoubtError or each.topic == clues.DATE_ORDER
        if "/" not in cell and "-" not in cell.partition(".")[0]
    ]
    shown = set().union(*dotted)
    is_custom = clues.DOTTED in shown and clues.MONTH_FIRST not in shown
    return ways | {clues.DAY_FIRST} if is_custom else ways


def _decimal_marks(
    readings: list[Reading], doubtful: dict[int, str], context: Context, is_paired: bool
) -> tuple[set[str], tuple[str, ...]]:
    """For 1,200 and 1.200 where no cell of the table shows its mark; and what is guessed."""
    if any("," in cell for cell in doubtful.values()):
        ways = context.shown(clues.DECIMAL_MARK)
        if ways or context.separator != "," or any("." in cell for cell in doubtful.values()):
            return ways, ()
        return {clues.POINT}, (Guess("as thousands, since commas separate the cells"),)
    known = [each.value for each in readings if isinstance(each, Moment) and each.value]
    if not known and not context.together.joined:  # either reading gives the same relations
        return {clues.POINT}, ()
    decimals = _reread(readings, doubtful, clues.POINT)
    is_small = any(isinstance(each, Moment) and -100 < each.value < 100 for each in decimals)
    is_odd = bool(known) and is_small and not any(-100 < value < 100 for value in known)
    is_local = context.separator == ";"
    if (is_local or is_odd or context.together.joined) and context.shown(clues.DECIMAL_MARK):
        return context.shown(clues.DECIMAL_MARK), ()
    if not (is_local or is_odd) or (
        is_paired
        and _run_one_way(decimals)
        and not _run_one_way(_reread(readings, doubtful, clues.COMMA))
    ):
        return {clues.POINT}, ()
    guess = Guess("as a decimal, though the point could group thousands")
    return set() if known and is_local else {clues.POINT}, (guess,)


def _run_one_way(readings: list[Reading]) -> bool:
    """Whether all rows start below their ends, or all above."""
    rows = zip(readings, readings[len(readings) // 2 :], strict=False)
    rises = {a.value < b.value for a, b in rows if isinstance(a, Moment) and isinstance(b, Moment)}
    return len(rises) == 1


def _with_unit(reading: Reading, cell: Any, unit: str | None) -> Reading:
    if unit is None or not isinstance(reading, Moment):
        return reading
    if not {clues.BC, clues.AD, *clues.AGE_UNITS}.isdisjoint(reading.clues):
        return reading  # the cell's own word comes first
    if reading.scale != NUMBER:
        return read_cell(f"{cell} {unit}") if unit == clues.BC else reading
    if reading.value >= 0 or unit in clues.AGE_UNITS:
        return in_unit(reading.value, unit, reading.clues)
    return reading if unit == clues.AD else ValueError("is negative, but other years BC are not")
