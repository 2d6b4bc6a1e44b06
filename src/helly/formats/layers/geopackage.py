"""What a GeoPackage's own tables say, before GDAL sees it or where GDAL does not tell."""

from __future__ import annotations

import re
import sqlite3
import struct
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from helly.errors import InputError

# A spatial index is the one kind of virtual table that a GeoPackage needs.
_RTREE = re.compile(r'CREATE VIRTUAL TABLE ("[^"]*"|\w+) USING rtree\s*\(', re.IGNORECASE)
# How a CircularString starts in WKB: in either byte order, with or without height and measure.
_ARC = re.compile(
    b"|".join(
        re.escape(struct.pack("<BI", 1, kind)) + b"|" + re.escape(struct.pack(">BI", 0, kind))
        for kind in (8, 1008, 2008, 3008)
    )
)
_HEADER_BYTES = 8  # before the envelope and the WKB


def checked_contents(path: Path) -> list[str]:
    """The tables that the file lists as its contents. Raises unless GDAL may safely open it."""
    with _opened(path) as database:
        schema = database.execute("SELECT type, name, sql FROM sqlite_master").fetchall()
        if not any(name == "gpkg_contents" for _, name, _ in schema):
            raise InputError("this SQLite database is not a GeoPackage")
        for _, name, sql in schema:
            text = str(sql)
            stored = re.match(r"CREATE (TABLE|VIEW|TRIGGER|(UNIQUE )?INDEX) ", text, re.IGNORECASE)
            virtual = sql is not None and not stored and not _RTREE.match(text)
            if virtual or re.search(r"ogr_(geocode|datasource)|gdal_get", text, re.IGNORECASE):
                raise InputError(f"{name!r} draws on a source outside the file, so it is not read")
        return [str(name) for (name,) in database.execute("SELECT table_name FROM gpkg_contents")]


def count_arcs(path: Path, layer: str) -> int:
    """How many features have circular arcs, which a layer must declare as an extension."""
    with _opened(path) as database:
        if not database.execute("PRAGMA table_info(gpkg_extensions)").fetchall():
            return 0
        declared = database.execute(
            "SELECT column_name FROM gpkg_extensions WHERE lower(table_name) = lower(?) "
            "AND extension_name LIKE 'gpkg_geom_%'",
            [layer],
        ).fetchone()
        if declared is None:
            return 0
        column, table = (str(name).replace('"', '""') for name in (declared[0], layer))
        blobs = database.execute(f'SELECT "{column}" FROM "{table}"')
        return sum(
            isinstance(blob, bytes) and bool(_ARC.search(blob, _HEADER_BYTES)) for (blob,) in blobs
        )


@contextmanager
def _opened(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
            yield database
    except sqlite3.Error as error:
        raise InputError(f"not a readable GeoPackage: {error}") from None
