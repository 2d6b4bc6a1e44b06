"""helly's own JSON, which holds all of a network, and what commands print under --json."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from json.encoder import encode_basestring  # type: ignore[attr-defined,unused-ignore]
from typing import IO, Any

import numpy as np

from helly.calculi import Calculus
from helly.calculi.builtin import BUILTIN
from helly.errors import InputError, TooLargeError
from helly.facts import Note, Origins
from helly.facts.builder import Ends, as_texts, used_codes
from helly.formats.common.labels import not_built_in, resolve
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request
from helly.formats.common.rows import fact_columns, is_numbered, name_texts, write_rows
from helly.formats.common.source import Source
from helly.formats.json.values import FactRows, JsonFile
from helly.network import Network
from helly.runtime.limits import MAX_VARIABLES
from helly.runtime.wording import counted

VERSION = 1


def read_object(
    described: dict[str, Any], file: JsonFile, source: Source, request: Request
) -> Network:
    _check_kind(described)
    rows = file.rows(described, "constraints")
    ends = rows.ends(0, 2)
    known = _calculus(described.get("calculus"), request)
    texts = rows.relations(1, request)
    calculus, labels = resolve(texts, rows.cells[:, 1], rows.lines, request, known)
    declared = _variables(described["variables"]) if "variables" in described else None
    size = len(rows.lines)
    origins = Origins.of(
        source.name,
        lines=rows.lines,
        tags=_column(described, "tags", size, lambda tag: True),
        weights=_column(described, "weights", size, _is_weight),
        certain=_column(described, "certain", size, lambda flag: isinstance(flag, bool)),
    )
    if isinstance(declared, range):
        ends = _as_numbers(ends, declared, rows)
    name = str(described.get("name") or source.stem)
    network = to_network(ends, calculus, labels, origins, name, declared, as_texts)
    network.captions = _captions(described, numbered=isinstance(declared, range))
    if declared is not None and (unlisted := network.variables[len(declared) :]):
        names = counted(len(unlisted), "name is", "names are")
        source.note(f"{names} not listed in 'variables', such as {unlisted[0]!r}")
    return network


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


def _calculus(name: Any, request: Request) -> Calculus | None:
    """The built-in calculus that a file names, unless the caller's has that name."""
    if name is None or (request.calculus is not None and request.calculus.name == name):
        return None
    if isinstance(name, str) and name.lower() in BUILTIN:
        return request.expect(name.lower(), "this file")
    if request.calculus is None:
        raise not_built_in(str(name))
    return None


def _as_numbers(ends: Ends, variables: range, rows: FactRows) -> Ends:
    """The numbers that names stand for, where the variables are declared by their count."""
    codes = used_codes(ends.interleaved(), len(ends.names)).tolist()
    texts = as_texts(list(map(ends.names.__getitem__, codes)))
    with suppress(ValueError):
        stated = list(map(int, texts))
        if min(stated, default=0) >= 0 and max(stated, default=-1) < len(variables):
            numbers = np.zeros(len(ends.names), np.int32)
            numbers[codes] = stated
            return Ends(numbers[ends.sources], numbers[ends.targets], variables)
    at = next(
        at for at, text in enumerate(texts) if not _is_number(text) or int(text) not in variables
    )
    cause = f"{texts[at][:40]!r} is not a number under the count of variables, {len(variables):,}"
    raise rows.fail(cause, codes[at])


def _is_number(name: str) -> bool:
    return name.isdecimal() and len(name) < 10


def _captions(described: dict[str, Any], numbered: bool) -> dict[Hashable, str]:
    captions = described.get("captions", {})
    if not isinstance(captions, dict) or not set(map(type, captions.values())) <= {str}:
        raise InputError("'captions' must give a text for each name")
    return {
        int(name) if numbered and _is_number(name) else name: captions[name] for name in captions
    }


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
    return type(value) in (int, float) and 0 <= value < 1e308


def _column(
    described: dict[str, Any], key: str, size: int, fits: Callable[[Any], bool]
) -> list[Any] | None:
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
        "variables": len(network.variables) if is_numbered(network) else name_texts(network),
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
