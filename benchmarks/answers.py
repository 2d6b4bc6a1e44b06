"""Answers as short texts, which are equal exactly when the answers are."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable

import numpy as np

from helly import Network
from helly.facts.edges import relabel


def of_verdicts(statuses: Iterable[str]) -> str | None:
    """None unless every network was decided."""
    statuses = list(statuses)
    if "unknown" in statuses:
        return None
    if len(statuses) == 1:
        return statuses[0]
    counts = ", ".join(f"{count} {status}" for status, count in sorted(Counter(statuses).items()))
    return counts if len(set(statuses)) == 1 else f"{counts} ({_digest(str(statuses).encode())})"


def of_closures(closures: Iterable[Network]) -> str:
    """The number of constrained pairs, and a digest of every pair with its relation."""
    count, parts = 0, []
    for closure in closures:
        calculus = closure.calculus
        sources, targets, masks = closure.to_arrays()
        masks = np.where(
            sources < targets, masks, relabel(masks, calculus, calculus.tables.converse)
        )
        pairs = np.minimum(sources, targets).astype(np.int64) << 32 | np.maximum(sources, targets)
        said = masks != calculus.universal.mask
        order = np.argsort(pairs[said], kind="stable")
        count += len(order)
        parts += [pairs[said][order].tobytes(), masks[said][order].tobytes()]
    return f"{count:,} pairs ({_digest(b''.join(parts))})"


def _digest(data: bytes) -> str:
    return hashlib.blake2b(data, digest_size=4).hexdigest()
