"""Section 6.2: connected row convex constraints are neither distributive nor Helly."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, pairwise

import numpy as np
from numpy.typing import NDArray

from helly.algebra.reproduction import published
from helly.algebra.reproduction.finding import Finding, compared

Matrix = NDArray[np.bool_]


def matrix(text: str) -> Matrix:
    return np.array([[digit == "1" for digit in row] for row in text.split()])


def is_connected_row_convex(constraint: Matrix) -> bool:
    """Without empty rows and columns, each row is one run of ones, which touches that of the next
    row at least at a corner; and the same holds of the columns."""
    reduced = constraint[constraint.any(axis=1)][:, constraint.any(axis=0)]
    for side in (reduced, reduced.T):
        runs = [np.flatnonzero(row) for row in side]
        if any(run[-1] - run[0] >= len(run) for run in runs):
            return False
        if any(a[0] > b[-1] + 1 or b[0] > a[-1] + 1 for a, b in pairwise(runs)):
            return False
    return True


def findings() -> Iterator[Finding]:
    def text(constraint: Matrix) -> str:
        return " ".join("".join(map(str, row)) for row in constraint.astype(int))

    place, (r, s, t) = "Section 6.2", map(matrix, published.CRC.values())
    note = ", ".join(f"{name} is {rows}" for name, rows in published.CRC.items())
    convex = all(map(is_connected_row_convex, (r, s, t)))
    yield compared(place, "R, S and T are connected row convex", True, convex, note)
    left, right = r @ (s & t), r @ s & r @ t
    yield compared(place, "R ⋄ (S ∩ T)", published.CRC_LEFT, text(left))
    yield compared(place, "R ⋄ S ∩ R ⋄ T", published.CRC_RIGHT, text(right))
    distributes = not (s & t).any() or np.array_equal(left, right)
    yield compared(place, "they are distributive", False, distributes)
    in_pairs = all((a & b).any() for a, b in combinations((r, s, t), 2))
    yield compared(place, "they are Helly", False, not in_pairs or bool((r & s & t).any()))
