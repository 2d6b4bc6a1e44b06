"""Which things a dataset shows to be points or lines."""

from __future__ import annotations

import re
from enum import IntEnum

from helly.formats.rdf.dataset import Dataset
from helly.formats.rdf.vocabularies import (
    GEO,
    GML,
    LINE_KINDS,
    POINT_KINDS,
    REGION_KINDS,
    SERIALIZATIONS,
    SF,
    terms,
)


class Shape(IntEnum):
    EMPTY = -1
    POINT = 0
    LINE = 1  # also several points, or a mixture: anything else that is no region
    REGION = 2


_KINDS = {Shape.POINT: POINT_KINDS, Shape.LINE: LINE_KINDS, Shape.REGION: REGION_KINDS}
_CLASSES = {shape: {*terms(SF, kinds), *terms(GML, kinds)} for shape, kinds in _KINDS.items()}
_FOLDED = {name: shape for shape, kinds in _KINDS.items() for name in kinds.casefold().split()}
_WKT = re.compile(r"(?i)\s*+(?:<[^>]*>\s*+|SRID=\d+;\s*+)?([a-z]++)\s*+(?:ZM?|M)?\s*+(\(|EMPTY\b)")
_WKT_PART = r"(?i)([a-z]{3,}?)\s*(?:ZM?|M)?\s*\("
_ELEMENT = r"<(?:[\w.-]+:)?(\w+)"
_GEOJSON_TYPE = r'"type"\s*:\s*"(\w+)"'
_DIMENSIONS = {"0": Shape.POINT, "1": Shape.LINE, "2": Shape.REGION}


def shapes(dataset: Dataset) -> dict[str, Shape]:
    """The shape of each thing that has one of its own. A literal outranks a class."""
    found = {
        name: _DIMENSIONS[text]
        for name, text, _ in dataset.literals(GEO + "dimension")
        if text in _DIMENSIONS
    }
    for shape, classes in _CLASSES.items():
        found.update(dict.fromkeys(dataset.members(classes), shape))
    for name, text, _ in dataset.literals(*SERIALIZATIONS):
        if (written := shape_of(text)) is not None:
            found[name] = written
    for name, text, _ in dataset.literals(GEO + "isEmpty"):
        if text in ("true", "1"):
            found[name] = Shape.EMPTY
    return found


def shape_of(text: str) -> Shape | None:
    """The shape of a literal in WKT, GeoJSON, GML or KML, by the kinds that it names."""
    if wkt := _WKT.match(text):
        if wkt[2] != "(":
            return Shape.EMPTY
        if (shape := _FOLDED.get(wkt[1].casefold().rstrip("zm"))) is not None:
            return shape
        kinds = re.findall(_WKT_PART, text)
    elif not text.strip():
        return Shape.EMPTY
    elif text.lstrip().startswith("{"):
        kinds = re.findall(_GEOJSON_TYPE, text)
    else:
        # In XML a polygon is made of rings, and a line may be made of points.
        outline = r"(?s)<((?:[\w.-]+:)?(Polygon|Surface|LineString|Curve))\b.*?</\1>"
        kinds = re.findall(_ELEMENT, re.sub(outline, r"<\2>", text))
    parts = [_FOLDED[kind] for kind in map(str.casefold, kinds) if kind in _FOLDED]
    if len(parts) > 1 and set(parts) != {Shape.REGION}:
        return Shape.LINE
    return parts[0] if parts else None
