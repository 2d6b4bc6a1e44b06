"""The pairs that ``query --pairs`` asks about."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from helly.cli.output.terminal import show_notes
from helly.errors import InputError
from helly.facts.edges import Indices
from helly.formats.common.notes import refuse
from helly.formats.tables import reader as tables
from helly.network import Network
from helly.network.lookup import Finder


class Pairs(NamedTuple):
    file: str
    sources: list[str]
    targets: list[str]
    lines: list[int]

    def numbers(self, network: Network) -> tuple[Indices, Indices]:
        """The numbers of the first and of the second variables."""
        columns = self.sources, self.targets
        numbers = dict.fromkeys(self.sources + self.targets, 0)
        finder = Finder(network)
        for name in numbers:
            try:
                numbers[name] = finder.number(name)
            except InputError as error:
                row = min(column.index(name) for column in columns if name in column)
                cause = f"in {network.name}, {error.cause}"
                raise InputError(cause, self.file, self.lines[row]) from None
        firsts, seconds = (np.fromiter(map(numbers.get, column), np.int32) for column in columns)
        return firsts, seconds


def read_pairs(file: str, strict: bool) -> Pairs:
    sources, targets, lines, notes = tables.read_pairs(file)
    refuse(notes if strict else ())
    show_notes(notes)
    return Pairs("<stdin>" if file == "-" else file, sources, targets, lines)
