"""GeoJSON, read without GDAL, which would fetch a coordinate system given as a link."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

from helly.errors import InputError, placed
from helly.facts.ledger import Ledger
from helly.formats.common.source import Source
from helly.formats.layers.geometry import DEPTHS, packed, to_geometries
from helly.qualification.records import Records, Unusable
from helly.runtime.faults import Faults

_GEOMETRIES = (*DEPTHS, "GeometryCollection")
_MEMBERS = frozenset(
    ["type", "features", "geometry", "properties", "id", "coordinates", "geometries", "crs"]
)
# Members that say nothing of time or space that the shapes do not. So does a plain text or number,
# unless it is one of the telling ones.
SILENT_MEMBERS = (
    "bbox", "center", "centroid", "metadata", "meta", "info", "links", "assets", "attribution",
    "license", "style", "tippecanoe", "stac_extensions", "conformsTo", "@context", "columns",
    "query", "_umap_options", "hc-transform",
)  # fmt: skip
TELLING_MEMBERS = ("time", "when", "place", "start", "end", "wkt")


def is_geojson(value: Any) -> bool:
    kind = value.get("type") if isinstance(value, Mapping) else None
    return isinstance(kind, str) and kind in ("FeatureCollection", "Feature", *_GEOMETRIES)


def read_geojson(source: Source, file: str) -> Records:
    content = source.path.read_bytes() if source.path and not source.whole else source.raw()
    try:
        document = json.loads(_text(source, content), object_hook=packed)
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error.msg}", line=error.lineno) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("the JSON nests too deeply or has an endless number") from None
    return geojson_records(document, source.stem, file, source.ledger)


def _text(source: Source, content: bytes) -> str:
    encoding = json.detect_encoding(content)
    try:
        return content.decode(encoding, "surrogatepass")
    except UnicodeDecodeError as error:
        if not encoding.startswith("utf-8"):
            raise InputError(f"the text starts as {encoding} but is damaged or cut off") from None
        line = content.count(b"\n", 0, error.start) + 1
    try:
        return '"'.join(source.decode(content.decode(encoding, "surrogateescape").split('"')))
    except InputError as error:
        raise placed(error, line=line) from None


def geojson_records(
    document: Any, name: str = "", file: str | None = None, ledger: Ledger | None = None
) -> Records:
    """Without a ``ledger``, what is passed over goes into the records' notes."""
    if not is_geojson(document):
        raise InputError("not GeoJSON: expected a FeatureCollection, Feature or geometry")
    features = document.get("features") if document["type"] == "FeatureCollection" else [document]
    if not isinstance(features, list | tuple):
        raise InputError('the FeatureCollection has no list of "features"')
    records = Records(name, len(features), file=file)
    records.crs = _crs(document.get("crs"))
    own = ledger or Ledger(file)
    members, faults = own.account("member", SILENT_MEMBERS), Faults()
    members.meet(_foreign(document) if document["type"] == "FeatureCollection" else ())
    columns: dict[str, Any] = {}
    geometries: list[Any] = []
    systems: dict[int, str] = {}
    for row, feature in enumerate(features):
        if not (type(feature) is dict and "geometry" in feature) and not is_geojson(feature):
            faults.add(f"feature {row} is not a GeoJSON Feature")
            continue
        geometry = feature.get("geometry")
        if feature.get("type") == "FeatureCollection":
            geometry = Unusable("it is a FeatureCollection inside another")
        elif geometry is None and feature.get("type") in _GEOMETRIES:
            geometry = feature
        geometries.append(geometry)
        if member := (type(geometry) is dict and geometry.get("crs")) or feature.get("crs"):
            systems[row] = _crs(member)
        if not _MEMBERS.issuperset(feature):
            members.meet(_foreign(feature))
        properties = feature.get("properties")
        for key, value in properties.items() if isinstance(properties, Mapping) else ():
            if key not in columns:
                columns[key] = _Column(len(features))
            columns[key].cells[row] = value
    faults.raise_any()
    if systems:
        _settle_system(records, geometries, systems)
    records.columns, records.geometries = columns, to_geometries(geometries)
    records.keys = [feature.get("id") for feature in features]
    records.notes += [] if ledger else own.settle()
    return records


def _foreign(item: Mapping[str, Any]) -> list[str]:
    """The members that GeoJSON does not define, and that could say something."""
    return [
        key
        for key, value in item.items()
        if key not in _MEMBERS
        and value
        and (isinstance(value, Mapping | list) or key in TELLING_MEMBERS)
    ]


def _settle_system(records: Records, geometries: list[Any], named: dict[int, str]) -> None:
    """Features may name their own system, as PostGIS has them do. That of most is the layer's."""
    rows = (row for row, geometry in enumerate(geometries) if geometry is not None or row in named)
    systems = {row: named.get(row, records.crs) for row in rows}
    records.crs = Counter(systems.values()).most_common(1)[0][0]
    for row, system in systems.items():
        if system != records.crs:
            geometries[row] = Unusable(f"it is in another coordinate system, {str(system)[:100]}")


class _Column:
    """A property's values. Most features of an OpenStreetMap export lack most properties."""

    def __init__(self, size: int) -> None:
        self._size = size
        self.cells: dict[int, Any] = {}

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, row: int) -> Any:
        if row >= self._size:
            raise IndexError(row)
        return self.cells.get(row)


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
