"""Excel workbooks: from their sheets to grids."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from helly.errors import HellyError, InputError, TooLargeError, import_extra
from helly.formats.common.source import Source, check_document_size
from helly.formats.tables.grid import Grid, Values
from helly.formats.tables.sheets import markup
from helly.formats.tables.sheets.shown import shown
from helly.runtime.control import current
from helly.runtime.wording import counted, some

MAX_ROWS = 1 << 20  # Excel's own limit
MAX_CELLS = 30_000_000  # with the empty ones before the last of each row
MAX_UNPACKING = 200  # times the size of the file, past the first 16 MB

_RECALCULATE = "open the workbook, recalculate it and save it again"


class Sheet:
    """The cells of a worksheet, as texts and as values, with what a reader should be told."""

    def __init__(self, worksheet: Any, xml: bytes, may_strike: bool, is_stale: bool) -> None:
        self.name: str = worksheet.title
        self.is_hidden: bool = worksheet.sheet_state in ("hidden", "veryHidden")
        self.values: Values = {}
        self.doubts: dict[str, str] = {}  # on texts, in case they are names
        self.notes: list[tuple[str, int | None]] = []  # messages and lines
        self._failed: list[int] = []  # the line of each cell with an error value
        self._struck: list[int] = []
        self.grid = Grid.of(_merged(self._rows(worksheet, may_strike), xml, self.values))
        self._note_rows(xml)
        if formulas := markup.formulas_without_result(xml):
            cause = f"{counted(formulas, 'formula')} never calculated, and so read as empty"
            self.notes.append((f"{cause}; {_RECALCULATE}", None))
        elif is_stale and (formulas := markup.formulas_with_zero(xml)):
            cause = f"{counted(formulas, 'formula')} read as 0, and perhaps never calculated"
            self.notes.append((f"{cause}; {_RECALCULATE}", None))

    def _rows(self, worksheet: Any, may_strike: bool) -> Iterator[tuple[int, list[str]]]:
        worksheet.reset_dimensions()  # the stated size is often wrong
        cells = 0
        for line, row in enumerate(worksheet.iter_rows(), 1):
            if line > MAX_ROWS or (cells := cells + len(row)) > MAX_CELLS:
                raise TooLargeError(
                    f"past the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells per sheet"
                )
            if not line % 4096:
                current().poll("reading")
            if may_strike and any(cell.value is not None and cell.font.strike for cell in row):
                self._struck.append(line)
            yield line, list(map(self._text, row))

    def _text(self, cell: Any) -> str:
        if cell.value is None:
            return ""
        if cell.data_type == "e":
            self._failed.append(cell.row)
            return ""
        text, doubt = shown(cell)
        if cell.data_type in "nd":
            self.values.setdefault(cell.column - 1, {})[cell.row] = cell.value
            if doubt:
                self.doubts[text] = doubt
        return text

    def _note_rows(self, xml: bytes) -> None:
        """What is hidden or struck out may be withdrawn, or only filtered or ticked off."""
        if self._failed:
            cause = f"{counted(len(self._failed), 'cell')} with an error value, read as empty"
            self.notes.append((cause, self._failed[0]))
        hidden = markup.hidden_rows(xml)
        filled = sorted(hidden.intersection(self.grid.lines.tolist())) if hidden else []
        for kind, lines in ("hidden", filled), ("struck-through", self._struck):
            if lines:
                rows = counted(len(lines), f"{kind} row")
                self.notes.append((f"read {rows} like any other; delete what is void", lines[0]))
        if runs := markup.hidden_columns(xml):
            from openpyxl.utils import get_column_letter

            columns = (at for at in self.grid.filled_columns() if any(at in run for run in runs))
            if letters := [get_column_letter(at + 1) for at in columns]:
                cause = f"read {counted(len(letters), 'hidden column')} like any other"
                self.notes.append((f"{cause}: {some(letters)}", None))


def sheets(source: Source) -> list[Sheet]:
    """Each sheet that has cells, or something to note."""
    excel = import_extra("openpyxl.reader.excel", "xlsx")
    data = source.raw()
    try:
        may_strike = _check_archive(data, source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no facts
            reader = excel.ExcelReader(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            reader.read()
            paths = {sheet.name: part.target for sheet, part in reader.parser.find_sheets()}
            is_stale = b"fullCalcOnLoad" in reader.archive.read(reader.parser.workbook_part_name)
            if lost := [name for name in paths if name not in reader.wb.sheetnames]:
                raise InputError(f"the workbook is damaged: it lacks the sheet {lost[0]!r}")
            found = [
                Sheet(sheet, reader.archive.read(paths[sheet.title]), may_strike, is_stale)
                for sheet in reader.wb.worksheets
            ]
    except (HellyError, MemoryError):
        raise
    except Exception as error:  # the library lets any error of zip or XML parsing through
        raise InputError(f"the workbook is damaged or cut off: {str(error)[:100]}") from None
    return [sheet for sheet in found if len(sheet.grid) or sheet.notes]


def _check_archive(data: bytes, source: Source) -> bool:
    """Refuse what is unsafe to parse. Returns whether any font may be struck through."""
    may_strike = has_struck_words = False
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
                if name.endswith("styles.xml"):
                    may_strike = b"strike" in part
                elif "comments" not in name:
                    has_struck_words |= markup.has_struck_words(part)
    if has_struck_words:
        source.note("a part of a cell's text is struck through, and was read like the rest")
    return may_strike


def _merged(
    rows: Iterator[tuple[int, list[str]]], xml: bytes, values: Values
) -> Iterator[tuple[int, list[str]]]:
    """The rows, with a merged cell repeated in each of its rows that has anything else."""
    starts = markup.merged_down(xml)
    open_ranges: dict[int, tuple[str, int, int]] = {}  # by column: the text, first and last line
    for line, row in rows:
        if open_ranges and any(row):
            open_ranges = {at: each for at, each in open_ranges.items() if line <= each[2]}
            for at, (text, first, _) in open_ranges.items():
                row += [""] * (at + 1 - len(row))
                if not row[at]:
                    row[at] = text
                    if first in values.get(at, ()):
                        values[at][line] = values[at][first]
        for at, last in starts.get(line, ()):
            if at < len(row):
                open_ranges[at] = row[at], line, last
        yield line, row
