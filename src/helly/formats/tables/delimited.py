"""From CSV, TSV or words between spaces to a grid. A space stands for any run of blanks."""

from __future__ import annotations

import re
from collections import Counter

from helly._native import _text
from helly.errors import InputError
from helly.formats.common.source import Source, text_limits
from helly.formats.tables.grid import SAMPLE_ROWS, Grid, Rows, tidy, unguard

_SEPARATORS = "\t;,| "
_DECLARED = re.compile(r'"?sep=([\t;,|: ])"?[;,\t]*\r?\n', re.IGNORECASE)


def first_rows_by_separator(source: Source) -> dict[str, Rows]:
    """The first rows under each separator that the text may have, or the one that it declares."""
    opening = source.opening().replace("\xa0", " ")
    if declared := _DECLARED.match(opening):
        return {declared[1]: _first_rows(opening[declared.end() :], declared[1])}
    return {each: _first_rows(opening, each) for each in _SEPARATORS if each in opening + " "}


def regularity(rows: Rows, separator: str) -> tuple[bool, int]:
    """Whether a separator other than the space splits most rows, and how many are equally wide."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    splits_most = separator != " " and 2 * widths.total() >= len(rows) > 0
    return splits_most, max(widths.values(), default=0)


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


def _first_rows(opening: str, separator: str) -> Rows:
    lines = opening.split("\n", 4 * SAMPLE_ROWS)[: 4 * SAMPLE_ROWS]
    for _ in range(3):
        try:
            grid = Grid(*_text.split(["\n".join(lines).encode()], separator, False, text_limits()))
        except InputError as error:  # the sample may end inside a quoted cell
            lines = lines[: (error.line or 1) - 1]
        else:
            return [list(map(tidy, row)) for row in grid.first_rows()]
    return []
