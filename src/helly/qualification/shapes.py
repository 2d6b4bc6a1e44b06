"""The geometries of a layer that a calculus can speak of. The others are named and left out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from helly.calculi import Calculus
from helly.calculi.domain import Coordinates
from helly.errors import InputError, import_extra
from helly.facts import Note
from helly.objects.globe import LongEdge, long_edges
from helly.objects.topology import extent, pieces
from helly.qualification.crs import in_degrees
from helly.qualification.objects import Objects
from helly.qualification.records import AllLeftOutError, Records, Unusable, name_rows

ByRow = dict[int, str]


def shape_objects(records: Records, calculus: Calculus, ids: Sequence[str]) -> Objects:
    """Regions, bounding boxes, or what has a centroid: whichever the calculus's objects are."""
    if records.geometries is None:
        raise InputError(f"{calculus.name} needs geometry; dated rows give ia or pa", records.file)
    shapes = np.fromiter(records.geometries, object, records.size)
    values, causes, doubts = _usable(shapes, records.crs, calculus)
    kept = [row for row in range(records.size) if row not in causes]
    names, basis = name_rows(records, ids if kept or not causes else ())
    file = records.file
    left_out = [Note(f"left out {names[row]!r}: {causes[row]}", file) for row in sorted(causes)]
    if left_out and not kept:
        raise AllLeftOutError.of(calculus.name, left_out[0].message, file)
    notes = records.notes + left_out
    notes += [Note(f"{names[row]!r}: {doubts[row]}", file) for row in doubts if row not in causes]
    names = [names[row] for row in kept]
    return Objects(records.name, calculus, names, basis, values[kept], file, records.crs, notes)


def _usable(shapes: Any, crs: str | None, calculus: Calculus) -> tuple[Any, ByRow, ByRow]:
    """The value of each shape, why some rows cannot be used, and what is in doubt of others."""
    shapely = import_extra("shapely", "geo")
    causes = {row: shape.cause for row, shape in enumerate(shapes) if isinstance(shape, Unusable)}
    shapes[list(causes)] = None

    def reject(chosen: Any, cause: Callable[[Any], str]) -> None:
        for row in chosen.nonzero()[0].tolist():
            if row not in causes:
                causes[row] = cause(shapes[row])
                shapes[row] = None

    reject(shapely.is_empty(shapes), lambda _: "its geometry is empty")
    boxes = shapely.bounds(shapes)
    doubts: ByRow = {}
    if (boxes[:, 2] - boxes[:, 0] > 180).any() and in_degrees(crs, extent(boxes)):
        for row, edge in long_edges(shapes, boxes).items():
            (doubts if edge.is_as_drawn else causes)[row] = _either_way_round(edge)
        shapes[list(causes)] = None
    reject(~shapely.is_valid(shapes), _why_invalid)
    domain, types = calculus.tables.domain, shapely.GeometryType
    if isinstance(domain, Coordinates) and domain.extended:
        flat = (boxes[:, :2] == boxes[:, 2:]).any(axis=1)
        reject(flat, lambda shape: f"the bounding box of this {shape.geom_type} has no area")
        return boxes, causes, doubts
    kinds = shapely.get_type_id(shapes)
    for row in (kinds == types.GEOMETRYCOLLECTION.value).nonzero()[0]:
        main = _main_part(shapes[row])
        if isinstance(domain, Coordinates) or _is_all_of(main, shapes[row]):
            shapes[row], kinds[row] = main, shapely.get_type_id(main)
    if not isinstance(domain, Coordinates):
        reject((kinds != types.POLYGON.value) & (kinds != types.MULTIPOLYGON.value), _not_a_region)
    return shapes, causes, doubts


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


def _why_invalid(shape: Any) -> str:
    if shape is None:
        return "it has no geometry"
    return f"invalid geometry: {import_extra('shapely', 'geo').is_valid_reason(shape)}"


def _either_way_round(edge: LongEdge) -> str:
    reading = "was taken the long way" if edge.is_as_drawn else "may go either way"
    return (
        f"its edge from longitude {edge.start:g} to {edge.end:g} spans over 180 degrees, and "
        f"{reading} round the globe; cut the shape at the antimeridian, or add a point on the edge"
    )
