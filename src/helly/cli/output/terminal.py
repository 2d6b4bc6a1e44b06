"""Text for people: results on standard output; warnings and progress on standard error."""

from __future__ import annotations

import codecs
import io
import os
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import IO, TYPE_CHECKING, Any

from helly.errors import InputError, fault_lines
from helly.runtime.control import settings
from helly.runtime.faults import MOST_FAULTS_NAMED
from helly.runtime.wording import printable

if TYPE_CHECKING:
    from helly.facts import Note

# Control characters, line separators, and the marks that reorder the text around them.
_UNSAFE = [*range(0x20), *range(0x7F, 0xA0), *range(0x2028, 0x202F), *range(0x2066, 0x206A)]
_JSON_ESCAPES = {code: f"\\u{code:04x}" for code in _UNSAFE if chr(code) not in "\t\n"}
_BAR_DELAY = 0.5
_BAR_INTERVAL = 0.1


@contextmanager
def writing() -> Iterator[None]:
    """Guard a block that writes to standard output, and flush what it wrote."""
    _bar.hide()
    yield
    sys.stdout.flush()


class _Screen(io.BytesIO):
    """A stream that keeps nothing, and shows what it is given with JSON's escapes."""

    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")

    def write(self, content: Any, /) -> int:
        sys.stdout.write(self._decoder.decode(bytes(content)).translate(_JSON_ESCAPES))
        return len(content)


def output_is_text() -> bool:
    """Whether standard output is a terminal, or takes no bytes, as in a notebook."""
    return sys.stdout.isatty() or not hasattr(sys.stdout, "buffer")


@contextmanager
def byte_output() -> Iterator[IO[bytes]]:
    """Standard output for a format's writer. What reaches a terminal is escaped."""
    with writing():
        sys.stdout.flush()
        yield _Screen() if output_is_text() else sys.stdout.buffer


def say(*lines: str) -> None:
    """Print lines of a result."""
    with writing():
        sys.stdout.write("".join(f"{printable(line)}\n" for line in lines))


def columns(rows: Sequence[Sequence[object]]) -> list[str]:
    """Rows as lines, with their cells aligned."""
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, map(str, row), widths)).rstrip() for row in rows]


def tell(*lines: str) -> None:
    """Print lines that are not a result."""
    _bar.hide()
    try:
        print(*map(printable, lines), sep="\n", file=sys.stderr)
    except OSError:  # the results may still be wanted
        discard(sys.stderr)


def warn(message: object) -> None:
    tell(f"warning: {message}")


def show_notes(notes: Sequence[Note]) -> None:
    """Warn of what a reader or writer skipped: the first few notes, and a count."""
    shown = notes if len(notes) <= MOST_FAULTS_NAMED + 1 else notes[:MOST_FAULTS_NAMED]
    for note in shown:
        warn(note)
    if len(shown) < len(notes):
        warn(notes[-1]._replace(message=f"and {len(notes) - len(shown):,} more notes", line=None))


def complain(error: BaseException, about: str = "") -> None:
    """Print an error, as one line for each fault."""
    lines = fault_lines(error) if isinstance(error, InputError) else [str(error)]
    if isinstance(error, MemoryError):
        lines = ["there is not enough memory"]
    elif isinstance(error, OSError) and error.strerror:
        lines = [f"{error.filename}: {error.strerror}" if error.filename else error.strerror]
    tell(*(f"error: {about}: {line}" if about else f"error: {line}" for line in lines))


def discard(stream: IO[str]) -> None:
    """Send a stream nowhere, so that Python's last flush cannot fail."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


class _Bar:
    """A progress bar that appears, and imports Rich, only once work has lasted a while."""

    def __init__(self) -> None:
        self._display: Any = None
        self._stage: tuple[str, bool] | None = None
        self._due = 0.0

    def __call__(self, stage: str, done: float) -> None:
        if time.monotonic() < self._due:
            return
        if self._display is None:
            self._display, self._stage = self._new_display(), None
            self._display.start()
        if self._stage != (stage, done < 0):
            self._stage = stage, done < 0
            for task in self._display.task_ids:
                self._display.remove_task(task)
            self._display.add_task(printable(stage), total=None if done < 0 else 1.0)
        self._display.update(self._display.task_ids[0], completed=max(done, 0.0), refresh=True)
        self._due = time.monotonic() + _BAR_INTERVAL

    @staticmethod
    def _new_display() -> Any:
        from rich import progress
        from rich.console import Console

        return progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )

    def hide(self) -> None:
        if self._display is not None:
            self._display.stop()
            self._display = None
        self._due = time.monotonic() + _BAR_DELAY


_bar = _Bar()


@contextmanager
def progress_bar() -> Iterator[None]:
    """Show the progress of long work in the block, if standard error is a terminal."""
    _bar.hide()
    try:
        with settings(progress=_bar if sys.stderr.isatty() else None):
            yield
    finally:
        _bar.hide()
