"""The saved index: a consistent network with its elimination, which opens memory-mapped.

The file is a preamble, a JSON header, and little-endian arrays that each start at a multiple of
64 bytes. The header lists the arrays with their CRC-32, and the preamble holds the header's.
"""

from __future__ import annotations

import json
import mmap
import struct
import zlib
from collections.abc import Hashable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Calculus
from helly.calculi.builtin import BUILTIN
from helly.errors import InputError
from helly.facts import Note, Origins
from helly.facts.builder import Ends
from helly.facts.edges import Edges, pack
from helly.facts.measured import Measured
from helly.formats.common.declared import Declared
from helly.formats.common.networks import to_network
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.network import Network, asking
from helly.network.solver import reasoner_of
from helly.reasoning.methods.factor import Factor
from helly.runtime.control import current
from helly.runtime.wording import term

MAGIC = b"HELLYIDX"
VERSION = 2  # the latest, which only a network with measured regions needs
_PREAMBLE = struct.Struct("<8sIIQ")  # magic, version, the header's CRC-32, its length
_ALIGNMENT = 64
_FACTOR = ("rank", "starts", "later", "entries")
_MEASURED = ("members", "found-sources", "found-targets", "found-labels")
_ORIGINS = {"lines": np.uint32, "weights": np.float64, "certain": np.bool_}


