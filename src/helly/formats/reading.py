"""From files, folders and streams to networks."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping

from helly.calculi import CalculusLike, RelationLike
from helly.errors import InputError
from helly.formats.common.request import Request
from helly.formats.common.source import Place
from helly.formats.inputs import Inputs, with_notes_attached
from helly.network import Network


def read(
    path: Place,
    calculus: CalculusLike | None = None,
    *,
    format: str | None = None,
    relation: RelationLike | None = None,
    labels: Mapping[str, RelationLike] | None = None,
    strict: bool = False,
) -> Network:
    r"""The one network of a file or a stream.

    Parameters
    ----------
    path
        A path, "-" for standard input, or an open stream of text or bytes.
    calculus
        A name, a calculus's file or a ``Calculus``. By default the input tells it.
    format
        A format's name, such as "csv" or "timeml". By default the extension and content tell it.
    relation
        For a table of bare pairs, the relation of each source to its target.
    labels
        What the input's own labels mean, such as ``{"DURING": "d"}``.
    strict
        Raise for whatever is passed over or doubted, instead of adding it to ``notes``.

    Raises
    ------
    InputError
        If the input cannot be read, with its file and line, or if it holds several networks.
    TooLargeError
        If the input is past a limit.
    MissingExtraError
        If the format needs a library that is not installed.

    Examples
    --------
    >>> import io, helly
    >>> helly.read(io.StringIO("breakfast meets commute\ncommute before work"))
    <ia network 'stream': 3 variables, 2 facts>
    >>> trench = helly.read(io.StringIO("ditch cuts bank"), "pa", labels={"cuts": ">"})
    >>> print(trench[0])
    ditch > bank
    """
    networks = read_all(
        path, calculus, format=format, relation=relation, labels=labels, strict=strict
    )
    first = next(networks)
    if others := sum(1 for _ in networks):
        raise InputError(
            f"there are {others + 1:,} networks here; helly.read_all yields each of them",
            os.fspath(path) if isinstance(path, str | os.PathLike) else None,
        )
    return first


def read_all(
    path: Place,
    calculus: CalculusLike | None = None,
    *,
    format: str | None = None,
    relation: RelationLike | None = None,
    labels: Mapping[str, RelationLike] | None = None,
    strict: bool = False,
) -> Iterator[Network]:
    r"""Each network of a file, a stream or a folder, read when it is asked for.

    Parameters
    ----------
    path
        As for ``read``, or a folder, which stands for the data files below it in order of name.
    calculus, format, relation, labels, strict
        As for ``read``. Notes about a whole file go with its first network. Those that only the
        end can show, such as on a label that matched nothing, join the last when the iteration
        ends.

    Raises
    ------
    InputError
        If a file cannot be read or holds no network, once the iteration reaches it.
    TooLargeError
        If a file is past a limit.
    MissingExtraError
        If a format needs a library that is not installed.

    Examples
    --------
    >>> import io, helly
    >>> table = "document,source,relation,target\nmon,lunch,meets,talk\ntue,talk,during,lunch"
    >>> [(day.name, str(day[0])) for day in helly.read_all(io.StringIO(table))]
    [('mon', 'lunch m talk'), ('tue', 'talk d lunch')]
    """
    inputs = Inputs([(path, Request.of(calculus, format or "", relation, labels))], strict)
    for item in with_notes_attached(iter(inputs)):
        if isinstance(item, Exception):
            raise item
        yield item
