"""One input, whatever its encoding and line ends, as pieces of UTF-8 with newlines."""

from __future__ import annotations

import codecs
import io
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from helly._native import _text
from helly.errors import InputError, TooLargeError, placed
from helly.facts import Note
from helly.facts.ledger import Ledger
from helly.runtime import limits
from helly.runtime.control import current
from helly.runtime.files import marked_encoding

Place = str | os.PathLike[str] | IO[Any]

_HEAD_BYTES = 1 << 16
_PIECE_BYTES = 1 << 20
_NOT_TEXT = {
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"): "is compressed; unpack it first",
    (b"\xd0\xcf\x11\xe0",): "is an old or password-protected workbook; save it as .xlsx or .csv",
    (b"%PDF-",): "is a PDF document, not a file of facts",
    (b"version https://git-lfs",): "is a Git LFS pointer; fetch the file that it stands for",
}
# Few files need these patterns, so they are compiled on use.
_UNDECODED = "[\udc80-\udcff]"
# Bytes that Western text does not use, or a longer run of them than its accented letters make.
_NOT_WESTERN = (
    "[\udc81\udc83\udc8d\udc8f\udc90\udc9d]|(?=[^\0-\x7f]{0,3}[\udc80-\udcff])[^\0-\x7f]{4}"
)


def text_limits() -> _text.Limits:
    """The stated limits, for the parsers in C++."""
    return _text.Limits(
        limits.MAX_VARIABLES, limits.MAX_FACTS, limits.MAX_LINE_BYTES, limits.MAX_NESTING
    )


class Source:
    """An open input that can be read once, with its first bytes at hand for guessing its format."""

    def __init__(self, stream: IO[Any], name: str, path: Path | None = None) -> None:
        self.name = name
        self.path = path
        stem, extension = os.path.splitext(os.path.basename(name))  # noqa: PTH119, PTH122
        self.stem = stem.strip("<>")
        self.extension = extension.lower()
        self.ledger = Ledger(name)
        self.notes: list[Note] = []  # they go to the next network
        self.failures: list[InputError] = []  # of parts, which reading has yet to report
        self._stream = stream
        self.head = self._read(_HEAD_BYTES)
        while len(self.head) < _HEAD_BYTES and (more := self._read(_HEAD_BYTES)):
            self.head += more
        self.whole = len(self.head) < _HEAD_BYTES
        self.wide_encoding = _wide_encoding(self.head)

    def note(self, message: str, line: int | None = None) -> None:
        self.notes.append(Note(message, self.name, line))

    def take_notes(self) -> list[Note]:
        """The notes since the last call, with those on all that was met and not used."""
        notes, self.notes = self.notes + self.ledger.settle(), []
        return notes

    def take_failures(self) -> list[InputError]:
        failures, self.failures = self.failures, []
        return failures

    @contextmanager
    def part(self, file: str | None = None, line: int | None = None) -> Iterator[None]:
        """Read one sheet, layer or network of several. If it is bad, the others are still read."""
        try:
            yield
        except TooLargeError:
            raise
        except InputError as error:
            self.failures.append(placed(error, file or self.name, line))

    def _read(self, size: int) -> bytes:
        piece = self._stream.read(size)
        return piece.encode(errors="surrogateescape") if isinstance(piece, str) else bytes(piece)

    def raw_pieces(self) -> Iterator[bytes]:
        yield self.head
        while not self.whole and (piece := self._read(_PIECE_BYTES)):
            current().poll("reading")
            yield piece

    def raw(self) -> bytes:
        """All the bytes, for a format that is parsed in memory."""
        return self._gather(self.raw_pieces())

    def opening(self) -> str:
        """The start of the text, roughly decoded."""
        self.require_text()
        text = self.head.decode(self.wide_encoding or "utf-8", "replace").lstrip("\ufeff")
        return re.sub(r"\r\r?\n?", "\n", text) if "\r" in text else text

    def require_text(self) -> None:
        for magic, problem in _NOT_TEXT.items():
            if self.head.startswith(magic):
                raise InputError(f"the file {problem}")
        if b"\0" in self.head and not self.wide_encoding:
            raise InputError("the file is not text: it holds zero bytes")

    def pieces(self) -> Iterator[bytes]:
        """The text without its byte-order mark. Bytes of a code page are left for ``decode``."""
        self.require_text()
        pieces = self.raw_pieces()
        if self.wide_encoding:
            pieces = _transcode(pieces, self.wide_encoding)
        held = b""  # CRs at the end of a piece: the next shows whether they belong to a CRLF
        for number, piece in enumerate(pieces):
            if b"\0" in piece:
                raise InputError("the file is damaged: it holds zero bytes")
            text = held + piece if number else piece.removeprefix(codecs.BOM_UTF8)
            held = text[-2:][len(text[-2:].rstrip(b"\r")) :]
            yield _with_newlines(text[: len(text) - len(held)])
        yield b"\n" * len(held)

    def text_bytes(self) -> bytes:
        return self._gather(self.pieces())

    def _gather(self, pieces: Iterable[bytes]) -> bytes:
        if self.path is not None and not self.whole:
            check_document_size(self.path.stat().st_size)
        gathered = io.BytesIO()
        for piece in pieces:
            gathered.write(piece)
            check_document_size(gathered.tell())
        return gathered.getvalue()

    def decode(self, texts: list[str]) -> list[str]:
        """Read as Windows-1252 the bytes that were not UTF-8, and note that guess."""
        if all(map(str.isascii, texts)):
            return texts
        undecoded = re.compile(_UNDECODED)
        decoded = list(texts)
        example = ""
        for at, text in enumerate(texts):
            if not (first := undecoded.search(text)):
                continue
            if re.search(_NOT_WESTERN, text):
                raise InputError(
                    "the text is neither UTF-8 nor Western European (Windows-1252), and its code "
                    "page cannot be told; save the file as UTF-8"
                )
            decoded[at] = undecoded.sub(_from_code_page, text)
            example = example or decoded[at][max(0, first.start() - 10) : first.end() + 10]
        if example:
            self.note(
                f"the text is not UTF-8, and was read as Windows-1252; if {example!r} is wrong, "
                "save the file as UTF-8"
            )
        return decoded


