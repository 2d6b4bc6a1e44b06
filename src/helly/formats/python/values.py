"""Records to qualify, from Python values: frames, mappings and sequences."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from helly.calculi.domain import Coordinates
from helly.errors import InputError, import_extra
from helly.formats.layers.geojson import geojson_records, is_geojson, to_geometry
from helly.qualification.options import Options
from helly.qualification.records import Records, is_missing


def value_records(value: Any, options: Options) -> Records:
    if is_geojson(value):
        return geojson_records(value)
    if is_frame(value):
        return _frame_records(value)
    if isinstance(value, Mapping) or hasattr(value, "items"):  # a pandas Series too
        pairs = list(value.items())
        records = _item_records([item for _, item in pairs], options)
        records.keys = [key for key, _ in pairs]
        records.keys_are_names = True
        return records
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return _item_records(list(value), options)
    raise InputError(
        f"cannot qualify a {type(value).__name__}; give a path, a frame, or a list or mapping of "
        "geometries or of (start, end) pairs"
    )


def is_frame(value: Any) -> bool:
    return hasattr(type(value), "columns") or hasattr(type(value), "crs")


def _frame_records(frame: Any) -> Records:
    """A pandas, Polars or GeoPandas frame, or a GeoSeries."""
    columns = getattr(frame, "columns", ())
    if len(set(columns)) < len(columns):
        raise InputError("two columns of the frame have the same name")
    records = Records("", len(frame), {str(column): frame[column].to_list() for column in columns})
    index = getattr(frame, "index", None)
    if index is not None and (index.name is not None or index.dtype.kind not in "iu"):
        records.keys = index.to_list()
        records.columns.setdefault(str(index.name or "index"), records.keys)
    elif index is not None and index.is_unique:
        records.positions = index.to_list()  # a filtered frame keeps its rows' numbers
    if hasattr(type(frame), "crs") and hasattr(frame, "geometry"):
        records.geometries = list(frame.geometry)
        records.crs = None if frame.crs is None else frame.crs.to_string()
    elif "geometry" in records.columns:
        records.geometries = [_geometry(item) for item in records.columns["geometry"]]
    return records


def _item_records(items: list[Any], options: Options) -> Records:
    records = Records("", len(items))
    domain = options.domain
    if any(is_geojson(item) and item["type"] == "Feature" for item in items):
        return geojson_records({"type": "FeatureCollection", "features": items})
    if not items or any(is_geojson(item) or hasattr(item, "__geo_interface__") for item in items):
        records.geometries = [_geometry(item) for item in items]
    elif all(isinstance(item, Mapping) for item in items):
        fields = dict.fromkeys(field for item in items for field in item)
        records.columns = {str(field): [item.get(field) for item in items] for field in fields}
        if "geometry" in fields:
            records.geometries = [_geometry(item) for item in records.columns["geometry"]]
    elif isinstance(domain, Coordinates) and not domain.temporal:
        records.geometries = _plane_objects(items, domain)
    else:
        records.columns = _tuple_columns(items, options)
    return records


def _tuple_columns(items: list[Any], options: Options) -> dict[str, Sequence[Any]]:
    """The columns of rows that are each the times alone, or each a name and the times."""
    times = ["start"] if options.wants_instants else ["start", "end"]
    forms = times, ["name", *times]
    rows = [
        list(item) if np.iterable(item) and not isinstance(item, str) else [item] for item in items
    ]
    for fields in forms:
        if all(len(row) == len(fields) for row in rows):
            return dict(zip(fields, zip(*rows, strict=True), strict=True))
    shown = " or ".join(f"({', '.join(fields)})" for fields in forms)
    raise InputError(f"expected each item to be a geometry, or each to be {shown}")


def _geometry(item: Any) -> Any:
    if isinstance(item, import_extra("shapely", "geo").Geometry):
        return item
    return None if is_missing(item) else to_geometry(getattr(item, "__geo_interface__", item))


def _plane_objects(items: list[Any], domain: Coordinates) -> list[Any]:
    """Points and boxes from coordinates, as a solution gives them."""
    shapely = import_extra("shapely", "geo")
    try:
        rows = np.array(items, float).reshape(len(items), domain.width)
    except (TypeError, ValueError):
        form = "[x0, y0, x1, y1]" if domain.extended else "[x, y]"
        raise InputError(f"expected each item to be a geometry, or each to be {form}") from None
    return list(shapely.box(*rows.T) if domain.extended else shapely.points(rows))
