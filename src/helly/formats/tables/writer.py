"""Writing tables of facts and the tables of corpora, whose cells never become formulas."""

from __future__ import annotations

import re
import string
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import IO, Any

import numpy as np

from helly._native import _text
from helly.calculi import Relation
from helly.errors import InputError, TooLargeError, import_extra
from helly.facts import Note
from helly.facts.edges import Indices
from helly.formats.common.notes import lost_variables, lost_weights
from helly.formats.common.rows import (
    Column,
    distinct_relations,
    fact_columns,
    is_numbered,
    name_texts,
    require_distinct,
    write_rows,
)
from helly.formats.tables.corpora import MATRES, TIMEBANK_DENSE, Corpus
from helly.formats.tables.corpus_rows import CorpusRows
from helly.formats.tables.grid import FORMULA, tidy
from helly.network import Network
from helly.runtime.wording import counted

_PLAIN_BYTES = f"{string.ascii_letters}{string.digits}_.:/-\n".encode()
_MAX_CELL_CHARACTERS = 32_767  # Excel's own limit
_DIGITS_WRITTEN = 16  # of a float by openpyxl, which is one too few for some
_EXTRAS = {"weight": "weights", "certain": "certain", "id": "tags"}


def _write_text(separator: str, networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    header = _table_header(networks)
    quote = _quoter(separator)
    stream.write(f"{separator.join(header)}\n".encode())
    for network, document in zip(networks, _document_names(networks), strict=True):
        names = None if is_numbered(network) else _cell_texts(network)
        if names is not None and not _is_plain(names):
            names = list(map(quote, names))
        columns = fact_columns(network, names, lambda relation: quote(_relation_cell(relation)))
        for extra in header:
            if extra in _EXTRAS:
                codes, texts = _extra_cells(network, extra)
                columns.append(Column(codes, _text.Texts(map(quote, texts))))
        first = quote(document) + separator if "document" in header else ""
        write_rows(stream, [first, *[separator] * (len(columns) - 1), "\n"], columns)
    return _table_notes(networks)


def _write_corpus(corpus: Corpus, networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    for network in networks:
        if network.calculus.name not in corpus.written:
            raise InputError(f"{corpus.name} cannot hold {network.calculus.name} facts")
    quote = _quoter("\t")
    rows = CorpusRows(corpus)
    for network, document in zip(networks, _document_names(networks), strict=True):
        names = dict(zip(network.store.variables, _cell_texts(network), strict=True))
        for cells in rows.of(network, names):
            stream.write(("\t".join(map(quote, [document, *cells])) + "\n").encode())
    notes = lost_weights(networks, corpus.name) + lost_variables(networks, corpus.name)
    return notes + rows.notes()


write_csv = partial(_write_text, ",")
write_tsv = partial(_write_text, "\t")
write_text = partial(_write_text, " ")
write_dense = partial(_write_corpus, TIMEBANK_DENSE)
write_matres = partial(_write_corpus, MATRES)


def write_xlsx(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    from helly.formats.tables.sheets.workbooks import MAX_ROWS

    openpyxl = import_extra("openpyxl", "xlsx")
    header = _table_header(networks)
    if (total := sum(map(len, networks))) >= MAX_ROWS:
        raise TooLargeError(f"a sheet cannot hold {total:,} facts; write .csv instead")
    tables = [
        _sheet_columns(network, document, header)
        for network, document in zip(networks, _document_names(networks), strict=True)
    ]
    illegal = openpyxl.cell.cell.ILLEGAL_CHARACTERS_RE
    for text in {text for table in tables for column in table for text in column}:
        if len(text) > _MAX_CELL_CHARACTERS or illegal.search(text) or "\uffff" in text:
            raise InputError(f"a workbook cannot hold the text {text[:60]!r}")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("facts")

    def cell(name: str, text: str) -> Any:
        if name == "weight":
            if len(text) <= _DIGITS_WRITTEN:
                return float(text)
            number_cell = openpyxl.cell.WriteOnlyCell(sheet, text)
            number_cell.data_type = "n"
            return number_cell
        if "_x" in text:  # Excel reads _x0041_ as A
            text = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)
        if not (FORMULA.match(text) or text.startswith("#")):
            return text or None
        text_cell = openpyxl.cell.WriteOnlyCell(sheet, text)
        text_cell.data_type = "s"
        text_cell.quotePrefix = True  # so that it stays text after an edit
        return text_cell

    sheet.append(header)
    for table in tables:
        for row in zip(*table, strict=True):
            sheet.append(list(map(cell, header, row)))
    book.save(stream)
    return _table_notes(networks)


def _sheet_columns(network: Network, document: str, header: list[str]) -> list[list[str]]:
    edges, names = network.store.edges, _cell_texts(network)
    relations, codes = distinct_relations(network)
    coded = {
        "document": (codes * 0, [document]),
        "source": (edges.sources, names),
        "relation": (codes, list(map(_relation_cell, relations))),
        "target": (edges.targets, names),
    }
    columns = (coded.get(name) or _extra_cells(network, name) for name in header)
    return [[texts[code] for code in column.tolist()] for column, texts in columns]


def _table_header(networks: Sequence[Network]) -> list[str]:
    """The names of the columns: only those that have something to say."""
    if any(network.calculus != networks[0].calculus for network in networks):
        raise InputError("the networks of one table must share a calculus")
    header = ["document"] * (len(networks) > 1) + ["source", "relation", "target"]
    for extra, column in _EXTRAS.items():
        if any(getattr(network.store.origins, column) is not None for network in networks):
            header.append(extra)
    return header


def _table_notes(networks: Sequence[Network]) -> list[Note]:
    notes = lost_variables(networks, "a table")
    if len(networks) > 1 and (empty := sum(not len(network) for network in networks)):
        notes.append(Note(f"left out {counted(empty, 'network')} with no facts"))
    return notes


def _document_names(networks: Sequence[Network]) -> list[str]:
    """A different name for each network, so that none merge when the table is read."""
    names: dict[str, None] = {}
    uses: Counter[str] = Counter()
    for network in networks:
        name = stem = tidy(network.name) or "network"
        while name in names:
            uses[stem] += 1
            name = f"{stem}-{uses[stem] + 1}"
        names[name] = None
    return list(names)


def _cell_texts(network: Network) -> list[str]:
    """Each variable as a reader of tables will see it."""
    given = name_texts(network)
    if all(given) and _is_plain(given):
        return given
    texts = list(map(tidy, given))
    if "" in texts or "\0" in "".join(texts):
        unfit = next(name for name in given if not tidy(name) or "\0" in name)
        raise InputError(f"a table cannot hold the name {unfit!r}")
    if texts != given:
        require_distinct(network, texts)
    return texts


def _is_plain(texts: list[str]) -> bool:
    """Whether none of many texts needs trimming, quotes or a guard: one scan for them all."""
    joined = "\n".join(["", *texts])
    plain = joined.isascii() and not joined.encode().translate(None, _PLAIN_BYTES)
    return plain and "\n-" not in joined and joined.count("\n") == len(texts)


def _relation_cell(relation: Relation) -> str:
    if relation.mask == relation.calculus.tables.full:
        return "*"
    text = str(relation)
    return f"({text})" if FORMULA.match(text) else text


def _extra_cells(network: Network, extra: str) -> tuple[Indices, list[str]]:
    """The column of weights, certainty or ids, as codes into texts."""
    values = getattr(network.store.origins, _EXTRAS[extra])
    if values is None:
        return np.zeros(len(network), np.int32), [{"weight": "1", "certain": "no"}.get(extra, "")]
    if extra == "id":
        texts = ["" if tag is None else str(tag) for tag in values.tolist()]
        return np.arange(len(texts), dtype=np.int32), texts
    if extra == "certain":
        return values.astype(np.int32), ["no", "yes"]
    different, codes = np.unique(values, return_inverse=True)
    return codes.astype(np.int32), [repr(each).removesuffix(".0") for each in different.tolist()]


def _quoter(separator: str) -> Callable[[str], str]:
    """A function from a text to its cell. Any separator is quoted, so none can be mistaken."""
    special = re.compile(r'[\s",;#\x1a]|^$' if separator == " " else r'[\t\r\n",;\x1a]|^#')

    def quote(text: str) -> str:
        if FORMULA.match(text.lstrip()):
            text = f"'{text.lstrip()}"
        return '"' + text.replace('"', '""') + '"' if special.search(text) else text

    return quote
