"""The part-of order among regions."""

from __future__ import annotations

from itertools import chain

import numpy as np

from helly.errors import TooLargeError
from helly.objects.graphs import Ints, find, levels, offsets
from helly.runtime.control import current

MAX_PIECES = 30_000_000


def check_size(pieces: int) -> None:
    if pieces > MAX_PIECES:
        raise TooLargeError(
            f"the regions nest so deeply that their polygons need over {MAX_PIECES:,} pieces"
        )


class PartOrder:
    """Each region's wholes, itself included, and how deep inside each of them it lies.

    The depth is the largest number of NTPP facts on a path from the part to the whole, so the
    part reaches the whole's boundary exactly when it is 0. A *step* is a stated fact that the
    other stated facts do not imply. Both tables are sorted by part.
    """

    def __init__(self, size: int, parts: Ints, wholes: Ints, strict: Ints) -> None:
        self.size = size
        self.level = levels(size, parts, wholes)
        depths, steps = self._climb(parts, wholes, strict)
        self.step_parts, self.step_wholes, self.step_strict = (
            np.array(sorted(steps), np.int64).reshape(-1, 3).T
        )
        self.step_starts = offsets(size, self.step_parts)
        owners = np.repeat(np.arange(size), np.fromiter(map(len, depths), np.int64))
        keys = owners * size + np.fromiter(chain.from_iterable(depths), np.int64)
        order = np.argsort(keys, kind="stable")
        self._keys = keys[order]
        self.starts = offsets(size, owners)
        self.wholes = self._keys - owners * size
        self.depths = np.fromiter(chain.from_iterable(map(dict.values, depths)), np.int32)[order]

    def _climb(
        self, parts: Ints, wholes: Ints, strict: Ints
    ) -> tuple[list[dict[int, int]], list[tuple[int, int, int]]]:
        # Outermost parts come first, and for each its nearest wholes, which imply the others.
        order = np.lexsort((self.level[wholes], parts, -self.level[parts]))
        depths = [{region: 0} for region in range(self.size)]
        steps, total = [], 0
        rows = (column[order].astype(np.int64).data for column in (parts, wholes, strict))
        for part, whole, step in zip(*rows, strict=True):
            known = depths[part]
            if known.get(whole, -1) >= step:
                continue
            steps.append((part, whole, step))
            total -= len(known)
            for outer, depth in depths[whole].items():
                if known.get(outer, -1) < depth + step:
                    known[outer] = depth + step
            total += len(known)
            check_size(total)
            if len(steps) % 256 == 0:
                current().poll()
        return depths, steps

    def depth(self, parts: Ints, wholes: Ints) -> Ints:
        """The depth of each part in its whole, or -1 where it is not a part of it."""
        inside, at = find(self._keys, parts.astype(np.int64) * self.size + wholes)
        depth = np.full(len(parts), -1, np.int32)
        depth[inside] = self.depths[at]
        return depth
