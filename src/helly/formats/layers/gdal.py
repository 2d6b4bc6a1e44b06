"""Shapefiles and GeoPackages, through pyogrio.

GDAL picks a driver from a file's name and content, and some drivers open URLs or other files.
So it is only ever given the plain local path of a file that has one of the two signatures.
"""

from __future__ import annotations

import re
import shutil
import sqlite3
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.qualification.records import UNKNOWN_CRS, Records, Unusable

SHAPEFILE = b"\x00\x00\x27\x0a"
GEOPACKAGE = b"SQLite format 3\x00"
_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
# A spatial index is the one kind of virtual table that a GeoPackage needs.
_RTREE = re.compile(r'CREATE VIRTUAL TABLE ("[^"]*"|\w+) USING rtree\s*\(', re.IGNORECASE)


def read_gdal(source: Path | bytes, name: str, file: str, layer: str | None) -> list[Records]:
    """Each layer that has geometry, or only the one named."""
    pyogrio = import_extra("pyogrio", "geo")
    with _plain_path(source) as path:
        try:
            layers = [title for title, kind in pyogrio.list_layers(path) if kind is not None]
            if not layers:
                raise InputError("there is no layer with geometry")
            if layer is not None and layer not in layers:
                raise InputError(f"no layer is named {layer!r}; choose {', '.join(layers)}")
            return [
                _read_layer(path, title, title if len(layers) > 1 else name, file)
                for title in layers
                if layer in (None, title)
            ]
        except (RuntimeError, UnicodeError, LookupError) as error:  # pyogrio's are RuntimeErrors
            raise InputError(f"cannot be read: {error}") from None


def _read_layer(path: Path, layer: str, name: str, file: str) -> Records:
    pyogrio, shapely = import_extra("pyogrio", "geo"), import_extra("shapely", "geo")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        about, numbers, binary, values = pyogrio.raw.read(
            path, layer=layer, force_2d=True, return_fids=True, datetime_as_string=True
        )
    geometries: list[Any] = list(shapely.from_wkb(binary, on_invalid="ignore"))
    for row, geometry in enumerate(geometries):
        if geometry is None and binary[row] is not None:
            geometries[row] = Unusable("malformed geometry")
    columns = {field: cells.tolist() for field, cells in zip(about["fields"], values, strict=True)}
    if key := pyogrio.read_info(path, layer=layer).get("fid_column"):
        columns.setdefault(key, numbers.tolist())  # GIS programs show a GeoPackage's key as a field
    return Records(
        name,
        len(geometries),
        columns,
        geometries,
        file=file,
        crs=about["crs"] or UNKNOWN_CRS,
        notes=[Note(str(each.message), file) for each in caught if each.category is RuntimeWarning],
    )


@contextmanager
def _plain_path(source: Path | bytes) -> Iterator[Path]:
    """The file, or a copy of it, under a name that GDAL and pyogrio read no meaning into."""
    with tempfile.TemporaryDirectory() as folder:
        if isinstance(source, bytes):
            if not source.startswith(GEOPACKAGE):
                raise InputError("a Shapefile is several files, so it cannot be a stream")
            path = Path(folder, "layer.gpkg")
            path.write_bytes(source)
        else:
            path = source.absolute()
        with path.open("rb") as stream:
            suffix = ".shp" if stream.read(4) == SHAPEFILE else ".gpkg"
        if suffix == ".shp" and not _sidecars(path, ".shx"):
            raise InputError(f"its index {path.with_suffix('.shx').name} is missing")
        if path.suffix.lower() != suffix or re.search(r"^/+vsi|^//|[!?#;]", path.as_posix()):
            for ending in _SIDECARS if suffix == ".shp" else ():
                for sidecar in _sidecars(path, ending):
                    shutil.copyfile(sidecar, Path(folder, "layer" + ending))
            path = shutil.copyfile(path, Path(folder, "layer" + suffix))
        if suffix == ".gpkg":
            _check_geopackage(path)
        yield path


def _sidecars(path: Path, ending: str) -> list[Path]:
    return list(filter(Path.is_file, map(path.with_suffix, (ending, ending.upper()))))


def _check_geopackage(path: Path) -> None:
    try:
        with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
            schema = database.execute("SELECT type, name, sql FROM sqlite_master").fetchall()
    except sqlite3.Error as error:
        raise InputError(f"not a readable GeoPackage: {error}") from None
    if not any(name == "gpkg_contents" for _, name, _ in schema):
        raise InputError("this SQLite database is not a GeoPackage")
    for _, name, sql in schema:
        text = str(sql)
        stored = re.match(r"CREATE (TABLE|VIEW|TRIGGER|(UNIQUE )?INDEX) ", text, re.IGNORECASE)
        virtual = sql is not None and not stored and not _RTREE.match(text)
        if virtual or re.search(r"ogr_(geocode|datasource)|gdal_get", text, re.IGNORECASE):
            raise InputError(f"{name!r} draws on a source outside the file, so it is not read")
