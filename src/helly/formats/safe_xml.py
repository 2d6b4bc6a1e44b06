"""Parsing XML without fetching anything, and without letting entities blow it up."""

from __future__ import annotations

import codecs
import re
from pyexpat import ErrorString, ExpatError, ParserCreate, XMLParserType, errors

from helly.errors import InputError, TooLargeError
from helly.formats.source import Source
from helly.limits import MAX_NESTING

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
            return source.mend([data.decode(errors="surrogateescape")])[0]
        return data.decode(encoding)
    except (LookupError, UnicodeError):
        raise InputError(f"the text is not in its declared encoding, {encoding}", line=1) from None


def new_parser() -> XMLParserType:
    parser = ParserCreate("utf-8")
    parser.buffer_text = True
    return parser


def too_deep(parser: XMLParserType) -> TooLargeError:
    cause = f"past the limit of {MAX_NESTING} levels of nesting"
    return TooLargeError(cause, line=parser.CurrentLineNumber)


def parse(parser: XMLParserType, data: bytes) -> None:
    """Run a parser, whose handlers are set, over a whole document."""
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
    try:
        parser.Parse(data, True)
    except ExpatError as error:
        problem = ErrorString(error.code)
        cause = "the file is cut off" if problem in _CUT_OFF else f"not valid XML: {problem}"
        raise InputError(cause, line=error.lineno) from None


def check(data: bytes) -> None:
    """Raise unless a document is whole, within the limits, and safe to hand to another parser."""
    parser, depth = new_parser(), 0

    def start(name: str, attributes: object) -> None:
        nonlocal depth
        if (depth := depth + 1) > MAX_NESTING:
            raise too_deep(parser)

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parse(parser, data)
