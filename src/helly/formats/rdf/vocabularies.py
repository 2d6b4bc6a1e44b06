"""The terms of OWL-Time, GeoSPARQL, RDF Schema and OWL: those that are used, and the silent."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from helly.calculi import calculus
from helly.calculi.domain import Regions

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
TIME = "http://www.w3.org/2006/time#"
GEO = "http://www.opengis.net/ont/geosparql#"
SF = "http://www.opengis.net/ont/sf#"
GML = "http://www.opengis.net/ont/gml#"
PREFIXES = {"rdf": RDF, "rdfs": RDFS, "owl": OWL, "time": TIME, "geo": GEO, "sf": SF, "gml": GML}
TYPE = RDF + "type"
SAME_AS = OWL + "sameAs"

# The captions of variables that are not the intervals or regions of their calculus.
INSTANT, POINT, LINE = "time:Instant", "sf:Point", "sf:Curve"


def terms(namespace: str, names: str) -> tuple[str, ...]:
    return tuple(namespace + name for name in names.split())


class Vocabulary(NamedTuple):
    prefix: str
    namespace: str
    calculus: str  # of the relations
    relations: Mapping[str, str]  # by the local name of each property


INSTANTS = Vocabulary(
    "time", TIME, "pa", {"before": "<", "after": ">", "equals": "=", "disjoint": "<|>"}
)
INTERVALS = Vocabulary(
    "time",
    TIME,
    "ia",
    {
        "intervalBefore": "b",
        "intervalMeets": "m",
        "intervalOverlaps": "o",
        "intervalStarts": "s",
        "intervalDuring": "d",
        "intervalFinishes": "f",
        "intervalEquals": "eq",
        "intervalFinishedBy": "fi",
        "intervalContains": "di",
        "intervalStartedBy": "si",
        "intervalOverlappedBy": "oi",
        "intervalMetBy": "mi",
        "intervalAfter": "bi",
        "intervalIn": "s|d|f",
        "intervalDisjoint": "b|bi",
        "before": "b",
        "after": "bi",
    },
)
GEOSPARQL = Vocabulary(
    "geo",
    GEO,
    "rcc8",
    {
        "rcc8dc": "DC",
        "rcc8ec": "EC",
        "rcc8po": "PO",
        "rcc8eq": "EQ",
        "rcc8tpp": "TPP",
        "rcc8ntpp": "NTPP",
        "rcc8tppi": "TPPi",
        "rcc8ntppi": "NTPPi",
        "sfDisjoint": "DC",
        "sfTouches": "EC",
        "sfOverlaps": "PO",
        "sfEquals": "EQ",
        "sfWithin": "TPP|NTPP|EQ",
        "sfContains": "TPPi|NTPPi|EQ",
        "sfIntersects": "EC|PO|EQ|TPP|NTPP|TPPi|NTPPi",
        "ehDisjoint": "DC",
        "ehMeet": "EC",
        "ehOverlap": "PO",
        "ehEquals": "EQ",
        "ehCoveredBy": "TPP",
        "ehInside": "NTPP",
        "ehCovers": "TPPi",
        "ehContains": "NTPPi",
    },
)
BY_CALCULUS = {"pa": INSTANTS, "ia": INTERVALS, "rcc5": GEOSPARQL, "rcc8": GEOSPARQL}

# The properties whose denial states the opposite relation.
RELATIONS = frozenset(
    (
        *(TIME + name for name in INTERVALS.relations),
        *terms(TIME, "equals disjoint notDisjoint"),
        *(GEO + name for name in GEOSPARQL.relations),
    )
)
END_POINTS = terms(TIME, "hasBeginning hasEnd")
POSITIONS = terms(
    TIME,
    "inXSDDate inXSDDateTime inXSDDateTimeStamp inXSDgYear inXSDgYearMonth inDateTime "
    "inTemporalPosition",
)
DATES = POSITIONS + terms(
    TIME,
    "hasDateTimeDescription xsdDateTime hasDuration hasDurationDescription hasTemporalDuration "
    "hasXSDDuration inTimePosition",
)
DEFAULT_GEOMETRIES = terms(GEO, "hasDefaultGeometry defaultGeometry")
SERIALIZATIONS = terms(GEO, "asWKT asGML asGeoJSON asKML asDGGS hasSerialization")
# The properties that join two things, for which a literal is a mistake.
BETWEEN_THINGS = RELATIONS.union(
    END_POINTS, terms(TIME, "inside hasInside hasTime"), terms(GEO, "sfCrosses")
)
# The properties that tie a thing to its instants, its time or its geometry.
TIES = frozenset(
    END_POINTS
    + DEFAULT_GEOMETRIES
    + terms(TIME, "inside hasTime")
    + terms(GEO, "hasGeometry hasBoundingBox")
)
USED = BETWEEN_THINGS.union(
    TIES,
    DATES,
    SERIALIZATIONS,
    terms(GEO, "hasCentroid dimension isEmpty"),
    terms(RDF, "type first rest subject predicate object reifies"),
    terms(RDFS, "subPropertyOf subClassOf"),
    terms(
        OWL,
        "sameAs differentFrom members distinctMembers equivalentProperty inverseOf "
        "equivalentClass sourceIndividual assertionProperty targetIndividual annotatedSource "
        "annotatedProperty annotatedTarget propertyChainAxiom onProperty hasValue",
    ),
)
SILENT = frozenset(
    (
        # The parts of a date or a duration, which is accounted for as a whole.
        *terms(
            TIME,
            "year month week day hour minute second dayOfWeek dayOfYear monthOfYear timeZone "
            "years months weeks days hours minutes seconds numericDuration numericPosition "
            "nominalPosition unitType hasTRS",
        ),
        *terms(
            GEO,
            "coordinateDimension spatialDimension isSimple hasSize hasLength hasPerimeterLength "
            "hasArea hasVolume hasSpatialResolution hasSpatialAccuracy hasMetricSize "
            "hasMetricLength hasMetricPerimeterLength hasMetricArea hasMetricVolume "
            "hasMetricSpatialResolution hasMetricSpatialAccuracy",
        ),
        *terms(RDFS, "label comment seeAlso isDefinedBy member domain range"),
        *terms(
            OWL,
            "imports versionInfo versionIRI priorVersion backwardCompatibleWith incompatibleWith "
            "deprecated allValuesFrom someValuesFrom hasSelf cardinality minCardinality "
            "maxCardinality qualifiedCardinality minQualifiedCardinality maxQualifiedCardinality "
            "onClass onDataRange onDatatype onProperties withRestrictions unionOf intersectionOf "
            "complementOf datatypeComplementOf oneOf disjointWith disjointUnionOf "
            "propertyDisjointWith hasKey targetValue",
        ),
    )
)
TIME_CLASSES = terms(
    TIME,
    "Instant Interval ProperInterval DateTimeInterval TemporalEntity TemporalPosition TimePosition "
    "GeneralDateTimeDescription DateTimeDescription TemporalDuration Duration "
    "GeneralDurationDescription DurationDescription DayOfWeek MonthOfYear TemporalUnit TimeZone "
    "TRS Year January",
)
GEO_CLASSES = terms(
    GEO,
    "SpatialObject Feature Geometry SpatialObjectCollection FeatureCollection GeometryCollection",
)
# The kinds of geometry, as the classes and the serializations name them.
POINT_KINDS = "Point"
LINE_KINDS = (
    "MultiPoint Curve Line LineString LinearRing MultiCurve MultiLineString CircularString "
    "CompoundCurve CompositeCurve OrientableCurve Ring Arc ArcString Circle"
)
REGION_KINDS = (
    "Polygon MultiPolygon Surface MultiSurface PolyhedralSurface Triangle TIN Envelope "
    "CurvePolygon CompositeSurface"
)


def local_name(iri: str) -> str:
    return iri.rpartition("/")[2].rpartition("#")[2].rpartition(":")[2]


def coarsened(relation: str, coarse_name: str) -> tuple[str, bool]:
    """What a relation of RCC8 entails in a calculus of regions, and whether that says as much."""
    coarse = calculus(coarse_name)
    regions = coarse.tables.domain
    assert isinstance(regions, Regions)
    fine = calculus(GEOSPARQL.calculus).tables.mask(relation)
    entailed = regions.from_rcc8(fine)
    return str(coarse.relation(entailed)), regions.to_rcc8(entailed) == fine
