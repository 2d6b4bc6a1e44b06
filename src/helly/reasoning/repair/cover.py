"""Weighted set cover, handed to HiGHS."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.errors import TimeLimitError, UndecidedError
from helly.runtime.control import current

_SECONDS_PER_POLL = 0.1
_SECONDS_TO_STOP = 0.5
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    # These models are small and their trees shallow, so plain branching beats clever branching.
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
}


def cover(
    rows: int,
    columns: Sequence[list[int]],
    costs: NDArray[np.float64],
    start: Sequence[bool] | None = None,
) -> NDArray[np.float64]:
    """How much of each column the cheapest cover of all rows takes.

    Given a cover to ``start`` from, columns are taken whole. Without one, they may be shared.
    """
    highspy: Any = import_module("highspy")
    model = highspy.HighsLp()
    model.num_row_, model.num_col_ = rows, len(columns)
    model.row_lower_, model.row_upper_ = np.ones(rows), np.full(rows, highspy.kHighsInf)
    model.col_lower_, model.col_upper_ = np.zeros(len(columns)), np.ones(len(columns))
    model.col_cost_ = costs
    model.a_matrix_.start_ = np.cumsum([0, *map(len, columns)])
    model.a_matrix_.index_ = [row for column in columns for row in column]
    model.a_matrix_.value_ = np.ones(sum(map(len, columns)))
    if start is not None:
        model.integrality_ = [highspy.HighsVarType.kInteger] * len(columns)

    solver = highspy.Highs()
    for name, value in (_OPTIONS | {"time_limit": max(current().seconds_left(), 0.0)}).items():
        solver.setOptionValue(name, value)
    solver.passModel(model)
    if start is not None:
        solution = highspy.HighsSolution()
        solution.col_value = np.array(start, float)
        solver.setSolution(solution)
    _run(solver)
    status = solver.getModelStatus()
    if status == highspy.HighsModelStatus.kTimeLimit:
        raise TimeLimitError("the time limit ran out")
    if status != highspy.HighsModelStatus.kOptimal:
        raise UndecidedError(f"HiGHS gave up: {solver.modelStatusToString(status)}")
    return np.array(solver.getSolution().col_value)


def _run(solver: Any) -> None:
    """Solve in another thread, so that this one hears Ctrl-C and reports progress."""
    solver.HandleUserInterrupt = True
    thread = threading.Thread(target=solver.run, daemon=True)
    thread.start()
    try:
        while thread.is_alive():
            thread.join(_SECONDS_PER_POLL)
            current().poll("looking for a lighter repair")
    finally:
        solver.cancelSolve()
        thread.join(_SECONDS_TO_STOP)
