"""The triples of an RDF file, each with its line. Nothing is ever fetched."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from typing import Any

from helly._native import _text
from helly.errors import TooLargeError, import_extra
from helly.formats.common import safe_xml
from helly.formats.common.source import Source, text_limits
from helly.runtime import limits
from helly.runtime.faults import Faults

# The base of relative IRIs, and the namespace of variables whose names are not IRIs.
OWN_NAMESPACE = "urn:helly:/"
SYNTAXES = {"turtle": "TURTLE", "ntriples": "N_TRIPLES", "rdfxml": "RDF_XML", "jsonld": "JSON_LD"}

_PLACE = re.compile(r"^Parser error (?:at|between) line \d+[^:]*: ")
_RECOVERING = ("turtle", "ntriples")  # their parsers go on at the next statement
_MOST_ERRORS = 10_000
# Few files need these patterns, so they are compiled on use.
_TURTLE_TOKEN = (
    rb'''(?s)(?P<text>"""(?:[^"\\]|\\.|"(?!""))*+"""|"(?:[^"\\\n]|\\.)*+"'''
    rb"""|'''(?:[^'\\]|\\.|'(?!''))*+'''|'(?:[^'\\\n]|\\.)*+')(?:@[\w-]*+)?"""
    rb"|\\.|(?P<opens><<|\{\|)|(?P<closes>>>|\|\})|<[^<>\s]*+>|#[^\r\n]*+"
)
_ESCAPE = rb"""(\\[tbnrf"'\\])|\\"""


class _LineFeeder:
    """Hands the parser a line at a time, so a triple ends on the last line handed over."""

    def __init__(self, data: bytes) -> None:
        self._stream = io.BytesIO(data)
        self._line_ended = True
        self.line = 0

    def read(self, size: int) -> bytes:
        piece = self._stream.readline(size)
        self.line += self._line_ended and bool(piece)
        self._line_ended = piece.endswith(b"\n")
        return piece


class Triples:
    """One pass of the parser. It goes on after a syntax error where it can, and keeps them all."""

    def __init__(self, data: bytes, syntax: str) -> None:
        oxigraph = import_extra("pyoxigraph", "rdf")
        self.faults = Faults()
        self.literal, self.quoted = oxigraph.Literal, oxigraph.Triple  # two kinds of object
        self._syntax = syntax
        self._feeder = _LineFeeder(data)
        # Unless it is lenient, the parser of JSON-LD drops in silence what is not a valid IRI.
        self._parser = oxigraph.parse(
            self._feeder,
            getattr(oxigraph.RdfFormat, SYNTAXES[syntax]),
            base_iri=OWN_NAMESPACE,
            lenient=syntax == "jsonld",
        )

    @property
    def prefixes(self) -> dict[str, str]:
        return dict(self._parser.prefixes)

    def __iter__(self) -> Iterator[tuple[Any, int]]:
        """Each triple with its line, or with 0 in JSON-LD, which is parsed an object at a time."""
        feeder, exact = self._feeder, self._syntax != "jsonld"
        last_line = None
        for _ in range(_MOST_ERRORS):
            try:
                for triple in self._parser:
                    yield triple, feeder.line if exact else 0
                return
            except SyntaxError as error:
                line = error.lineno or (feeder.line if exact else None)
                if not self.faults or line != last_line:  # more on one line follow from the first
                    self.faults.add(_cause(error), line)
                last_line = line
                if self._syntax not in _RECOVERING:
                    return


def _cause(error: SyntaxError) -> str:
    cause = _PLACE.sub("", str(error.msg))[:300]
    if "LoadDocumentCallback" in cause:
        return "the @context is in another document, which is never fetched; paste it in"
    if not cause.startswith("Unexpected end"):
        return cause
    spans_lines = (error.end_lineno or 0) > (error.lineno or 0) + 1
    return "the file is cut off" + ", or a quote or a < here is never closed" * spans_lines


def with_plain_literals(data: bytes, syntax: str) -> bytes:
    """The same lines without language tags and stray backslashes, which bear on no fact."""
    if syntax == "rdfxml":
        return re.sub(rb"""\bxml:lang[ \t]*=[ \t]*(?:"[^"<\n]*"|'[^'<\n]*')""", b"", data)
    if syntax == "jsonld":
        return data

    def plain(token: re.Match[bytes]) -> bytes:
        return re.sub(_ESCAPE, rb"\1", token["text"]) if token["text"] else token[0]

    return re.sub(_TURTLE_TOKEN, plain, data)


def checked_bytes(source: Source, syntax: str) -> bytes:
    """The text in UTF-8, once it is known to be safe for the parser."""
    if syntax == "rdfxml":
        data = safe_xml.utf8_xml(source)
        safe_xml.check(data)
        return data
    data = source.text_bytes()
    try:
        data.decode()
    except UnicodeDecodeError:
        data = source.decode([data.decode(errors="surrogateescape")])[0].encode()
    if syntax == "jsonld":
        _text.check_json_nesting(data, text_limits())
    elif data.count(b"<<") + data.count(b"{|") > limits.MAX_NESTING:
        _check_quoted_triples(data)
    return data


def _check_quoted_triples(data: bytes) -> None:
    """Triples inside triples are the one part of Turtle that its parser handles by recursion."""
    depth = 0
    for token in re.finditer(_TURTLE_TOKEN, data):
        depth = max(0, depth + bool(token["opens"]) - bool(token["closes"]))
        if depth > limits.MAX_NESTING:
            cause = f"past the limit of {limits.MAX_NESTING} levels of nesting"
            raise TooLargeError(cause, line=data.count(b"\n", 0, token.start()) + 1)
