"""The objects of a JSON or JSON Lines file, with their lists of facts held as arrays."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from helly._native import _text
from helly.errors import InputError
from helly.facts.builder import Ends, used_codes
from helly.facts.edges import Indices
from helly.formats.common.labels import Lines
from helly.formats.common.request import Request
from helly.formats.common.source import Source, text_limits

_NOT_SPACE = re.compile(r"\S")


class FactRows(NamedTuple):
    """One list of facts. Its cells are codes into ``values``, where code 0 is an absent item."""

    values: list[Any]
    cells: Indices
    lines: Lines

    def fail(self, cause: str, code: int) -> InputError:
        """An error at the first fact that holds this value."""
        return InputError(cause, line=int(self.lines[np.argmax((self.cells == code).any(axis=1))]))

    def ends(self, source_column: int, target_column: int) -> Ends:
        """The two columns of names, each of which must be a text or a whole number."""
        codes = used_codes(self.cells[:, [source_column, target_column]], len(self.values)).tolist()
        if not set(map(type, map(self.values.__getitem__, codes))) <= {str, int}:
            code = next(code for code in codes if type(self.values[code]) not in (str, int))
            shown = json.dumps(self.values[code])[:40]
            raise self.fail(f"{shown} is not a name" if code else "a name is missing", code)
        return Ends(self.cells[:, source_column], self.cells[:, target_column], self.values)

    def relations(self, column: int, request: Request, absent: str = "") -> list[str]:
        """A text for each code, which is right for those in this column."""
        texts = [absent] * len(self.values)
        for code in used_codes(self.cells[:, column], len(self.values)).tolist():
            value = self.values[code]
            if isinstance(value, list) and all(isinstance(atom, str) and atom for atom in value):
                texts[code] = request.join(value)
            elif isinstance(value, str):
                texts[code] = value
            elif code:
                raise self.fail(f"{json.dumps(value)[:40]} is not a list of atoms", code)
        return texts


class JsonFile:
    """A file whose lists of facts are scanned in C++, and whose small remainder by ``json``."""

    def __init__(self, source: Source) -> None:
        rest, (raw, cells, widths, self._lines) = _text.lift_json_rows(
            source.text_bytes(), text_limits()
        )
        self._rest, *self._raw = source.decode([rest, *raw])
        self._cells = cells.reshape(-1, 3) if len(cells) == 3 * len(widths) else _pad(cells, widths)

    def objects(self) -> Iterator[tuple[dict[str, Any], int]]:
        """Each outermost object, or each in an outermost list, with the line where that starts."""
        text = self._rest
        decoder = json.JSONDecoder()
        line = 1
        start = stop = 0
        while opening := _NOT_SPACE.search(text, stop):
            line += text.count("\n", start, opening.start())
            start = opening.start()
            try:
                value, stop = decoder.raw_decode(text, start)
            except json.JSONDecodeError as error:
                cut = error.pos >= len(text.rstrip())
                cause = "the file is cut off" if cut else f"not JSON: {error.msg.lower()}"
                raise InputError(cause, line=error.lineno) from None
            except ValueError:
                raise InputError("a number is too long", line=line) from None
            for each in value if isinstance(value, list) else [value]:
                if not isinstance(each, dict):
                    raise InputError("expected an object that describes a network", line=line)
                yield each, line

    def rows(self, described: dict[str, Any], key: str) -> FactRows:
        """The facts under a key of an object. The scanner has left their range in their place."""
        match described[key]:
            case {"rows": [int(first), int(stop)]} if 0 <= first <= stop <= len(self._lines):
                cells, lines = self._cells[first:stop], self._lines[first:stop]
            case _:
                raise InputError(f"{key!r} must be a list of facts, each of them a list")
        raw = self._raw
        if stop - first < len(self._lines):  # keep the work in proportion to this network
            used = np.union1d(cells, [0])
            raw = [raw[code] for code in used]
            cells = np.searchsorted(used, cells).astype(np.int32)
        rows = FactRows([None], cells, lines)
        with suppress(ValueError):
            rows.values.extend(json.loads(f"[{','.join(raw[1:])}]"))
        if len(rows.values) != len(raw):
            code = next(code for code in range(1, len(raw)) if not _is_json(raw[code]))
            raise rows.fail(f"not JSON: {raw[code][:40]!r}", code)
        return rows


def _is_json(text: str) -> bool:
    try:
        json.loads(text)
    except ValueError:
        return False
    return True


def _pad(cells: Indices, widths: Indices) -> Indices:
    padded = np.zeros((len(widths), 3), np.int32)
    padded[np.arange(3) < widths[:, None]] = cells
    return padded
