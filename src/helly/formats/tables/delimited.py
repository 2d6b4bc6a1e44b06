"""From CSV, TSV or words between spaces to a grid, with the separator found from the text."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable

from helly._native import _text
from helly.errors import InputError
from helly.formats.common.source import Source, text_limits
from helly.formats.tables.grid import Grid, tidy, unguard

Rows = list[list[str]]

SAMPLE_ROWS = 60
_SEPARATORS = "\t;,| "
_DECLARED = re.compile(r'"?sep=([\t;,|: ])"?[;,\t]*\r?\n', re.IGNORECASE)


def find_separator(source: Source, sense: Callable[[Rows, str], int]) -> tuple[str, Rows]:
    """The separator, and the first rows under it. A space stands for any run of blanks.

    It is the one under which ``sense`` counts most rows that mean something; then, any but the
    space that splits most rows; then, the one that makes most rows equally wide.
    """
    opening = source.opening().replace("\xa0", " ")
    if declared := _DECLARED.match(opening):
        return declared[1], _sample(opening[declared.end() :], declared[1])
    samples = {each: _sample(opening, each) for each in _SEPARATORS if each in opening + " "}

    def merit(separator: str) -> tuple[int, bool, int]:
        rows = samples[separator]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        splits_most = separator != " " and 2 * widths.total() >= len(rows) > 0
        return sense(rows, separator), splits_most, max(widths.values(), default=0)

    best = max(samples, key=merit)
    return best, samples[best]


def split(source: Source, separator: str, fold: bool = False) -> Grid:
    """All the rows. With ``fold``, the cells between the first and the last of a row are one."""
    declared = _DECLARED.match(source.opening())
    pieces = source.pieces()
    if separator == " ":  # text from a web page has no-break spaces
        pieces = (piece.replace(b"\xc2\xa0", b" ") for piece in pieces)
    grid = Grid(*_text.split(pieces, separator, fold, text_limits()))
    if declared:
        grid = grid.after(1)
    return grid.with_texts(_cleaned(source.decode(grid.texts)))


def _cleaned(texts: list[str]) -> list[str]:
    joined = "".join(texts)
    if joined.isascii() and not any(mark in joined for mark in ("'", '="', "\n")):
        return texts
    return [unguard(tidy(text)) for text in texts]


def _sample(opening: str, separator: str) -> Rows:
    lines = opening.split("\n", 4 * SAMPLE_ROWS)[: 4 * SAMPLE_ROWS]
    for _ in range(3):
        try:
            grid = Grid(*_text.split(["\n".join(lines).encode()], separator, False, text_limits()))
        except InputError as error:  # the sample may end inside a quoted cell
            lines = lines[: (error.line or 1) - 1]
        else:
            return [list(map(tidy, row)) for row in grid.first_rows(SAMPLE_ROWS)]
    return []
