"""All maximal distributive subalgebras of a calculus."""

from __future__ import annotations

import random
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from helly import calculi
from helly.algebra.sets import is_distributive, is_helly
from helly.calculi import Calculus, CalculusLike, Relation
from helly.calculi.laws import Law, obeys
from helly.calculi.maximal import Search, named_by_size
from helly.calculi.model import Classes
from helly.calculi.products import ProductClass, cross, products_of
from helly.calculi.trusted_classes import isomorphic_builtin
from helly.errors import InputError, TimeLimitError
from helly.runtime.control import no_time_limit, settings

_SAMPLE = 16  # relations of a product, of which every triple is checked
_MOST_SAMPLED = 16  # products
_MOST_UNFINISHED = 8  # subalgebras of each factor that are multiplied when time has run out


@dataclass(frozen=True, eq=False, repr=False)
class Subalgebra(Collection[Relation]):
    """A named set of non-empty relations. ``in`` takes any spelling of a relation.

    It equals a subalgebra, set or list with the same relations.

    Attributes
    ----------
    name
        The literature's name, or one such as D30 for 30 relations.
    calculus
        The calculus that the relations belong to.

    Examples
    --------
    >>> from helly import algebra
    >>> convex = algebra.named_class("pa", "C_PA")
    >>> len(convex), "<=" in convex, "!=" in convex
    (6, True, False)
    """

    name: str
    calculus: Calculus
    _masks: Collection[int]

    def __contains__(self, relation: Any) -> bool:
        return self.calculus.tables.mask(relation) in self._masks

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Subalgebra):
            alike = self.calculus == other.calculus and len(self) == len(other)
            return alike and all(mask in other for mask in self._masks)
        if not isinstance(other, list | tuple | set | frozenset):
            return NotImplemented
        try:
            masks = frozenset(map(self.calculus.tables.mask, other))
        except InputError:
            return False
        return self == Subalgebra(self.name, self.calculus, masks)

    def __hash__(self) -> int:
        return hash((self.calculus, len(self)))

    def __iter__(self) -> Iterator[Relation]:
        return (Relation(self.calculus, mask) for mask in sorted(self._masks))

    def __len__(self) -> int:
        return len(self._masks)

    def __repr__(self) -> str:
        return f"<{self.name}: {len(self):,} relations of {self.calculus.name}>"


@dataclass(frozen=True)
class Subalgebras(Sequence[Subalgebra]):
    """The subalgebras that a search found, as a sequence, smallest first. ``in`` takes a name too.

    Attributes
    ----------
    found
        Each ``Subalgebra``.
    complete
        Whether these are all the maximal distributive subalgebras. If not, time ran out, and they
        are distributive but may be neither all nor maximal.
    method
        "search", or "theorem" for the products that Theorem 3 gives.
    obstacle
        Where there are none, the ``Law`` that the closure of the atoms breaks.

    Examples
    --------
    >>> from helly import algebra
    >>> maximal = algebra.subalgebras("pa")
    >>> [each.name for each in maximal], maximal.complete, maximal.method
    (['S_PA', 'C_PA'], True, 'search')
    """

    found: tuple[Subalgebra, ...]
    complete: bool
    method: str
    obstacle: Law | None = None

    def __contains__(self, wanted: object) -> bool:
        if isinstance(wanted, str):
            return any(each.name.casefold() == wanted.casefold() for each in self.found)
        return wanted in self.found

    def __getitem__(self, index: Any) -> Any:
        return self.found[index]

    def __len__(self) -> int:
        return len(self.found)


def subalgebras(calculus: CalculusLike, *, timeout: float | None = None) -> Subalgebras:
    """Compute the maximal distributive subalgebras.

    Parameters
    ----------
    calculus
        A calculus, its name, or the path of its file.
    timeout
        Seconds, or None for no limit. At the limit, the result has those found so far.

    Raises
    ------
    InputError
        If the calculus is unknown.

    Examples
    --------
    >>> from helly import algebra
    >>> list(algebra.subalgebras("rcc8"))
    [<D8_41: 41 relations of rcc8>, <D8_64: 64 relations of rcc8>]
    """
    calculus = calculi.calculus(calculus)
    with settings(timeout=timeout):
        classes, complete, method, obstacle = maximal_classes(calculus)
    listed = tuple(Subalgebra(name, calculus, masks) for name, masks in classes.items())
    return Subalgebras(listed, complete, method, obstacle)


