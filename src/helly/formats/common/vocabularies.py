"""What the labels of temporal annotation schemes mean, as relations."""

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
