"""Tables from Python values: frames, mappings and sequences."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from helly.errors import InputError, import_extra
from helly.formats.layers.geojson import geojson_table, is_geojson, to_geometry
from helly.qualification.options import Options
from helly.qualification.records import Table, is_missing


def value_table(value: Any, options: Options) -> Table:
    if is_geojson(value):
        return geojson_table(value)
    if is_frame(value):
        return _frame_table(value)
    if isinstance(value, Mapping) or hasattr(value, "items"):  # a pandas Series too
        pairs = list(value.items())
        table = _item_table([item for _, item in pairs], options)
        table.keys, table.keys_are_names = [key for key, _ in pairs], True
        return table
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return _item_table(list(value), options)
    raise InputError(
        f"cannot qualify a {type(value).__name__}; give a path, a frame, or a list or mapping of "
        "geometries or of (start, end) pairs"
    )


def is_frame(value: Any) -> bool:
    return hasattr(type(value), "columns") or hasattr(type(value), "crs")


def _frame_table(frame: Any) -> Table:
    """A pandas, Polars or GeoPandas frame, or a GeoSeries."""
    columns = getattr(frame, "columns", ())
    if len(set(columns)) < len(columns):
        raise InputError("two columns of the frame have the same name")
    table = Table("", len(frame), {str(column): frame[column].to_list() for column in columns})
    index = getattr(frame, "index", None)
    if index is not None and (index.name is not None or index.dtype.kind not in "iu"):
        table.keys = index.to_list()
        table.columns.setdefault(str(index.name or "index"), table.keys)
    elif index is not None and index.is_unique:
        table.positions = index.to_list()  # a filtered frame keeps its rows' numbers
    if hasattr(type(frame), "crs") and hasattr(frame, "geometry"):
        table.geometries = list(frame.geometry)
        table.crs = None if frame.crs is None else frame.crs.to_string()
    elif "geometry" in table.columns:
        table.geometries = [_geometry(item) for item in table.columns["geometry"]]
    return table


def _item_table(items: list[Any], options: Options) -> Table:
    table = Table("", len(items))
    calculus = options.calculus.name if options.calculus else ""
    if any(is_geojson(item) and item["type"] == "Feature" for item in items):
        return geojson_table({"type": "FeatureCollection", "features": items})
    if not items or any(is_geojson(item) or hasattr(item, "__geo_interface__") for item in items):
        table.geometries = [_geometry(item) for item in items]
    elif all(isinstance(item, Mapping) for item in items):
        fields = dict.fromkeys(field for item in items for field in item)
        table.columns = {str(field): [item.get(field) for item in items] for field in fields}
        if "geometry" in fields:
            table.geometries = [_geometry(item) for item in table.columns["geometry"]]
    elif calculus in ("cra", "ra"):
        table.geometries = _plane_objects(items, calculus)
    else:
        fields_of = {1: ["start"]} if calculus == "pa" else {2: ["start", "end"]}
        fields_of |= {width + 1: ["name", *names] for width, names in fields_of.items()}
        rows = [
            list(item) if np.iterable(item) and not isinstance(item, str) else [item]
            for item in items
        ]
        if len({len(row) for row in rows}) > 1 or len(rows[0]) not in fields_of:
            forms = " or ".join(f"({', '.join(names)})" for names in fields_of.values())
            raise InputError(f"expected each item to be a geometry, or each to be {forms}")
        table.columns = dict(zip(fields_of[len(rows[0])], zip(*rows, strict=True), strict=True))
    return table


def _geometry(item: Any) -> Any:
    if isinstance(item, import_extra("shapely", "geo").Geometry):
        return item
    return None if is_missing(item) else to_geometry(getattr(item, "__geo_interface__", item))


def _plane_objects(items: list[Any], calculus: str) -> list[Any]:
    """Points and boxes from coordinates, as a solution gives them."""
    shapely = import_extra("shapely", "geo")
    try:
        rows = np.array(items, float).reshape(len(items), 2 if calculus == "cra" else 4)
    except (TypeError, ValueError):
        form = "[x, y]" if calculus == "cra" else "[x0, y0, x1, y1]"
        raise InputError(f"expected each item to be a geometry, or each to be {form}") from None
    return list(shapely.points(rows) if calculus == "cra" else shapely.box(*rows.T))
