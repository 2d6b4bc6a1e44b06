"""What GQR's calculus files share: lines, comments and ``key value`` settings."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from helly.calculi.builtin import BUILTIN
from helly.errors import InputError, TooLargeError
from helly.runtime.control import current
from helly.runtime.files import marked_encoding
from helly.runtime.limits import MAX_LINE_BYTES

_COMMENT = re.compile(r"(?:^|\s)#.*")
DECLARATION = "closure_decides_atomic"


class Line(NamedTuple):
    number: int
    text: str


@contextmanager
def located(path: Path, line: int | None = None) -> Iterator[None]:
    """Give a place to the errors that have none."""
    try:
        yield
    except InputError as error:
        if error.file is not None:
            raise
        raise type(error)(error.cause, str(path), error.line or line) from None


def read_lines(path: Path) -> Iterator[Line]:
    """The lines that say something. A comment may be in any encoding."""
    try:
        if not path.is_file():
            raise InputError("not a file" if path.exists() else "no such file", str(path))
        with path.open("rb") as raw:
            encoding = marked_encoding(raw.peek(4)) or "utf-8-sig"
            with io.TextIOWrapper(raw, encoding, "surrogateescape") as stream:
                for number, text in enumerate(iter(lambda: stream.readline(MAX_LINE_BYTES), ""), 1):
                    if len(text) == MAX_LINE_BYTES:
                        cause = f"a line can have at most {MAX_LINE_BYTES:,} characters"
                        raise TooLargeError(cause, str(path), number)
                    if not number % 4096:
                        current().poll()
                    if text := (_COMMENT.sub("", text) if "#" in text else text).strip():
                        yield Line(number, text)
    except UnicodeError:
        raise InputError("the text is cut off or wrongly encoded", str(path)) from None
    except OSError as error:
        raise InputError(error.strerror or "cannot be read", str(path)) from None


def read_settings(lines: Iterable[Line], keys: tuple[str, ...]) -> dict[str, Line]:
    """The value of each key. Like GQR, ignore other keys, but refuse a misspelt known one."""
    settings: dict[str, Line] = {}
    for number, text in lines:
        key, *value = text.split(maxsplit=1)
        if key not in keys:
            from difflib import get_close_matches

            for near in get_close_matches(key[:80].lower(), keys, n=1, cutoff=0.85):
                raise InputError(f"unknown key {key[:80]!r}; did you mean {near!r}?", line=number)
        elif not value:
            raise InputError(f"{key} has no value", line=number)
        elif key in settings:
            raise InputError(f"{key} was already given on line {settings[key].number}", line=number)
        else:
            settings[key] = Line(number, value[0])
    return settings


def stated_size(settings: dict[str, Line]) -> int | None:
    if "calculus_size" not in settings:
        return None
    number, text = settings["calculus_size"]
    if not re.fullmatch(r"[0-9]{1,18}", text):
        raise InputError(f"calculus_size must be a whole number, not {text[:80]!r}", line=number)
    return int(text)


def declaration(settings: dict[str, Line], override: bool | None) -> tuple[bool | None, int | None]:
    """Whether closed atomic networks are declared consistent, and on which line."""
    if override is not None or DECLARATION not in settings:
        return override, None
    number, text = settings[DECLARATION]
    if text.lower() not in ("true", "yes", "1", "false", "no", "0"):
        raise InputError(f"{DECLARATION} must be true or false, not {text[:80]!r}", line=number)
    return text.lower() in ("true", "yes", "1"), number


def name_of(path: Path) -> str:
    """The file's stem, or its whole name where the stem would pass for a built-in calculus."""
    return path.name if path.stem.strip().lower() in BUILTIN else path.stem
