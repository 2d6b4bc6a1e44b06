"""What the first cells of a column show of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from helly.qualification.records import is_missing
from helly.qualification.times import traits
from helly.qualification.times.bulk import Ticks, exact_cells
from helly.qualification.times.moments import Moment
from helly.qualification.times.reader import attempt
from helly.qualification.times.scales import DATE

_SAMPLE = 12


def sample(cells: Sequence[Any]) -> list[Any]:
    """The first few cells that are not blank."""
    if isinstance(cells, Ticks):
        return list(exact_cells(cells.take((~cells.missing).nonzero()[0][:_SAMPLE].tolist())))
    found = []
    for cell in cells:
        if not is_missing(cell):
            found.append(cell)
            if len(found) == _SAMPLE:
                break
    return found


def sample_moments(cells: Sequence[Any]) -> list[Moment]:
    style = traits.Style(traits.DAY_FIRST, traits.POINT)  # any will do to tell the scale
    return [each for cell in sample(cells) if isinstance(each := attempt(cell, style), Moment)]


def kind(cells: Sequence[Any]) -> str | None:
    """The scale that a column seems to have. Years among dates are dates."""
    scales = Counter(each.scale for each in sample_moments(cells))
    return DATE if DATE in scales else max(scales, key=scales.__getitem__, default=None)
