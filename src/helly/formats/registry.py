"""The formats, and how a file's name and content tell which one it is in."""

from __future__ import annotations

import os
import re
from importlib import import_module
from pathlib import PurePath
from typing import Any, NamedTuple

from helly.errors import InputError
from helly.formats.common.source import Source


class Format(NamedTuple):
    """A format, with its functions as ``module.function``, which are imported when used.

    A reader takes a ``Source`` and a ``Request``, and yields networks. A writer takes a list of
    networks and a binary stream, and returns notes on what it could not write.
    """

    name: str
    extensions: tuple[str, ...]  # the usual one first
    reader: str
    writer: str = ""
    several: bool = False  # whether one file can be written with several networks
    binary: bool = False

    def load(self, role: str) -> Any:
        module, function = getattr(self, role).rsplit(".", 1)
        return getattr(import_module(f"helly.formats.{module}"), function)


FORMATS = (
    Format("csp", (".csp",), "solvers.csp.read", "solvers.csp.write", several=True),
    Format("csv", (".csv",), "tables.reader.read", "tables.writer.write_csv", several=True),
    Format("tsv", (".tsv", ".tab"), "tables.reader.read", "tables.writer.write_tsv", several=True),
    Format("text", (".txt",), "tables.reader.read", "tables.writer.write_text", several=True),
    Format(
        "xlsx",
        (".xlsx", ".xlsm"),
        "tables.reader.read",
        "tables.xlsx.write",
        several=True,
        binary=True,
    ),
    Format("json", (".json",), "json.networks.read", "json.networks.write", several=True),
    Format(
        "jsonl",
        (".jsonl", ".ndjson"),
        "json.networks.read",
        "json.networks.write_lines",
        several=True,
    ),
    Format("timeml", (".tml", ".timeml"), "timeml.reader.read", "timeml.writer.write"),
    Format(
        "timebank-dense",
        (".txt",),
        "tables.reader.read_dense",
        "tables.corpora.write_dense",
        several=True,
    ),
    Format(
        "matres",
        (".txt",),
        "tables.reader.read_matres",
        "tables.corpora.write_matres",
        several=True,
    ),
    Format("turtle", (".ttl",), "rdf.reader.read", "rdf.writer.write_turtle"),
    Format("ntriples", (".nt",), "rdf.reader.read", "rdf.writer.write_ntriples"),
    Format("rdfxml", (".rdf", ".owl"), "rdf.reader.read", "rdf.writer.write_rdfxml"),
    Format("jsonld", (".jsonld",), "rdf.reader.read", "rdf.writer.write_jsonld"),
    Format("sparq", (".sparq", ".lisp"), "solvers.sparq.read", "solvers.sparq.write", several=True),
    Format("qualreas", (".json",), "json.networks.read", "json.qualreas.write"),
    Format("layer", (".geojson", ".shp", ".gpkg"), "handover.read_layers"),
    Format("index", (".helly",), "handover.read_index", "handover.write_index", binary=True),
)

BY_EXTENSION = {extension: each for each in reversed(FORMATS) for extension in each.extensions}
_BY_NAME = {each.name: each for each in FORMATS}
_OTHER_NAMES = {
    "gqr": "csp",
    "table": "csv",
    "tbdense": "timebank-dense",
    "tddiscourse": "timebank-dense",
    "n-triples": "ntriples",
    "rdf/xml": "rdfxml",
    "json-ld": "jsonld",
}

_MAGIC = {
    b"HELLYIDX": "index",
    b"SQLite format 3\0": "layer",
    b"\0\0\x27\x0a": "layer",
    b"PK\3\4": "xlsx",
}
_COMMENTS = r"(?:\s|[#;][^\r\n]*+)*+"
_JSON = r"\s*+(?:\[\s*+)?\{\s*+[\"}]"
# The first pattern that matches the start of a text names its format.
_SIGNS = (
    ("json", rf'{_JSON}.{{0,2000}}?(?:calculus|constraints|algebra)"\s*:'),
    ("layer", rf'{_JSON}.*?(?:type"\s*:\s*"(?:Feature|FeatureCollection)"|features"\s*:\s*\[)'),
    ("jsonld", rf'{_JSON}.*?@(?:context|graph|id)"\s*:'),
    ("json", _JSON),
    ("timeml", r"\s*+(?=<).*?<(?:[\w.-]+:)?TimeML[\s>/]"),
    ("rdfxml", r"\s*+(?=<).*?(?:<(?:[\w.-]+:)?RDF[\s>]|xmlns:rdf\s*=)"),
    ("turtle", rf"{_COMMENTS}(?:@prefix\s|@base\s|(?i:prefix)\s+[\w.-]*:\s*<|(?i:base)\s+<\S+>)"),
    ("turtle", rf"{_COMMENTS}(?:<[^\s>]*>|_:\S+)\s+<\w+:"),
    ("csp", rf"{_COMMENTS}\d++[ \t]*+(?=[#\r\n]){_COMMENTS}(?:\d+\s+\d+\s*\(|\.\s|\.$)"),
    ("sparq", rf"{_COMMENTS}\({_COMMENTS}[()]"),
)
# Extensions that files of several formats share. Any other is trusted.
_SHARED = {".txt", ".json", ".rdf", ".owl"}


def named(name: str) -> Format:
    """The format with this name or extension."""
    key = name.strip().lower().lstrip(".")
    found = _BY_NAME.get(_OTHER_NAMES.get(key, key)) or BY_EXTENSION.get(f".{key}")
    if found is None:
        raise InputError(f"unknown format {name!r}; choose from {', '.join(_BY_NAME)}")
    return found


def input_format(source: Source) -> Format:
    """The format that a file's first bytes, or else its extension, show it to be in."""
    for magic, name in _MAGIC.items():
        if source.head.startswith(magic):
            return _BY_NAME[name]
    by_extension = BY_EXTENSION.get(source.extension)
    if by_extension and source.extension not in _SHARED:
        return by_extension
    start = source.opening()
    for name, sign in _SIGNS:
        if re.match(sign, start, re.DOTALL):
            return _BY_NAME[name]
    if by_extension is None and re.match(r"\s*<(?:\?xml|!DOCTYPE|html)", start, re.IGNORECASE):
        raise InputError("this XML is neither TimeML nor RDF/XML")
    return by_extension or _BY_NAME["text"]


def output_format(path: str | os.PathLike[str] | None, format: str | None = None) -> Format:
    """The format to write: the one named, or else the one that the path's extension picks."""
    found = named(format) if format else BY_EXTENSION.get(PurePath(path or "").suffix.lower())
    if found is None or not found.writer:
        usual = dict.fromkeys(each.extensions[0] for each in FORMATS if each.writer)
        problem = "layers are only read" if found else "cannot tell which format to write"
        raise InputError(
            f"{problem}; name a format, or use one of the extensions {' '.join(usual)}",
            os.fspath(path) if path else None,
        )
    return found
