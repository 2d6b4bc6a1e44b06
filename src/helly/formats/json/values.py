"""The objects of a JSON or JSON Lines file, with their lists of facts held as arrays."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from helly._native import _text
from helly.errors import InputError, TooLargeError
from helly.formats.common.source import Source, text_limits
from helly.formats.json.rows import FactRows, NotJson
from helly.runtime.wording import term

_SPACE = re.compile(r"\s*")
# What people and chat programs add to JSON: comments, a Markdown fence, a comma before a bracket.
_COMMENT = rb"//[^\n]*+|/\*(?s:.*?)(?:\*/|\Z)"
_EXTRAS = (
    rb'"(?:[^"\\\n]|\\.)*+"?|(' + _COMMENT + rb"|(?m:^[ \t]*+```\w*+[ \t\r]*+$)"
    rb"|,(?=(?:\s|" + _COMMENT + rb")*+[\]}]))"
)


class Repeating(dict[str, Any]):
    """An object that gives some keys several values. It holds the last of each."""

    repeated: list[str]


class Described(NamedTuple):
    """An outermost object, or an item of an outermost list."""

    value: Any
    line: int
    file: JsonFile

    def rows(self, key: str) -> FactRows:
        return self.file.rows(self.value[key], key)


def repeated_keys(value: object) -> list[str]:
    return value.repeated if isinstance(value, Repeating) else []


def items(source: Source, in_lines: bool) -> list[Described | InputError]:
    """What a file describes, with an error in place of each line of JSON Lines that is not JSON."""
    text = source.text_bytes()
    if (plain := _plain(text, source)) is not None:
        return [*plain]
    text = re.sub(_EXTRAS, _without_extra, text)
    try:
        return [*JsonFile(text, source).items()]
    except TooLargeError:
        raise
    except InputError as error:
        lines = {number: line for number, line in enumerate(text.split(b"\n"), 1) if line.strip()}
        whole = sum(line[:1] == b"{" and line.rstrip()[-1:] == b"}" for line in lines.values())
        # The broken lines must be few, or this is rather one object that is laid out over lines.
        share = 10 if in_lines else 2 if text.lstrip().startswith(b"{") else 0
        if not whole or whole * share < len(lines):
            raise _explained(error, text, source) from None
    found: list[Described | InputError] = []
    for number, line in lines.items():
        try:
            found += JsonFile(line, source, number).items()
        except TooLargeError as error:
            raise TooLargeError(error.cause, line=number) from None
        except InputError as error:
            cause = error.cause.replace("the file", "the line")
            found.append(InputError(cause, line=number))
    return found


def _plain(text: bytes, source: Source) -> list[Described] | None:
    """The items, if the text is JSON as it stands."""
    notes = len(source.notes)
    with suppress(InputError):
        if (file := JsonFile(text, source)).has_only_json:
            return file.items()
    del source.notes[notes:]  # the next try makes them again
    return None


def _without_extra(found: re.Match[bytes]) -> bytes:
    is_unclosed = found[0].startswith(b"/*") and not found[0].endswith(b"*/")
    return found[0] if found[1] is None or is_unclosed else b" " + b"\n" * found[0].count(b"\n")


def _explained(error: InputError, text: bytes, source: Source) -> InputError:
    start = len(text) - len(text.lstrip())
    if re.search(rb"(?m)^[ \t]*```", source.head):
        cause = f"{error.cause}; keep only what is inside the Markdown fence"
        return InputError(cause, line=error.line)
    if text[start : start + 1] not in b"{[":
        remedy = term("format=")
        cause = f"not JSON: it does not start with {{ or [; if it is a table, say so with {remedy}"
        return InputError(cause, line=text.count(b"\n", 0, start) + 1)
    return error


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    made = dict(pairs)
    if len(made) < len(pairs):
        made = Repeating(made)
        made.repeated = list(dict.fromkeys(key for key, value in pairs if value != made[key]))
    return made


_DECODER = json.JSONDecoder(object_pairs_hook=_object)


class JsonFile:
    """A text whose lists of facts are scanned in C++, and whose small remainder by ``json``."""

    def __init__(self, text: bytes, source: Source, first_line: int = 1) -> None:
        rest, (raw, cells, self._widths, self._lines) = _text.lift_json_rows(text, text_limits())
        if first_line > 1:
            self._lines += first_line - 1
        self._first_line = first_line
        self._rest, _, *raw = source.decode([rest, *raw])
        self._is_ragged = len(cells) != 3 * len(self._widths)
        if not self._is_ragged:
            self._cells = cells.reshape(-1, 3)
        else:
            self._cells = np.zeros((len(self._widths), 3), np.int32)
            self._cells[np.arange(3) < self._widths[:, None]] = cells
        self._values: list[Any] = [None]
        with suppress(ValueError):
            self._values += _DECODER.decode(f"[{','.join(raw)}]")
        self.has_only_json = len(self._values) == len(raw) + 1
        if not self.has_only_json:
            self._values = [None, *map(_value, raw)]

    def items(self) -> list[Described]:
        found, line, counted = [], self._first_line, 0
        for value, start in _outermost(self._rest):
            line, counted = line + self._rest.count("\n", counted, start), start
            found.append(Described(value, line, self))
        return found

    def rows(self, lifted: Any, key: str) -> FactRows:
        """The facts under a key of an object. The scanner has left their range in their place."""
        match lifted:
            case {"rows": [int(first), int(stop)]} if 0 <= first <= stop <= len(self._lines):
                cells, values = self._cells[first:stop], self._values
            case _:
                raise InputError(f"{key!r} must be a list of facts, each of them a list")
        if stop - first < len(self._lines):  # keep the work in proportion to this network
            used = np.union1d(cells, [0])
            values = list(map(values.__getitem__, used.tolist()))
            cells = np.searchsorted(used, cells).astype(np.int32)
        widths, lines = self._widths[first:stop], self._lines[first:stop]
        return FactRows(values, cells, widths, lines, self._is_ragged)


def _value(text: str) -> Any:
    try:
        return _DECODER.decode(text)
    except ValueError:
        return NotJson(text)


def _outermost(text: str) -> Iterator[tuple[Any, int]]:
    """Each outermost value, or each item of an outermost list, with the place where it starts."""

    def skip(position: int) -> int:
        space = _SPACE.match(text, position)
        return space.end() if space else position

    at = skip(0)
    try:
        while at < len(text):
            if text[at] != "[":
                value, stop = _DECODER.raw_decode(text, at)
                yield value, at
                at = skip(stop)
                continue
            at = skip(at + 1)
            more = not text.startswith("]", at)
            while more:
                value, stop = _DECODER.raw_decode(text, at)
                yield value, at
                at = skip(stop)
                if more := text.startswith(",", at):
                    at = skip(at + 1)
            if not text.startswith("]", at):
                raise json.JSONDecodeError("expecting ',' or ']'", text, at)
            at = skip(at + 1)
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip())
        cause = "the file is cut off" if cut else f"not JSON: {error.msg.lower()}"
        raise InputError(cause, line=error.lineno) from None
    except ValueError:
        raise InputError("a number is too long", line=text.count("\n", 0, at) + 1) from None
