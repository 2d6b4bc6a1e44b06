"""The account of the keys of JSON objects."""

from __future__ import annotations

from collections.abc import Container
from functools import lru_cache
from typing import Any

from helly.formats.common.source import Source
from helly.formats.json.values import repeated_keys
from helly.runtime.wording import some

SILENT_KEYS = frozenset(
    ["description", "comment", "_comment", "title", "author", "license", "$schema", "$comment"]
)


@lru_cache(maxsize=256)
def hint(key: str, known: tuple[str, ...]) -> str:
    """A question that names the key that was perhaps meant, or ""."""
    from difflib import get_close_matches

    near = get_close_matches(key[:80].strip().casefold(), known, n=1, cutoff=0.7)
    return f"did you mean {near[0]!r}?" if near else ""


class Keys:
    """Notes each key that is neither used nor silent, and each that is given twice."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._account = source.ledger.account("key", SILENT_KEYS)

    def enter(
        self, found: dict[str, Any], used: tuple[str, ...], line: int, silent: Container[str] = ()
    ) -> None:
        for key in found:
            if key not in used and key not in silent:
                self._account.count(key, 1, line, hint(key, used))
        self.note_repeated(found, line)

    def note_repeated(self, found: object, line: int) -> None:
        if repeated := [key for key in repeated_keys(found) if key not in SILENT_KEYS]:
            self._source.note(
                f"only the last value of a repeated key is read: {some(repeated)}", line
            )
