"""Named objects that are ready to be compared."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Calculus
from helly.facts import Note


@dataclass(frozen=True)
class Objects:
    """What is usable in one table. A qualified network keeps it, for a later merge."""

    name: str
    calculus: Calculus
    names: list[Hashable]
    basis: str  # what the names were taken from
    # A geometry for each region, else a row of coordinates as in a solution.
    values: NDArray[np.object_] | NDArray[np.float64]
    file: str | None
    crs: str | None
    notes: list[Note]
