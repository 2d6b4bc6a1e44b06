"""From shapes and dated rows to the relations that hold among them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

from helly.calculi import CalculusLike
from helly.calculi import calculus as find_calculus
from helly.errors import InputError
from helly.formats.common.notes import refuse
from helly.formats.common.source import Place
from helly.formats.python.values import is_frame, value_table
from helly.formats.reading import expand
from helly.formats.tables.dated import NoObjectsError, file_tables
from helly.network import Network
from helly.qualification.extraction import objects_of
from helly.qualification.objects import Objects, relate
from helly.qualification.options import Options
from helly.qualification.records import Table

__all__ = ["NoObjectsError", "qualify", "read_objects"]


def qualify(
    source: Any,
    calculus: CalculusLike | None = None,
    *,
    id: str | Sequence[str] | None = None,
    tolerance: float = 0.0,
    all_pairs: bool = False,
    start: str | None = None,
    end: str | None = None,
    ago: bool = False,
    layer: str | None = None,
    strict: bool = False,
) -> Network:
    """The relations among geometries (RCC8, RCC5, RA, CRA) or dated rows (IA, PA).

    ``source`` is a path, a frame, GeoJSON, or a list or mapping of Shapely geometries or of
    (start, end) pairs. A list of paths, frames and networks gives one network of them all.
    ``id``, ``start`` and ``end`` name fields, and ``ago`` makes numbers count back from the
    present. Gaps and overlaps no wider than ``tolerance`` are ignored. Regions that are apart get
    no fact unless ``all_pairs`` is set. What cannot be used is left out and named in the
    network's ``notes``, or with ``strict`` raises ``InputError``.

    >>> import helly
    >>> [str(fact) for fact in helly.qualify({"talk": (0, 2), "session": (0, 5)})]
    ['talk s session']
    """
    several = isinstance(source, list | tuple) and any(map(_is_source, source))
    sources = list(source) if several else [source]
    stated = [each for each in sources if isinstance(each, Network)]
    if calculus is None and stated:
        calculus = stated[0].calculus
    options = Options(
        None if calculus is None else find_calculus(calculus),
        (id,) if isinstance(id, str) else tuple(id or ()),
        tolerance, all_pairs, start, end, ago, layer,
    )  # fmt: skip
    tables = [
        t for each in sources if not isinstance(each, Network) for t in _tables(each, options)
    ]
    if not tables:
        raise InputError("there is neither geometry nor a dated row to qualify")
    network = relate([objects_of(table, options) for table in tables], stated, options)
    if strict:
        refuse(network.notes)
    return network


def read_objects(place: Place, options: Options, format: str | None = None) -> list[Objects]:
    """The objects of each layer or sheet of a file. Raises ``NoObjectsError`` if it has none."""
    return [objects_of(table, options) for table in file_tables(place, options, format)]


def _is_source(item: Any) -> bool:
    return isinstance(item, str | os.PathLike | Network) or is_frame(item)


def _tables(source: Any, options: Options) -> list[Table]:
    if isinstance(source, str | os.PathLike):
        places = [source] if "://" in os.fspath(source) or source == "-" else expand([source])
        return [table for place in places for table in file_tables(place, options)]
    if hasattr(type(source), "read"):
        return file_tables(source, options)
    return [value_table(source, options)]
