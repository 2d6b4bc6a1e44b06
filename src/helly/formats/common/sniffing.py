"""What the outermost keys of JSON and the root of XML say that a file is, read by helly or not.

Only the structure counts, so no word in the data can pass for a sign.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from helly.errors import InputError

_STRING = r'"(?:[^"\\\n]++|\\.)*+"'
# Perhaps in a Markdown fence or after comments, and not a cell that starts a row of a table.
_JSON_START = (
    r"(?:\s|```\w*+|//[^\n]*+|/\*.*?\*/)*+(?:\[(?:\s|//[^\n]*+)*+)?"
    rf'(?!\{{(?:{_STRING}|[^{{}}"\n])*+\}}[,;\t ]++[^\s{{/\]])'
    rf"\{{(?:\s|//[^\n]*+|/\*.*?\*/)*+(?:{_STRING}\s*+:|\}})"
)
# Without one of these, JSON can only be a network's.
_OF_OTHER_JSON = ('"features"', '"Feature', '"geometr', '"coordinates', '"@', '"http', '"Topology"')
_USUAL_GEOJSON = '{"type":"FeatureCollection"'
# A text, with the start of its value if it is a key; a comment; a brace; or a text that is cut off.
_JSON_TOKEN = (
    rf"({_STRING})\s*+(?::\s*+(?=({_STRING}|\[\s*+[\[{{]?|.)))?"
    r'|//[^\n]*|/\*.*?(?:\*/|\Z)|[{}]|"[^\n]*'
)
_XML_PROLOG = r"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^>\[]|\[.*?\]\s*(?=>))*+>)*+"
_XML_ROOT = r"<(?:[\w.-]+:)?([\w.-]+)((?:\s+[\w:.-]+\s*=\s*(?:\"[^\"]*\"|'[^']*'))*+)\s*/?>"
# After a name such as <start>, in a table.
_REST_OF_A_ROW = r"[,;|\t ]++[^\s<,;]++[,;|\t ]++<?[^\s<]++[ \t]*+(?:\n|\Z)"
_READ_ROOTS = {"RDF": "rdfxml", "TimeML": "timeml"}
# The format that each root shows, if the text holds a further sign.
_UNREAD_ROOTS = {
    "kml": ("KML", ""),
    "graphml": ("GraphML", ""),
    "XMI": ("XMI", ""),
    "html": ("HTML", ""),
    "svg": ("SVG", ""),
    "Workbook": ("a workbook in XML", "spreadsheet"),
    "data": ("an annotation of Anafora", "<annotations"),
    "Document": ("an annotation of CAT", "<token"),
    "ClinicalNarrativeTemporalAnnotation": ("an annotation of i2b2", ""),
}
_UNREAD_MAGIC = {b"PAR1": "Parquet", b"fgb": "FlatGeobuf"}
_UNREAD_EXTENSIONS = {
    ".ann": ("an annotation of brat", r"[TEARN#*]\d*\t\S+ "),
    ".lst": ("a stratigraphic dataset of BASP", r"\s*Stratigraphic Dataset"),
}


def kinds(start: str, extension: str, is_claimed: bool) -> list[str]:
    """The formats that JSON or XML could be in, the likeliest first. Other text has none."""
    text = start.lstrip()
    if extension in (".geojson", ".json") and "".join(text[:80].split()).startswith(_USUAL_GEOJSON):
        return ["layer"]
    if text.startswith(("{", "[", "/", "`")):
        is_json = extension in (".json", ".jsonl") or re.match(_JSON_START, text, re.DOTALL)
        return (_json_kinds(text) or ["json", "jsonld", "layer"]) if is_json else []
    return _xml_kinds(text, by_root_alone=is_claimed) if text.startswith("<") else []


def refuse_unread_bytes(head: bytes) -> None:
    for magic, what in _UNREAD_MAGIC.items():
        if head.startswith(magic) and b"\0" in head:
            raise InputError(_unread(what))


def refuse_unread(start: str, extension: str, by_extension: str) -> None:
    """Name a format that is not read, before a reader takes it for a broken table."""
    what, sign = _UNREAD_EXTENSIONS.get(extension, ("", ""))
    if what and re.match(sign, start):
        raise InputError(_unread(what))
    opening = start.lstrip()[:20].lower()
    is_xml = opening.startswith(("<?xml", "<!doctype"))
    is_xml |= not by_extension and opening.startswith(("<html", "<kml", "<graphml"))
    is_xml |= extension == ".xml" and opening.startswith("<")
    if is_xml and by_extension not in ("rdfxml", "timeml"):
        raise InputError(_unread_xml(start))


def _unread(what: str) -> str:
    return f"this is {what}, which helly does not read"


def _json_kinds(text: str) -> list[str]:
    """The formats that the start of some JSON could be in, the likeliest first."""
    if not any(word in text for word in _OF_OTHER_JSON):
        return ["json"] if '"constraints"' in text or '"algebra"' in text else []
    starts, depth = {}, 0
    for token in re.finditer(_JSON_TOKEN, text, re.DOTALL):
        if token[2] and depth == 1:
            starts[token[1][1:-1]] = "".join(token[2].split())
        depth += (token[0] == "{") - (token[0] == "}")
        if (not depth and token[0] == "}") or starts.get("format") == '"helly"':
            break
    if cause := unread_json(starts):
        raise InputError(cause)
    return json_formats(starts)


def json_formats(starts: Mapping[str, str]) -> list[str]:
    """The formats that an object could be in, given how the value of each of its keys starts."""
    kind = starts.get("type")
    facts = starts.get("constraints") or ("algebra" in starts and starts.get("edges")) or ""
    features = starts.get("features")
    linked = any(key in ("@context", "@graph", "@id", "@type") or "://" in key for key in starts)
    evidence = [
        ("layer", kind == '"FeatureCollection"' or (kind == '"Feature"' and "geometry" in starts)),
        ("json", facts == "[[" or starts.get("format") == '"helly"'),
        ("layer", features == "[{" or (features == "[" and not facts)),
        ("jsonld", linked),
        ("json", bool(facts)),
        ("layer", "geometry" in starts or (kind == '"Feature"' and "properties" in starts)),
        ("layer", "geometries" in starts or starts.get("coordinates", "").startswith("[")),
    ]
    return [name for name, holds in evidence if holds]


def unread_json(starts: Mapping[str, str]) -> str:
    """The cause for refusing an object of a format that is known and not read, or ""."""
    if "constraints" in starts:
        return ""
    if starts.get("type") == '"Topology"':
        return f"{_unread('TopoJSON')}; save it as GeoJSON"
    return _unread("a document of MAVEN-ERE") if "temporal_relations" in starts else ""


def _xml_kinds(text: str, by_root_alone: bool) -> list[str]:
    """The format of some XML, by its root, or else by an element that a wrapper holds."""
    root = re.match(_XML_PROLOG + _XML_ROOT, text, re.DOTALL)
    if root and re.match(_REST_OF_A_ROW, text[root.end() : root.end() + 1000]):
        return []
    if root and root[1] in _READ_ROOTS:
        return [_READ_ROOTS[root[1]]]
    if by_root_alone or (root and root[1] in ("kml", "svg", "html")):
        return []
    markup = re.sub(r"(?s)<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)", "", text)
    if root and "rdf:about" in root[2]:
        return ["rdfxml"]
    if re.search(r"<(?:[\w.-]+:)?TimeML[\s>/]", markup):
        return ["timeml"]
    return ["rdfxml"] if re.search(r"<(?:[\w.-]+:)?RDF[\s>]|\sxmlns:rdf\s*=", markup) else []


def _unread_xml(text: str) -> str:
    """The cause for refusing XML that is in no format that is read."""
    root = re.match(_XML_PROLOG + _XML_ROOT, text, re.DOTALL)
    name, sign = _UNREAD_ROOTS.get(root[1], ("", "")) if root else ("", "")
    if name and sign in text:
        return f"{_unread(name)}; of XML, it reads TimeML and RDF/XML"
    return "this XML is neither TimeML nor RDF/XML" + (
        f": its root is <{root[1][:40]}>" if root else ""
    )
