"""What the user asked of ``qualify``."""

from __future__ import annotations

import math
from dataclasses import dataclass

from helly.calculi import Calculus
from helly.errors import InputError


@dataclass(frozen=True)
class Options:
    calculus: Calculus | None = None
    ids: tuple[str, ...] = ()
    tolerance: float = 0.0
    all_pairs: bool = False
    start: str | None = None
    end: str | None = None
    ago: bool = False
    layer: str | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.tolerance < math.inf:
            raise InputError(f"the tolerance must be a distance, 0 or more, not {self.tolerance}")
        if self.calculus is not None and not self.calculus.tables.builtin:
            raise InputError(f"only the built-in calculi have objects, not {self.calculus.name}")
