"""Whether layers share a coordinate system. Nothing is ever reprojected."""

from __future__ import annotations

import re
from collections.abc import Sequence

from helly.errors import InputError, import_extra
from helly.qualification.records import UNKNOWN_CRS


def require_one_system(layers: Sequence[tuple[str, str | None]]) -> None:
    """Raise unless the layers, each a description and a system, can be laid over each other."""
    known = [(layer, crs) for layer, crs in layers if crs is not None]
    for layer, crs in known[1:]:
        if not _same(known[0][1], crs):
            raise InputError(
                f"{known[0][0]} has {_short(known[0][1])} but {layer} has {_short(crs)}; "
                "put the layers in one coordinate system first"
            )


def in_degrees(crs: str | None, bounds: Sequence[float]) -> bool:
    """Whether coordinates are longitude and latitude. Those that cannot be are taken as a plan."""
    west, south, east, north = bounds
    farthest = 180 if crs == UNKNOWN_CRS else 360
    if crs is None or max(-south, north) > 90.001 or max(-west, east) > farthest + 0.001:
        return False
    if crs in ("EPSG:4326", UNKNOWN_CRS):
        return True
    pyproj = import_extra("pyproj", "geo")
    try:
        system = pyproj.CRS(crs)
    except pyproj.exceptions.CRSError:
        return False
    return bool(system.is_geographic and system.axis_info[0].unit_name.lower().startswith("deg"))


def _same(first: str, second: str) -> bool:
    if first == second or UNKNOWN_CRS in (first, second):
        return first == second
    pyproj = import_extra("pyproj", "geo")
    try:
        # GDAL and GeoJSON give x before y, whatever order the system declares.
        systems = pyproj.CRS(first).to_2d(), pyproj.CRS(second).to_2d()
        return bool(systems[0].equals(systems[1], ignore_axis_order=True))
    except pyproj.exceptions.CRSError:
        return False


def _short(crs: str) -> str:
    title = re.match(r'\w+\["([^"]*)"', crs)
    return title[1] if title else crs[:100]
