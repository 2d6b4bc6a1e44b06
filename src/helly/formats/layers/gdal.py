"""Shapefiles and GeoPackages, through pyogrio.

GDAL picks a driver from a file's name and content, and some drivers open URLs or other files.
So it is only ever given the plain local path of a file that has one of the two signatures.
"""

from __future__ import annotations

import re
import shutil
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.facts.ledger import Account
from helly.formats.common.source import Source
from helly.formats.layers import GEOPACKAGE, SHAPEFILE
from helly.formats.layers.geopackage import checked_contents, count_arcs
from helly.formats.layers.shapefile import SIDECARS, check_fields, sidecars
from helly.qualification.options import Options
from helly.qualification.records import UNKNOWN_CRS, Records, Unusable
from helly.runtime.wording import counted

# Tables in which GIS programs keep their own settings.
SILENT_LAYERS = ("layer_styles", "qgis_projects", "ogr_empty_table")


def read_gdal(source: Source, file: str, options: Options) -> list[Records]:
    """Each layer that has geometry, or those named. Of several, one that is broken is noted."""
    pyogrio = import_extra("pyogrio", "geo")
    account = source.ledger.account("layer", SILENT_LAYERS)
    with _plain_path(source.path or source.raw()) as path:
        is_shapefile = source.head.startswith(SHAPEFILE)
        contents = [] if is_shapefile else checked_contents(path)
        with _reading():
            kinds = dict(pyogrio.list_layers(path).tolist())
        if is_shapefile:  # it may be a copy under another name
            kinds = {source.stem: next(iter(kinds.values()), None)}
        shaped = [title for title, kind in kinds.items() if kind is not None]
        chosen = [title for title in kinds if title in options.layers] if options.layers else shaped
        if not chosen and not (options.layers and kinds):
            raise InputError("there is no layer with geometry")
        if not chosen:
            raise InputError(f"no layer is named {options.layers[0]!r}; choose {', '.join(kinds)}")
        if not options.layers:
            _enter_others(account, kinds, contents)
        layers, errors = [], []
        for title in chosen:
            options.together.match("layer", title)
            name = source.stem if shaped == [title] else title
            try:
                layers.append(_read_layer(path, None if is_shapefile else title, name, file))
            except InputError as error:
                account.count(title, 1, reason=f"it {error.cause}")
                errors.append(error)
        if not layers:
            raise errors[0]
        return layers


def _enter_others(account: Account, kinds: dict[str, str | None], contents: list[str]) -> None:
    for title in (title for title, kind in kinds.items() if kind is None):
        account.count(title, 1, reason="a table with no geometry is read only when it is named")
    listed = {title.casefold() for title in kinds}
    for title in (title for title in contents if title.casefold() not in listed):
        account.count(title, 1, reason="tiles, or a table that is missing")


def _read_layer(path: Path, layer: str | None, name: str, file: str) -> Records:
    """A layer of a GeoPackage, or with no ``layer`` a Shapefile."""
    pyogrio, shapely = import_extra("pyogrio", "geo"), import_extra("shapely", "geo")
    with _reading() as caught:
        about, numbers, binary, values = pyogrio.raw.read(
            path, layer=layer, force_2d=True, return_fids=True, datetime_as_string=True
        )
        notes = [
            Note(str(each.message), file) for each in caught if each.category is RuntimeWarning
        ]
        key = pyogrio.read_info(path, layer=layer).get("fid_column")
    columns = {field: cells.tolist() for field, cells in zip(about["fields"], values, strict=True)}
    if key:
        columns.setdefault(key, numbers.tolist())  # GIS programs show a GeoPackage's key as a field
    crs = about["crs"] or UNKNOWN_CRS
    records = Records(
        name, len(numbers), columns, file=file, crs=crs, notes=list(dict.fromkeys(notes))
    )
    if binary is not None:
        geometries: list[Any] = list(shapely.from_wkb(binary, on_invalid="ignore"))
        for row, geometry in enumerate(geometries):
            if geometry is None and binary[row] is not None:
                geometries[row] = Unusable("malformed geometry")
        records.geometries = geometries
    if layer is None:
        check_fields(path, records, is_undeclared=about["encoding"] == "ISO-8859-1")
    elif curved := count_arcs(path, layer):
        arcs = (
            f"arcs were replaced by straight segments in {counted(curved, 'feature')} of {layer!r}"
        )
        records.notes.append(Note(f"{arcs}, so shapes that only just meet may be misjudged", file))
    return records


@contextmanager
def _reading() -> Iterator[list[warnings.WarningMessage]]:
    """Catch GDAL's warnings, and turn its errors into ours."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            yield caught
    except (RuntimeError, UnicodeError, LookupError) as error:  # pyogrio's are RuntimeErrors
        raise InputError(f"cannot be read: {error}") from None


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
        if suffix == ".shp" and not sidecars(path, ".shx"):
            raise InputError(f"its index {path.with_suffix('.shx').name} is missing")
        if path.suffix.lower() != suffix or re.search(r"^/+vsi|^//|[!?#;]", path.as_posix()):
            for ending in SIDECARS if suffix == ".shp" else ():
                for sidecar in sidecars(path, ending):
                    shutil.copyfile(sidecar, Path(folder, "layer" + ending))
            path = shutil.copyfile(path, Path(folder, "layer" + suffix))
        yield path
