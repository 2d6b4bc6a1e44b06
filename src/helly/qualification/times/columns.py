"""Which columns hold a row's start, end and duration."""

from __future__ import annotations

from dataclasses import dataclass, field

from helly.facts.headers import named_column
from helly.facts.time_headers import SPAN_NAMES, heading, time_candidates
from helly.qualification.options import Options
from helly.qualification.times.cells import year_unit
from helly.qualification.times.lengths import UNITS
from helly.qualification.times.parts import Columns, Parts, Side, header_unit, qualifiers
from helly.qualification.times.samples import kind, sample
from helly.qualification.times.scales import CLOCK, ZONED_CLOCK
from helly.qualification.times.spans import Span, split_span


@dataclass
class TimeColumns:
    sides: list[Side]
    lengths: Side | None = None
    used: list[str] = field(default_factory=list)

    @property
    def is_plain(self) -> bool:
        """Whether the cells of one column for each side say it all."""
        extras = ((s.clocks, s.zones, s.eras, s.unit and year_unit(s.unit)) for s in self.sides)
        return all(extra is None for each in extras for extra in each)


def main_columns(columns: Columns, options: Options) -> dict[str, str | None]:
    """The column for "start" and, of intervals, for "end"; None where there is none."""

    def column(given: str | None, role: str) -> str | None:
        if given is not None:
            return named_column(columns, given)
        candidates = list(time_candidates(tuple(columns), role))
        if len(candidates) > 1:  # "from" may hold places, beside a "start date"
            candidates.sort(
                key=lambda name: bool(sample(columns[name])) and not kind(columns[name])
            )
        return next(iter(candidates), None)

    if options.wants_instants:
        return {"start": column(options.start, "time")}
    found = {"start": column(options.start, "start"), "end": column(options.end, "end")}
    if not any(found.values()) and not options.start and not options.end:
        spans = [name for name in columns if set(SPAN_NAMES) & set(heading(name).words)]
        spans = [name for name in spans if any(map(split_span, sample(columns[name])))]
        if len(spans) == 1:
            return dict.fromkeys(found, spans[0])
        if length_column(columns, is_needed=True):
            found["start"] = column(None, "time")
    return found


def lacking_role(columns: Columns, options: Options) -> str | None:
    """The role that no column fills. A duration does for one end."""
    found = main_columns(columns, options)
    lacking = [role for role, column in found.items() if column is None]
    if len(lacking) == 1 < len(found) and not getattr(options, lacking[0]):
        return None if length_column(columns, is_needed=True) else lacking[0]
    return next(iter(lacking), None)


def length_column(columns: Columns, is_needed: bool) -> str | None:
    """A "length", or a column that is named for a unit, may be something else beside an end."""
    headings = {name: heading(name) for name in columns}
    names = [name for name, each in headings.items() if each.part == "duration"]
    if not names and is_needed:
        names = [
            name
            for name, each in headings.items()
            if each.words[:1] in (("length",), ("minutes",), ("hours",), ("days",), ("seconds",))
        ]
    plain = [name for name in names if not qualifiers(name)]
    return names[0] if len(names) == 1 else plain[0] if len(plain) == 1 else None


def time_columns(columns: Columns, size: int, options: Options) -> TimeColumns:
    """The sides of a table that lacks no role."""
    mains = list(main_columns(columns, options).values())
    found = TimeColumns([], used=[name for name in mains if name])
    if len(mains) == 2 and mains[0] and mains[0] == mains[1]:
        spans = [split_span(cell) or Span(cell, None) for cell in columns[mains[0]]]
        starts, ends, lengths = ([span[at] for span in spans] for at in range(3))
        unit = header_unit(mains[0])
        found.sides = [Side("start", starts, unit=unit), Side("end", ends, unit=unit)]
        found.lengths = Side("duration", lengths) if any(lengths) else None
        return found
    for role, main in zip(("start", "end"), mains, strict=False):
        if main is None:
            found.sides.append(Side(role, [None] * size))
        else:
            found.sides.append(
                Parts(columns, main, mains, found.used).side(options.together.joined)
            )
    if len(mains) == 2:
        start, end = found.sides
        is_undated = start.clocks is not None and end.clocks is None
        if is_undated and kind(end.cells) in (CLOCK, ZONED_CLOCK):
            end.cells, end.clocks = [None] * size, end.cells
        start.unit, end.unit = start.unit or end.unit, end.unit or start.unit
        if name := length_column(columns, is_needed=None in mains):
            found.lengths = Side(name, columns[name], unit=header_unit(name))
            found.used.append(name)
    return found


def mismatch(found: TimeColumns) -> str | None:
    """Why the start and the end may not belong together, as a planned and an actual one do not."""
    if len(found.sides) == 1:
        return None
    start, end = (side.column for side in found.sides)
    zones = [{"utc", "gmt", "local"}.intersection(heading(name).words) for name in (start, end)]
    words = [qualifiers(name) - {"inclusive", "exclusive"} for name in (start, end)]
    units = [UNITS.get(side.unit or "") for side in found.sides]
    if any(first and second and first != second for first, second in (zones, words, units)):
        return f"took {start!r} and {end!r} as the start and the end, on one scale"
    return None
