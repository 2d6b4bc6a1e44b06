"""The triples of an RDF file, each with its line. Nothing is ever fetched."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly._native import _text
from helly.errors import InputError, TooLargeError, import_extra
from helly.formats.common.source import Source, text_limits
from helly.runtime import limits
from helly.runtime.faults import Faults

# The base of relative IRIs, and the namespace of variables whose names are not IRIs.
OWN_NAMESPACE = "urn:helly:/"
SYNTAXES = {"turtle": "TURTLE", "ntriples": "N_TRIPLES", "rdfxml": "RDF_XML", "jsonld": "JSON_LD"}

_PLACE = re.compile(r"^Parser error (?:at|between) line \d+[^:]*: ")
_RECOVERING = ("turtle", "ntriples")  # their parsers go on at the next statement
_OTHER_OWL = (b"ontologyIRI=", b"Prefix(", b"Prefix: ")  # OWL/XML, functional and Manchester
_MOST_ERRORS = 10_000
# Few files need these patterns, so they are compiled on use.
_TURTLE_TOKEN = (
    rb'''(?s)(?P<text>"""(?:[^"\\]|\\.|"(?!""))*+"""|"(?:[^"\\\n]|\\.)*+"'''
    rb"""|'''(?:[^'\\]|\\.|'(?!''))*+'''|'(?:[^'\\\n]|\\.)*+')(?:@[\w-]*+)?"""
    rb"|\\.|(?P<opens><<|\{\|)|(?P<closes>>>|\|\})|<[^<>\s]*+>|#[^\r\n]*+"
)
_ESCAPE = rb"""(\\[tbnrf"'\\])|\\"""


class _LineFeeder(io.BytesIO):
    """Hands the parser a line at a time, so a triple ends on the last line handed over."""

    read = io.BytesIO.readline


class Triples:
    """One pass of the parser. It goes on after a syntax error where it can, and keeps them all."""

    def __init__(self, data: bytes, syntax: str) -> None:
        oxigraph = import_extra("pyoxigraph", "rdf")
        self.faults = Faults()
        self.named, self.literal = oxigraph.NamedNode, oxigraph.Literal
        self.quoted = oxigraph.Triple
        self._syntax = syntax
        self._data = data
        feeder = _LineFeeder(data)
        self.offset = feeder.tell  # that of the end of the last triple's line
        # Unless it is lenient, the parser of JSON-LD drops in silence what is not a valid IRI.
        self._parser = oxigraph.parse(
            feeder,
            getattr(oxigraph.RdfFormat, SYNTAXES[syntax]),
            base_iri=OWN_NAMESPACE,
            lenient=syntax == "jsonld",
        )

    @property
    def prefixes(self) -> dict[str, str]:
        return dict(self._parser.prefixes)

    def hand_to(self, take: Callable[[Iterator[Any]], None]) -> None:
        """Call ``take`` with the triples, and after each syntax error with the rest."""
        last_line = None
        for _ in range(_MOST_ERRORS):
            try:
                take(self._parser)
                return
            except SyntaxError as error:
                line = error.lineno or int(self.lines([self.offset()])[0]) or None
                if not self.faults or line != last_line:  # more on one line follow from the first
                    self.faults.add(_cause(error), line)
                last_line = line
                if self._syntax not in _RECOVERING:
                    return

    def lines(self, offsets: list[int]) -> NDArray[np.uint32]:
        """The line at each offset, or 0 in JSON-LD, which is parsed an object at a time."""
        if self._syntax == "jsonld":
            return np.zeros(len(offsets), np.uint32)
        ends = (np.frombuffer(self._data, np.uint8) == ord("\n")).nonzero()[0] + 1
        return np.asarray(ends.searchsorted(offsets) + 1, np.uint32)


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
        from helly.formats.common import safe_xml

        if any(sign in source.head for sign in _OTHER_OWL) and b":RDF" not in source.head:
            raise InputError("this syntax of OWL is not RDF; save the file as RDF/XML or Turtle")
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
