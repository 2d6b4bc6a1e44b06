"""Answers as short texts, which are equal exactly when the answers are."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable

import numpy as np

from helly import Network


def of_verdicts(statuses: Iterable[str]) -> str | None:
    """None unless every network was decided."""
    statuses = list(statuses)
    if "unknown" in statuses:
        return None
    if len(statuses) == 1:
        return statuses[0]
    counts = ", ".join(f"{count} {status}" for status, count in sorted(Counter(statuses).items()))
    return counts if len(set(statuses)) == 1 else f"{counts} ({digest(str(statuses).encode())})"


def of_closures(closures: Iterable[Network]) -> str:
    """The number of constrained pairs, and a digest of every pair with its relation."""
    count, parts = 0, []
    for closure in closures:
        calculus = closure.calculus
        sources, targets, masks = closure.to_arrays()
        labels, places = np.unique(masks, return_inverse=True)
        converses = [calculus.relation(label).converse.mask for label in labels.tolist()]
        masks = np.where(sources < targets, masks, np.array(converses, masks.dtype)[places])
        pairs = np.minimum(sources, targets).astype(np.int64) << 32 | np.maximum(sources, targets)
        constrained = masks != calculus.universal.mask
        order = np.argsort(pairs[constrained], kind="stable")
        count += len(order)
        parts += [pairs[constrained][order].tobytes(), masks[constrained][order].tobytes()]
    return f"{count:,} pairs ({digest(b''.join(parts))})"


def digest(data: bytes) -> str:
    return hashlib.blake2b(data, digest_size=4).hexdigest()
