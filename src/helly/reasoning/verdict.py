"""What a method found out about a network."""

from __future__ import annotations

from typing import NamedTuple

from helly.errors import InconsistentError, UndecidedError


class Verdict(NamedTuple):
    """Whether a network is consistent, by which method, and in what time.

    It is true if consistent and false if inconsistent. Asking the truth of an unknown one raises
    ``UndecidedError``.

    Attributes
    ----------
    status : str
        "consistent", "inconsistent" or "unknown".
    method : str
        The method that was used. Steps are joined by "+", as in "ve+search".
    seconds : float
        The time spent on reasoning.

    Examples
    --------
    >>> import helly
    >>> order = helly.Network("pa")
    >>> order.add("a", "<", "b")
    >>> verdict = order.check()
    >>> verdict.status, verdict.method
    ('consistent', 've')
    """

    status: str
    method: str
    seconds: float

    def __bool__(self) -> bool:
        if self.status == "unknown":
            raise UndecidedError("an unknown verdict is neither true nor false; read its status")
        return self.status == "consistent"


class Clash(InconsistentError):
    """An inconsistency, with a variable near it where the method knows one.

    The variable is a number in the facts that the method was given, so it means nothing to a
    user. ``Network`` raises a plain ``InconsistentError`` in its place.
    """

    def __init__(self, method: str, variable: int | None = None) -> None:
        super().__init__(method=method)
        self.variable = variable


def joined(*methods: str) -> str:
    """One name for several methods, such as "ve+search"."""
    return "+".join(dict.fromkeys(step for method in methods for step in method.split("+")))
