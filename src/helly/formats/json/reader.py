"""Reading JSON and JSON Lines, where each object is a network of helly or of qualreas."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from helly.errors import InputError
from helly.formats.common.request import Request
from helly.formats.common.sniffing import json_formats, unread_json
from helly.formats.common.source import Source
from helly.formats.json import objects
from helly.formats.json.keys import Keys, hint
from helly.formats.json.values import Described, items
from helly.network import Network
from helly.runtime.wording import term

_OTHER_JSON = {"layer": "GeoJSON", "jsonld": "JSON-LD"}
_AS_FACTS = 'a list of facts goes under a key, as in {"constraints": [["a", ["b", "m"], "c"]]}'


def read(source: Source, request: Request) -> Iterator[Network]:
    keys = Keys(source)
    found = items(source, in_lines=request.format == "jsonl")
    described = [item for item in found if isinstance(item, Described)]
    if len(described) == len(found) > 0 and not any(_is_network(item.value) for item in described):
        raise InputError(_why_no_network(described[0].value), line=described[0].line)
    for item in found:
        network = None
        with source.part(line=item.line):
            if isinstance(item, InputError):
                raise item
            network = _network(item, keys, source, request)
        if network is not None:
            yield network


def _network(item: Described, keys: Keys, source: Source, request: Request) -> Network:
    if not _is_network(item.value):
        raise InputError(_why_no_network(item.value))
    if _is_qualreas(item.value):
        from helly.formats.json import qualreas

        return qualreas.read_object(item, keys, source, request)
    return objects.read_object(item, keys, source, request)


def _is_network(value: Any) -> bool:
    return isinstance(value, dict) and (
        "constraints" in value or "status" in value or _is_qualreas(value)
    )


def _is_qualreas(value: dict[str, Any]) -> bool:
    return "edges" in value and (
        "algebra" in value or ("nodes" in value and "constraints" not in value)
    )


def _why_no_network(value: Any) -> str:
    if not isinstance(value, dict) or "source" in value or "from" in value:
        return f"expected an object that describes a network; {_AS_FACTS}"
    starts = {key: _start(item) for key, item in value.items()}
    if cause := unread_json(starts):
        return cause
    for name in json_formats(starts):
        if name in _OTHER_JSON:
            return f"this is {_OTHER_JSON[name]}; read it with {term('format=')} {name}"
    cause = (
        "this JSON is no network: it has neither helly's 'constraints' nor qualreas's 'algebra' "
        "and 'edges'"
    )
    for key in list(value)[:20]:
        if key not in ("edges", "algebra") and (
            near := hint(key, ("constraints", "edges", "algebra"))
        ):
            return f"{cause}; for {key[:40]!r}, {near}"
    return cause


def _start(value: Any) -> str:
    """How a value starts in JSON, as far as that tells formats apart."""
    if isinstance(value, list):
        return "[{" if value and isinstance(value[0], dict) else "["
    return f'"{value}"' if isinstance(value, str) else "{"
