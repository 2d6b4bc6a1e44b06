"""Where ``-o`` and ``--to`` send results: a file, a folder or standard output."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import IO

import helly
from helly.cli.options import Shared
from helly.cli.output.terminal import byte_output, show_notes, tell, warn
from helly.errors import InputError
from helly.formats.registry import output_format
from helly.network import Network
from helly.runtime.wording import counted


def refuse_to_replace(output: str | Path, inputs: Sequence[str]) -> None:
    """Raise if the output is one of the input files, or a file of an input folder."""
    target = Path(output)
    if not target.is_file():
        return
    for source in map(Path, inputs):
        if source.is_dir():
            clash = source.resolve() in target.resolve().parents
        else:
            clash = source.exists() and source.samefile(target)
        if clash:
            raise InputError("this is part of the input; write to another place", str(output))


class Destination:
    """Takes each result. A file is written at the end, so that it changes whole or not at all."""

    def __init__(self, shared: Shared, inputs: Sequence[str]) -> None:
        self._output, self._format, self._strict = shared.output, shared.to, shared.strict
        self._inputs = inputs
        self._waiting: list[Network] = []
        self._taken: set[str] = set()
        self.wanted = shared.writes
        self.is_standard_output = self.wanted and shared.output in (None, "-")
        self._folder = None
        if self.is_standard_output:
            self._format = self._format or "csv"
            if shared.json:
                raise InputError("--json and the result both need standard output; give -o FILE")
        elif shared.output is not None:
            path = Path(shared.output)
            if shared.output.endswith(("/", os.sep)) or path.is_dir():
                self._folder = path
            elif not path.parent.is_dir():
                raise InputError(f"there is no folder {str(path.parent)!r}", shared.output)
            refuse_to_replace(path, inputs)
        if self._folder is not None:
            self._format = self._format or "csv"
        if self.wanted:  # an unknown format is refused before the work, not after it
            chosen = output_format(self._output, self._format)
            self._extension = chosen.extensions[0]
            if chosen.binary and self.is_standard_output and sys.stdout.isatty():
                raise InputError(f"{chosen.name} is not text; write it with -o FILE")

    def add(self, network: Network) -> None:
        if self._folder is None:
            if self.wanted:
                self._waiting.append(network)
            return
        path = self._folder / f"{self._free_stem(network.name)}{self._extension}"
        refuse_to_replace(path, self._inputs)
        self._folder.mkdir(parents=True, exist_ok=True)
        show_notes(helly.write(network, path, format=self._format, strict=self._strict))

    def _free_stem(self, name: str) -> str:
        """A file name for a network, which stays in the folder and is not yet used in this run."""
        base = stem = re.sub(r"[^\w.+-]", "_", name).lstrip(".")[:60] or "network"
        copies = 1
        while stem.casefold() in self._taken:
            copies += 1
            stem = f"{base}-{copies}"
        self._taken.add(stem.casefold())
        return stem

    def finish(self, without_result: int) -> None:
        if not self.wanted:
            return
        if not self._waiting and not self._taken:
            warn("there is no result, so nothing was written")
            return
        if without_result:
            warn(f"the output leaves out {counted(without_result, 'network')} with no result")
        if self._folder is not None:
            tell(f"wrote {counted(len(self._taken), 'file')} in {self._folder}")
        elif not self.is_standard_output:
            self._write(str(self._output))
            tell(f"wrote {self._output}")
        else:
            with byte_output() as stream:
                self._write(stream)

    def _write(self, target: str | IO[bytes]) -> None:
        show_notes(helly.write(self._waiting, target, format=self._format, strict=self._strict))
