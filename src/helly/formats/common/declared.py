"""The variables that a file declares, which stay as many as it lists."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from helly.facts.identity import as_texts, composed
from helly.formats.common.source import Source


class Declared:
    """Distinct names. Their accents are composed, except where that would join two of them."""

    def __init__(self, listed: Sequence[Any]) -> None:
        self._look_alikes: dict[str, None] = {}
        self.names = self._composed(listed)
        if self.names is not listed:
            uses = Counter(self.names)
            pairs = zip(listed, self.names, strict=True)
            self._look_alikes = {name: None for name, form in pairs if uses[form] > 1}
            self.names = self._composed(listed)

    def identity(self, names: list[Any]) -> Any:
        """The variable of each text or number in the file's facts."""
        with suppress(TypeError):
            if "".join(names).isascii():
                return names
        return self._composed(as_texts(names))

    def note_look_alikes(self, source: Source, line: int | None = None) -> None:
        if names := list(self._look_alikes):
            source.note(
                f"{len(names):,} variables differ only in how their accents are encoded, such as "
                f"{names[0][:60]!r}; they are declared apart, and stay apart",
                line,
            )

    def _composed(self, names: Sequence[Any]) -> Sequence[Any]:
        """The very same list if no name changes, which one call for all of them shows."""
        if isinstance(names, range):
            return names
        try:
            joined = "\n".join(names)
        except TypeError:
            joined = "\n".join([name for name in names if isinstance(name, str)])
        if composed(joined) == joined:
            return names
        kept = self._look_alikes
        return [
            composed(name) if isinstance(name, str) and name not in kept else name for name in names
        ]
