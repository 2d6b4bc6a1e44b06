"""Weights and certainty, as people write them in cells."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from helly.errors import InputError
from helly.facts.edges import Indices
from helly.formats.common.labels import Lines, used_codes

# Thousands, where a different decimal mark after them shows that they are.
_GROUPED = re.compile(r"\d{1,3}([,. '])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+")
_YES = frozenset(["true", "t", "yes", "y", "1", "1.0", "x", "certain", "✓", "wahr", "vrai"])
_NO = frozenset(["false", "f", "no", "n", "0", "0.0", "", "-", "uncertain", "falsch", "faux"])


def weight(cell: str) -> float:
    """A number such as 0.9, 0,9 or 90%. An empty cell weighs 1."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
        raise InputError(
            f"the weight {cell!r} could be {cell.replace(',', '.')} or {cell.replace(',', '')}; "
            "write the one that is meant"
        )
    try:
        value = float(_plain_number(cell.removesuffix("%"))) if cell else 1.0
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise InputError(f"a weight must be a finite number, 0 or more, not {cell[:40]!r}")
    return value / 100 if cell.endswith("%") else value


def _plain_number(text: str) -> str:
    text = unicodedata.normalize("NFKC", text)
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    return text.replace(",", ".")


def certainty(cell: str) -> bool:
    if cell.casefold() not in _YES | _NO:
        raise InputError(f"'certain' must be yes or no, not {cell[:40]!r}")
    return cell.casefold() in _YES


def convert(
    texts: Sequence[str], codes: Indices, lines: Lines, parse: Callable[[str], Any], dtype: Any
) -> Any:
    """An array of the values of ``texts[codes]``, with each different text parsed once."""
    values = np.zeros(len(texts), dtype)
    for code in used_codes(codes, len(texts)).tolist():
        try:
            values[code] = parse(texts[code])
        except InputError as error:
            raise InputError(error.cause, line=int(lines[np.argmax(codes == code)])) from None
    return values[codes]
