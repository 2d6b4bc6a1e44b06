"""The optional columns of a table of facts, as people write them: tags, weights and certainty."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from helly.errors import InputError
from helly.facts import Origins
from helly.facts.builder import used_codes
from helly.facts.edges import Indices
from helly.formats.tables.grid import Grid

_YES = frozenset(["true", "t", "yes", "y", "1", "1.0", "x", "certain", "✓", "wahr", "vrai"])
_NO = frozenset(["false", "f", "no", "n", "0", "0.0", "", "-", "uncertain", "falsch", "faux"])


def read_origins(body: Grid, cells: Mapping[str, Indices], file: str | None) -> Origins:
    def column(role: str, parse: Callable[[str], object], dtype: type) -> Any:
        return _parsed(body, cells[role], parse, dtype) if role in cells else None

    return Origins.of(
        file,
        lines=body.lines,
        tags=column("tag", lambda cell: cell or None, object),
        weights=column("weight", _weight, float),
        certain=column("certain", _certainty, bool),
    )


def _parsed(body: Grid, codes: Indices, parse: Callable[[str], object], dtype: type) -> Any:
    """The values of a column, with each different text parsed once."""
    values: Any = np.zeros(len(body.texts), dtype)
    for code in used_codes(codes, len(body.texts)).tolist():
        try:
            values[code] = parse(body.texts[code])
        except InputError as error:
            line = int(body.lines[np.argmax(codes == code)])
            raise InputError(error.cause, line=line) from None
    return values[codes]


def _weight(cell: str) -> float:
    """A number such as 0.9, 0,9 or 90%. An empty cell weighs 1."""
    try:
        weight = float(cell or 1)
    except ValueError:
        weight = _local_number(cell)
    if not 0 <= weight < math.inf:
        raise InputError(f"a weight must be a finite number, 0 or more, not {cell[:40]!r}")
    return weight


def _local_number(cell: str) -> float:
    """A percentage, or a number with a decimal comma or grouped thousands; else NaN."""
    from helly.qualification.numerals import plain_number

    is_percentage = cell.endswith("%")
    text = unicodedata.normalize("NFKC", cell.removesuffix("%"))
    marks = {"," if "," in text else "."} if is_percentage else set()  # 12,345% is under 100%
    try:
        plain = plain_number(text, marks)
    except ValueError as error:
        raise InputError(f"the weight {cell!r} {error}") from None
    try:
        return float(plain or text.replace(",", ".")) / (100 if is_percentage else 1)
    except ValueError:
        return math.nan


def _certainty(cell: str) -> bool:
    if cell.casefold() not in _YES | _NO:
        raise InputError(f"'certain' must be yes or no, not {cell[:40]!r}")
    return cell.casefold() in _YES
