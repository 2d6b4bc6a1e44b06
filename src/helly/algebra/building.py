"""New calculi from old."""

from __future__ import annotations

from helly.calculi import Calculus, CalculusLike, calculus
from helly.calculi.custom import product_of


def product(first: CalculusLike, second: CalculusLike, *more: CalculusLike) -> Calculus:
    """The calculus of independent aspects. Its atoms are ``x:y``, one from each factor.

    >>> space_time = product("rcc8", "ia")
    >>> space_time.relation("NTPP:d") @ "EC:m"
    <rcc8+ia DC:b>
    """
    factors = [calculus(factor) for factor in (first, second, *more)]
    return product_of(factors, "+".join(factor.name for factor in factors), ":")
