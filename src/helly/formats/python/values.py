"""Records to qualify, from Python values: frames, mappings and sequences."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from helly.calculi.domain import Coordinates
from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.formats.layers.geojson import geojson_records, is_geojson
from helly.formats.layers.geometry import to_geometry
from helly.formats.python.cells import (
    column_cells,
    has_columns,
    has_fields,
    item_fields,
    series_rows,
    tuple_columns,
)
from helly.qualification.options import Options
from helly.qualification.records import Records, is_frame, is_missing


def value_records(value: Any, options: Options) -> Records:
    if is_geojson(value):
        return geojson_records(value)
    if is_frame(value):
        return _frame_records(value.collect() if hasattr(type(value), "collect") else value)
    if isinstance(value, np.ndarray) and value.dtype.names and value.ndim == 1:
        columns: dict[str, Sequence[Any]] = {
            name: column_cells(value[name]) for name in value.dtype.names
        }
        return Records("", len(value), columns)
    is_temporal = options.domain is None or options.domain.temporal
    if is_temporal and isinstance(value, Mapping) and has_columns(value, options):
        columns = {str(name): column_cells(cells) for name, cells in value.items()}
        return Records("", len(next(iter(columns.values()))), columns)
    if isinstance(value, Mapping) or hasattr(value, "items"):  # a pandas Series too
        pairs = list(value.items())
        records = _item_records([item for _, item in pairs], options)
        records.keys = [key for key, _ in pairs]
        records.keys_are_names = True
        are_lists = is_temporal and all(isinstance(row, list | np.ndarray) for _, row in pairs)
        if are_lists and set(records.keys) == {"start", "end"}:
            advice = "for columns, give a frame, and for rows, tuples"
            records.notes.append(Note(f"took 'start' and 'end' as two rows; {advice}", None))
        return records
    if hasattr(value, "to_physical"):  # a Polars Series
        return _item_records(series_rows(value), options)
    if np.iterable(value) and not isinstance(value, bytes):
        return _item_records(list(value), options)
    raise InputError(
        f"cannot qualify a {type(value).__name__}; give a path, a frame, or a list or mapping of "
        "geometries or of (start, end) pairs"
    )


def _frame_records(frame: Any) -> Records:
    """A pandas, Polars or GeoPandas frame, or a GeoSeries."""
    is_arrow = hasattr(type(frame), "column_names")
    columns = frame.column_names if is_arrow else getattr(frame, "columns", ())
    if len(set(map(str, columns))) < len(columns):
        raise InputError("two columns of the frame have the same name")
    records = Records(
        "", len(frame), {str(column): column_cells(frame[column]) for column in columns}
    )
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
    if items and has_fields(items[0], options):
        items = [item_fields(item) or item for item in items]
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
        records.columns = tuple_columns(items, options)
    return records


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
