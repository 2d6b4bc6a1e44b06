"""The geometries of a layer that a calculus can speak of. The others are named and left out."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from helly.calculi import Calculus
from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.qualification.objects import Objects
from helly.qualification.records import Table, Unusable, name_rows


def shape_objects(table: Table, calculus: Calculus, ids: Sequence[str]) -> Objects:
    """Regions for RCC5 and RCC8, bounding boxes for RA, and centroids for CRA."""
    if table.geometries is None:
        raise InputError(f"{calculus.name} needs geometry; dated rows give ia or pa", table.file)
    shapely = import_extra("shapely", "geo")
    names, basis = name_rows(table, ids)
    causes = {
        row: found.cause
        for row, found in enumerate(table.geometries)
        if isinstance(found, Unusable)
    }
    shapes = np.fromiter(table.geometries, object, table.size)
    shapes[list(causes)] = None

    def reject(chosen: Any, cause: Any) -> None:
        for row in np.flatnonzero(chosen).tolist():
            if row not in causes:
                causes[row] = cause(shapes[row])
                shapes[row] = None

    reject(shapely.is_missing(shapes), lambda _: "it has no geometry")
    reject(shapely.is_empty(shapes), lambda _: "its geometry is empty")
    reject(~shapely.is_valid(shapes), lambda s: f"invalid geometry: {shapely.is_valid_reason(s)}")
    if calculus.name == "cra":
        values = shapely.bounds(shapely.centroid(shapes))[:, :2]
    elif calculus.name == "ra":
        values = shapely.bounds(shapes)
        flat = (values[:, :2] == values[:, 2:]).any(axis=1)
        reject(flat, lambda shape: f"the bounding box of this {shape.geom_type} has no area")
    else:
        kinds = shapely.GeometryType
        for row in np.flatnonzero(shapely.get_type_id(shapes) == kinds.GEOMETRYCOLLECTION):
            if all(part.geom_type.endswith("Polygon") for part in shapes[row].geoms):
                shapes[row] = shapely.union_all(shapes[row].geoms)
        areas = np.isin(shapely.get_type_id(shapes), [kinds.POLYGON, kinds.MULTIPOLYGON])
        reject(~areas, lambda shape: f"a {shape.geom_type} is not a region")
        values = shapes
    notes = [Note(f"left out {names[row]!r}: {causes[row]}", table.file) for row in sorted(causes)]
    kept = [row for row in range(table.size) if row not in causes]
    return Objects(
        table.name, calculus, [names[row] for row in kept], basis, values[kept], table.file,
        table.crs, table.notes + notes,
    )  # fmt: skip