def write(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    network = networks[0]
    with asking(network):
        factor = network.solver.reasoner.factor()
    edges, origins, measured = network.store.edges, network.store.origins, network.store.measured
    columns: dict[str, Any] = {
        "sources": edges.sources,
        "targets": edges.targets,
        "labels": edges.labels,
        **{name: getattr(origins, name) for name in _ORIGINS},
    }
    if factor is not None:
        parts = factor.rank, factor.starts, factor.later, factor.labels
        columns |= zip(_FACTOR, parts, strict=True)
    for at, each in enumerate(measured):
        held = each.members, each.found.sources, each.found.targets, each.found.labels
        columns |= zip((f"{name}-{at}" for name in _MEASURED), held, strict=True)
    arrays = {name: np.ascontiguousarray(a) for name, a in columns.items() if a is not None}
    names = _stored_names(network.store.variables)
    described = {
        "name": network.name,
        "calculus": _describe(network.calculus),
        "variables": names,
        "captions": [
            [network.store.names.find(name), text] for name, text in network.captions.items()
        ],
        "files": _listed(origins.files),
        "tags": None if origins.tags is None else origins.tags.tolist(),
        "arrays": {name: [a.nbytes, zlib.crc32(a.data)] for name, a in arrays.items()},
    }
    if measured:
        described["measured"] = [{"exact": m.exact, "files": _listed(m.files)} for m in measured]
    version = VERSION if measured else 1
    header = json.dumps(described, default=str).encode()
    header += b" " * (-(_PREAMBLE.size + len(header)) % _ALIGNMENT)
    stream.write(_PREAMBLE.pack(MAGIC, version, zlib.crc32(header), len(header)) + header)
    for array in arrays.values():
        stream.write(array.reshape(-1).view(np.uint8).data)
        stream.write(bytes(-array.nbytes % _ALIGNMENT))
    if factor is None:
        return [Note("the facts are not distributive, so each query of this index reasons afresh")]
    return []


def read(source: Source, request: Request) -> Iterator[Network]:
    source.ledger.admits_nothing_else()
    if source.path is None:
        raise InputError("an index is mapped into memory, so it must be a file, not a stream")
    try:
        with source.path.open("rb") as file:
            content = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        network = _network(*_sections(content), source)
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise InputError("the index is damaged: its parts do not fit") from None
    request.expect(network.calculus, "this index")
    yield network


def _sections(content: memoryview) -> tuple[dict[str, Any], dict[str, memoryview]]:
    """The header and the bytes of each array, with all checksums verified."""

    def cut(start: int, length: int) -> memoryview:
        if not 0 <= length <= len(content) - start:
            raise InputError(f"the index is cut off after {len(content):,} bytes; make it again")
        return content[start : start + length]

    if not MAGIC.startswith(content[: len(MAGIC)]):
        raise InputError(f"this is not a helly index; make one with {term('helly.write()')}")
    _, version, checksum, length = _PREAMBLE.unpack(cut(0, _PREAMBLE.size))
    if not 1 <= version <= VERSION:
        raise InputError(f"this index has version {version}; this release reads 1 to {VERSION}")
    header = cut(_PREAMBLE.size, length)
    if zlib.crc32(header) != checksum:
        raise InputError("the index is damaged: its header fails its checksum; make it again")
    described = json.loads(bytes(header))
    sections = {}
    position = _PREAMBLE.size + length
    for name, (size, _) in described["arrays"].items():
        padded = cut(position, size + -size % _ALIGNMENT)
        sections[name] = padded[:size]
        position += len(padded)
    if position < len(content):
        raise InputError("the index is damaged: other data follows it; make it again")
    with ThreadPoolExecutor(current().threads) as pool:
        for name, actual in zip(sections, pool.map(zlib.crc32, sections.values()), strict=True):
            if actual != described["arrays"][name][1]:
                raise InputError(f"the index is damaged: {name} fails its checksum; make it again")
    return described, sections


def _network(described: dict[str, Any], sections: dict[str, memoryview], source: Source) -> Network:
    calculus = _restore(described["calculus"])
    listed = described["variables"]
    names = range(listed) if isinstance(listed, int) else _restored_names(listed, source)
    size = len(names)
    count = len(sections["sources"]) // 4
    label = pack(calculus, [0])

    def array(name: str, dtype: Any, length: int, *more: int) -> NDArray[Any]:
        return np.frombuffer(sections[name], dtype).reshape(length, *more)

    ends = Ends(array("sources", np.int32, count), array("targets", np.int32, count), names)
    labels = array("labels", label.dtype, count, *label.shape[1:])
    kept = {name: array(name, dtype, count) for name, dtype in _ORIGINS.items() if name in sections}
    origins = Origins.of(described["files"], tags=described["tags"], **kept)
    network = to_network(ends, calculus, labels, origins, str(described["name"]), declared=names)
    network.captions = {names[at]: text for at, text in described["captions"] if at is not None}
    network.store.measured = tuple(
        _measured(about, [sections[f"{name}-{at}"] for name in _MEASURED], network.store.edges)
        for at, about in enumerate(described.get("measured", ()))
    )
    if "rank" in sections:
        entries = len(sections["later"]) // 4
        factor = Factor(
            calculus,
            array("rank", np.int32, size),
            array("starts", np.int64, size + 1),
            array("later", np.int32, entries),
            array("entries", label.dtype, entries, *label.shape[1:]),
        )
        network.solver.reasoner = reasoner_of(network.store, factor)
    return network


def _measured(about: dict[str, Any], sections: list[memoryview], edges: Edges) -> Measured:
    members, sources, targets = (np.frombuffer(each, np.int32) for each in sections[:3])
    labels = np.frombuffer(sections[3], np.uint8).reshape(sources.shape)
    found = Edges(edges.calculus, edges.size, sources, targets.reshape(sources.shape), labels)
    return Measured(members, found, bool(about["exact"]), Origins.of(about["files"]).files)


def _listed(files: str | NDArray[np.object_] | None) -> Any:
    return files.tolist() if isinstance(files, np.ndarray) else files


def _stored_names(names: Sequence[Hashable]) -> int | list[Any]:
    if names == range(len(names)):
        return len(names)
    return list(names) if set(map(type, names)) <= {str, int} else list(map(_stored_name, names))


def _stored_name(name: Hashable) -> Any:
    if isinstance(name, tuple):
        return list(map(_stored_name, name))
    plain = name.item() if isinstance(name, np.generic) else name
    if plain is not None and not isinstance(plain, str | int | float):
        raise InputError(f"an index holds names that are texts, numbers or tuples, not {name!r}")
    return plain


def _restored_names(listed: list[Any], source: Source) -> Sequence[Hashable]:
    names = list(map(_restored_name, listed)) if list in set(map(type, listed)) else listed
    declared = Declared(names)
    declared.note_look_alikes(source)
    return declared.names


def _restored_name(stored: Any) -> Any:
    return tuple(map(_restored_name, stored)) if isinstance(stored, list) else stored


def _describe(calculus: Calculus) -> Any:
    """A calculus that is not built in travels with the index."""
    tables = calculus.tables
    if tables.builtin:
        return calculus.name
    if tables.factors:
        joiner = calculus.atoms[0][len(tables.factors[0].atoms[0])]
        factors = list(map(_describe, tables.factors))
        return {"name": calculus.name, "factors": factors, "joiner": joiner}
    return {
        "name": calculus.name,
        "atoms": calculus.atoms,
        "converses": tables.converses,
        "table": list(map(list, tables.composition)),
        "identity": tables.identity,
        "closure_decides_atomic": calculus.closure_decides_atomic,
    }


def _restore(described: Any) -> Calculus:
    if isinstance(described, str):
        return BUILTIN[described]()
    from helly.calculi.custom import assemble, product_of

    if "factors" in described:
        factors = list(map(_restore, described["factors"]))
        return product_of(factors, described["name"], described["joiner"])
    keys = "name", "atoms", "converses", "table", "identity", "closure_decides_atomic"
    return assemble(*(described[key] for key in keys))
