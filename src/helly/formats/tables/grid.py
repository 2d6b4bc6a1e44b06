"""The cells of a table, as codes into a list of distinct texts."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from helly.facts.builder import encode
from helly.facts.edges import Indices
from helly.facts.stored import Value
from helly.formats.common.labels import Lines

Rows = list[list[str]]
Values = dict[int, dict[int, Value]]  # what a sheet does not hold as text, by column and line

DIGITS_KEPT = 15  # of a number by Excel and LibreOffice, which show 1.1 + 0.1 as 1.2
SAMPLE_ROWS = 60  # enough to get past any title, and to see what most rows are like

# What makes a spreadsheet take a cell for a formula. Writers put an apostrophe before it, which
# readers take off again.
FORMULA = re.compile(r"'*(?:[=+@]|-(?![0-9]+(?:\.[0-9]+)?$))")
_UNSEEN = "\ufeff\u200b\u200e\u200f\u2060"


class Grid:
    """Rows of any width, none of them empty. Code 0 is the empty cell."""

    def __init__(self, texts: list[str], cells: Indices, widths: Indices, lines: Lines) -> None:
        self.texts = texts
        self.cells = cells
        self.widths = widths
        self.lines = lines

    @classmethod
    def of(cls, rows: Iterable[tuple[int, Sequence[str]]]) -> Grid:
        """A grid from (line, cells) pairs."""
        seen = {"": 0}
        cells: list[int] = []
        widths = []
        lines = []
        for line, row in rows:
            codes = [seen.setdefault(cell, len(seen)) for cell in row]
            while codes and not codes[-1]:
                codes.pop()
            if codes:
                cells += codes
                widths.append(len(codes))
                lines.append(line)
        columns = np.array(cells, np.int32), np.array(widths, np.int32)
        return cls(list(seen), *columns, np.array(lines, np.uint32))

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def width(self) -> int:
        return int(self.widths.max(initial=0))

    @cached_property
    def _starts(self) -> Any:
        return np.cumsum(self.widths, dtype=np.int64) - self.widths

    @cached_property
    def _even(self) -> bool:
        return self.width * len(self) == len(self.cells)

    def row(self, index: int) -> list[str]:
        start = index * self.width if self._even else self._starts[index]
        return [
            self.texts[code] for code in self.cells[start : start + self.widths[index]].tolist()
        ]

    def first_rows(self) -> Rows:
        return [self.row(index) for index in range(min(SAMPLE_ROWS, len(self)))]

    def column(self, index: int) -> Indices:
        if self._even and index < self.width:
            return self.cells[index :: self.width]
        column = np.zeros(len(self), np.int32)
        reaching = self.widths > index
        column[reaching] = self.cells[self._starts[reaching] + index]
        return column

    def _places(self) -> Any:
        """The column of each cell."""
        return np.arange(len(self.cells)) - np.repeat(self._starts, self.widths)

    def filled_columns(self) -> list[int]:
        return list(np.flatnonzero(np.bincount(self._places()[self.cells != 0])).tolist())

    def after(self, rows: int) -> Grid:
        """The grid without its first rows."""
        start = int(self.widths[:rows].sum())
        return Grid(self.texts, self.cells[start:], self.widths[rows:], self.lines[rows:])

    def keep(self, chosen: Any) -> Grid:
        """The rows that a Boolean array picks."""
        if chosen.all():
            return self
        cells = self.cells[np.repeat(chosen, self.widths)]
        return Grid(self.texts, cells, self.widths[chosen], self.lines[chosen])

    def without_comments(self) -> Grid:
        """A row of one cell cannot be a fact, so it may be a comment or a fence of pasted code."""
        lone = np.flatnonzero(self.widths == 1)
        if not len(lone):
            return self
        kept = np.ones(len(self), bool)
        texts = map(self.texts.__getitem__, self.column(0)[lone].tolist())
        comment = re.compile(r"#(?!\d)|```")
        kept[lone] = [not comment.match(text) for text in texts]
        return self.keep(kept)

    def with_texts(self, texts: list[str]) -> Grid:
        """The grid with each text replaced, so that some may now be equal or empty."""
        if texts is self.texts or texts == self.texts:
            return self
        distinct, codes = encode(texts)
        if len(distinct) == len(texts):
            return Grid(texts, self.cells, self.widths, self.lines)
        cells = codes[self.cells]
        place = self._places()
        widths = np.maximum.reduceat(np.where(cells, place + 1, 0), self._starts).astype(np.int32)
        cells = cells[place < np.repeat(widths, self.widths)]
        return Grid(distinct, cells, widths[widths > 0], self.lines[widths > 0])


def tidy(cell: str) -> str:
    """A cell without what people cannot see: padding, and the many ways to encode one letter."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).replace("\xa0", " ").strip().strip(_UNSEEN)
    return cell.strip().replace("\r\n", "\n").replace("\r", "\n")


def unguard(cell: str) -> str:
    """A cell without the marks that keep a spreadsheet from changing it."""
    if cell.startswith("'"):
        return cell[1:] if FORMULA.match(cell, 1) else cell
    # Exports write ="007" to keep the zeros.
    is_wrapped = cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2
    return cell[2:-1] if is_wrapped else cell
