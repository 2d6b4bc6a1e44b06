"""From CSV, TSV or words between spaces to a grid. A space stands for any run of blanks."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from helly._native import _text
from helly.errors import InputError
from helly.formats.common.source import Source, text_limits
from helly.formats.tables.grid import SAMPLE_ROWS, Grid, Rows, tidy, unguard

_SEPARATORS = "\t;,| "
_COMMENTS_KEPT = 1000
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


def split(source: Source, separator: str, fold: bool, comments: list[tuple[int, str]]) -> Grid:
    """All the rows. With ``fold``, the cells between the first and the last of a row are one.

    The first lines that are dropped as comments are added to ``comments``, with their numbers.
    """
    declared = _DECLARED.match(source.opening())
    pieces = _watched(source.pieces(), separator, comments)
    if separator == " ":  # text from a web page has no-break spaces
        pieces = (piece.replace(b"\xc2\xa0", b" ") for piece in pieces)
    grid = Grid(*_text.split(pieces, separator, fold, text_limits()))
    if declared:
        grid = grid.after(1)
    return grid.with_texts(_cleaned(grid.texts, source))


def _watched(
    pieces: Iterator[bytes], separator: str, comments: list[tuple[int, str]]
) -> Iterator[bytes]:
    pattern = rb"\n[ \t]*(#%b[^\r\n]*)" % (rb"(?!\d)" if separator == " " else b" ")
    line = 0  # of the text before the piece
    tail = b"\n"  # its last line, which may go on
    for piece in pieces:
        if len(comments) < _COMMENTS_KEPT:
            end = piece.rfind(b"\n")
            if b"#" in piece or b"#" in tail:
                text = tail + piece[: max(end, 0)]
                at, number = 0, line
                for match in islice(re.finditer(pattern, text), _COMMENTS_KEPT if end >= 0 else 0):
                    number += text.count(b"\n", at, match.start() + 1)
                    at = match.start() + 1
                    comments.append((number, match[1].decode(errors="replace")))
            line += int(np.count_nonzero(np.frombuffer(piece, np.uint8) == ord("\n")))
            tail = piece[end:] if end >= 0 else tail + piece
        yield piece
    if b"#" in tail and len(comments) < _COMMENTS_KEPT and (last := re.match(pattern, tail)):
        comments.append((line + 1, last[1].decode(errors="replace")))


def cells_of(line: str, separator: str) -> list[str]:
    """The cells of one line, which is not taken for a comment."""
    if separator == " ":
        return line.split()
    return [tidy(cell).strip('"') for cell in line.split(separator)]


def _cleaned(texts: list[str], source: Source) -> list[str]:
    joined = "".join(texts)
    if joined.isascii() and not any(mark in joined for mark in "'\"\n"):  # each a quick scan
        return texts
    return [unguard(tidy(text)) for text in source.decode(texts)]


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
