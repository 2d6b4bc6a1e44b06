"""Masks as arrays, for the checks that visit every triple of atoms."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from helly.calculi.model import Calculus


def to_words(masks: Iterable[int], atoms: int) -> NDArray[np.uint64]:
    """A row of 64-bit words for each mask."""
    words = -(-atoms // 64)
    raw = b"".join(mask.to_bytes(8 * words, "little") for mask in masks)
    return np.frombuffer(raw, np.uint64).reshape(-1, words)


def table_words(calculus: Calculus) -> NDArray[np.uint64]:
    """The composition table, with an axis of words."""
    size = len(calculus.atoms)
    return to_words(chain.from_iterable(calculus.tables.composition), size).reshape(size, size, -1)


def to_keys(words: NDArray[np.uint64]) -> list[bytes]:
    """Each row of words as something that a set can hold."""
    return list(words.view(f"V{8 * words.shape[1]}").ravel().tolist())


def to_flags(words: NDArray[np.uint64], atoms: int) -> NDArray[np.bool_]:
    """The last axis of words as one Boolean for each atom."""
    octets = np.ascontiguousarray(words).view(np.uint8)
    return np.unpackbits(octets, axis=-1, count=atoms, bitorder="little").view(np.bool_)


def to_mask(words: NDArray[np.uint64]) -> int:
    return int.from_bytes(words.tobytes(), "little")
