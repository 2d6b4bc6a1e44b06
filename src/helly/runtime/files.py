"""Files: the encoding that one is marked with, and replacing one whole or not at all."""

from __future__ import annotations

import codecs
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from helly.errors import InputError


def marked_encoding(head: bytes) -> str | None:
    """UTF-32 or UTF-16, if a file's first bytes are the byte-order mark of one of them."""
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):  # one starts with UTF-16's
        return "utf-32"
    return "utf-16" if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else None


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary file that takes the place of ``path`` only if the block ends without an error.

    A replaced file keeps its permissions, and a symbolic link keeps pointing to it. A device or
    a pipe cannot be replaced, and is written to directly.
    """
    try:
        if Path(path).exists() and not Path(path).is_file():
            with Path(path).open("wb") as stream:
                yield stream
        else:
            with _beside(Path(os.path.realpath(path))) as stream:
                yield stream
    except (BrokenPipeError, TimeoutError):
        raise
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        if isinstance(error, FileNotFoundError):
            cause = "its folder does not exist"
        raise InputError(f"cannot write: {cause}", os.fspath(path)) from None


@contextmanager
def _beside(target: Path) -> Iterator[BinaryIO]:
    old = target.stat() if target.exists() else None
    if old and not os.access(target, os.W_OK):
        raise PermissionError("the file is read-only")
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb") as stream:
            if old:
                draft.chmod(stat.S_IMODE(old.st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise
