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
from helly.qualification.records import Table


def read_layers(source: Source, request: Request) -> Iterator[Network]:
    """One network for each layer."""
    options = Options(request.calculus)
    file = str(source.path or "<stream>")
    for table in layer_tables(source.path or source.raw(), source.stem, file):
        objects = objects_of(table, options)
        network = relate([objects], (), options)
        network.store.document = objects
        yield network


def layer_tables(
    source: Path | bytes, name: str, file: str, layer: str | None = None
) -> list[Table]:
    if isinstance(source, Path):
        with source.open("rb") as stream:
            head = stream.read(len(GEOPACKAGE))
    else:
        head = source[: len(GEOPACKAGE)]
    if head.startswith((SHAPEFILE, GEOPACKAGE)):
        return read_gdal(source, name, file, layer)
    if kind := {".shp": "Shapefile", ".gpkg": "GeoPackage"}.get(Path(file).suffix.lower()):
        raise InputError(f"this is not a {kind}: it starts with other bytes", file)
    return [read_geojson(source.read_bytes() if isinstance(source, Path) else source, name, file)]
