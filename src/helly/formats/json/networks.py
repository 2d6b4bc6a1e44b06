"""helly's own JSON, which holds all of a network, and what commands print under --json."""

from __future__ import annotations

import json
import math
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from json.encoder import encode_basestring  # type: ignore[attr-defined,unused-ignore]
from typing import IO, Any

import numpy as np

from helly.calculi import Calculus, calculus
from helly.calculi.builtin import BUILTIN
from helly.errors import InputError, TooLargeError
from helly.facts import Note, Origins
from helly.facts.edges import Edges
from helly.formats.common.assembly import assemble
from helly.formats.common.labels import resolve
from helly.formats.common.request import Request
from helly.formats.common.rows import fact_columns, is_numbered, name_texts, write_rows
from helly.formats.common.source import Source
from helly.formats.json.values import FactRows, JsonFile
from helly.network import Network, network_of
from helly.runtime.limits import MAX_VARIABLES

VERSION = 1


def read(source: Source, request: Request) -> Iterator[Network]:
    file = JsonFile(source)
    for described, line in file.objects():
        try:
            if "edges" in described and "algebra" in described:
                from helly.formats.json.qualreas import read_object

                rows = file.rows(described["edges"], "edges", line)
                yield read_object(described, rows, source, request)
            else:
                _check_kind(described)
                rows = file.rows(described["constraints"], "constraints", line)
                yield _network(described, rows, source, request)
        except InputError as error:
            raise type(error)(error.cause, error.file, error.line or line) from None


def _check_kind(described: dict[str, Any]) -> None:
    if described.get("version", VERSION) != VERSION and described.get("format") == "helly":
        raise InputError(
            f"this is version {described['version']!r} of helly's JSON; this release reads "
            f"version {VERSION}"
        )
    if "status" in described and described.get("constraints") is None:
        raise InputError(f"this result, whose status is {described['status']!r}, lists no facts")
    if "constraints" not in described:
        raise InputError(
            "this JSON is no network: it has neither helly's 'constraints' nor qualreas's "
            "'algebra' and 'edges'"
        )


def _network(
    described: dict[str, Any], rows: FactRows, source: Source, request: Request
) -> Network:
    names = rows.names([0, 2])
    known = _calculus(described.get("calculus"), request)
    found, labels = resolve(
        rows.relations(1, request), rows.cells[:, 1], rows.lines, request, known
    )
    variables = _variables(described.get("variables", []))
    size = len(rows.lines)
    origins = Origins.of(
        source.name,
        lines=rows.lines,
        tags=_column(described, "tags", size, lambda tag: True),
        weights=_column(described, "weights", size, _is_weight),
        certain=_column(described, "certain", size, lambda flag: isinstance(flag, bool)),
    )
    numbers = np.zeros(len(rows.values), np.int32)
    if isinstance(variables, range):
        numbers[list(names)] = _counted(names, len(variables), rows)
    else:
        places = {variable: at for at, variable in enumerate(variables)}
        numbers[list(names)] = [places.setdefault(text, len(places)) for text in names.values()]
        if "variables" in described and len(places) > len(variables):
            extra = list(places)[len(variables) :]
            source.note(f"{len(extra):,} names are not listed in 'variables', such as {extra[0]!r}")
        variables = list(places)
    edges = Edges(
        found, len(variables), numbers[rows.cells[:, 0]], numbers[rows.cells[:, 2]], labels
    )
    build = network_of if "variables" in described else assemble
    network = build(edges, variables, origins, str(described.get("name") or source.stem))
    captions = described.get("captions", {})
    if not isinstance(captions, dict) or not all(isinstance(c, str) for c in captions.values()):
        raise InputError("'captions' must give a text for each name")
    numbered = isinstance(variables, range)
    network.captions = {
        int(name) if numbered and name.isdecimal() and len(name) < 10 else name: caption
        for name, caption in captions.items()
    }
    return network


def _counted(names: dict[int, str], size: int, rows: FactRows) -> list[int]:
    """The numbers that names stand for, where the variables are given as a count."""
    with suppress(ValueError):
        numbers = list(map(int, names.values()))
        if min(numbers, default=0) >= 0 and max(numbers, default=-1) < size:
            return numbers
    code, text = next(
        (code, text)
        for code, text in names.items()
        if not (text.isdecimal() and len(text) < 10 and int(text) < size)
    )
    raise rows.fail(f"{text[:40]!r} is not a number under the count of variables, {size:,}", code)


def _calculus(name: Any, request: Request) -> Calculus | None:
    """A file can name only a built-in calculus: it never makes us open another file."""
    if name is None:
        return None
    if isinstance(name, str) and name.lower() in BUILTIN:
        own = request.calculus is not None and request.calculus.name == name
        return None if own else request.expect(calculus(name).name, "this file")
    if request.calculus is None:
        raise InputError(f"the calculus {str(name)[:40]!r} is not built in; give its file with -c")
    return None


def _variables(listed: Any) -> Sequence[Hashable]:
    if type(listed) is int and listed >= 0:
        if listed > MAX_VARIABLES:
            raise TooLargeError(f"past the limit of {MAX_VARIABLES:,} variables")
        return range(listed)
    if not isinstance(listed, list) or not set(map(type, listed)) <= {str, int}:
        raise InputError("'variables' must be a count or a list of names")
    names = list(map(str, listed))
    if len(set(names)) < len(names):
        raise InputError("'variables' lists a name twice")
    return names


def _is_weight(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value < 1e308 and math.isfinite(value)


def _column(described: dict[str, Any], key: str, size: int, fits: Any) -> list[Any] | None:
    values = described.get(key)
    if values is None:
        return None
    if not isinstance(values, list) or len(values) != size:
        raise InputError(f"{key!r} must have one item for each of the {size:,} constraints")
    for value in values:
        if not fits(value):
            raise InputError(f"{key!r} cannot hold {json.dumps(value)[:40]}")
    return values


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
    quote, indent = '"' * numbered, newline and f"{newline}    "
    literals = [f"{indent}[{quote}", f"{quote}, ", f", {quote}", f"{quote}]"]
    stream.write(b"[")
    write_rows(stream, literals, columns, "," if newline else ", ")
    stream.write(f"{newline}  ]".encode() if newline and len(network) else b"]")


def _write_object(network: Network, stream: IO[bytes], newline: str) -> None:
    origins, indent = network.store.origins, newline and f"{newline}  "
    between = f",{indent or ' '}"
    before = {
        "format": "helly",
        "version": VERSION,
        "name": network.name,
        "calculus": network.calculus.name,
        "variables": len(network.variables) if is_numbered(network) else name_texts(network),
    }
    columns = {"weights": origins.weights, "certain": origins.certain, "tags": origins.tags}
    after: dict[str, Any] = {k: each.tolist() for k, each in columns.items() if each is not None}
    if network.captions:
        after["captions"] = {str(name): caption for name, caption in network.captions.items()}
    opening = "".join(f'"{key}": {_dumps(value)}{between}' for key, value in before.items())
    stream.write(f'{{{indent}{opening}"constraints": '.encode())
    write_constraints(network, stream, newline=newline)
    closing = "".join(f'{between}"{key}": {_dumps(value)}' for key, value in after.items())
    stream.write(f"{closing}{newline}}}".encode())


def _dumps(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)
