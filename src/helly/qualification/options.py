"""What the caller asked of ``qualify``."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from helly.calculi import Calculus
from helly.calculi.domain import Coordinates, Domain
from helly.errors import InputError
from helly.facts.together import Together


@dataclass(frozen=True)
class Options:
    calculus: Calculus | None = None
    ids: tuple[str, ...] = ()
    tolerance: float = 0.0
    all_pairs: bool = False
    start: str | None = None
    end: str | None = None
    ago: bool = False
    layers: tuple[str, ...] = ()  # the layers or sheets to read; by default all
    together: Together = field(default_factory=Together, compare=False)

    def __post_init__(self) -> None:
        if not 0 <= self.tolerance < math.inf:
            raise InputError(f"the tolerance must be a distance, 0 or more, not {self.tolerance}")
        if self.calculus is not None and self.domain is None:
            raise InputError(f"only the built-in calculi have objects, not {self.calculus.name}")

    @property
    def domain(self) -> Domain | None:
        return None if self.calculus is None else self.calculus.tables.domain

    @property
    def wants_instants(self) -> bool:
        """Whether a row is one point in time. By default it is an interval."""
        domain = self.domain
        return isinstance(domain, Coordinates) and domain.temporal and not domain.extended
