"""Reading inputs as one run: alike, with each of their parts and each option accounted for."""

from __future__ import annotations

import os
import stat
from collections import deque
from collections.abc import Collection, Container, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from helly.errors import HellyError, InputError
from helly.facts import Note
from helly.facts.ledger import Ledger
from helly.facts.together import Together
from helly.formats import registry
from helly.formats.common.notes import refuse, unmatched_options
from helly.formats.common.request import Request
from helly.formats.common.source import Place, Source, opened
from helly.network import Network

# An error stands in the place of what could not be read. A note is on no one network.
Item = Network | Exception | Note


class Inputs:
    """Files, folders and streams, each with its request, that are read together.

    ``joined`` says that their facts will meet. With ``documents``, only those networks are wanted.
    """

    def __init__(
        self,
        inputs: Sequence[tuple[Place, Request]],
        strict: bool = False,
        joined: bool = False,
        documents: Collection[str] = (),
    ) -> None:
        self._together = Together(joined)
        self._inputs = [(place, replace(asked, together=self._together)) for place, asked in inputs]
        self._strict = strict
        self._documents = documents
        self._has_failed = False
        if len(inputs) > 1 or any(_kind(place) == stat.S_IFDIR for place, _ in inputs):
            self._together.survey = self._together.look_ahead = self._survey

    def __iter__(self) -> Iterator[Item]:
        for position in range(len(self._inputs)):
            yield from self.items(position)
        yield from self.unmatched()

    def items(self, position: int) -> Iterator[Item]:
        """What one input holds, read as it is asked for."""
        place, request = self._inputs[position]
        ledger = Ledger(None)
        try:
            files = _files(place, ledger)
        except (HellyError, OSError) as error:
            files = []
            yield self._failure(error)
        yield from self._reported(ledger.settle())
        for file in files:
            try:
                yield from self._file_items(file, request)
            except (HellyError, OSError, MemoryError) as error:
                yield self._failure(error)

    def unmatched(self) -> Iterator[Item]:
        """After all the inputs: the options that found nothing to apply to."""
        together = self._together
        for name in together.unmatched("document", dict.fromkeys(self._documents)):
            among = " among those that could be read" if self._has_failed else ""
            yield InputError(f"no network is named {name!r}{among}")
        if self._has_failed:  # what they name may be in the part that was not read
            return
        yield from self._reported(unmatched_options([each for _, each in self._inputs], together))

    def _file_items(self, place: Place, request: Request) -> Iterator[Item]:
        with opened(place) as source:
            wanted = not self._documents
            for item in _parts(source, request):
                if isinstance(item, InputError):
                    yield self._failure(item)
                    continue
                if self._documents:
                    if item.name not in self._documents:
                        continue
                    wanted = True
                    self._together.match("document", item.name)
                if notes := source.take_notes():
                    item.notes[:0] = notes
                if self._strict and item.notes:
                    yield from self._reported(item.notes)
                else:
                    yield item
            if wanted:
                yield from self._reported(source.take_notes())

    def _reported(self, notes: Sequence[Note]) -> Sequence[Item]:
        """The notes, or under ``strict`` their error."""
        try:
            refuse(notes if self._strict else ())
        except InputError as error:
            return [error]
        return notes

    def _failure(self, error: Exception) -> Exception:
        self._has_failed = True
        return error

    def _survey(self, formats: Container[str] | None = None) -> None:
        """Read all that can be read twice, for the ways of writing that it shows."""
        for place, request in self._inputs:
            with suppress(HellyError, OSError):
                for file in filter(can_be_reread, _files(place)):
                    with suppress(HellyError, OSError, MemoryError), opened(file) as source:
                        name = registry.input_format(source, request.format).name
                        if formats is None or name in formats:
                            deque(_parts(source, _in_format(request, name)), maxlen=0)


def _parts(source: Source, request: Request) -> Iterator[Network | InputError]:
    """The networks of one input in its format, and the errors of its bad parts."""
    chosen = registry.input_format(source, request.format)
    empty = True
    try:
        for network in chosen.read(source, _in_format(request, chosen.name)):
            if empty and not source.ledger.is_kept:
                source.note(f"the {chosen.name} reader does not say what it passes over")
            empty = False
            if source.failures:
                yield from source.take_failures()
            yield network
    except InputError:
        yield from source.take_failures()
        raise
    if empty and not source.failures:
        raise InputError("the file holds no network")
    yield from source.take_failures()


def _in_format(request: Request, format: str) -> Request:
    return Request(request.calculus, format, request.relation, request.labels, request.together)


def with_notes_attached(items: Iterator[Item]) -> Iterator[Network | Exception]:
    """For Python, where notes live on networks: a lone note joins the last one, or the first."""
    waiting: list[Note] = []
    last = None
    for item in items:
        if isinstance(item, Note):
            (waiting if last is None else last.notes).append(item)
            continue
        if isinstance(item, Network):
            item.notes[:0], waiting, last = waiting, [], item
        yield item


def can_be_reread(place: Place) -> bool:
    return _kind(place) in (stat.S_IFREG, stat.S_IFDIR)


def _kind(place: Place) -> int | None:
    """What a path leads to, as ``stat`` puts it. None for a stream, and if nothing is there."""
    with suppress(OSError, ValueError):
        if isinstance(place, str | os.PathLike) and place != "-":
            return stat.S_IFMT(Path(place).stat().st_mode)
    return None


def _files(place: Place, ledger: Ledger | None = None) -> Sequence[Place]:
    if isinstance(place, str | os.PathLike) and _kind(place) == stat.S_IFDIR:
        from helly.formats.folders import expand

        return expand([place], ledger)
    return [place]