@contextmanager
def opened(place: Place) -> Iterator[Source]:
    """A path, "-" or a stream as a source. Errors inside the block get the file's name."""
    if place == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        place = getattr(sys.stdin, "buffer", sys.stdin)
    if isinstance(place, str | os.PathLike):
        name = os.fspath(place)
    elif hasattr(place, "read"):
        name = given if isinstance(given := getattr(place, "name", None), str) else "<stream>"
    else:
        raise InputError(f"give a path or an open file, not {type(place).__name__}")
    try:
        if isinstance(place, str | os.PathLike):
            path = place if isinstance(place, Path) else Path(name)
            if re.match(r"(?:https?|ftp|s3):/", name) and not path.exists():
                raise InputError("helly reads only local files; download this one first")
            with path.open("rb") as stream:
                regular = stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
                yield Source(stream, name, path if regular else None)
        else:
            yield Source(place, name)
    except InputError as error:
        raise placed(error, name) from None
    except MemoryError:
        raise TooLargeError("there is not enough memory to read this file", name) from None
    except TimeoutError:
        raise
    except OSError as error:
        raise InputError(f"cannot read: {(error.strerror or str(error)).lower()}", name) from None


def check_document_size(size: int) -> None:
    if size > limits.MAX_DOCUMENT_BYTES:
        raise TooLargeError(
            f"past the limit of {limits.MAX_DOCUMENT_BYTES:,} bytes for this format; .csp files "
            "and tables of text can be larger"
        )


def _with_newlines(piece: bytes) -> bytes:
    """A CR alone ends a line, as it did on old Macs."""
    if b"\r" not in piece or piece.count(b"\r") == piece.count(b"\r\n"):
        return piece
    return re.sub(rb"\r(?!\r?\n)", b"\n", piece)


def _wide_encoding(head: bytes) -> str | None:
    if encoding := marked_encoding(head):
        return encoding
    if b"\0" not in head[:400]:
        return None
    # Without a mark, UTF-16 shows in the zero half of each Latin letter.
    even, odd = head[:400:2].count(0), head[1:400:2].count(0)
    if max(even, odd) * 6 > len(head[:400]) and min(even, odd) * 20 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _transcode(pieces: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for piece in pieces:
            yield decoder.decode(piece).encode()
        decoder.decode(b"", final=True)
    except UnicodeError:
        raise InputError(f"the text starts as {encoding} but is damaged or cut off") from None


def _from_code_page(undecoded: re.Match[str]) -> str:
    return undecoded[0].encode(errors="surrogateescape").decode("cp1252")
