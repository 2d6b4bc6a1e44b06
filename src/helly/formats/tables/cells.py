"""The optional columns of a table of facts, as people write them: tags, weights and certainty."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Callable, Mapping, Set
from contextlib import suppress
from typing import Any

import numpy as np

from helly.errors import InputError
from helly.facts import Origins
from helly.facts.builder import used_codes
from helly.facts.edges import Indices
from helly.facts.headers import word_set
from helly.facts.together import Together
from helly.formats.tables.bad_rows import BadRows
from helly.formats.tables.grid import Grid
from helly.formats.tables.table import Table
from helly.runtime.wording import counted

_YES = word_set("true t yes y 1 1.0 x certain ✓ ✔ wahr vrai ja oui")
_NO = word_set("false f no n 0 0.0 - uncertain falsch faux nein non") | {""}


def read_origins(
    table: Table,
    body: Grid,
    cells: Mapping[str, Indices],
    columns: Mapping[str, int],
    together: Together,
    faults: BadRows,
) -> Origins:
    """Where each row came from, and its optional cells. Bad ones are added to ``faults``."""

    def column(role: str, parse: Callable[[str], object], dtype: type) -> Any:
        return _parsed(body, cells[role], parse, dtype, faults) if role in cells else None

    has_weights = "weight" in cells
    return Origins.of(
        table.file,
        lines=body.lines,
        tags=column("tag", lambda cell: cell or None, object),
        weights=_weights(table, body, columns["weight"], together, faults) if has_weights else None,
        certain=column("certain", certainty, bool),
    )


def certainty(cell: str) -> bool:
    if cell.casefold() not in _YES | _NO:
        raise InputError(f"'certain' must be yes or no, not {cell[:40]!r}")
    return cell.casefold() in _YES


def weight(cell: str, decimal_marks: Set[str] = frozenset()) -> float:
    """A number such as 0.9, 0,9 or 90%. An empty cell weighs 1."""
    number = None
    if "," not in decimal_marks:
        with suppress(ValueError):
            number = float(cell)
    if number is None:
        number = _local_number(cell, decimal_marks)
    if not 0 <= number < math.inf:
        raise InputError(f"a weight must be a finite number, 0 or more, not {cell[:40]!r}")
    return number


def _parsed(
    body: Grid, codes: Indices, parse: Callable[[str], object], dtype: type, faults: BadRows
) -> Any:
    """The values of a column, with each different text parsed once."""
    values: Any = np.zeros(len(body.texts), dtype)
    causes = {}
    for code in used_codes(codes, len(body.texts)).tolist():
        try:
            values[code] = parse(body.texts[code])
        except InputError as error:
            causes[code] = error.cause
    if causes:
        faults.add_rows(body, np.isin(codes, list(causes)), lambda row: causes[codes[row]])
    return values[codes]


def _weights(table: Table, body: Grid, at: int, together: Together, faults: BadRows) -> Any:
    codes = body.column(at)
    if codes.any() and not codes.all():
        line = int(body.lines[np.argmin(codes)])
        table.note(f"{counted(int((codes == 0).sum()), 'empty weight')} taken as 1", line)
    exact = np.full(len(body), math.nan)  # a sheet's numbers, which have no decimal mark to guess
    if table.values and (stored := table.values.get(at)):
        numbers = map(stored.get, body.lines.tolist())
        exact[:] = [each if isinstance(each, int | float) else math.nan for each in numbers]
        codes = np.where(exact >= 0, 0, codes)
    used = used_codes(codes, len(body.texts))
    texts = list(map(body.texts.__getitem__, used.tolist()))
    with suppress(ValueError):
        values = np.zeros(len(body.texts))
        values[used] = [float(text or 1) for text in texts]
        if table.sample.separator != ";" and 0 <= values.min() <= values.max() < math.inf:
            return np.where(exact >= 0, exact, values[codes])
    marks = _decimal_marks(table, texts, together)
    parsed = _parsed(body, codes, lambda cell: weight(cell, marks), float, faults)
    return np.where(exact >= 0, exact, parsed)


def _decimal_marks(table: Table, texts: list[str], together: Together) -> set[str]:
    """The marks that tell what 1.500 and 1,500 mean: the column's own, or else the run's."""
    from helly.qualification.numerals import decimal_mark
    from helly.qualification.times.clues import DECIMAL_MARK

    marks: set[str] = set()
    unclear = []
    for text in texts:
        if "," in text or "." in text:
            if mark := decimal_mark(text):
                marks.add(mark)
                if len(marks) == 2:
                    break
            elif not text.endswith("%"):
                unclear.append(text)
    topic = f"{DECIMAL_MARK} {table.sample.separator}".strip()  # as dated rows have it
    for mark in marks:
        together.show(topic, mark, table.file)
    if unclear and not marks:
        marks = set(map(str, together.shown(topic)))
        if len(marks) != 1 and table.sample.separator == ";" and "," not in unclear[0]:
            doubt = "was read as a decimal; between semicolons it may be thousands"
            table.note(f"the weight {unclear[0][:40]!r} {doubt}", None)
    return marks if len(marks) == 1 else set()


def _local_number(cell: str, decimal_marks: Set[str]) -> float:
    """A percentage, or a number with a decimal comma or grouped thousands; else NaN."""
    from helly.qualification.numerals import plain_number

    is_percentage = cell.endswith("%")
    text = unicodedata.normalize("NFKC", cell.removesuffix("%")).strip() if cell else "1"
    # 12,345% is under 100%.
    marks = {"," if "," in text else "."} if is_percentage else decimal_marks
    try:
        plain = plain_number(text, marks)
    except ValueError as error:
        raise InputError(f"the weight {cell!r} {error}") from None
    try:
        return float(plain or text.replace(",", ".")) / (100 if is_percentage else 1)
    except ValueError:
        return math.nan
