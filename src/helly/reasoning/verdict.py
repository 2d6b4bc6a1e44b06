"""What a method found out about a network."""

from __future__ import annotations

from typing import NamedTuple

from helly.errors import InconsistentError


class Verdict(NamedTuple):
    """Whether a network is "consistent", "inconsistent" or "unknown", by which method, how fast."""

    status: str
    method: str
    seconds: float


class Clash(InconsistentError):
    """An inconsistency, with a variable near it where the method knows one."""

    def __init__(self, method: str, variable: int | None = None) -> None:
        super().__init__(method=method)
        self.variable = variable

    def __reduce__(self) -> tuple[type[Clash], tuple[str, int | None]]:
        return Clash, (self.method, self.variable)


def joined(*methods: str) -> str:
    """One name for several methods, such as "ve+search"."""
    return "+".join(dict.fromkeys(step for method in methods for step in method.split("+")))
