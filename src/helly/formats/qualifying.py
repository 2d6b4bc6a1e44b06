"""From shapes and dated rows, in files or in Python values, to the relations among them."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import Any

from helly import calculi
from helly.calculi import CalculusLike
from helly.errors import InputError
from helly.formats import registry
from helly.formats.common.notes import refuse
from helly.formats.common.source import Place, opened
from helly.formats.folders import expand
from helly.formats.layers import reader as layers
from helly.formats.python.values import is_frame, value_records
from helly.formats.tables import dated
from helly.network import Network
from helly.qualification.extraction import objects_of
from helly.qualification.objects import Objects, relate
from helly.qualification.options import Options
from helly.qualification.records import NoObjectsError, Records
from helly.qualification.rows import join_styles

__all__ = ["NoObjectsError", "qualify", "read_objects"]

_BARE_GEOMETRY = re.compile(r'"type"\s*:\s*"(Multi)?(Polygon|Point|LineString)"')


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
    layer: str | Sequence[str] | None = None,
    strict: bool = False,
) -> Network:
    """The relations that hold among shapes, or among dated rows.

    Parameters
    ----------
    source : path, stream, frame, mapping or list
        A layer or table; a pandas, Polars or GeoPandas frame; GeoJSON; or a list or mapping of
        Shapely geometries, rows or (start, end) pairs. A list of paths, frames and networks gives
        one network, in which the networks' facts follow the computed ones.
    calculus : str or Calculus, optional
        For shapes "rcc8" (the default), "rcc5", "ra" or "cra"; for rows "ia" (the default) or "pa".
    id : str or list of str, optional
        The field that names the objects, or several fields if the layers differ.
    tolerance : float
        Gaps and overlaps no wider than this are ignored, in the units of the shapes.
    all_pairs : bool
        State every pair. Otherwise regions that are apart get no fact, and in the other calculi
        more than 1,000 objects get only facts that entail the rest.
    start, end : str, optional
        The fields where a row starts and ends, if the header does not show them.
    ago : bool
        Numbers count back from the present.
    layer : str, optional
        The one layer of a GeoPackage, or sheet of a workbook, to read.
    strict : bool
        Raise where something would be left out with a note.

    Returns
    -------
    Network
        Its ``notes`` name each object that was left out, and why.

    Raises
    ------
    InputError
        If nothing can be qualified, a field is missing, a row does not start before it ends, or
        layers are in different coordinate systems.
    MissingExtraError
        If shapes are given without the ``geo`` extra, or a workbook without ``xlsx``.

    Examples
    --------
    >>> import helly
    >>> print(*helly.qualify({"talk": (0, 2), "session": (0, 5)}))
    talk s session
    >>> print(*helly.qualify({"Jurassic": (201.3, 145), "Cretaceous": (145, 66)}, ago=True))
    Jurassic m Cretaceous
    """
    is_several = isinstance(source, list | tuple) and any(map(_is_source, source))
    sources = list(source) if is_several else [source]
    stated = [each for each in sources if isinstance(each, Network)]
    if calculus is None and stated:
        calculus = stated[0].calculus
    options = Options(
        calculus=None if calculus is None else calculi.calculus(calculus),
        ids=(id,) if isinstance(id, str) else tuple(id or ()),
        tolerance=tolerance,
        all_pairs=all_pairs,
        start=start,
        end=end,
        ago=ago,
        layers=(layer,) if isinstance(layer, str) else tuple(layer or ()),
    )
    measured = (each for each in sources if not isinstance(each, Network))
    parts = [records for each in measured for records in _records(each, options)]
    if not parts:
        raise InputError("there is neither geometry nor a dated row to qualify")
    join_styles(parts, options)
    network = relate([objects_of(records, options) for records in parts], stated, options)
    if strict:
        refuse(network.notes)
    return network


def read_objects(place: Place, options: Options, format: str | None = None) -> list[Objects]:
    """The objects of each layer or sheet of a file. Raises ``NoObjectsError`` if it has none."""
    return [objects_of(records, options) for records in _file_records(place, options, format)]


def _is_source(item: Any) -> bool:
    return isinstance(item, str | os.PathLike | Network) or is_frame(item)


def _records(source: Any, options: Options) -> list[Records]:
    if isinstance(source, str | os.PathLike):
        places = [source] if "://" in os.fspath(source) or source == "-" else expand([source])
        return [records for place in places for records in _file_records(place, options)]
    if hasattr(type(source), "read"):
        return _file_records(source, options)
    return [value_records(source, options)]


def _file_records(place: Place, options: Options, format_name: str | None = None) -> list[Records]:
    with opened(place) as source:
        format = registry.input_format(source, format_name)
        if format.objects == "dated rows":
            return dated.read_records(source, options)
        is_geometry = format.name == "json" and _BARE_GEOMETRY.search(source.opening())
        if format.objects == "shapes" or is_geometry:
            return layers.read_records(source, source.name, next(iter(options.layers), None))
        raise NoObjectsError(f"a {format.name} file has neither geometry nor dated rows")
