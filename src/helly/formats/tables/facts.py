"""From the cells of a table to networks."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from helly.calculi import Calculus, calculus
from helly.errors import InputError
from helly.facts import Origins
from helly.facts.edges import Edges, Indices, Labels
from helly.formats.common.assembly import assemble, documents
from helly.formats.common.labels import resolve, used_codes
from helly.formats.common.request import Request
from helly.formats.common.vocabularies import DENSE, TIMEML
from helly.formats.tables import cells
from helly.formats.tables.delimited import SAMPLE_ROWS
from helly.formats.tables.grid import Grid
from helly.formats.tables.layout import ASK_FOR_HEADER, LATER_FIRST, Layout, column_key, find_layout
from helly.network import Network
from helly.runtime.wording import counted, some

Noter = Callable[[str, int | None], None]

_COMMENT = re.compile(r"#(?!\d)|```")
_RULE = re.compile(r"(?::?-+:?)?")  # under the header of a Markdown table
_SPREADSHEET_ERROR = re.compile(r"\n(#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!))(?=\n)")


def table_networks(
    grid: Grid, request: Request, file: str | None, name: str, note: Noter
) -> Iterator[Network]:
    """The network of a table, or of each document that it names."""
    grid = without_comments(grid)
    try:
        layout = find_layout(grid.first_rows(SAMPLE_ROWS), request)
    except InputError as error:
        line = int(grid.lines[error.line - 1]) if error.line and len(grid) else None
        raise InputError(error.cause, line=line) from None
    body = table_body(grid, layout, note)
    columns = {role: body.column(at) for role, at in layout.columns.items()}
    require_cells(body, columns)
    _doubt_cells(body, columns, note)
    if "relation" in columns:
        found, labels = _relations(body, columns["relation"], layout, request, note)
    else:
        found, labels = _bare_pairs(len(body), request)
        if layout.header is None and _first_pair_stands_apart(columns):
            doubt = "was read as a pair; if it is a header, name the columns source and target"
            note(f"the row {some(body.row(0))} {doubt}", int(body.lines[0]))
        if _reversed_by_header(layout, request):
            columns["source"], columns["target"] = columns["target"], columns["source"]
    edges = Edges(found, len(body.texts), columns["source"], columns["target"], labels)
    origins = _origins(body, columns, file)
    if "document" not in columns or not len(body):
        yield assemble(edges, body.texts, origins, name)
        return
    for code, rows in documents(columns["document"], len(body.texts)):
        yield assemble(edges.take(rows), body.texts, origins.take(rows), body.texts[code])


def without_comments(grid: Grid) -> Grid:
    """A row of one cell cannot be a fact, so it may be a comment or the fence of pasted code."""
    lone = np.flatnonzero(grid.widths == 1)
    if not len(lone):
        return grid
    kept = np.ones(len(grid), bool)
    texts = map(grid.texts.__getitem__, grid.column(0)[lone].tolist())
    kept[lone] = [not _COMMENT.match(text) for text in texts]
    return grid.keep(kept)


def table_body(grid: Grid, layout: Layout, note: Noter) -> Grid:
    """The rows of facts. Rows above them and columns beside them are noted."""
    header = layout.header
    if above := layout.start - (header is not None):
        first = " ".join(filter(None, grid.row(0)))
        note(
            f"passed over {counted(above, 'row')} above the facts: {some([first])}",
            int(grid.lines[0]),
        )
    body = grid.after(layout.start)
    if header and len(body) and all(_RULE.fullmatch(cell) for cell in body.row(0)):
        body = body.after(1)
    if header and not len(body):
        note("the table has a header but no facts", None)
    width = max(layout.columns.values()) + 1 if header is None else len(header)
    if body.width > width:
        row = int(np.argmax(body.widths > width))
        raise InputError(
            f"the row has {body.widths[row]} cells, not {width}; put quotes around a cell that "
            f"holds the separator, or {'name every column' if header else ASK_FOR_HEADER}",
            line=int(body.lines[row]),
        )
    if header is not None:
        repeats = np.ones(len(body), bool)  # files joined end to end repeat their header
        for at in layout.columns.values():
            repeats &= body.column(at) == grid.column(at)[layout.start - 1]
        body = body.keep(~repeats)
    used = set(layout.columns.values())
    if body.width > len(used) and (
        unused := [at for at in body.filled_columns() if at not in used]
    ):
        names = ((header and header[at]) or f"column {at + 1}" for at in unused)
        note(f"passed over {counted(len(unused), 'column')}: {some(names, 6)}", None)
    return body


def require_cells(body: Grid, columns: Mapping[str, Indices]) -> None:
    gaps = [
        (int(np.argmin(columns[role])), rank, role)
        for rank, role in enumerate(("document", "source", "relation", "target"))
        if role in columns and not columns[role].all()
    ]
    if gaps:
        row, _, role = min(gaps)
        hint = "; write * for anything" if role == "relation" and body.widths[row] > 2 else ""
        if row == len(body) - 1:
            hint = "; remove it if it is no fact, or else the file may be cut off"
        raise InputError(
            f"the row {some(filter(None, body.row(row)))} has no {role}{hint}",
            line=int(body.lines[row]),
        )


def _doubt_cells(body: Grid, columns: Mapping[str, Indices], note: Noter) -> None:
    """Note the traces that spreadsheets leave, which would silently join or part variables."""

    def first_line(name: str) -> int | None:
        code = body.texts.index(name) if name in body.texts else -1
        rows = (columns["source"] == code) | (columns["target"] == code)
        return int(body.lines[np.argmax(rows)]) if rows.any() else None

    joined = "\n".join([*body.texts, ""])
    for name in _SPREADSHEET_ERROR.findall(joined) if "\n#" in joined else ():
        if line := first_line(name):
            note(f"the name {name!r} looks like a spreadsheet's error value", line)
    if ".0\n" in joined:
        ends = np.concatenate([columns["source"], columns["target"]])
        names = {body.texts[code] for code in used_codes(ends, len(body.texts)).tolist()}
        twins = (name for name in names if name.endswith(".0") and name[:-2] in names)
        if twin := min(twins, default=None):
            note(f"{twin!r} and {twin[:-2]!r} are different names", first_line(twin))
    if "weight" in columns and columns["weight"].any() and not columns["weight"].all():
        empty = columns["weight"] == 0
        line = int(body.lines[np.argmax(empty)])
        note(f"{counted(int(empty.sum()), 'empty weight')} taken as 1", line)


def _relations(
    body: Grid, codes: Indices, layout: Layout, request: Request, note: Noter
) -> tuple[Calculus, Labels]:
    try:
        return resolve(body.texts, codes, body.lines, request)
    except InputError as error:
        used = {body.texts[code].casefold() for code in used_codes(codes, len(body.texts)).tolist()}
        guessing = error.line and not (request.calculus or request.labels)
        if guessing and used <= set(map(str.casefold, TIMEML)):
            if "during" in used:
                note("these are TimeML's labels, so DURING was read as eq; see --label", None)
            return resolve(body.texts, codes, body.lines, request, calculus("ia"), TIMEML)
        if guessing and used <= DENSE.keys() and "document" in layout.columns:
            hint = "for TimeBank-Dense's labels, give --format timebank-dense"
            raise InputError(f"{error.cause} ({hint})", line=error.line) from None
        if layout.header is None and len(body) > 1 and error.line == body.lines[0]:
            hint = "if this row is a header, name the columns source, relation and target"
            raise InputError(f"{error.cause} ({hint})", line=error.line) from None
        raise


def _bare_pairs(rows: int, request: Request) -> tuple[Calculus, Labels]:
    if request.relation is None:
        raise InputError(
            "this table has pairs but no relation column; say how the first of each pair stands "
            "to the second with --relation, such as --relation after (in Python, relation=)"
        )
    found, label = resolve([request.relation], np.zeros(1, np.int32), None, request)
    return found, np.repeat(label, rows, axis=0)


def _first_pair_stands_apart(columns: Mapping[str, Indices]) -> bool:
    """Whether the first pair, and no other, shares no name with the rest."""
    sources, targets = columns["source"], columns["target"]
    uses = np.bincount(np.concatenate([sources, targets]))
    apart = (uses[sources] == 1) & (uses[targets] == 1)
    return len(apart) > 2 and bool(apart[0]) and not apart[1:].any()


def _reversed_by_header(layout: Layout, request: Request) -> bool:
    """Under "older, younger", "before" can only be said of the columns as they stand."""
    source, target = layout.columns["source"], layout.columns["target"]
    if not layout.header or source < target or column_key(layout.header[source]) not in LATER_FIRST:
        return False
    found, label = _bare_pairs(1, request)
    later = {"pa": ">", "ia": "bi|mi"}.get(found.name)
    return later is None or not int(label[0]) & found.tables.mask(later)


def _origins(body: Grid, columns: Mapping[str, Indices], file: str | None) -> Origins:
    def values(role: str, parse: Callable[[str], object], dtype: type) -> object:
        codes = columns.get(role)
        return None if codes is None else cells.convert(body.texts, codes, body.lines, parse, dtype)

    return Origins.of(
        file,
        lines=body.lines,
        tags=values("tag", lambda cell: cell or None, object),
        weights=values("weight", cells.weight, float),
        certain=values("certain", cells.certainty, bool),
    )
