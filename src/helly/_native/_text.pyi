"""The hot loops of reading and writing text. Errors are ``InputError`` with a line."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Codes: TypeAlias = NDArray[np.int32]
_Lines: TypeAlias = NDArray[np.uint32]
# The distinct texts, the cells of all rows end to end, and each row's width and line.
_Grid: TypeAlias = tuple[list[str], _Codes, _Codes, _Lines]
# A network's name, size, first fact and stated calculus.
_Header: TypeAlias = tuple[str, int, int, str]
# The network, whether it is a fault or skipped text, the text, its line, and the lines it counts.
_Remark: TypeAlias = tuple[int, bool, str, int, int]

class Limits:
    def __init__(self, variables: int, rows: int, line_bytes: int, nesting: int, /) -> None: ...

class Texts:
    def __init__(self, items: Iterable[str], /) -> None: ...

def scan_csp(
    pieces: Iterable[bytes], limits: Limits, /
) -> tuple[list[_Header], list[_Remark], str, list[str], _Codes, _Codes, _Codes, _Lines]:
    """The networks, the remarks on their lines, the last calculus named in a comment, the distinct
    labels, and each fact's source, label, target and line."""

def split(pieces: Iterable[bytes], separator: str, fold: bool, limits: Limits, /) -> _Grid: ...
def lift_json_rows(json: bytes, limits: Limits, /) -> tuple[str, _Grid]: ...
def check_json_nesting(json: bytes, limits: Limits, /) -> None: ...
def format_rows(before: str, columns: Sequence[tuple[_Codes, Texts | None, str]]) -> bytes: ...
