"""The bad rows of a table: one error names them, and only their own documents are refused."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from helly.calculi import Calculus
from helly.errors import InputError
from helly.facts.builder import documents
from helly.facts.edges import Indices, Labels
from helly.formats.common.labels import Lines, resolve
from helly.formats.common.request import Request
from helly.formats.tables.grid import Grid
from helly.runtime.faults import MOST_FAULTS_NAMED, Faults


class BadRows(Faults):
    """Faults that keep the line of every bad row, also of those that are only counted."""

    def __init__(self) -> None:
        super().__init__()
        self._lines: list[Lines] = []

    def add_rows(self, body: Grid, is_bad: Any, cause: Callable[[int], str]) -> None:
        """Add the rows that a Boolean array picks. ``cause`` words the fault of a row."""
        rows = np.flatnonzero(is_bad)
        for row in rows[:MOST_FAULTS_NAMED].tolist():
            self.add(cause(row), int(body.lines[row]))
        self.skip(len(rows) - MOST_FAULTS_NAMED)
        self._lines.append(body.lines[rows])

    def labels(
        self,
        body: Grid,
        codes: Indices,
        request: Request,
        known: Calculus | None,
        vocabulary: Mapping[str, str] | None,
    ) -> tuple[Calculus, Labels]:
        """As ``resolve``, but a row with a bad label is added, and holds a stand-in."""
        while True:
            bad_codes: list[int] = []
            try:
                return resolve(body.texts, codes, body.lines, request, known, vocabulary, bad_codes)
            except InputError as error:
                # Without the bad rows, the others may not tell the calculus.
                if bad_codes or not self:
                    self.include(error)
            is_bad = np.isin(codes, bad_codes)
            if is_bad.all() or not bad_codes:
                self.raise_any()
            self._lines.append(body.lines[is_bad])
            codes = np.where(is_bad, codes[np.argmin(is_bad)], codes)

    def sound_documents(
        self, grid: Grid, body: Grid, columns: Mapping[str, int]
    ) -> Iterator[tuple[str, Any]]:
        """The name and rows of each document of the ``body`` with no bad row, then the error."""
        spoiled = self._spoiled(grid, body, columns) if self else ()
        for name, rows in documents(body.column(columns["document"]), body.texts):
            if name not in spoiled:
                yield name, rows
        self.raise_any()

    def _spoiled(self, grid: Grid, body: Grid, columns: Mapping[str, int]) -> set[str]:
        """The documents that a bad row may belong to."""
        if not len(body):
            return set()
        bad = grid.keep(np.isin(grid.lines, np.concatenate(self._lines)))
        owners, named = body.column(columns["document"]), bad.column(columns["document"])
        # A row that has lost or gained a cell may have anything in the document's place.
        is_in_place = bad.widths == max(columns.values()) + 1
        for at in columns.values():
            is_in_place |= (bad.column(at) != 0) & np.isin(bad.column(at), body.column(at))
        is_in_place &= (named != 0) & ~np.isin(named, body.cells)
        is_stray = ~(np.isin(named, owners) | is_in_place)
        spoiled = set(named.tolist())
        if is_stray.any():
            if np.count_nonzero(np.diff(owners)) >= len(np.unique(owners)):
                self.raise_any()  # the documents' rows are mixed, so it may be of any
            below = np.searchsorted(body.lines, bad.lines[is_stray])
            spoiled.update(owners.take([below - 1, below], mode="clip").ravel().tolist())
        return {body.texts[code] for code in spoiled}
