"""The geometries of a layer that a calculus can speak of. The others are named and left out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from helly.calculi import Calculus
from helly.calculi.domain import Coordinates
from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.objects.globe import long_edges
from helly.objects.topology import pieces, total_bounds
from helly.qualification.crs import in_degrees
from helly.qualification.objects import Objects
from helly.qualification.records import NothingUsableError, Records, Unusable, name_rows


def shape_objects(records: Records, calculus: Calculus, ids: Sequence[str]) -> Objects:
    """Regions, bounding boxes, or what has a centroid: whichever the calculus's objects are."""
    if records.geometries is None:
        raise InputError(f"{calculus.name} needs geometry; dated rows give ia or pa", records.file)
    values, causes = _usable(
        np.fromiter(records.geometries, object, records.size), records.crs, calculus
    )
    kept = [row for row in range(records.size) if row not in causes]
    names, basis = name_rows(records, ids if kept or not causes else ())
    file = records.file
    left_out = [Note(f"left out {names[row]!r}: {causes[row]}", file) for row in sorted(causes)]
    if left_out and not kept:
        raise NothingUsableError.of(calculus.name, left_out[0].message, file)
    names = [names[row] for row in kept]
    notes = records.notes + left_out
    return Objects(records.name, calculus, names, basis, values[kept], file, records.crs, notes)


def _usable(shapes: Any, crs: str | None, calculus: Calculus) -> tuple[Any, dict[int, str]]:
    """The value of each shape, and why some rows cannot be used."""
    shapely = import_extra("shapely", "geo")
    causes = {row: shape.cause for row, shape in enumerate(shapes) if isinstance(shape, Unusable)}
    shapes[list(causes)] = None

    def reject(chosen: Any, cause: Callable[[Any], str]) -> None:
        for row in chosen.nonzero()[0].tolist():
            if row not in causes:
                causes[row] = cause(shapes[row])
                shapes[row] = None

    reject(shapely.is_missing(shapes), lambda _: "it has no geometry")
    reject(shapely.is_empty(shapes), lambda _: "its geometry is empty")
    invalid = ~shapely.is_valid(shapes)
    west, _, east, _ = bounds = total_bounds(shapes)
    if east - west > 180 and in_degrees(crs, bounds):
        long = long_edges(shapes, east)
        causes |= {row: _either_way_round(*ends) for row, ends in long.items()}
        shapes[list(long)] = None
    reject(invalid, lambda shape: f"invalid geometry: {shapely.is_valid_reason(shape)}")
    domain, types = calculus.tables.domain, shapely.GeometryType
    if isinstance(domain, Coordinates) and domain.extended:
        boxes = shapely.bounds(shapes)
        flat = (boxes[:, :2] == boxes[:, 2:]).any(axis=1)
        reject(flat, lambda shape: f"the bounding box of this {shape.geom_type} has no area")
        return boxes, causes
    for row in np.flatnonzero(shapely.get_type_id(shapes) == types.GEOMETRYCOLLECTION):
        main = _main_part(shapes[row])
        if isinstance(domain, Coordinates) or _is_all_of(main, shapes[row]):
            shapes[row] = main
    if not isinstance(domain, Coordinates):
        kinds = shapely.get_type_id(shapes)
        reject((kinds != types.POLYGON) & (kinds != types.MULTIPOLYGON), _not_a_region)
    return shapes, causes


def _main_part(collection: Any) -> Any:
    """The parts of the highest dimension, as one geometry in which no area counts twice."""
    shapely = import_extra("shapely", "geo")
    parts = pieces(collection)
    dimensions = shapely.get_dimensions(parts)
    gather = shapely.multipoints, shapely.multilinestrings, shapely.multipolygons
    main = gather[dimensions.max()](parts := parts[dimensions == dimensions.max()])
    return main if main.is_valid else shapely.union_all(parts)


def _is_all_of(main: Any, collection: Any) -> bool:
    """Whether the polygons of a collection hold its points and lines."""
    shapely = import_extra("shapely", "geo")
    parts = pieces(collection)
    return bool(shapely.covers(main, parts[shapely.get_dimensions(parts) < 2]).all())


def _not_a_region(shape: Any) -> str:
    if shape.geom_type == "GeometryCollection":
        return "a GeometryCollection with points or lines outside its polygons is not a region"
    return f"a {shape.geom_type} is not a region"


def _either_way_round(start: float, end: float) -> str:
    return (
        f"its edge from longitude {start:g} to {end:g} spans over 180 degrees, so it may go either "
        "way round the globe; cut the shape at the antimeridian, or add a point along the edge"
    )
