"""Random graphs, as arrays of distinct pairs with the lower variable first."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from helly.errors import InputError, TooLargeError
from helly.facts.edges import Indices
from helly.runtime.limits import MAX_FACTS, MAX_VARIABLES
from helly.runtime.memory import reserve

_WORKING_BYTES_PER_FACT = 48


def check_size(variables: int, facts: int) -> None:
    """Refuse a network past the stated limits or this machine's memory, before making it."""
    if variables < 0:
        raise InputError(f"the number of variables must be 0 or more, not {variables}")
    if variables > MAX_VARIABLES:
        raise TooLargeError(f"{variables:,} variables; the limit is {MAX_VARIABLES:,}")
    if facts > MAX_FACTS:
        raise TooLargeError(f"{facts:,} facts; the limit is {MAX_FACTS:,}")
    reserve(facts * _WORKING_BYTES_PER_FACT, f"making {facts:,} facts")


def random_pairs(rng: np.random.Generator, n: int, degree: float) -> tuple[Indices, Indices]:
    """n x degree / 2 of all the pairs, each as likely as any other."""
    check_size(n, 0)
    most = max(n - 1, 0)
    if not 0 <= degree <= most:
        raise InputError(f"the degree of {n} variables must be between 0 and {most}, not {degree}")
    count = round(n * degree / 2)
    check_size(n, count)
    ranks = np.sort(rng.choice(n * most // 2, count, replace=False, shuffle=False))
    # Pair (low, high) has rank high * (high - 1) / 2 + low. The root may round one off.
    high = ((1 + np.sqrt(1 + 8.0 * ranks)) / 2).astype(np.int64)
    high -= high * (high - 1) // 2 > ranks
    high += high * (high + 1) // 2 <= ranks
    return (ranks - high * (high - 1) // 2).astype(np.int32), high.astype(np.int32)


def preferential_pairs(rng: np.random.Generator, n: int) -> tuple[Indices, Indices]:
    """A Barabási–Albert graph with m = 2, grown from one edge.

    Copying a random end of an earlier edge picks a variable in proportion to its degree
    (Batagelj and Brandes, 2005). Edge e has its ends at 2e and 2e + 1, and variable v brings the
    edges 2v - 3 and 2v - 2. The graph doubles at each step, so the steps are whole arrays.
    """
    count = max(2 * n - 3, 0)
    check_size(n, count)
    ends = np.zeros(2 * count, np.int32)
    ends[1::2] = (np.arange(count) + 3) // 2
    start = 2
    while start < n:
        stop = min(2 * start, n)
        earlier = np.repeat(4 * np.arange(start, stop) - 6, 2)
        first_new = earlier[0]
        copied = rng.integers(earlier)
        while True:
            joined = ends[_settled(copied, first_new)]
            twice = 2 * np.flatnonzero(joined[::2] == joined[1::2]) + 1
            if not len(twice):
                break
            copied[twice] = rng.integers(earlier[twice])
        ends[first_new : 4 * stop - 6 : 2] = joined
        start = stop
    return ends[::2].copy(), ends[1::2].copy()


def _settled(copied: NDArray[np.int64], first_new: int) -> NDArray[np.int64]:
    """Follow copies of this step's own copies back to ends that are already known."""
    places = copied.copy()
    while len(copies := np.flatnonzero((places >= first_new) & (places % 2 == 0))):
        places[copies] = places[(places[copies] - first_new) // 2]
    return places
