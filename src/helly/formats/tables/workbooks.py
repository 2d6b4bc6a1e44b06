"""Excel workbooks: from their sheets to grids."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from helly.errors import HellyError, InputError, TooLargeError, import_extra
from helly.formats.common.source import Source, check_document_size
from helly.formats.tables.grid import Grid, Values, tidy
from helly.runtime.control import current
from helly.runtime.wording import counted

MAX_ROWS = 1 << 20  # Excel's own limit
MAX_CELLS = 30_000_000  # with the empty ones before the last of each row
MAX_UNPACKING = 200  # times the size of the file, past the first 16 MB

_NEVER_CALCULATED = re.compile(
    rb'<c (?![^>]*t="str")[^>]*><f[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


def sheets(source: Source) -> dict[str, tuple[Grid, Values]]:
    """The cells of each sheet that has any, as the texts that people see and as values."""
    openpyxl = import_extra("openpyxl", "xlsx")
    data = source.raw()
    try:
        _check_archive(data, source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no facts
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            grids = {}
            for sheet in book.worksheets:
                values: Values = {}
                grids[sheet.title] = Grid.of(_rows(sheet, source, values)), values
    except (HellyError, MemoryError):
        raise
    except Exception as error:  # the library lets any error of zip or XML parsing through
        raise InputError(f"the workbook is damaged or cut off: {str(error)[:100]}") from None
    return {name: cells for name, cells in grids.items() if len(cells[0])}


def _check_archive(data: bytes, source: Source) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise InputError("this archive is not an .xlsx workbook; unpack it or save it as one")
        size = sum(member.file_size for member in archive.infolist())
        check_document_size(size)
        if size > MAX_UNPACKING * len(data) + (1 << 24):
            raise TooLargeError(f"the workbook unpacks to over {MAX_UNPACKING} times its size")
        for name in archive.namelist():
            if name.endswith((".xml", ".rels")):
                part = archive.read(name).replace(b"\0", b"")
                if b"<!DOCTYPE" in part:
                    raise InputError("the workbook declares XML entities; refused")
                if b"<f" in part and (formulas := _NEVER_CALCULATED.findall(part)):
                    source.note(
                        f"{counted(len(formulas), 'formula')} never calculated, and so read as "
                        "empty; open the workbook and save it again"
                    )


def _rows(sheet: Any, source: Source, values: Values) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # the stated size is often wrong
    failed = []
    cells = 0
    for line, row in enumerate(sheet.iter_rows(), 1):
        if line > MAX_ROWS or (cells := cells + len(row)) > MAX_CELLS:
            raise TooLargeError(
                f"past the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells per sheet"
            )
        if not line % 4096:
            current().poll("reading")
        for at, cell in enumerate(row):
            if cell.data_type == "e":
                failed.append(line)
            elif cell.data_type in "nd" and cell.value is not None:
                values.setdefault(at, {})[line] = cell.value
        yield line, [_text(cell) for cell in row]
    if failed:
        errors = counted(len(failed), "cell")
        source.note(f"{errors} of {sheet.title!r} with an error value, read as empty", failed[0])


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or cell.data_type == "e":
        return ""
    if isinstance(value, datetime.datetime | datetime.date | datetime.time):
        return value.isoformat().removesuffix("T00:00:00")
    if type(value) in (int, float) and float(value).is_integer():
        shown = cell.number_format  # 7 under the format 000 is seen, and meant, as 007
        return str(int(value)).zfill(len(shown) if set(shown) == {"0"} else 0)
    return tidy(str(value))
