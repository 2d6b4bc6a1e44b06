"""GeoJSON, read without GDAL, which would fetch a coordinate system given as a link."""

from __future__ import annotations

import json
import re
import struct
from collections.abc import Mapping
from itertools import chain
from typing import Any

import numpy as np

from helly.errors import InputError, import_extra
from helly.qualification.records import Records, Unusable

_GEOMETRIES = (
    "Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon",
    "GeometryCollection",
)  # fmt: skip


def is_geojson(value: Any) -> bool:
    kind = value.get("type") if isinstance(value, Mapping) else None
    return isinstance(kind, str) and kind in ("FeatureCollection", "Feature", *_GEOMETRIES)


def read_geojson(content: bytes, name: str, file: str) -> Records:
    try:
        document = json.loads(content, object_hook=_packed)
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error.msg}", line=error.lineno) from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError("GeoJSON must be UTF-8 text; save it as that", line=line) from None
    except (RecursionError, ValueError):
        raise InputError("the JSON nests too deeply or has an endless number") from None
    return geojson_records(document, name, file)


def geojson_records(document: Any, name: str = "", file: str | None = None) -> Records:
    if not is_geojson(document):
        raise InputError("not GeoJSON: expected a FeatureCollection, Feature or geometry")
    features = document.get("features") if document["type"] == "FeatureCollection" else [document]
    if not isinstance(features, list | tuple):
        raise InputError('the FeatureCollection has no list of "features"')
    records = Records(name, len(features), file=file, crs=_crs(document.get("crs")))
    columns: dict[str, Any] = {}
    for row, feature in enumerate(features):
        if not is_geojson(feature):
            raise InputError(f"feature {row} is not a GeoJSON Feature")
        properties = feature.get("properties")
        for key, value in properties.items() if isinstance(properties, Mapping) else ():
            if key not in columns:
                columns[key] = _Column(len(features))
            columns[key].cells[row] = value
    records.columns = columns
    records.keys = [feature.get("id") for feature in features]
    records.geometries = [to_geometry(feature) for feature in features]
    return records


class _Column:
    """A property's values. Most features of an OpenStreetMap export lack most properties."""

    def __init__(self, size: int) -> None:
        self._size = size
        self.cells: dict[int, Any] = {}

    def __getitem__(self, row: int) -> Any:
        if row >= self._size:
            raise IndexError(row)
        return self.cells.get(row)


@np.errstate(invalid="ignore")  # a NaN coordinate is reported later, by name
def to_geometry(value: Any) -> Any:
    """The Shapely geometry of a GeoJSON feature or geometry, None, or why there is none."""
    shapely = import_extra("shapely", "geo")
    if isinstance(value, Mapping) and value.get("type") == "Feature":
        value = value.get("geometry")
    if value is None:
        return None
    try:
        if isinstance(value.get("coordinates"), bytes):
            return shapely.from_wkb(value["coordinates"])
        if value["type"] in ("Polygon", "MultiPolygon"):
            polygons = (
                [value["coordinates"]] if value["type"] == "Polygon" else value["coordinates"]
            )
            # Shapely would close the ring, and so invent an edge.
            if any(ring and ring[0][:2] != ring[-1][:2] for rings in polygons for ring in rings):
                return Unusable("a ring does not end where it starts")
        return shapely.geometry.shape(value)
    except (
        shapely.errors.ShapelyError, ValueError, TypeError, LookupError, AttributeError,
        OverflowError, RecursionError,
    ) as error:  # fmt: skip
        return Unusable(f"malformed geometry ({str(error)[:80]})")


def _packed(member: dict[str, Any]) -> dict[str, Any]:
    """A JSON object, with the coordinates of a plain polygon turned into WKB as it is parsed.

    That frees its lists at once, and is several times faster than Shapely's ``shape``.
    """
    kind, polygons = member.get("type"), member.get("coordinates")
    if kind not in ("Polygon", "MultiPolygon") or not isinstance(polygons, list):
        return member
    parts = [struct.pack("<BII", 1, 6, len(polygons))] if kind == "MultiPolygon" else []
    try:
        for rings in polygons if parts else [polygons]:
            parts.append(struct.pack("<BII", 1, 3, len(rings)))
            for ring in rings:
                if set(map(len, ring)) != {2} or ring[0] != ring[-1]:
                    return member
                points = chain.from_iterable(ring)
                parts.append(struct.pack(f"<I{2 * len(ring)}d", len(ring), *points))
    except (TypeError, LookupError, OverflowError, struct.error):
        return member
    return member | {"coordinates": b"".join(parts)}


def _crs(member: Any) -> str:
    """RFC 7946 fixes WGS 84. Older files name their own system."""
    if member is None:
        return "EPSG:4326"
    properties = member.get("properties") if isinstance(member, Mapping) else None
    name = str(properties.get("name", properties) if isinstance(properties, Mapping) else member)
    if name.upper().endswith("CRS84"):
        return "EPSG:4326"
    code = re.search(r"EPSG[:/](?:[\d.]*[:/])?(\d+)$", name, re.IGNORECASE)
    return f"EPSG:{code[1]}" if code else name
