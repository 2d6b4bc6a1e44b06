"""What the labels of annotation schemes and linked data mean, as relations."""

# In IA. DURING is read as tieval, pyTLEX and the TempEval-3 scorer read it, not as Allen's d.
# Where labels share a relation, the first is the one written.
TIMEML = {
    "BEFORE": "b",
    "AFTER": "bi",
    "IBEFORE": "m",
    "IAFTER": "mi",
    "IS_INCLUDED": "d",
    "INCLUDES": "di",
    "BEGINS": "s",
    "BEGUN_BY": "si",
    "ENDS": "f",
    "ENDED_BY": "fi",
    "SIMULTANEOUS": "eq",
    "IDENTITY": "eq",
    "DURING": "eq",
    "DURING_INV": "eq",
    "VAGUE": "*",
    "NONE": "*",
}

# TimeBank-Dense and TDDiscourse, in IA. Here s is "simultaneous", not "starts".
DENSE = {"b": "b", "a": "bi", "i": "di", "ii": "d", "s": "eq", "v": "*"}

# MATRES compares start points, so it is PA; the same facts can be said of whole intervals.
MATRES = {"BEFORE": "<", "AFTER": ">", "EQUAL": "=", "VAGUE": "*"}
MATRES_INTERVALS = {
    "BEFORE": "b|m|o|fi|di",
    "AFTER": "bi|mi|oi|f|d",
    "EQUAL": "s|eq|si",
    "VAGUE": "*",
}

TIME_NAMESPACE = "http://www.w3.org/2006/time#"
OWL_TIME = {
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
}
OWL_TIME_INSTANTS = {"before": "<", "after": ">"}

GEO_NAMESPACE = "http://www.opengis.net/ont/geosparql#"
GEOSPARQL = {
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
}

_RCC5_OF_RCC8 = {
    "DC": "DR",
    "EC": "DR",
    "PO": "PO",
    "EQ": "EQ",
    "TPP": "PP",
    "NTPP": "PP",
    "TPPi": "PPi",
    "NTPPi": "PPi",
}


def in_rcc5(atoms: list[str]) -> tuple[str, bool]:
    """The RCC5 relation that some RCC8 atoms entail, and whether it says just as much."""
    coarse = {_RCC5_OF_RCC8[atom] for atom in atoms}
    exact = sum(to in coarse for to in _RCC5_OF_RCC8.values()) == len(atoms)
    return "|".join(sorted(coarse)) or "()", exact
