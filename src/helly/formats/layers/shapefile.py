"""The files beside a Shapefile, and the text of one that does not name its encoding."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path

from helly.facts import Note
from helly.qualification.records import Records
from helly.runtime.wording import counted

SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
_INDEX_HEADER_BYTES, _INDEX_ROW_BYTES = 100, 8
_LANGUAGE_BYTE = 29  # of a .dbf
_ANSI = b"\x57"  # the code page of the machine that wrote it, which GDAL takes for Latin-1


def sidecars(path: Path, ending: str) -> list[Path]:
    return list(filter(Path.is_file, map(path.with_suffix, (ending, ending.upper()))))


def check_fields(path: Path, records: Records, is_undeclared: bool) -> None:
    """Note a table of fields that does not fit, and read again text that GDAL took for Latin-1."""
    tables = sidecars(path, ".dbf")
    header = b""
    if tables:
        with tables[0].open("rb") as table:
            header = table.read(_LANGUAGE_BYTE + 1)
    shapes = (sidecars(path, ".shx")[0].stat().st_size - _INDEX_HEADER_BYTES) // _INDEX_ROW_BYTES
    rows = int.from_bytes(header[4:8], "little")
    if not records.columns and rows != shapes:
        lack = f"its .dbf is {'unreadable' if tables else 'missing'}, so the shapes have no fields"
        records.notes.append(Note(f"{lack} and are named by position", records.file))
    elif rows != shapes:
        counts = f"it has {counted(shapes, 'shape')} but its .dbf has {counted(rows, 'row')}"
        records.notes.append(
            Note(f"{counts}; the rest are passed over, and names may be wrong", records.file)
        )
    is_ansi = header[_LANGUAGE_BYTE:] == _ANSI
    if is_undeclared or (is_ansi and not sidecars(path, ".cpg")):
        # Western text has few accented letters in a row.
        _decode(records, re.compile(r"[^\0-\x7f]{3}" if is_ansi else r"[^\0-\x7f]"))


def _decode(records: Records, doubtful: re.Pattern[str]) -> None:
    columns = {}
    for name, cells in records.columns.items():
        field = _as_utf8(name) or _as_western(name)
        texts = {cell for cell in cells if isinstance(cell, str) and not cell.isascii()}
        decoded = {text: _as_utf8(text) for text in texts}
        if None in decoded.values():
            decoded = {text: _as_western(text) for text in texts}
            if example := min(filter(doubtful.search, map(_as_western, texts)), default=None):
                records.doubts[field] = (
                    f"no .cpg file names the encoding, so the names were read as Windows-1252; if "
                    f"{example!r} is wrong, add one"
                )
        columns[field] = [decoded.get(cell, cell) for cell in cells] if texts else cells
    records.columns = columns


def _as_utf8(text: str) -> str | None:
    with suppress(UnicodeError):
        return text.encode("latin-1").decode()
    return None


def _as_western(text: str) -> str:
    with suppress(UnicodeError):
        return text.encode("latin-1").decode("cp1252")
    return text
