"""One list of facts in JSON, and the names and relations that its values stand for."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from helly.calculi import Calculus
from helly.errors import InputError
from helly.facts.builder import Ends, used_codes
from helly.facts.edges import Indices, Labels
from helly.formats.common.atoms import with_meanings
from helly.formats.common.labels import Lines, resolve
from helly.formats.common.request import Request
from helly.runtime.faults import MOST_FAULTS_NAMED, Faults

_EXACT_FLOATS = 2**53
_TEXT = frozenset([str])


class NotJson(NamedTuple):
    """Stands for a value of a fact that could not be decoded."""

    text: str


def shown(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)[:40]


def name_of(value: Any) -> str | None:
    """The name that a value stands for, if any: 1, 1.0 and "1" are one."""
    if type(value) is float and value.is_integer() and abs(value) < _EXACT_FLOATS:
        value = int(value)
    return str(value) if type(value) in (str, int) else None


def not_a_name(value: Any) -> str:
    hint = "; put it in quotes" if isinstance(value, float | bool) else ""
    return f"{shown(value)} is not a name{hint}"


class FactRows(NamedTuple):
    """One list of facts. Its cells are codes into ``values``, where code 0 is an absent item.

    A row of width 1 holds an item that is no list of two or three values, whole.
    """

    values: list[Any]
    cells: Indices
    widths: Indices
    lines: Lines
    has_wholes: bool  # whether the file may have any row of width 1

    def take(self, chosen: Any) -> FactRows:
        return self._replace(
            cells=self.cells[chosen], widths=self.widths[chosen], lines=self.lines[chosen]
        )

    def blame(self, causes: Mapping[int, str], columns: list[int], faults: Faults) -> Any:
        """Add a fault for each fact that has one of these codes there, and say which facts do."""
        held = np.isin(self.cells[:, columns], list(causes))
        bad = held.any(axis=1)
        rows = np.flatnonzero(bad)
        for row in rows[:MOST_FAULTS_NAMED]:
            code = int(self.cells[row, columns[np.argmax(held[row])]])
            value = self.values[code]
            cause = f"not JSON: {value.text[:40]!r}" if isinstance(value, NotJson) else causes[code]
            faults.add(cause, int(self.lines[row]))
        faults.skip(len(rows) - MOST_FAULTS_NAMED)
        return bad

    def lists(self, example: str, faults: Faults) -> FactRows:
        """The facts that are lists of two or three values. The others are faults."""
        if not self.has_wholes or not (odd := self.widths == 1).any():
            return self
        causes = {}
        for code in np.unique(self.cells[odd, 0]).tolist():
            value = self.values[code]
            many = isinstance(value, list) and len(value) > 3
            problem = "has more than three items" if many else "is not a fact"
            causes[code] = f"{shown(value)} {problem}; write a fact as {example}"
        self.take(odd).blame(causes, [0], faults)
        return self.take(~odd)

    def named(self, columns: list[int], faults: Faults) -> tuple[FactRows, Ends]:
        """The facts that have names in these two columns, and their ends. The others are faults."""
        rows, names = self, self.values
        codes = used_codes(self.cells[:, columns], len(names)).tolist()
        if not set(map(type, map(names.__getitem__, codes))) <= {str, int}:
            names = list(map(name_of, names))
            causes = {
                code: not_a_name(self.values[code]) if code else "a name is missing"
                for code in codes
                if names[code] is None
            }
            rows = self.take(~self.blame(causes, columns, faults))
        return rows, Ends(rows.cells[:, columns[0]], rows.cells[:, columns[1]], names)

    def relations(
        self, column: int, request: Request, faults: Faults, absent: str = ""
    ) -> list[str]:
        """A text for each code, with the caller's labels put in, which is right in this column."""
        texts = [absent] * len(self.values)
        causes = {}
        separator = request.calculus.tables.separator if request.calculus else "|"
        for code in used_codes(self.cells[:, column], len(self.values)).tolist():
            value = self.values[code]
            if isinstance(value, list) and all(value) and _TEXT.issuperset(map(type, value)):
                text = separator.join(value) or "()"
                texts[code] = with_meanings(text, request, value) if request.labels else text
            elif isinstance(value, str):
                texts[code] = with_meanings(value, request, value.split("|"))
            elif value is not None or not absent:
                causes[code] = (
                    f"{shown(value)} is not a list of atoms" if code else "the relation is missing"
                )
                texts[code] = "*"
        if causes:
            self.blame(causes, [column], faults)
        return texts

    def resolved(
        self,
        texts: list[str],
        column: int,
        request: Request,
        known: Calculus | None,
        faults: Faults,
    ) -> tuple[Calculus, Labels]:
        """The calculus and the labels, or else an error with these faults and the earlier ones."""
        plain = replace(request, labels={}) if request.labels else request
        try:
            found = resolve(texts, self.cells[:, column], self.lines, plain, known)
        except InputError as error:
            if error.line or not faults:  # the bad facts may be those that tell the calculus
                faults.include(error)
        faults.raise_any()
        return found
