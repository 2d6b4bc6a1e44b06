"""One claim of the paper, beside what was computed."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from helly.calculi import Relation
from helly.calculi.laws import braced

BASE_CALCULI = ("pa", "ia", "rcc5", "rcc8", "cra")
ALL_CALCULI = (*BASE_CALCULI, "ra")


class Finding(NamedTuple):
    """One claim of the paper, beside what was computed. It is true if they agree.

    Attributes
    ----------
    place, claim
        Where the paper says it, and what it says.
    published, computed
        The two values, as text.
    status
        "agrees", "misprint" or "differs".
    note
        How far the check went, or the counterexample.

    Examples
    --------
    >>> from helly import algebra
    >>> finding = next(algebra.paper())
    >>> finding.claim, finding.computed
    ('atoms of PA, IA, RCC5, RCC8, CRA, RA', '3, 13, 5, 8, 9, 169')
    """

    place: str
    claim: str
    published: str
    computed: str
    status: str
    note: str = ""

    def __bool__(self) -> bool:
        return self.status == "agrees"


def compared(
    place: str, claim: str, published: object, computed: object, note: str = ""
) -> Finding:
    status = "agrees" if published == computed else "differs"
    return Finding(place, claim, _text(published), _text(computed), status, note)


def holds(place: str, claim: str, failures: Iterable[str], note: str = "") -> Finding:
    """A claim that stands unless there is a counterexample."""
    failure = next(iter(failures), None)
    return compared(place, claim, True, failure is None, failure or note)


def same_relations(
    place: str, claim: str, published: Iterable[Relation], computed: Iterable[Relation]
) -> Finding:
    """Compare two sets relation by relation, and show their sizes."""
    printed, derived = set(published), set(computed)
    sizes = f"{len(printed):,} relations", f"{len(derived):,} relations"
    if printed == derived:
        return Finding(place, claim, sizes[0], f"the same {len(derived):,}", "agrees")
    stray = min(printed ^ derived, key=int)
    note = f"only one side has {braced(stray.calculus, stray.mask)}"
    return Finding(place, claim, *sizes, "differs", note)


def coincide(
    place: str, claim: str, first: Iterable[Relation], second: Iterable[Relation]
) -> Finding:
    """The claim that two sets are equal, where the paper lists neither and both are computed."""
    one, other = set(first), set(second)
    strays = (f"only one side has {each}" for each in sorted(one ^ other, key=int))
    return holds(place, claim, strays, f"{len(one):,} relations, each side by its own definition")


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)
