"""Composition tables: reading one out, checking its laws, and multiplying two."""

from __future__ import annotations

from helly import calculi
from helly.calculi import Calculus, CalculusLike, Relation
from helly.calculi.custom import product_of
from helly.calculi.laws import Law, check_laws
from helly.runtime.control import settings


def composition_table(calculus: CalculusLike) -> dict[tuple[str, str], Relation]:
    """The weak composition of each two atoms, in the form that ``from_table`` takes.

    Parameters
    ----------
    calculus
        A calculus, its name, or the path of its file.

    Raises
    ------
    InputError
        If the calculus is unknown.

    Examples
    --------
    >>> from helly import algebra
    >>> algebra.composition_table("rcc8")["TPP", "EC"]
    <rcc8 DC|EC>
    """
    calculus = calculi.calculus(calculus)
    return {
        (first, second): Relation(calculus, cell)
        for first, row in zip(calculus.atoms, calculus.tables.composition, strict=True)
        for second, cell in zip(calculus.atoms, row, strict=True)
    }


class _Laws(list[Law]):
    """A plain list would be true even if a law fails."""

    def __bool__(self) -> bool:
        return all(self)


def laws(calculus: CalculusLike, *, timeout: float | None = None) -> list[Law]:
    """The laws of a relation algebra, the cycle law and absorption, checked on all atoms.

    The list is true if they all hold.

    Parameters
    ----------
    calculus
        A calculus, its name, or the path of its file.
    timeout
        Seconds, or None for no limit.

    Raises
    ------
    InputError
        If the calculus is unknown.
    TimeLimitError
        If the time runs out.

    Examples
    --------
    >>> from helly import algebra
    >>> all(algebra.laws("ia"))
    True
    """
    with settings(timeout=timeout):
        return _Laws(check_laws(calculi.calculus(calculus)))


def product(first: CalculusLike, second: CalculusLike, *more: CalculusLike) -> Calculus:
    """The calculus of independent aspects. Its atoms are ``x:y``, one from each factor.

    Parameters
    ----------
    first, second, *more
        The factors: calculi, their names, or the paths of their files.

    Raises
    ------
    InputError
        If a calculus is unknown.
    TooLargeError
        If the product would have more than 512 atoms.

    Examples
    --------
    >>> from helly import algebra
    >>> space_time = algebra.product("rcc8", "ia")
    >>> space_time.relation("NTPP:d") @ "EC:m"
    <rcc8+ia DC:b>
    """
    factors = [calculi.calculus(factor) for factor in (first, second, *more)]
    return product_of(factors, "+".join(factor.name for factor in factors), ":")
