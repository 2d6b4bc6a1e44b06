"""Where ``-o`` and ``--to`` send results: a file, a folder or standard output."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any

import helly
from helly.cli.options import Shared
from helly.cli.output.terminal import byte_output, output_is_text, show_notes, tell, warn
from helly.errors import InputError
from helly.formats.registry import output_format
from helly.network import Network
from helly.runtime.wording import counted


def folder_of(output: str | None) -> Path | None:
    """The folder that ``-o`` names, if it names one."""
    if output is None or output == "-":
        return None
    return Path(output) if output.endswith(("/", os.sep)) or Path(output).is_dir() else None


class Destination:
    """Takes each result. A file is written at the end, so that it changes whole or not at all.

    ``inputs`` are the files and folders being read, which the output must not replace. The results
    are networks, or else the bytes of files with the given ``extension``.
    """

    def __init__(self, shared: Shared, inputs: Sequence[str], extension: str = "") -> None:
        self.wanted = shared.writes
        self.is_standard_output = self.wanted and shared.output in (None, "-")
        self.folder = folder_of(shared.output)
        self._output = shared.output
        self._format = shared.to or ("csv" if self.folder or self.is_standard_output else None)
        self._extension = extension
        self._strict = shared.strict
        self._inputs = inputs
        self._added = 0
        self._loses_apart = False
        self._files_written = 0
        self._waiting: list[Any] = []
        self._stems: set[str] = set()
        # What cannot be written is refused before the work, not after it.
        if self.is_standard_output:
            if shared.json:
                raise InputError("--json and the result both need standard output; give -o FILE")
        elif shared.output is not None:
            path = Path(shared.output)
            if not (self.folder or path.parent.is_dir()):
                raise InputError(f"there is no folder {str(path.parent)!r}", shared.output)
            self._refuse_to_replace(path)
        if self.wanted and not extension:
            chosen = output_format(self._output, self._format)
            self._extension = chosen.extensions[0]
            if chosen.binary and self.is_standard_output and output_is_text():
                raise InputError(f"{chosen.name} is not text; write it with -o FILE")

    def add(self, name: str, result: Network | bytes) -> str | None:
        """Take a result, and give the path of the file that it goes to, if any."""
        if not self.wanted:
            return None
        self._added += 1
        if self.folder is None:
            self._waiting.append(result)
            return None if self.is_standard_output else str(Path(self._output or ""))
        path = self.folder / f"{self._free_stem(name)}{self._extension}"
        self._refuse_to_replace(path)
        self.folder.mkdir(parents=True, exist_ok=True)
        self._write([result], path)
        self._files_written += 1
        return str(path)

    def finish(self, answers: int) -> None:
        """Write what is waiting. Of the ``answers`` given, some may have had no result."""
        if not self.wanted:
            return
        if not self._added:
            warn("there is no result, so nothing was written")
            return
        if (missing := answers - self._added) > 0:
            warn(f"the output leaves out {counted(missing, 'network')} with no result")
        if self.folder is not None:
            tell(f"wrote {counted(self._files_written, 'file')} in {self.folder}")
        elif not self.is_standard_output:
            self._write(self._waiting, str(self._output))
            tell(f"wrote {self._output}")
        else:
            with byte_output() as stream:
                self._write(self._waiting, stream)
        if self._loses_apart:
            tell("the output leaves unknown which regions are apart; qualify --all-pairs states it")

    def _write(self, results: list[Any], target: str | Path | IO[bytes]) -> None:
        if isinstance(results[0], Network):
            show_notes(helly.write(results, target, format=self._format, strict=self._strict))
            is_measured = any(result.store.measured for result in results)
            self._loses_apart |= is_measured and self._extension != ".helly"
        elif isinstance(target, str | Path):
            from helly.runtime.files import replacing

            with replacing(Path(target)) as stream:
                stream.writelines(results)
        else:
            target.writelines(results)

    def _free_stem(self, name: str) -> str:
        """A file name for a network, which stays in the folder and is not yet used in this run."""
        base = stem = re.sub(r"[^\w.+-]", "_", name).lstrip(".")[:60] or "network"
        copies = 1
        while stem.casefold() in self._stems:
            copies += 1
            stem = f"{base}-{copies}"
        self._stems.add(stem.casefold())
        return stem

    def _refuse_to_replace(self, target: Path) -> None:
        """Raise if the target is one of the input files, or a file of an input folder."""
        if not target.is_file():
            return
        for source in map(Path, self._inputs):
            if source.is_dir():
                clash = source.resolve() in target.resolve().parents
            else:
                clash = source.exists() and source.samefile(target)
            if clash:
                raise InputError("this is part of the input; write to another place", str(target))
