"""Reading one object of helly's own JSON, or one that a command printed under --json."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from helly.calculi import Calculus
from helly.calculi.builtin import BUILTIN
from helly.errors import InputError, TooLargeError
from helly.facts import Origins
from helly.facts.builder import Ends, used_codes
from helly.facts.identity import as_texts
from helly.formats.common.declared import Declared
from helly.formats.common.labels import Lines, not_built_in
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.formats.json.keys import Keys
from helly.formats.json.networks import VERSION
from helly.formats.json.rows import FactRows, name_of, not_a_name, shown
from helly.formats.json.values import Described
from helly.network import Network
from helly.runtime.faults import Faults
from helly.runtime.limits import MAX_VARIABLES
from helly.runtime.wording import counted, term

KEYS = (
    *("format", "version", "name", "calculus", "variables", "constraints"),
    *("weights", "certain", "tags", "captions"),
)
# What commands print beside their facts. These are silent in an object that has a "status".
RESULT_KEYS = frozenset(
    [
        *("status", "method", "seconds", "solution", "origins", "steps", "conflicts", "relation"),
        *("removed", "optimal", "classes", "nearest"),
    ]
)
# The keys of a fact that is written as an object: for each item of a list, and for each column.
_ITEM_KEYS = ("source", "from"), ("relation", "relations", "label"), ("target", "to")
_MARK_KEYS = {"weights": ("weight",), "certain": ("certain",), "tags": ("tag", "id")}
_EXAMPLE = '["a", ["b", "m"], "c"]'
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def read_object(item: Described, keys: Keys, source: Source, request: Request) -> Network:
    described = item.value
    _check_kind(described)
    known = _calculus(described.get("calculus"), request)
    listed = _variables(described.get("variables"))
    faults = Faults()
    stated = item.rows("constraints")
    rows, objects = _with_objects_spread(stated)
    columns = {
        key: _column(described, objects, key, convert, stated.lines, faults)
        for key, convert in (("weights", _weight), ("certain", _flag), ("tags", None))
    }
    rows, ends = rows.lists(_EXAMPLE, faults).named([0, 2], faults)
    if isinstance(listed, range):
        ends = _as_numbers(ends, listed, rows, faults)
    texts = rows.relations(1, request, faults)
    calculus, labels = rows.resolved(texts, 1, request, known, faults)
    if "DURING" in texts and "calculus" not in described:
        _doubt_during(texts, source, item.line)

    declared = Declared(listed or ())
    origins = Origins.of(source.name, lines=rows.lines, **columns)
    name = str(described.get("name") or source.stem)
    first = None if listed is None else declared.names
    network = to_network(ends, calculus, labels, origins, name, first, declared.identity)
    network.captions = _captions(described.get("captions"), declared, isinstance(listed, range))

    is_result = "status" in described
    keys.enter(described, KEYS, item.line, RESULT_KEYS if is_result else ())
    keys.note_repeated(described.get("captions"), item.line)
    for row, fact in objects.items():
        keys.enter(fact, _used_keys(fact), int(stated.lines[row]))
    declared.note_look_alikes(source, item.line)
    _note_overruled(described, calculus, source, item.line)
    # The variables of a result are an answer, and need not be all.
    if listed is not None and not is_result and network.store.edges.size > len(listed):
        unlisted = network.store.variables[len(listed) :]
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


def _calculus(name: Any, request: Request) -> Calculus | None:
    """The built-in calculus that a file names, unless the caller's has that name."""
    if name is None or (request.calculus is not None and request.calculus.name == name):
        return None
    if isinstance(name, str) and (key := name.strip().lower()) in BUILTIN:
        return request.expect(key, "this file")
    if request.calculus is None:
        raise not_built_in(str(name))
    return None


def _doubt_during(texts: list[str], source: Source, line: int) -> None:
    from helly.formats.common.vocabularies import TIMEML

    if TIMEML.keys() >= set(filter(None, texts)):
        doubt = "DURING was read as Allen's d, but in TimeML it is eq"
        source.note(f"{doubt}; see {term('labels=')}", line)


def _note_overruled(described: dict[str, Any], used: Calculus, source: Source, line: int) -> None:
    name = described.get("calculus")
    if name is not None and used.tables.builtin and str(name).strip().lower() not in BUILTIN:
        overruled = (
            f"the calculus is given as {shown(name)}, but {term('calculus=')} says {used.name}"
        )
        source.note(f"{overruled}, which is used", line)


