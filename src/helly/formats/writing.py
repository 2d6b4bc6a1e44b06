"""From networks to files and streams."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterable
from typing import IO

from helly.errors import InputError
from helly.facts import Note
from helly.formats.common.notes import refuse
from helly.formats.common.source import Place
from helly.formats.registry import output_format
from helly.network import Network
from helly.runtime.files import replacing


def write(
    networks: Network | Iterable[Network],
    path: Place,
    *,
    format: str | None = None,
    strict: bool = False,
) -> list[Note]:
    """Write a network, or several, to a path, to "-" (standard output) or to an open stream.

    The path's extension picks the format, unless it is given. A file is replaced whole or not at
    all. The result lists what the format could not hold; with ``strict`` that raises
    ``InputError`` instead, and nothing is written.

    >>> import sys, helly
    >>> land = helly.Network("rcc8")
    >>> land.add("Lesotho", "touches", "South Africa")
    >>> helly.write(land, sys.stdout, format="csv")
    source,relation,target
    Lesotho,EC,South Africa
    []
    """
    chosen = [networks] if isinstance(networks, Network) else list(networks)
    if not chosen or not all(isinstance(network, Network) for network in chosen):
        raise InputError("there is no network to write")
    if path == "-":
        sys.stdout.flush()
        path = getattr(sys.stdout, "buffer", sys.stdout)
    given = path if isinstance(path, str | os.PathLike) else getattr(path, "name", None)
    name = os.fspath(given) if isinstance(given, str | os.PathLike) else None
    found = output_format(name, format)
    if len(chosen) > 1 and not found.several:
        raise InputError(
            f"a {found.name} file holds one network, and there are {len(chosen):,}; merge them or "
            "write each to its own file",
            name,
        )

    def fill(stream: IO[bytes]) -> list[Note]:
        try:
            notes = found.write(chosen, stream)
        except UnicodeEncodeError as error:
            raise InputError(f"{error.object[:60]!r} is not valid Unicode", name) from None
        notes = [note if note.file else note._replace(file=name) for note in notes]
        if strict:
            refuse(notes)
        return list(notes)

    if isinstance(path, str | os.PathLike):
        with replacing(path) as stream:
            return fill(stream)
    text = isinstance(path, io.TextIOBase) or hasattr(path, "encoding")
    if text and found.binary:
        raise InputError(f"{found.name} is not text; open the file in binary mode", name)
    if not (strict or text):
        return fill(path)
    draft = io.BytesIO()
    notes = fill(draft)
    path.write(draft.getvalue().decode() if text else draft.getvalue())
    return notes
