"""Gathering the bad rows of an input, so that one run names them all."""

from __future__ import annotations

from collections.abc import Iterable

from helly.errors import InputError

MOST_FAULTS_NAMED = 20


class Faults:
    """Collects faults, and raises them as one ``InputError``, file by file and line by line."""

    def __init__(self, file: str | None = None) -> None:
        self._file = file
        self._named: list[InputError] = []
        self._total = 0
        self._files: dict[str | None, int] = {}  # numbered in the order first seen

    def __bool__(self) -> bool:
        return bool(self._total)

    def add(self, cause: str, line: int | None = None) -> None:
        self.include(InputError(cause, self._file, line))

    def include(self, error: InputError) -> None:
        """Take over an error, with all the faults that it names."""
        for fault in (error, *error.others):
            self._named.append(InputError(fault.cause, fault.file or self._file, fault.line))
            self._files.setdefault(self._named[-1].file, len(self._files))
        self._total += 1 + len(error.others) + error.unnamed
        if len(self._named) > MOST_FAULTS_NAMED:
            self._named.sort(key=self._place)
            del self._named[MOST_FAULTS_NAMED:]

    def skip(self, count: int) -> None:
        """Count faults that the caller did not word, as they are past ``MOST_FAULTS_NAMED``."""
        self._total += max(count, 0)

    def raise_any(self) -> None:
        if self._named:
            first, *others = sorted(self._named, key=self._place)
            first.others = tuple(others)
            first.unnamed = self._total - len(self._named)
            raise first from None

    def _place(self, fault: InputError) -> tuple[int, int]:
        return self._files[fault.file], fault.line or 0


def raise_errors_among(items: Iterable[object]) -> None:
    """Raise the one error among some items as it is, or one for the faults of all."""
    errors, faults = [item for item in items if isinstance(item, Exception)], Faults()
    for error in errors:
        if len(errors) == 1 or not isinstance(error, InputError):
            raise error
        faults.include(error)
    faults.raise_any()
