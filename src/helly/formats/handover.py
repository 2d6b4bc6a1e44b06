"""Formats that other parts of the package read: layers of geometry, and the saved index."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import IO

from helly.errors import InputError
from helly.facts import Note
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.network import Network


def read_layers(source: Source, request: Request) -> Iterator[Network]:
    from helly.formats.layers import reader as layers

    return layers.read_layers(source.path or source.raw(), request.calculus, source.stem)


def read_index(source: Source, request: Request) -> Iterator[Network]:
    from helly.formats.index import read_index as open_index

    if source.path is None:
        raise InputError("an index is mapped into memory, so it must be a file, not a stream")
    network = open_index(source.path)
    if request.calculus is not None and request.calculus != network.calculus:
        raise InputError(
            f"this index holds {network.calculus.name} facts, not {request.calculus.name} facts"
        )
    yield network


def write_index(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    from helly.formats.index import write_index as save_index

    return save_index(networks[0], stream)
