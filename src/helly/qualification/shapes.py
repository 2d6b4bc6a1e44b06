"""The geometries of a layer that a calculus can speak of. The others are named and left out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from helly.calculi import Calculus
from helly.calculi.domain import Coordinates
from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.qualification.objects import Objects
from helly.qualification.records import Records, Unusable, name_rows


def shape_objects(records: Records, calculus: Calculus, ids: Sequence[str]) -> Objects:
    """Regions, bounding boxes or centroids: whichever the calculus's objects are."""
    if records.geometries is None:
        raise InputError(f"{calculus.name} needs geometry; dated rows give ia or pa", records.file)
    shapely = import_extra("shapely", "geo")
    names, basis = name_rows(records, ids)
    shapes = np.fromiter(records.geometries, object, records.size)
    causes = {row: shape.cause for row, shape in enumerate(shapes) if isinstance(shape, Unusable)}
    shapes[list(causes)] = None

    def reject(chosen: Any, cause: Callable[[Any], str]) -> None:
        for row in np.flatnonzero(chosen).tolist():
            if row not in causes:
                causes[row] = cause(shapes[row])
                shapes[row] = None

    reject(shapely.is_missing(shapes), lambda _: "it has no geometry")
    reject(shapely.is_empty(shapes), lambda _: "its geometry is empty")
    invalid = ~shapely.is_valid(shapes)
    reject(invalid, lambda shape: f"invalid geometry: {shapely.is_valid_reason(shape)}")
    domain = calculus.tables.domain
    if not isinstance(domain, Coordinates):
        kinds = shapely.GeometryType
        for row in np.flatnonzero(shapely.get_type_id(shapes) == kinds.GEOMETRYCOLLECTION):
            if all(part.geom_type.endswith("Polygon") for part in shapes[row].geoms):
                shapes[row] = shapely.union_all(shapes[row].geoms)
        has_area = np.isin(shapely.get_type_id(shapes), [kinds.POLYGON, kinds.MULTIPOLYGON])
        reject(~has_area, lambda shape: f"a {shape.geom_type} is not a region")
        values = shapes
    elif domain.extended:
        values = shapely.bounds(shapes)
        flat = (values[:, :2] == values[:, 2:]).any(axis=1)
        reject(flat, lambda shape: f"the bounding box of this {shape.geom_type} has no area")
    else:
        values = shapely.bounds(shapely.centroid(shapes))[:, :2]
    file = records.file
    left_out = [Note(f"left out {names[row]!r}: {causes[row]}", file) for row in sorted(causes)]
    kept = [row for row in range(records.size) if row not in causes]
    names = [names[row] for row in kept]
    notes = records.notes + left_out
    return Objects(records.name, calculus, names, basis, values[kept], file, records.crs, notes)
