"""The triples of an RDF file, each with its line. Nothing is ever fetched."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from typing import Any

from helly._native import _text
from helly.errors import InputError, TooLargeError, import_extra
from helly.formats.common import safe_xml
from helly.formats.common.source import Source, text_limits
from helly.runtime import limits

# The base of relative IRIs, and the namespace of variables whose names are not IRIs.
OWN_NAMESPACE = "urn:helly:/"
SYNTAXES = {"turtle": "TURTLE", "ntriples": "N_TRIPLES", "rdfxml": "RDF_XML", "jsonld": "JSON_LD"}

_PLACE = re.compile(r"^Parser error (?:at|between) line \d+[^:]*: ")
_TURTLE_TOKEN = re.compile(
    rb'''"""(?:[^"\\]|\\.|"(?!""))*+"""|"(?:[^"\\\n]|\\.)*+"|\'\'\'(?:[^'\\]|\\.|'(?!''))*+\'\'\''''
    rb"""|'(?:[^'\\\n]|\\.)*+'|\\.|(<<|\{\|)|(>>|\|\})|<[^<>\s]*+>|#[^\r\n]*+""",
    re.DOTALL,
)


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


def triples(source: Source, syntax: str) -> Iterator[tuple[Any, int | None]]:
    oxigraph = import_extra("pyoxigraph", "rdf")
    feeder = _LineFeeder(_checked_bytes(source, syntax))
    exact = syntax != "jsonld"  # its parser reads a whole object before it yields any triple
    try:
        parsed = oxigraph.parse(
            feeder, getattr(oxigraph.RdfFormat, SYNTAXES[syntax]), base_iri=OWN_NAMESPACE
        )
        for triple in parsed:
            yield triple, feeder.line if exact else None
    except SyntaxError as error:
        cause = _PLACE.sub("", str(error.msg))[:300]
        if "LoadDocumentCallback" in cause:
            cause = "the @context is in another document, which is never fetched; paste it in"
        elif cause.startswith("Unexpected end"):
            cause = "the file is cut off"
        raise InputError(cause, line=error.lineno or (feeder.line if exact else None)) from None


def _checked_bytes(source: Source, syntax: str) -> bytes:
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
    for token in _TURTLE_TOKEN.finditer(data):
        depth = max(0, depth + bool(token[1]) - bool(token[2]))
        if depth > limits.MAX_NESTING:
            cause = f"past the limit of {limits.MAX_NESTING} levels of nesting"
            raise TooLargeError(cause, line=data.count(b"\n", 0, token.start()) + 1)
