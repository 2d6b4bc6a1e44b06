"""A search for one rectangle per region, which reads far better than a union of squares.

Not every scenario has such a solution, and the search is not complete. What it returns is exact.
"""

from __future__ import annotations

import numpy as np

from helly.objects.graphs import Ints
from helly.objects.regions import DC, EC, EQ, NTPP, NTPPI, PO, TPP, TPPI
from helly.runtime.control import current

_ATTEMPTS, _SWEEPS, _ANY = 6, 120, 1000
# For each atom, the range of: the gap between two rectangles, the first one's least margin inside
# the second, and the second one's inside the first.
_FREE, _OUT, _FLUSH, _CLEAR = (-_ANY, _ANY), (-_ANY, -1), (0, 0), (1, _ANY)
_RANGES = {
    DC: (_CLEAR, _FREE, _FREE),
    EC: (_FLUSH, _FREE, _FREE),
    PO: (_OUT, _OUT, _OUT),
    EQ: (_FREE, _FREE, _FREE),
    TPP: (_FREE, _FLUSH, _OUT),
    NTPP: (_FREE, _CLEAR, _FREE),
    TPPI: (_FREE, _OUT, _FLUSH),
    NTPPI: (_FREE, _FREE, _CLEAR),
}


def find_rectangles(atoms: Ints) -> Ints | None:
    """Rows of x0, y0, x1, y1 with the given matrix of RCC8 atoms, which is EQ on the diagonal only.

    Simulated annealing redraws one side of one rectangle at a time, from all spans of a grid.
    """
    size, random = len(atoms), np.random.default_rng(0)
    ranges = np.array([_RANGES[atom] for atom in sorted(_RANGES)], np.int16)[atoms]
    nesting = int((atoms == NTPP).sum(axis=1).max())
    holds = np.isin(atoms, (TPPI, NTPPI)).sum(axis=1)
    ideal_side = 2 + 2 * np.sqrt(holds) + 0.3 * np.isin(atoms, (EC, PO)).sum(axis=1)
    for attempt in range(_ATTEMPTS):
        side = int(4 * size**0.5) + 2 * nesting + 2 + attempt
        spans = np.stack(np.triu_indices(side + 1, 1), axis=1).astype(np.int16)
        lengths, off_centre = spans[:, 1] - spans[:, 0], abs(spans.sum(axis=1) - side)
        boxes = spans[random.integers(len(spans), size=(size, 2))]  # region, axis, end
        for temperature in np.geomspace(1.2, 0.02, _SWEEPS):
            current().poll("arranging regions")
            for region, axis in np.ndindex(size, 2):
                ugliness = 0.3 * np.log(lengths / ideal_side[region]) ** 2 + 0.01 * off_centre
                ugliness += 0.1 * _corner_contacts(boxes, atoms[region] == EC, region, axis, spans)
                cost = _violations(boxes, ranges, region, axis, spans) + ugliness
                noise = temperature * random.gumbel(size=len(cost))
                boxes[region, axis] = spans[(cost - noise).argmin()]
        if not any(_violations(boxes, ranges, r, 0, boxes[r, :1])[0] for r in range(size)):
            return np.asarray(boxes.transpose(0, 2, 1).reshape(size, 4))
    return None


def _violations(boxes: Ints, ranges: Ints, region: int, axis: int, spans: Ints) -> Ints:
    """How far a region is from all its relations, with each of the spans on one axis."""
    tried = _measures(spans[:, None], boxes[:, axis])
    fixed = _measures(boxes[region, 1 - axis], boxes[:, 1 - axis])
    violations = np.zeros(len(spans))
    for at, join in enumerate((np.maximum, np.minimum, np.minimum)):
        value, (low, high) = join(tried[at], fixed[at]), ranges[region, :, at].T
        miss = np.maximum(np.maximum(low - value, value - high), 0)
        violations += 0.5 * (miss + (miss > 0)).sum(axis=1)
    return violations


def _corner_contacts(boxes: Ints, touching: Ints, region: int, axis: int, spans: Ints) -> Ints:
    """How many neighbours would be met at a corner only, which is easily overlooked."""
    level = touching & (_measures(boxes[region, 1 - axis], boxes[:, 1 - axis])[0] == 0)
    return np.asarray((_measures(spans[:, None], boxes[level, axis])[0] == 0).sum(axis=1))


def _measures(first: Ints, second: Ints) -> tuple[Ints, Ints, Ints]:
    a0, a1, b0, b1 = first[..., 0], first[..., 1], second[..., 0], second[..., 1]
    return np.maximum(a0 - b1, b0 - a1), np.minimum(a0 - b0, b1 - a1), np.minimum(b0 - a0, a1 - b1)
