"""From files, folders and streams to networks."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from helly.calculi import CalculusLike, RelationLike
from helly.errors import InputError
from helly.formats import registry
from helly.formats.common.notes import refuse
from helly.formats.common.request import Request
from helly.formats.common.source import Place, opened
from helly.network import Network

_NOT_DATA = ("readme", "license", "licence", "copying", "changelog")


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
        As for ``read``. Notes about a whole file go with its first network.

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
    places: Iterable[Place] = [path]
    if isinstance(path, str | os.PathLike) and Path(path).is_dir() and path != "-":
        places = expand([path])
    request = Request.of(calculus, format or "", relation, labels)
    for place in places:
        for item in read_parts(place, request, strict):
            if isinstance(item, InputError):
                raise item
            yield item


def read_parts(place: Place, request: Request, strict: bool) -> Iterator[Network | InputError]:
    """The networks of one file or stream, with the error in place of each part that is bad."""
    with opened(place) as source:
        chosen = registry.input_format(source, request.format)
        empty = True
        for network in chosen.read(source, replace(request, format=chosen.name)):
            empty = False
            yield from source.failures
            source.failures = []
            network.notes[:0] = source.take_notes()
            if strict:
                refuse(network.notes)
            yield network
        yield from source.failures
        if empty and not source.failures:
            raise InputError("the file holds no network")


def expand(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """The paths, with each folder replaced by the files below it that have a known extension.

    Hidden files, spreadsheets' lock files, and the likes of README.txt are left out.
    """
    files: list[Path] = []
    for path in map(Path, paths):
        if str(path) == "-" or not path.is_dir():
            files.append(path)
        elif below := list(_data_files(path)):
            files += below
        else:
            raise InputError("the folder holds no file with a known extension", str(path))
    return files


def _data_files(folder: Path) -> Iterator[Path]:
    def fail(error: OSError) -> None:
        raise InputError(f"cannot read: {str(error.strerror).lower()}", error.filename)

    for parent, folders, names in os.walk(folder, onerror=fail):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        yield from filter(_is_data, (Path(parent, name) for name in sorted(names)))


def _is_data(path: Path) -> bool:
    extension = path.suffix.lower()
    describes_shapefile = extension == ".xml" and ".shp." in path.name
    return (
        extension in registry.FOLDER_EXTENSIONS
        and not describes_shapefile
        and not path.name.startswith((".", "~$"))
        and path.stem.lower() not in _NOT_DATA
    )
