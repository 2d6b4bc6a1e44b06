"""From GeoJSON's geometries to Shapely's, without height and measure."""

from __future__ import annotations

import struct
from collections.abc import Mapping
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np

from helly.errors import import_extra
from helly.qualification.records import Unusable

# How many lists stand around a position, in the coordinates of each type.
DEPTHS = {
    "Point": 0, "MultiPoint": 1, "LineString": 1, "MultiLineString": 2, "Polygon": 2,
    "MultiPolygon": 3,
}  # fmt: skip


@np.errstate(invalid="ignore")
def to_geometries(values: list[Any]) -> list[Any]:
    """As ``to_geometry``, with one call for all that are packed."""
    binary = np.full(len(values), None, object)
    for row, value in enumerate(values):
        if type(value) is dict and type(coordinates := value.get("coordinates")) is bytes:
            binary[row] = coordinates
    shapes = import_extra("shapely", "geo").from_wkb(binary, on_invalid="ignore").tolist()
    return [
        to_geometry(value) if shape is None else shape
        for value, shape in zip(values, shapes, strict=True)
    ]


@np.errstate(invalid="ignore")  # a NaN coordinate is reported later, by name
def to_geometry(value: Any) -> Any:
    """The Shapely geometry of a GeoJSON feature or geometry, None, or why there is none."""
    shapely = import_extra("shapely", "geo")
    if isinstance(value, Mapping) and value.get("type") == "Feature":
        value = value.get("geometry")
    if value is None or isinstance(value, Unusable):
        return value
    try:
        return _shape(value, shapely)
    except (
        shapely.errors.ShapelyError, ValueError, TypeError, LookupError, AttributeError,
        OverflowError, RecursionError,
    ) as error:  # fmt: skip
        return Unusable(f"malformed geometry ({str(error)[:80]})")


def _shape(value: Any, shapely: Any) -> Any:
    kind, coordinates = value["type"], value.get("coordinates")
    if isinstance(coordinates, bytes):
        return shapely.from_wkb(coordinates)
    kind = next(
        (each for each in (*DEPTHS, "GeometryCollection") if each.lower() == kind.lower()), kind
    )
    if kind == "GeometryCollection":
        parts = [_shape(part, shapely) for part in value["geometries"] if part is not None]
        unusable = (part for part in parts if isinstance(part, Unusable))
        return next(unusable, None) or shapely.GeometryCollection(parts)
    if kind not in DEPTHS:
        return Unusable(f"GeoJSON has no type of geometry {kind[:80]!r}")
    coordinates = _in_plane(coordinates, DEPTHS[kind])
    if kind.endswith("Polygon"):
        rings = coordinates if kind == "Polygon" else chain.from_iterable(coordinates)
        if any(ring and ring[0] != ring[-1] for ring in rings):
            return Unusable("a ring does not end where it starts")  # closing it invents an edge
    return shapely.geometry.shape({"type": kind, "coordinates": coordinates})


def _in_plane(coordinates: Any, depth: int) -> Any:
    if depth:
        return [_in_plane(each, depth - 1) for each in coordinates]
    return tuple(coordinates[:2])


def packed(member: dict[str, Any]) -> dict[str, Any]:
    """A JSON object, with the coordinates of a polygon or point turned into WKB as it is parsed.

    That frees its lists at once, and is several times faster than Shapely's ``shape``.
    """
    kind, polygons = member.get("type"), member.get("coordinates")
    if kind == "Point":
        with suppress(TypeError, LookupError, OverflowError, struct.error):
            return member | {"coordinates": struct.pack("<BI2d", 1, 1, *member["coordinates"][:2])}
    if kind not in ("Polygon", "MultiPolygon") or not isinstance(polygons, list):
        return member
    parts = [struct.pack("<BII", 1, 6, len(polygons))] if kind == "MultiPolygon" else []
    try:
        for rings in polygons if parts else [polygons]:
            parts.append(struct.pack("<BII", 1, 3, len(rings)))
            for ring in rings:
                if set(map(len, ring)) != {2}:
                    ring = [(position[0], position[1]) for position in ring]
                if ring[0] != ring[-1]:
                    return member
                points = chain.from_iterable(ring)
                parts.append(struct.pack(f"<I{2 * len(ring)}d", len(ring), *points))
    except (TypeError, LookupError, OverflowError, struct.error):
        return member
    return member | {"coordinates": b"".join(parts)}
