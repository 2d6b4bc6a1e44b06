"""Writing helly's own JSON, and the facts that --json prints."""

from __future__ import annotations

import json
from collections.abc import Sequence
from json.encoder import encode_basestring  # type: ignore[attr-defined,unused-ignore]
from typing import IO, Any

from helly.facts import Note
from helly.formats.common.rows import fact_columns, is_numbered, name_texts, write_rows
from helly.network import Network

VERSION = 1


def write(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    """One object, or a list of several, with a line for each fact."""
    several = len(networks) > 1
    for index, network in enumerate(networks):
        stream.write(b",\n" if index else b"[\n" * several)
        _write_object(network, stream, "\n")
    stream.write(b"\n]\n" if several else b"\n")
    return []


def write_lines(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    for network in networks:
        _write_object(network, stream, "")
        stream.write(b"\n")
    return []


def write_constraints(network: Network, stream: IO[bytes], *, newline: str = "") -> None:
    """Write the facts, as they are, as a JSON list of ``[source, [atoms], target]``."""
    numbered = is_numbered(network)
    names = None if numbered else map(encode_basestring, name_texts(network))
    columns = fact_columns(network, names, lambda relation: _dumps(list(relation)))
    quote = '"' if numbered else ""
    indent = newline and f"{newline}    "
    literals = [f"{indent}[{quote}", f"{quote}, ", f", {quote}", f"{quote}]"]
    stream.write(b"[")
    write_rows(stream, literals, columns, "," if newline else ", ")
    stream.write(f"{newline}  ]".encode() if newline and len(network) else b"]")


def _write_object(network: Network, stream: IO[bytes], newline: str) -> None:
    origins = network.store.origins
    indent = newline and f"{newline}  "
    between = f",{indent or ' '}"
    before = {
        "format": "helly",
        "version": VERSION,
        "name": network.name,
        "calculus": network.calculus.name,
        "variables": len(network.store.variables) if is_numbered(network) else name_texts(network),
    }
    columns = {"weights": origins.weights, "certain": origins.certain, "tags": origins.tags}
    after: dict[str, Any] = {
        key: column.tolist() for key, column in columns.items() if column is not None
    }
    if network.captions:
        after["captions"] = {str(name): caption for name, caption in network.captions.items()}
    opening = "".join(f'"{key}": {_dumps(value)}{between}' for key, value in before.items())
    stream.write(f'{{{indent}{opening}"constraints": '.encode())
    write_constraints(network, stream, newline=newline)
    closing = "".join(f'{between}"{key}": {_dumps(value)}' for key, value in after.items())
    stream.write(f"{closing}{newline}}}".encode())


def _dumps(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)
