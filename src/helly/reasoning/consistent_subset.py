"""Growing a consistent set of facts until no other fits.

The set is consistent throughout, so it is an answer even if the time limit cuts the work short.
Runs of candidates are tried whole and halved where they fail, so k misfits among n cost about
k log n checks.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.errors import TimeLimitError
from helly.facts.edges import Edges
from helly.reasoning.reasoner import Reasoner
from helly.runtime.control import current, settings


def grow(
    edges: Edges, kept: NDArray[np.bool_], candidates: NDArray[Any], timeout: float | None = None
) -> None:
    """Add to ``kept``, in order, each candidate that is consistent with what is kept by then.

    A run that takes more than ``timeout`` seconds to check counts as failing.
    """
    runs = [candidates] if len(candidates) else []
    while runs:
        current().poll()
        run = runs.pop()
        trial = kept.copy()
        trial[run] = True
        try:
            with settings(timeout=timeout):
                fits = Reasoner(edges.take(trial)).is_consistent()
        except TimeLimitError:
            current().poll()  # raises if it was the caller's limit, and not this run's
            fits = False
        if fits:
            kept[run] = True
        elif len(run) > 1:
            runs += run[len(run) // 2 :], run[: len(run) // 2]
