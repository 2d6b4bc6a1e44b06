"""From files, folders and streams to networks."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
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
    """The one network of a file, of "-" (standard input) or of an open stream.

    The format is found from the extension and the content, and the calculus from the relations,
    unless they are given. ``relation`` is the relation of a table of bare pairs. ``labels`` says
    what the file's own labels mean, such as ``{"DURING": "d"}``. Whatever is passed over or
    doubted is in the network's ``notes``, or with ``strict`` raises ``InputError``.

    >>> import io, helly
    >>> helly.read(io.StringIO("breakfast meets commute\\ncommute before work"))
    <ia network 'stream': 3 variables, 2 facts>
    """
    found = read_all(path, calculus, format=format, relation=relation, labels=labels, strict=strict)
    first = next(found)
    if others := sum(1 for _ in found):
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
    """Each network of a file, a stream, or the files in a folder. The options are ``read``'s."""
    places: Iterable[Place] = [path]
    if isinstance(path, str | os.PathLike) and Path(path).is_dir() and path != "-":
        places = expand([path])
    for place in places:
        with opened(place) as source:
            if not source.head:
                raise InputError("the file is empty")
            found = registry.named(format) if format else registry.input_format(source)
            request = Request.of(calculus, found.name, relation, labels)
            empty = True
            for network in found.read(source, request):
                network.notes[:0], source.notes, empty = source.notes, [], False
                if strict:
                    refuse(network.notes)
                yield network
            if empty:
                raise InputError("the file holds no network")


def expand(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """The paths, with each folder replaced by the files below it that have a known extension.

    Hidden files, spreadsheets' lock files, and the likes of README.txt are left out.
    """
    files: list[Path] = []
    for path in map(Path, paths):
        if str(path) == "-" or not path.is_dir():
            files.append(path)
        elif found := list(_data_files(path)):
            files += found
        else:
            raise InputError("the folder holds no file with an extension of ours", str(path))
    return files


def _data_files(folder: Path) -> Iterator[Path]:
    def fail(error: OSError) -> None:
        raise InputError(f"cannot read: {str(error.strerror).lower()}", error.filename)

    for parent, folders, names in os.walk(folder, onerror=fail):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        for name in sorted(names):
            path = Path(parent, name)
            extension = path.suffix.lower()
            # TimeML often comes as .xml, but so does the metadata beside a Shapefile.
            known = extension in registry.FOLDER_EXTENSIONS and not (
                extension == ".xml" and ".shp." in name
            )
            if known and not name.startswith((".", "~$")) and path.stem.lower() not in _NOT_DATA:
                yield path