def _with_objects_spread(rows: FactRows) -> tuple[FactRows, dict[int, dict[str, Any]]]:
    """The rows with each fact that is an object turned into a list, and those objects by row."""
    if not rows.has_wholes:
        return rows, {}
    wholes = np.flatnonzero(rows.widths == 1).tolist()
    found = ((row, rows.values[rows.cells[row, 0]]) for row in wholes)
    objects = {
        row: fact
        for row, fact in found
        if isinstance(fact, dict) and all(_first_key(fact, names) for names in _ITEM_KEYS)
    }
    values, cells, widths = list(rows.values), rows.cells.copy(), rows.widths.copy()
    code_of: dict[str, int] = {}
    for row, fact in objects.items():
        for column, names in enumerate(_ITEM_KEYS):
            value = fact[_first_key(fact, names)]
            cells[row, column] = code = code_of.setdefault(repr(value), len(values))
            if code == len(values):
                values.append(value)
    widths[list(objects)] = 3
    return rows._replace(values=values, cells=cells, widths=widths), objects


def _first_key(fact: dict[str, Any], names: Sequence[str]) -> str:
    return next((name for name in names if name in fact), "")


def _used_keys(fact: dict[str, Any]) -> tuple[str, ...]:
    """One key for each role: the one that is read, or else the usual one."""
    roles = (*_ITEM_KEYS, *_MARK_KEYS.values())
    return tuple(_first_key(fact, names) or names[0] for names in roles)


def _as_numbers(ends: Ends, variables: range, rows: FactRows, faults: Faults) -> Ends:
    """The numbers that names stand for, where the variables are declared by their count."""
    codes = used_codes(ends.interleaved(), len(ends.names)).tolist()
    texts = as_texts(list(map(ends.names.__getitem__, codes)))
    with suppress(ValueError):
        stated = list(map(int, texts))
        if min(stated, default=0) >= 0 and max(stated, default=-1) < len(variables):
            numbers = np.zeros(len(ends.names), np.int32)
            numbers[codes] = stated
            return Ends(numbers[ends.sources], numbers[ends.targets], variables)
    causes = {
        code: f"{text[:40]!r} is not a number under the count of variables, {len(variables):,}"
        for code, text in zip(codes, texts, strict=True)
        if not _is_number(text) or int(text) not in variables
    }
    rows.blame(causes, [0, 2], faults)
    return ends


def _is_number(name: str) -> bool:
    return name.isdecimal() and len(name) < 10


def _captions(captions: Any, declared: Declared, numbered: bool) -> dict[Hashable, str]:
    if captions is None:
        return {}
    if not isinstance(captions, dict) or not set(map(type, captions.values())) <= {str}:
        raise InputError("'captions' must give a text for each name")
    names = declared.identity(list(captions))
    return {
        int(name) if numbered and _is_number(name) else name: caption
        for name, caption in zip(names, captions.values(), strict=True)
    }


def _variables(listed: Any) -> Sequence[Hashable] | None:
    if listed is None:
        return None
    if type(listed) is int and listed >= 0:
        if listed > MAX_VARIABLES:
            raise TooLargeError(f"past the limit of {MAX_VARIABLES:,} variables")
        return range(listed)
    if not isinstance(listed, list):
        raise InputError("'variables' must be a count or a list of names")
    names = list(map(str if set(map(type, listed)) <= {str, int} else name_of, listed))
    distinct = set(names)
    if None in distinct:
        raise InputError(f"in 'variables', {not_a_name(listed[names.index(None)])}")
    if len(distinct) < len(names):
        twice = Counter(names).most_common(1)[0][0]
        raise InputError(f"'variables' lists a name twice: {shown(twice)}")
    return names


def _weight(value: Any) -> float | None:
    if type(value) is str:
        with suppress(ValueError):
            value = float(value)
    if type(value) in (int, float):
        return value if 0 <= value < 1e308 else None
    return 1.0 if value is None else None


def _flag(value: Any) -> bool | None:
    if value is None or isinstance(value, bool):
        return bool(value)
    return _FLAGS.get(str(value).strip().lower())


def _column(
    described: dict[str, Any],
    objects: dict[int, dict[str, Any]],
    key: str,
    convert: Callable[[Any], Any] | None,
    lines: Lines,
    faults: Faults,
) -> list[Any] | None:
    """A value for each fact, from a list beside the facts or from the facts that are objects."""
    values = described.get(key)
    if values is not None and (not isinstance(values, list) or len(values) != len(lines)):
        faults.add(f"{key!r} must have one item for each of the {len(lines):,} constraints")
        return None
    for row, fact in objects.items():
        if (name := _first_key(fact, _MARK_KEYS[key])) and (own := fact[name]) is not None:
            values = values or [None] * len(lines)
            if values[row] not in (None, own):
                faults.add(f"this fact and {key!r} give it different values", int(lines[row]))
            values[row] = own
    if values is None or convert is None:
        return values
    converted = list(map(convert, values))
    if None in converted:
        for row in (row for row, value in enumerate(converted) if value is None):
            cause = f"{key!r} cannot hold {shown(values[row])}, for constraint {row + 1:,}"
            faults.add(cause, int(lines[row]) if row in objects else None)
    return converted
