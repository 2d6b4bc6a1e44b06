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
    """Write a network, or several, and return notes on what the format could not hold.

    Parameters
    ----------
    networks
        One network, or several where the format can hold them in one file.
    path
        A path, "-" for standard output, or an open stream. A file is replaced whole or not at all.
    format
        A format's name, such as "csv" or "turtle". By default the path's extension picks it.
    strict
        Raise, and write nothing, if the format cannot hold all of a network.

    Raises
    ------
    InputError
        If the format is unknown or cannot hold the calculus, a name or that many networks, or if
        the file cannot be written.
    InconsistentError
        If the format is "index" and the facts cannot all be true.
    MissingExtraError
        If the format needs a library that is not installed.

    Examples
    --------
    >>> import sys, helly
    >>> land = helly.Network("rcc8")
    >>> land.add("Lesotho", "touches", "South Africa")
    >>> helly.write(land, sys.stdout, format="csv")
    source,relation,target
    Lesotho,EC,South Africa
    []
    >>> helly.write(land, sys.stdout, format="csp")[0].message
    1 #
    0 1 ( EC )
    .
    '.csp cannot hold names: 2 variables numbered from 0, in the order first seen'
    """
    networks = [networks] if isinstance(networks, Network) else list(networks)
    if not networks or not all(isinstance(network, Network) for network in networks):
        raise InputError("there is no network to write")
    if path == "-":
        sys.stdout.flush()
        path = getattr(sys.stdout, "buffer", sys.stdout)
    given = path if isinstance(path, str | os.PathLike) else getattr(path, "name", None)
    name = os.fspath(given) if isinstance(given, str | os.PathLike) else None
    chosen = output_format(name, format)
    if len(networks) > 1 and not chosen.several:
        raise InputError(
            f"a {chosen.name} file holds one network, and there are {len(networks):,}; merge them "
            "or write each to its own file",
            name,
        )

    def fill(stream: IO[bytes]) -> list[Note]:
        try:
            notes = chosen.write(networks, stream)
        except UnicodeEncodeError as error:
            raise InputError(f"{error.object[:60]!r} is not valid Unicode", name) from None
        notes = [note if note.file else note._replace(file=name) for note in notes]
        if strict:
            refuse(notes)
        return notes

    if isinstance(path, str | os.PathLike):
        with replacing(path) as stream:
            return fill(stream)
    takes_text = isinstance(path, io.TextIOBase) or hasattr(path, "encoding")
    if takes_text and chosen.binary:
        raise InputError(f"{chosen.name} is not text; open the file in binary mode", name)
    if not (strict or takes_text):
        return fill(path)
    draft = io.BytesIO()
    notes = fill(draft)
    path.write(draft.getvalue().decode() if takes_text else draft.getvalue())
    return notes
