"""Layer files, which every command reads as the relations among their shapes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from helly.errors import InputError, placed
from helly.facts import Note
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.formats.layers import GEOPACKAGE, SHAPEFILE
from helly.formats.layers.geojson import read_geojson
from helly.network import Network
from helly.qualification.extraction import objects_of
from helly.qualification.objects import Objects, relate
from helly.qualification.options import Options
from helly.qualification.records import NothingUsableError, Records


def read_layers(source: Source, request: Request) -> Iterator[Network]:
    """One network per layer, which keeps its shapes for a later merge."""
    options = Options(request.calculus, together=request.together)
    records = read_records(source, str(source.path or "<stream>"), options)
    for objects in usable_objects(source, records, options):
        network = relate([objects], (), options)
        network.store.document = objects
        yield network


def read_records(source: Source, file: str, options: Options) -> list[Records]:
    """The features of each layer, or of those named. Origins and notes cite ``file``."""
    if source.head.startswith((SHAPEFILE, GEOPACKAGE)):
        from helly.formats.layers.gdal import read_gdal

        return read_gdal(source, file, options)
    if kind := {".shp": "Shapefile", ".gpkg": "GeoPackage"}.get(Path(file).suffix.lower()):
        raise InputError(f"this is not a {kind}: it starts with other bytes")
    options.together.match("layer", source.stem)
    return [read_geojson(source, file)]


def usable_objects(source: Source, parts: Sequence[Records], options: Options) -> list[Objects]:
    """The objects of each layer or sheet of a file. The first gets the notes on the whole file.

    Of several, one with nothing to qualify is noted, and a bad one joins ``source.failures``.
    """
    usable, notes, unusable = [], [], []
    for records in parts:
        with source.part():
            try:
                usable.append(objects_of(records, options))
            except NothingUsableError as error:
                passed = f"passed over {records.name!r}: {error.cause}"
                notes += [*records.notes, Note(passed, records.file)]
                unusable.append(_in_layer(error, records, parts))
            except InputError as error:
                raise _in_layer(error, records, parts) from None
    if not usable:
        source.failures += [placed(error, source.name) for error in unusable]
    elif notes := source.take_notes() + notes:
        usable[0] = replace(usable[0], notes=notes + usable[0].notes)
    return usable


def _in_layer(error: InputError, records: Records, parts: Sequence[Records]) -> InputError:
    if len(parts) > 1 and records.geometries is not None:
        error.cause = f"in the layer {records.name!r}, {error.cause}"
    return error
