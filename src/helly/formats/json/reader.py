"""Reading JSON and JSON Lines, where each object is a network of helly or of qualreas."""

from __future__ import annotations

from collections.abc import Iterator

from helly.errors import InputError, placed
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.formats.json import networks, qualreas
from helly.formats.json.values import JsonFile
from helly.network import Network


def read(source: Source, request: Request) -> Iterator[Network]:
    file = JsonFile(source)
    for described, line in file.objects():
        dialect = qualreas if "edges" in described and "algebra" in described else networks
        try:
            yield dialect.read_object(described, file, source, request)
        except InputError as error:
            raise placed(error, line=line) from None
