"""Parsing XML without fetching anything, and without letting entities blow it up."""

from __future__ import annotations

import codecs
import re
from itertools import chain
from pyexpat import ErrorString, ExpatError, ParserCreate, XMLParserType, errors
from xml.etree.ElementTree import Element, ParseError, fromstring

from helly.errors import InputError, TooLargeError
from helly.formats.common.source import Source
from helly.runtime.limits import MAX_NESTING

# Enough for the namespace abbreviations of ontology editors.
MAX_ENTITY_CHARACTERS = 1000

_DECLARATION = re.compile(rb"(\s*)(<\?xml\s[^>]*\?>)")
_ENCODING = re.compile(rb"""(encoding\s*=\s*["'])([\w.:-]+)""")
_PREDEFINED = dict.fromkeys(("amp", "lt", "gt", "quot", "apos"), 1)
_CUT_OFF = {errors.XML_ERROR_NO_ELEMENTS, errors.XML_ERROR_UNCLOSED_TOKEN}


def utf8_xml(source: Source) -> bytes:
    """The document in UTF-8, with a declaration that says so if it names an encoding at all."""
    data = source.text_bytes()
    declaration = _DECLARATION.match(data)
    declared = _ENCODING.search(declaration[2]) if declaration else None
    name = declared[2].decode() if declared else "utf-8"
    try:
        if not data.isascii():
            data.decode()
    except UnicodeDecodeError:
        data = _decode(data, name, source).encode()
    if declaration and (declaration[1] or name.lower() != "utf-8"):
        start = _ENCODING.sub(rb"\1UTF-8", declaration[2])
        return start + declaration[1] + data[declaration.end() :]
    return data


def _decode(data: bytes, encoding: str, source: Source) -> str:
    try:
        if codecs.lookup(encoding).name.startswith(("utf", "ascii")):
            return source.decode([data.decode(errors="surrogateescape")])[0]
        return data.decode(encoding)
    except (LookupError, UnicodeError):
        raise InputError(f"the text is not in its declared encoding, {encoding}", line=1) from None


def tree(data: bytes) -> Element:
    """The root of a document. The slower ``check`` runs only where there is cause for it."""
    if b"<!DOCTYPE" in data:
        check(data)
    try:
        root = fromstring(data)
    except ParseError as error:
        raise _invalid(error.code, error.position[0]) from None
    if len(list(filter(len, root.iter()))) < MAX_NESTING:  # too few parents to be too deep
        return root
    parents = [root]
    for _ in range(MAX_NESTING - 1):
        if not (parents := list(filter(len, chain.from_iterable(parents)))):
            return root
    check(data)  # to find the line
    raise _too_deep(None)


def _invalid(code: int, line: int) -> InputError:
    problem = ErrorString(code)
    cause = "the file is cut off" if problem in _CUT_OFF else f"not valid XML: {problem}"
    return InputError(cause, line=line)


def _too_deep(line: int | None) -> TooLargeError:
    return TooLargeError(f"past the limit of {MAX_NESTING} levels of nesting", line=line)


def _guard_entities(parser: XMLParserType, data: bytes) -> None:
    sizes: dict[str, int] = {}
    most_uses = data.count(b"&")

    def declare(name: str, parameter: bool, value: str | None, *_: str | None) -> None:
        line = parser.CurrentLineNumber
        if value is None or parameter or "<" in value:
            raise InputError(f"the entity {name!r} is external or holds markup; refused", line=line)
        inner = re.findall(r"&([^#;&]+);", value)
        known = (sizes.get(each) or _PREDEFINED.get(each, MAX_ENTITY_CHARACTERS) for each in inner)
        sizes[name] = size = len(value) + sum(known)
        if size > MAX_ENTITY_CHARACTERS or size * most_uses > 20 * len(data) + (1 << 24):
            raise TooLargeError(f"the entity {name!r} expands to too much text; refused", line=line)

    def end_declarations() -> None:
        # Another parser may read this document next, and must not find more than was checked.
        if data.count(b"<!ENTITY") > len(sizes):
            cause = "an entity is declared twice or inside a comment; remove that declaration"
            raise InputError(cause, line=parser.CurrentLineNumber)

    def skip(name: str, _: bool) -> None:
        cause = f"the entity {name!r} is not declared here, and no other file is read for it"
        raise InputError(cause, line=parser.CurrentLineNumber)

    parser.EntityDeclHandler = declare
    parser.EndDoctypeDeclHandler = end_declarations
    parser.SkippedEntityHandler = skip


def check(data: bytes) -> int:
    """Raise unless a document is whole, within the limits, and safe to hand to another parser.

    The result is the place of the root's closing tag.
    """
    parser = ParserCreate("utf-8")
    depth = closing = 0

    def start(name: str, attributes: object) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_NESTING:
            raise _too_deep(parser.CurrentLineNumber)

    def end(name: str) -> None:
        nonlocal depth, closing
        depth -= 1
        closing = parser.CurrentByteIndex

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    _guard_entities(parser, data)
    try:
        parser.Parse(data, True)
    except ExpatError as error:
        raise _invalid(error.code, error.lineno) from None
    return closing
