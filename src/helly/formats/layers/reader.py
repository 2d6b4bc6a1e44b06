"""Layer files, which every command reads as the relations among their shapes."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from helly.errors import InputError
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.formats.layers.gdal import GEOPACKAGE, SHAPEFILE, read_gdal
from helly.formats.layers.geojson import read_geojson
from helly.network import Network
from helly.qualification.extraction import objects_of
from helly.qualification.objects import relate
from helly.qualification.options import Options
from helly.qualification.records import Records


def read_layers(source: Source, request: Request) -> Iterator[Network]:
    """One network per layer, which keeps its shapes for a later merge."""
    options = Options(request.calculus, together=request.together)
    for records in read_records(source, str(source.path or "<stream>")):
        objects = objects_of(records, options)
        network = relate([objects], (), options)
        network.store.document = objects
        yield network


def read_records(source: Source, file: str, layer: str | None = None) -> list[Records]:
    """The features of each layer, or of the one named. Origins and notes cite ``file``."""
    if source.head.startswith((SHAPEFILE, GEOPACKAGE)):
        return read_gdal(source.path or source.raw(), source.stem, file, layer)
    if kind := {".shp": "Shapefile", ".gpkg": "GeoPackage"}.get(Path(file).suffix.lower()):
        raise InputError(f"this is not a {kind}: it starts with other bytes")
    content = source.path.read_bytes() if source.path else source.raw()
    return [read_geojson(content, source.stem, file)]
