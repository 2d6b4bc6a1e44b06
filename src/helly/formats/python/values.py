"""Records to qualify, from Python values: frames, mappings and sequences."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence, Set
from typing import Any

import numpy as np

from helly.calculi.domain import Coordinates
from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.facts.headers import named_column
from helly.formats.layers.geojson import geojson_records, is_geojson
from helly.formats.layers.geometry import to_geometry
from helly.qualification.options import Options
from helly.qualification.records import Records, is_missing
from helly.qualification.times.bulk import Ticks, exact_cells
from helly.qualification.times.columns import main_columns
from helly.qualification.times.moments import DAY, Moment
from helly.qualification.times.scales import CLOCK, DATE, ZONED_DATE

_TICKS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}  # in nanoseconds


def value_records(value: Any, options: Options) -> Records:
    if is_geojson(value):
        return geojson_records(value)
    if is_frame(value):
        return _frame_records(value.collect() if hasattr(type(value), "collect") else value)
    if isinstance(value, np.ndarray) and value.dtype.names and value.ndim == 1:
        columns: dict[str, Sequence[Any]] = {
            name: _cells(value[name]) for name in value.dtype.names
        }
        return Records("", len(value), columns)
    if isinstance(value, Mapping) and _has_columns(value, options):
        columns = {str(name): _cells(cells) for name, cells in value.items()}
        return Records("", len(next(iter(columns.values()))), columns)
    if isinstance(value, Mapping) or hasattr(value, "items"):  # a pandas Series too
        pairs = list(value.items())
        records = _item_records([item for _, item in pairs], options)
        records.keys = [key for key, _ in pairs]
        records.keys_are_names = True
        if set(records.keys) == {"start", "end"} and all(
            type(item) is not tuple for _, item in pairs
        ):
            advice = "for columns, give a frame, and for rows, tuples"
            records.notes.append(Note(f"took 'start' and 'end' as two rows; {advice}", None))
        return records
    if hasattr(value, "to_physical"):  # a Polars Series
        return _item_records(
            [(cell,) if isinstance(cell, Moment) else cell for cell in exact_cells(_cells(value))],
            options,
        )
    if np.iterable(value) and not isinstance(value, bytes):
        return _item_records(list(value), options)
    raise InputError(
        f"cannot qualify a {type(value).__name__}; give a path, a frame, or a list or mapping of "
        "geometries or of (start, end) pairs"
    )


def is_frame(value: Any) -> bool:
    return hasattr(type(value), "columns") or hasattr(type(value), "crs")


def _frame_records(frame: Any) -> Records:
    """A pandas, Polars or GeoPandas frame, or a GeoSeries."""
    columns = getattr(
        frame, "column_names" if hasattr(type(frame), "column_names") else "columns", ()
    )
    if len(set(map(str, columns))) < len(columns):
        raise InputError("two columns of the frame have the same name")
    records = Records("", len(frame), {str(column): _cells(frame[column]) for column in columns})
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


def _has_columns(value: Mapping[Any, Any], options: Options) -> bool:
    """Whether a mapping has columns, as a frame is made from, and not a row under each name."""
    if not value or not all(
        isinstance(cells, list | tuple) or hasattr(cells, "shape") for cells in value.values()
    ):
        return False
    sizes = {len(cells) if getattr(cells, "shape", True) else None for cells in value.values()}
    if len(sizes) > 1 or None in sizes or not all(isinstance(name, str) for name in value):
        return False
    could_be_rows = sizes == {1 if options.wants_instants else 2}
    if could_be_rows and not options.start and not named_column(value, "name", "id"):
        return False
    return all(main_columns(dict.fromkeys(value, ()), options).values())


def _cells(column: Any) -> Sequence[Any]:
    """A column of pandas, Polars, Arrow or NumPy, with nothing rounded."""
    dtype = getattr(column, "dtype", None)
    if hasattr(column, "to_physical"):
        if dtype is not None and dtype.is_temporal():
            return _polars_ticks(column, dtype)
        return list(column.to_numpy() if str(dtype) == "Float32" else column.to_list())
    if (
        getattr(dtype, "kind", "") in ("M", "m")
        and hasattr(dtype, "str")
        and hasattr(column, "array")
    ):
        times = column.array
        scale = CLOCK if times.dtype.kind == "m" else ZONED_DATE if times.tz else DATE
        return Ticks(times, times.asi8, times.isna(), _TICKS[times.unit], scale)
    if str(dtype) == "Float32":
        return list(column.to_numpy(np.float32, na_value=np.nan))
    if isinstance(dtype, np.dtype) and (dtype.kind in "Mm" or dtype == np.float32):
        return list(np.asarray(column))  # tolist() would lose the unit, or add digits
    for method in "tolist", "to_pylist":
        if hasattr(column, method):
            return list(getattr(column, method)())
    return list(column)


def _polars_ticks(column: Any, dtype: Any) -> Ticks:
    name = dtype.base_type().__name__
    tick = DAY if name == "Date" else _TICKS[getattr(dtype, "time_unit", "ns")]
    scale = ZONED_DATE if getattr(dtype, "time_zone", None) else DATE
    counts = column.to_physical().fill_null(0).to_numpy().astype(np.int64)
    missing = column.is_null().to_numpy()
    return Ticks(column, counts, missing, tick, scale if name.startswith("Date") else CLOCK)


def _item_records(items: list[Any], options: Options) -> Records:
    records = Records("", len(items))
    domain = options.domain
    if items and _has_fields(items[0], options):
        items = [_fields(item) or item for item in items]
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


def _fields(item: Any) -> dict[str, Any] | None:
    """The fields of a named tuple or a dataclass."""
    if isinstance(item, tuple) and (names := getattr(item, "_fields", None)):
        return dict(zip(names, item, strict=True))
    if dataclasses.is_dataclass(item):
        return {field.name: getattr(item, field.name) for field in dataclasses.fields(item)}
    return None


def _has_fields(item: Any, options: Options) -> bool:
    """Whether to go by an item's field names. A tuple in the plain order needs none."""
    fields = _fields(item)
    if not fields:
        return False
    mains = list(main_columns({name: [cell] for name, cell in fields.items()}, options).values())
    is_plain = isinstance(item, tuple) and mains in (list(fields), list(fields)[1:])
    return all(mains) and (not is_plain or bool(options.start or options.end or options.ids))


def _row(item: Any) -> list[Any]:
    if type(item) is tuple or type(item) is list:
        return list(item)
    if isinstance(item, Set | Mapping):
        raise InputError(f"a {type(item).__name__} has no order; give each row as (start, end)")
    if isinstance(item, range):
        return [item.start, item.stop]
    if hasattr(item, "left") and hasattr(item, "right"):  # pandas's Interval
        return [item.left, item.right]
    return list(item) if np.iterable(item) and not isinstance(item, str | bytes) else [item]


def _tuple_columns(items: list[Any], options: Options) -> dict[str, Sequence[Any]]:
    """The columns of rows that are each the times alone, or each a name and the times."""
    times = ["start"] if options.wants_instants else ["start", "end"]
    forms = times, ["name", *times]
    rows = list(map(_row, items))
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
