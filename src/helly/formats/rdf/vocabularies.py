"""What the properties of OWL-Time and GeoSPARQL mean, as relations."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from helly.calculi import calculus
from helly.calculi.domain import Regions

TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
TIME = "http://www.w3.org/2006/time#"
GEO = "http://www.opengis.net/ont/geosparql#"


class Vocabulary(NamedTuple):
    prefix: str
    namespace: str
    calculus: str  # of the relations
    relations: Mapping[str, str]  # by the local name of each property
    node_type: str = ""  # the class that a node must have for the properties to mean this


INSTANTS = Vocabulary("time", TIME, "pa", {"before": "<", "after": ">"}, TIME + "Instant")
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


def coarsened(relation: str, coarse_name: str) -> tuple[str, bool]:
    """What a relation of RCC8 entails in a calculus of regions, and whether that says as much."""
    coarse = calculus(coarse_name)
    regions = coarse.tables.domain
    assert isinstance(regions, Regions)
    fine = calculus(GEOSPARQL.calculus).tables.mask(relation)
    entailed = regions.from_rcc8(fine)
    return str(coarse.relation(entailed)), regions.to_rcc8(entailed) == fine
