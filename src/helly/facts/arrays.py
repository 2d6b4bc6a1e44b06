"""Checking the arrays from which a user builds a network."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from helly.calculi import Calculus
from helly.errors import InputError, TooLargeError
from helly.facts.edges import Edges, Labels, pack, relabel, words_per_label
from helly.runtime.limits import MAX_VARIABLES


def checked_arrays(
    calculus: Calculus,
    sources: ArrayLike,
    targets: ArrayLike,
    masks: ArrayLike,
    variables: int | Sequence[Hashable] | None,
) -> tuple[Edges, Sequence[Hashable]]:
    """The facts, as copies of the arrays, and a name for each variable."""
    ends = [_integers(sources, "sources"), _integers(targets, "targets")]
    labels = _checked_labels(calculus, masks)
    if not len(ends[0]) == len(ends[1]) == len(labels):
        raise InputError("sources, targets and masks differ in length")
    highest = max(int(end.max()) if len(end) else -1 for end in ends)
    names: Sequence[Hashable]
    if variables is None or isinstance(variables, int | np.integer):
        names = range(highest + 1 if variables is None else variables)
    else:
        names = list(variables)
        if len(set(names)) < len(names):
            raise InputError("two variables have the same name")
    if highest >= MAX_VARIABLES:
        raise TooLargeError(f"variable {highest:,} is past the limit of {MAX_VARIABLES:,}")
    if highest >= len(names):
        raise InputError(f"variable {highest} is past the {len(names)} variables given")
    edges = Edges(calculus, len(names), ends[0].astype(np.int32), ends[1].astype(np.int32), labels)
    return edges, names


def _integers(values: ArrayLike, what: str) -> Any:
    array = np.asarray(values)
    if array.ndim != 1 or (array.size and (array.dtype.kind not in "iu" or array.min() < 0)):
        raise InputError(f"{what} must be a flat array of integers, 0 or more")
    return array


def _checked_labels(calculus: Calculus, masks: Any) -> Labels:
    words = words_per_label(calculus)
    if not words:
        array = _integers(masks, "masks")
        calculus.tables.mask(int(array.max()) if array.size else 0)
        return np.array(array, pack(calculus, []).dtype)
    if isinstance(masks, np.ndarray) and masks.ndim == 2 and masks.dtype == np.uint64:
        return relabel(masks, calculus, calculus.tables.mask)
    return pack(
        calculus, map(calculus.tables.mask, masks.tolist() if hasattr(masks, "tolist") else masks)
    )
