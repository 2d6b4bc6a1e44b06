"""From columns of codes to networks, one for each document."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from helly.facts import Origins
from helly.facts.edges import Edges, Indices
from helly.network import Network, network_of


def assemble(edges: Edges, names: Sequence[Hashable], origins: Origins, name: str) -> Network:
    """The network of facts whose ends are codes into ``names``, over the names that they use."""
    ends = np.stack([edges.sources, edges.targets], axis=1).ravel()
    used, numbers = in_order_seen(ends, len(names))
    sources, targets = (np.ascontiguousarray(numbers[side::2]) for side in (0, 1))
    renumbered = Edges(edges.calculus, len(used), sources, targets, edges.labels)
    return network_of(renumbered, list(map(names.__getitem__, used.tolist())), origins, name)


def documents(codes: Indices, size: int) -> Iterator[tuple[int, Any]]:
    """Each different code, in the order first seen, with the rows that have it."""
    used, numbers = in_order_seen(codes, size)
    rows = np.argsort(numbers, kind="stable")
    return zip(used.tolist(), np.split(rows, np.cumsum(np.bincount(numbers))[:-1]), strict=False)


def in_order_seen(codes: Indices, size: int) -> tuple[Indices, Indices]:
    """The different codes, in the order first seen, and each code's place among them."""
    if 8 * len(codes) < size:
        seen: dict[int, int] = {}
        numbers = np.array([seen.setdefault(code, len(seen)) for code in codes.tolist()], np.int32)
        return np.array(list(seen), np.int32), numbers
    first = np.full(size, len(codes), np.uint32)
    np.minimum.at(first, codes, np.arange(len(codes), dtype=np.uint32))
    used = codes[np.sort(first[first < len(codes)])]
    place = np.zeros(size, np.int32)
    place[used] = np.arange(len(used))
    return used, place[codes]
