"""Facts as arrays: the form in which they travel between readers, reasoning and kernels."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Calculus

Indices = NDArray[np.int32]
# One mask an item: uint8 up to 8 atoms, uint16 up to 16, else a last axis of uint64 words.
Labels = NDArray[Any]


def words_per_label(calculus: Calculus) -> int:
    """The length of a label array's last axis, or 0 where a label is a single number."""
    atoms = len(calculus.atoms)
    return 0 if atoms <= 16 else 1 if atoms <= 64 else 3 if atoms <= 192 else 8


def pack(calculus: Calculus, masks: Iterable[int]) -> Labels:
    """Masks as a label array."""
    words = words_per_label(calculus)
    if not words:
        return np.fromiter(masks, np.uint8 if len(calculus.atoms) <= 8 else np.uint16)
    raw = bytearray().join(mask.to_bytes(8 * words, "little") for mask in masks)
    return np.frombuffer(raw, np.uint64).reshape(-1, words)


def unpack(labels: Labels) -> list[int]:
    """A flat label array as masks."""
    if labels.ndim == 1:
        return list(labels.tolist())
    raw, step = labels.tobytes(), 8 * labels.shape[1]
    return [int.from_bytes(raw[at : at + step], "little") for at in range(0, len(raw), step)]


def distinct(labels: Labels) -> tuple[list[int], Indices]:
    """The different masks of a flat label array, and each label's position among them."""
    if labels.ndim == 1 and len(labels) > 1024:
        present = np.zeros(1 << 8 * labels.itemsize, bool)
        present[labels] = True
        position = np.cumsum(present, dtype=np.int32) - 1
        return list(np.flatnonzero(present).tolist()), position[labels]
    seen: dict[int, int] = {}
    codes = np.fromiter((seen.setdefault(mask, len(seen)) for mask in unpack(labels)), np.int32)
    return list(seen), codes


def relabel(labels: Labels, calculus: Calculus, change: Callable[[int], int]) -> Labels:
    """Labels of ``calculus``, made by calling ``change`` once for each different mask."""
    masks, codes = distinct(labels)
    return pack(calculus, map(change, masks))[codes]


def nonempty(labels: Labels) -> NDArray[np.bool_]:
    """Which labels of a flat array hold an atom."""
    return np.asarray(labels != 0 if labels.ndim == 1 else labels.any(axis=1))


@dataclass(frozen=True, eq=False, repr=False)
class Edges:
    """Facts over the variables 0 to size - 1. A pair may come twice, in either direction."""

    calculus: Calculus
    size: int
    sources: Indices
    targets: Indices
    labels: Labels

    @classmethod
    def of(cls, calculus: Calculus, size: int, facts: Iterable[tuple[int, int, int]]) -> Edges:
        """Edges from (source, mask, target) triples."""
        rows = list(facts)
        sources = np.array([row[0] for row in rows], np.int32)
        targets = np.array([row[2] for row in rows], np.int32)
        return cls(calculus, size, sources, targets, pack(calculus, (row[1] for row in rows)))

    def __len__(self) -> int:
        return len(self.sources)

    def take(self, chosen: Any) -> Edges:
        """The facts that an index array, a list or a Boolean array picks, over all variables."""
        parts = self.sources[chosen], self.targets[chosen], self.labels[chosen]
        return Edges(self.calculus, self.size, *parts)

    def with_labels(self, labels: Labels, calculus: Calculus | None = None) -> Edges:
        return Edges(calculus or self.calculus, self.size, self.sources, self.targets, labels)

    def renumbered(self, numbers: Indices, size: int) -> Edges:
        """The same facts among ``size`` variables, given the new number of each old one."""
        return Edges(self.calculus, size, numbers[self.sources], numbers[self.targets], self.labels)

    def __add__(self, other: Edges) -> Edges:
        return Edges(
            self.calculus,
            max(self.size, other.size),
            np.concatenate([self.sources, other.sources]),
            np.concatenate([self.targets, other.targets]),
            np.concatenate([self.labels, other.labels]),
        )

    def compact(self) -> tuple[Edges, Indices]:
        """The same facts over only the variables they mention, and those variables' old numbers."""
        ends = np.concatenate([self.sources, self.targets])
        if len(ends) * 8 < self.size:
            used = np.unique(ends)
            renamed = np.searchsorted(used, ends).astype(np.int32)
        else:
            present = np.zeros(self.size, bool)
            present[ends] = True
            used = np.flatnonzero(present).astype(np.int32)
            renamed = (np.cumsum(present, dtype=np.int32) - 1)[ends]
        count = len(self)
        return Edges(self.calculus, len(used), renamed[:count], renamed[count:], self.labels), used


def informative(edges: Edges) -> NDArray[np.bool_]:
    """Which facts have a label other than the universal one."""
    return nonempty(negated(edges).labels)


def constrained(edges: Edges) -> Edges:
    return edges.take(informative(edges))


def negated(edges: Edges) -> Edges:
    return edges.with_labels(edges.labels ^ pack(edges.calculus, [edges.calculus.tables.full]))


def triples(edges: Edges) -> Iterator[tuple[int, int, int]]:
    """Each fact's source, mask and target, as ``Edges.of`` takes them."""
    return zip(edges.sources.tolist(), unpack(edges.labels), edges.targets.tolist(), strict=True)
