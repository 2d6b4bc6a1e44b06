"""The account that a reader gives of its input. Whatever it meets and does not use is noted.

A reader does not list what it passes over. It enters all the parts that it meets, such as the
columns of a table or the elements of a document, and then takes out those that it uses. The rest
become notes, unless they are listed as silent: known to say nothing about time or space.
"""

from __future__ import annotations

from collections.abc import Container, Hashable, Iterable

from helly.facts.fact import Note
from helly.runtime.wording import counted, some

_NAMES_SHOWN = 6


class _Entry:
    times = 0
    line: int | None = None  # the first
    reason = ""


class Account:
    """The parts of one kind in one file, by name."""

    def __init__(self, noun: str, silent: Container[Hashable], file: str | None) -> None:
        self._noun = noun
        self._silent = silent
        self._file = file
        self._entries: dict[Hashable, _Entry] = {}
        self._used: set[Hashable] = set()

    def meet(self, names: Iterable[Hashable], line: int | None = None) -> None:
        """Enter parts that the input has. A name may come many times."""
        for name in names:
            self.count(name, 1, line)

    def count(self, name: Hashable, times: int, line: int | None = None, reason: str = "") -> None:
        """Enter many parts of one name, the first of them at ``line``."""
        entry = self._entries.setdefault(name, _Entry())
        entry.times += times
        entry.line = entry.line or line
        entry.reason = reason or entry.reason

    def use(self, *names: Hashable) -> None:
        self._used.update(names)

    def settle(self) -> list[Note]:
        """A note for each reason, on the parts entered since the last call and not used."""
        if not self._entries:
            return []
        by_reason: dict[str, dict[Hashable, _Entry]] = {}
        for name, entry in self._entries.items():
            if entry.times and name not in self._used and name not in self._silent:
                by_reason.setdefault(entry.reason, {})[name] = entry
        self._entries = {}
        notes = []
        for reason, entries in by_reason.items():
            parts = counted(sum(entry.times for entry in entries.values()), self._noun)
            message = f"passed over {parts}: {some(entries, _NAMES_SHOWN)}"
            line = min((entry.line for entry in entries.values() if entry.line), default=None)
            notes.append(Note(f"{message}; {reason}" if reason else message, self._file, line))
        return notes


class Ledger:
    """The accounts of one input. It is settled at each network, and at the end."""

    def __init__(self, file: str | None) -> None:
        self.is_kept = False  # a reader that keeps no account gets a note on every file
        self._file = file
        self._accounts: list[Account] = []

    def account(
        self, noun: str, silent: Container[Hashable] = (), file: str | None = None
    ) -> Account:
        """Open the account of a kind of part, such as "column". ``file`` may name a sheet too."""
        self.is_kept = True
        self._accounts.append(Account(noun, silent, file or self._file))
        return self._accounts[-1]

    def admits_nothing_else(self) -> None:
        """Declare that the format's grammar has no part to pass over: all is used or refused."""
        self.is_kept = True

    def settle(self) -> list[Note]:
        notes = []
        for account in self._accounts:
            notes += account.settle()
        return notes
