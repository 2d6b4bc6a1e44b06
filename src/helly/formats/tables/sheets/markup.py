"""What a sheet's XML says beyond its cells, and openpyxl's streaming reader does not tell."""

from __future__ import annotations

import re
from collections import defaultdict

_OPENS = rb"<(?:\w+:)?"
_IS_HIDDEN = rb"""(?=[^>]*\shidden=["'](?:1|true)["'])"""
_FORMULA = rb"<c(?=[ >])%b[^>]*><f[^>]*?(?:/>|>[^<]*</f>)%b</c>"
_NO_RESULT = _FORMULA % (rb'(?![^>]*t="str")', rb"(?:<v ?/>|<v></v>)?")
_ZERO_RESULT = _FORMULA % (b"", rb"<v>0</v>")
_STRUCK_RUN = rb'<rPr>(?:(?!</rPr>).){0,500}?<strike(?! val="(?:0|false)")'


def hidden_rows(xml: bytes) -> set[int]:
    if b"hidden=" not in xml:
        return set()
    return set(map(int, re.findall(_OPENS + b"row" + _IS_HIDDEN + _number(b"r"), xml)))


def hidden_columns(xml: bytes) -> list[range]:
    """Runs of columns, from 0."""
    if b"hidden=" not in xml:
        return []
    pattern = _OPENS + rb"col(?=\s)" + _IS_HIDDEN + _number(b"min") + _number(b"max")
    return [range(int(first) - 1, int(last)) for first, last in re.findall(pattern, xml)]


def merged_down(xml: bytes) -> dict[int, list[tuple[int, int]]]:
    """By its first line, the first column (from 0) and the last line of each merged range."""
    from openpyxl.utils import column_index_from_string

    ranges = defaultdict(list)
    pattern = rb"""mergeCell\s+ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)"""
    for column, first, last in re.findall(pattern, xml):
        if first != last:
            ranges[int(first)].append((column_index_from_string(column.decode()) - 1, int(last)))
    return dict(ranges)


def formulas_without_result(xml: bytes) -> int:
    return len(re.findall(_NO_RESULT, xml)) if b"<f" in xml else 0


def formulas_with_zero(xml: bytes) -> int:
    """How many formulas hold 0, which is XlsxWriter's stand-in for a result."""
    return len(re.findall(_ZERO_RESULT, xml)) if b"<f" in xml else 0


def has_struck_words(xml: bytes) -> bool:
    """Whether a part of some cell's text is struck through."""
    return b"<strike" in xml and bool(re.search(_STRUCK_RUN, xml, re.DOTALL))


def _number(attribute: bytes) -> bytes:
    return rb"""(?=[^>]*\s%b=["'](\d+))""" % attribute