def named_class(calculus: CalculusLike, name: str) -> Subalgebra:
    """One of the distributive or tractable classes that the solver knows for a calculus.

    Parameters
    ----------
    calculus
        A calculus, its name, or the path of its file.
    name
        Such as "C_IA", "ORD-Horn" or "H8", in any letter case.

    Raises
    ------
    InputError
        If the calculus is unknown or has no such class.

    Examples
    --------
    >>> from helly import algebra
    >>> "b|o" in algebra.named_class("ia", "ORD-Horn")
    True
    """
    calculus = calculi.calculus(calculus)
    classes = {**calculus.tables.distributive, **calculus.tables.tractable}
    for known, masks in classes.items():
        if known.casefold() == name.casefold():
            return Subalgebra(known, calculus, masks)
    raise InputError(
        f"{calculus.name} has no class {name!r}; it has {', '.join(classes) or 'none'}"
    )


class MaximalClasses(NamedTuple):
    """``Subalgebras``, as masks."""

    classes: Classes
    complete: bool
    method: str
    obstacle: Law | None = None


def maximal_classes(calculus: Calculus) -> MaximalClasses:
    """The maximal distributive subalgebras, smallest first."""
    result = _by_theorem(calculus) or _by_search(calculus)
    ordered = sorted(result.classes.items(), key=lambda named: (len(named[1]), named[0]))
    return result._replace(classes=dict(ordered))


def _by_search(calculus: Calculus) -> MaximalClasses:
    search = Search(calculus)
    complete, obstacle = True, None
    try:
        search.run()
        if not search.subalgebras:
            obstacle = is_distributive(calculus, search.obstacle)
            if obstacle:  # the relations that are not Helly have yet to be composed
                obstacle = is_helly(calculus, search.obstacle)
    except TimeLimitError:
        complete = not search.subalgebras and bool(search.obstacle)
    # The literature's names, where a result proves equal to a class that ships with the solver.
    same = isomorphic_builtin(calculus)
    shipped = same.translate(same.builtin.tables.distributive) if same else {}
    names = {frozenset(masks): name for name, masks in shipped.items()}
    by_size = named_by_size(search.subalgebras)
    classes = {names.get(masks, name): masks for name, masks in by_size.items()}
    return MaximalClasses(classes, complete, "search", None if obstacle else obstacle)


def _by_theorem(calculus: Calculus) -> MaximalClasses | None:
    """The proof of Theorem 3 serves any two factors that obey the laws and whose atoms generate
    the universal relation."""
    factors = calculus.tables.factors
    if not factors:
        return None
    of_factor = {}
    for factor in dict.fromkeys(factors):
        try:
            if not obeys(factor) or factor.tables.full not in (Search(factor).start() or ()):
                return None
        except TimeLimitError:
            return None
        of_factor[factor] = maximal_classes(factor)
    complete = all(each.complete for each in of_factor.values())
    kept = slice(None if complete else -_MOST_UNFINISHED, None)
    xs, ys = (dict(list(of_factor[factor].classes.items())[kept]) for factor in factors)
    classes = products_of(xs, ys, len(factors[1].atoms))
    with no_time_limit():
        for name, masks in list(classes.items())[:_MOST_SAMPLED]:
            if not _sample_passes(calculus, masks):
                raise AssertionError(f"a sample of {name} contradicts Theorem 3")
    return MaximalClasses(classes, complete, "theorem")


def sample(masks: ProductClass, count: int, rng: random.Random) -> list[int]:
    xs, ys = (rng.choices(list(part), k=count) for part in (masks.first, masks.second))
    return [cross(x, y, masks.width) for x, y in zip(xs, ys, strict=True)]


def _sample_passes(calculus: Calculus, masks: ProductClass) -> bool:
    """Check, in the product's own table, that some members are closed, distributive and Helly."""
    tables = calculus.tables
    members = sample(masks, _SAMPLE, random.Random(0))
    made = [
        result
        for first, second in zip(members, reversed(members), strict=True)
        for result in (tables.converse(first), tables.compose(first, second), first & second)
    ]
    closed = all(mask in masks for mask in made if mask)
    return closed and is_distributive(calculus, members).holds and is_helly(calculus, members).holds
