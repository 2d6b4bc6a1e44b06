"""The formats, one row each, and how a file's name and content tell which one it is in."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from importlib import import_module
from pathlib import PurePath
from typing import IO, TYPE_CHECKING, Any, Literal, NamedTuple

from helly.errors import InputError

if TYPE_CHECKING:
    from helly.facts import Note
    from helly.formats.common.request import Request
    from helly.formats.common.source import Source
    from helly.network import Network


class Sign(NamedTuple):
    """A pattern for the start of a text, after its comments."""

    first: str  # the characters that a match can start with, so that few patterns are compiled
    pattern: str


class Format(NamedTuple):
    """A format. Its functions are named as ``module.function``, and imported when first used."""

    name: str
    description: str  # for people, in a list of formats
    extensions: tuple[str, ...]  # the usual one first; the first row with an extension gets it
    reader: str
    writer: str = ""
    other_names: tuple[str, ...] = ()
    magic: tuple[bytes, ...] = ()  # first bytes, which decide whatever the extension is
    signs: tuple[Sign, ...] = ()  # JSON and XML are told apart in ``common.sniffing``
    several: bool = False  # whether one file can be written with several networks
    binary: bool = False
    objects: Literal["shapes", "dated rows"] | None = None  # what it may hold for ``qualify``

    def read(self, source: Source, request: Request) -> Iterator[Network]:
        reader: Callable[[Source, Request], Iterator[Network]] = _load(self.reader)
        return reader(source, request)

    def write(self, networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
        """Write the networks, and return notes on what the format could not hold."""
        return list(_load(self.writer)(networks, stream))


_COMMENTS = r"(?:\s|[#;][^\r\n]*+)*+"
_DIGITS = "0123456789"
_GQR = rf"\d++(?:[ \t#][^\n]*+)?\n{_COMMENTS}(?:\d+\s+\d+\s*\([^()\n]*\)|\.(?!\S))"
_SPARQ = (
    r"(?:(?:Unm|M)odified network\.\s*+)?(?![^\n;]*\)(?:[,\t][^\s(]|;[^\s;]+;))"
    rf"\({_COMMENTS}(?:\)[ \t]*+(?![^\n(;])|\(\s*+(?:\||[^\s()]++[\s(]))"
)

FORMATS = (
    Format(
        "csp",
        "GQR's networks over numbered variables",
        (".csp",),
        "solvers.csp.read",
        "solvers.csp.write",
        other_names=("gqr",),
        signs=(Sign(_DIGITS, _GQR),),
        several=True,
    ),
    Format(
        "csv",
        "a table, separated by commas or semicolons",
        (".csv",),
        "tables.reader.read",
        "tables.writer.write_csv",
        other_names=("table",),
        signs=(Sign('sS"', r'(?i)"?source"?[,;\t]"?relation"?[,;\t]"?target\b'),),
        several=True,
        objects="dated rows",
    ),
    Format(
        "tsv",
        "a table, separated by tabs",
        (".tsv", ".tab"),
        "tables.reader.read",
        "tables.writer.write_tsv",
        several=True,
        objects="dated rows",
    ),
    Format(
        "text",
        "one fact per line, such as: lunch before work",
        (".txt",),
        "tables.reader.read",
        "tables.writer.write_text",
        several=True,
        objects="dated rows",
    ),
    Format(
        "xlsx",
        "an Excel workbook, with a table per sheet",
        (".xlsx", ".xlsm"),
        "tables.reader.read",
        "tables.writer.write_xlsx",
        magic=(b"PK\3\4",),
        several=True,
        binary=True,
        objects="dated rows",
    ),
    Format(
        "json",
        "helly's JSON, with weights, tags and captions",
        (".json",),
        "json.reader.read",
        "json.networks.write",
        several=True,
    ),
    Format(
        "jsonl",
        "helly's JSON, with one network per line",
        (".jsonl", ".ndjson"),
        "json.reader.read",
        "json.networks.write_lines",
        several=True,
    ),
    Format(
        "timeml",
        "a TimeML document, whose TLINKs are the facts",
        (".tml", ".timeml"),
        "timeml.reader.read",
        "timeml.writer.write",
    ),
    Format(
        "timebank-dense",
        "the tables of TimeBank-Dense and TDDiscourse",
        (".txt",),
        "tables.reader.read_dense",
        "tables.writer.write_dense",
        other_names=("tbdense", "tddiscourse"),
        several=True,
    ),
    Format(
        "matres",
        "the tables of MATRES, which order start points",
        (".txt",),
        "tables.reader.read_matres",
        "tables.writer.write_matres",
        several=True,
    ),
    Format(
        "turtle",
        "OWL-Time or GeoSPARQL in Turtle",
        (".ttl",),
        "rdf.reader.read",
        "rdf.writer.write_turtle",
        signs=(
            Sign("@Pp", r"(?:@prefix|(?i:prefix))\s+[\w.-]*:\s*<"),
            Sign("@Bb", r"@base\s+<[^\s>]*>\s*\.|(?i:base)\s+<\w+:[^\s>]*>\s"),
            Sign("<_", r"(?:<[^\s>]*>|_:\S+)\s+<\w+:[^\s>]*>\s*(?:<[^\s>]*>\s*[.;,<]|[\"\[]|_:)"),
        ),
    ),
    Format(
        "ntriples",
        "OWL-Time or GeoSPARQL in N-Triples",
        (".nt",),
        "rdf.reader.read",
        "rdf.writer.write_ntriples",
        other_names=("n-triples",),
    ),
    Format(
        "rdfxml",
        "OWL-Time or GeoSPARQL in RDF/XML",
        (".rdf", ".owl"),
        "rdf.reader.read",
        "rdf.writer.write_rdfxml",
        other_names=("rdf/xml",),
    ),
    Format(
        "jsonld",
        "OWL-Time or GeoSPARQL in JSON-LD",
        (".jsonld",),
        "rdf.reader.read",
        "rdf.writer.write_jsonld",
        other_names=("json-ld",),
    ),
    Format(
        "sparq",
        "SparQ's networks, as Lisp lists",
        (".sparq", ".lisp"),
        "solvers.sparq.read",
        "solvers.sparq.write",
        signs=(Sign("(MU", _SPARQ),),
        several=True,
    ),
    Format(
        "qualreas",
        "the JSON networks of qualreas",
        (".json",),
        "json.reader.read",
        "json.qualreas.write",
    ),
    Format(
        "layer",
        "shapes in GeoJSON, a Shapefile or a GeoPackage",
        (".geojson", ".shp", ".gpkg"),
        "layers.reader.read_layers",
        magic=(b"SQLite format 3\0", b"\0\0\x27\x0a"),
        objects="shapes",
    ),
    Format(
        "index",
        "a solved network, saved for fast queries",
        (".helly",),
        "index.read",
        "index.write",
        magic=(b"HELLYIDX",),
        binary=True,
    ),
)

_BY_EXTENSION = {extension: row for row in reversed(FORMATS) for extension in row.extensions}
_BY_NAME = {name: row for row in FORMATS for name in (row.name, *row.other_names)}
_MAGIC = tuple(magic for row in FORMATS for magic in row.magic)
_SIGNS = [(row, sign) for row in FORMATS for sign in row.signs]
_BY_FIRST = {
    first: [row.name for row, sign in _SIGNS if first in sign.first]
    for first in "".join(sign.first for _, sign in _SIGNS)
}
_SHARED_EXTENSIONS = (".txt", ".json", ".rdf", ".owl")  # files of several formats have these
# The formats whose readers also take what has the signs of another.
_ALSO_READ_BY = {"json": ("jsonl",), "turtle": ("ntriples",), "csv": ("tsv", "text")}
FOLDER_EXTENSIONS = frozenset([*_BY_EXTENSION, ".xml"])  # the files that are read in a folder


def named(name: str) -> Format:
    """The format with this name or extension."""
    key = name.strip().lower().lstrip(".")
    format = _BY_NAME.get(key) or _BY_EXTENSION.get(f".{key}")
    if format is None:
        choices = ", ".join(row.name for row in FORMATS)
        raise InputError(f"unknown format {name!r}; choose from {choices}")
    return format


def input_format(source: Source, name: str | None = None) -> Format:
    """The format named, or else the one that magic bytes, then signs, then the extension show."""
    if not source.head:
        raise InputError("the file is empty")
    if name:
        return named(name)
    if source.head.startswith(_MAGIC):
        return next(row for row in FORMATS if source.head.startswith(row.magic))
    by_extension = _BY_EXTENSION.get(source.extension)
    is_claimed = by_extension is not None and source.extension not in _SHARED_EXTENSIONS
    if by_extension and is_claimed and not _may_be_other(source, by_extension):
        return by_extension
    from helly.formats.common import sniffing

    sniffing.refuse_unread_bytes(source.head)
    start = source.opening()
    shown = sniffing.kinds(start, source.extension, is_claimed) or _shown(start)
    if by_extension and any(
        by_extension.name in _ALSO_READ_BY.get(name, ())
        or (is_claimed and by_extension.name == name)
        for name in shown
    ):
        return by_extension
    if shown:
        return _BY_NAME[shown[0]]
    sniffing.refuse_unread(start, source.extension, by_extension.name if by_extension else "")
    return by_extension or _BY_NAME["text"]


def _may_be_other(source: Source, format: Format) -> bool:
    """Whether the first byte could start another format's sign. Few files need the test."""
    head, first = source.head, chr(source.head[0])
    if format.binary or source.extension in (".shp", ".gpkg"):
        return False
    if b"\0" in head:
        return True
    if format.name == "timeml" and head.startswith((b"<?xml", b"<TimeML")):
        return b"RDF" in head
    if first.isascii() and (first.isalnum() or first in '("'):
        return _BY_FIRST.get(first, [format.name]) != [format.name]
    return True


def _shown(start: str) -> list[str]:
    """The format whose sign a text starts with, if any."""
    text = start.lstrip()
    if text.startswith(("#", ";")):
        text = re.sub(r"(?s)\A(?:\s|#\|.*?\|#(?=\s*[(;#])|[#;][^\n]*+)*+", "", text, count=1)
    for row, (first, pattern) in _SIGNS if text else ():
        if text[0] in first and re.match(pattern, text):
            return [row.name]
    return []


def output_format(path: str | os.PathLike[str] | None, name: str | None = None) -> Format:
    """The format to write: the one named, or else the one that the path's extension picks."""
    format = named(name) if name else _BY_EXTENSION.get(PurePath(path or "").suffix.lower())
    if format is None or not format.writer:
        usual = dict.fromkeys(row.extensions[0] for row in FORMATS if row.writer)
        problem = f"{format.name}s are only read" if format else "cannot tell which format to write"
        raise InputError(
            f"{problem}; name a format, or use one of the extensions {' '.join(usual)}",
            os.fspath(path) if path else None,
        )
    return format


def _load(path: str) -> Any:
    module, function = path.rsplit(".", 1)
    return getattr(import_module(f"helly.formats.{module}"), function)
