"""The cells of frames, arrays and rows of Python values, with nothing rounded."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence, Set
from typing import Any

import numpy as np

from helly.errors import InputError
from helly.facts.headers import named_column
from helly.qualification.options import Options
from helly.qualification.times.bulk import Ticks
from helly.qualification.times.columns import main_columns
from helly.qualification.times.scales import CLOCK, DATE, ZONED_DATE

_TICKS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}  # in nanoseconds


def has_columns(value: Mapping[Any, Any], options: Options) -> bool:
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


def column_cells(column: Any) -> Sequence[Any]:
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
    tick = 86_400 * 10**9 if name == "Date" else _TICKS[getattr(dtype, "time_unit", "ns")]
    scale = ZONED_DATE if getattr(dtype, "time_zone", None) else DATE
    counts = column.to_physical().fill_null(0).to_numpy().astype(np.int64)
    missing = column.is_null().to_numpy()
    return Ticks(column, counts, missing, tick, scale if name.startswith("Date") else CLOCK)


def item_fields(item: Any) -> dict[str, Any] | None:
    """The fields of a named tuple or a dataclass."""
    if isinstance(item, tuple) and (names := getattr(item, "_fields", None)):
        return dict(zip(names, item, strict=True))
    if dataclasses.is_dataclass(item):
        return {field.name: getattr(item, field.name) for field in dataclasses.fields(item)}
    return None


def has_fields(item: Any, options: Options) -> bool:
    """Whether to go by an item's field names. A tuple in the plain order needs none."""
    fields = item_fields(item)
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


def tuple_columns(items: list[Any], options: Options) -> dict[str, Sequence[Any]]:
    """The columns of rows that are each the times alone, or each a name and the times."""
    times = ["start"] if options.wants_instants else ["start", "end"]
    forms = times, ["name", *times]
    rows = list(map(_row, items))
    for fields in forms:
        if all(len(row) == len(fields) for row in rows):
            return dict(zip(fields, zip(*rows, strict=True), strict=True))
    shown = " or ".join(f"({', '.join(fields)})" for fields in forms)
    raise InputError(f"expected each item to be a geometry, or each to be {shown}")


def series_rows(series: Any) -> list[Any]:
    """The items of a Polars Series, whose own iteration drops nanoseconds."""
    if not isinstance(cells := column_cells(series), Ticks):
        return list(cells)
    from helly.qualification.times.cells import exact_cells

    return [(cell,) for cell in exact_cells(cells)]
