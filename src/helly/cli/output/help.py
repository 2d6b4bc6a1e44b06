"""The layout of help, to the width of the terminal."""

from __future__ import annotations

import argparse
import re
import shutil
import textwrap
from collections.abc import Sequence
from functools import partial

from helly.cli.parsing import Group, Parser

_NARROWEST, _WIDEST = 50, 100
_WIDEST_FLAGS = 32  # the help of longer ones starts on the next line


def help_page(parser: Parser) -> str:
    """A command's usage, description, commands, options and examples."""
    command = parser.command
    lines = [line.strip() for line in command.text.splitlines()]
    examples = [f"  {line.removeprefix('$ ')}" for line in lines if line.startswith("$ ")]
    prose = "\n".join(line for line in lines if not line.startswith("$ "))
    parts = [paragraph(text) for text in re.split(r"\n{2,}", prose.strip())]
    operands = _operands(parser)
    if isinstance(command, Group):
        operands.append("COMMAND")
        rows = [(name, command.load(name).summary) for name in command.names]
        parts.append(f"commands:\n{table(rows)}")
    parser.usage = " ".join([parser.prog, *operands, "[options]"])
    parser.description = "\n\n".join(parts)
    parser.epilog = "\n".join(["examples:", *examples])
    parser.formatter_class = partial(
        argparse.RawDescriptionHelpFormatter, max_help_position=_WIDEST_FLAGS, width=_width()
    )
    return parser.format_help()


def paragraph(text: str) -> str:
    return textwrap.fill(" ".join(text.split()), _width(), break_on_hyphens=False)


def table(rows: Sequence[Sequence[str]]) -> str:
    """Indented columns, of which the last is wrapped."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for *cells, last in rows:
        start = "".join(f"  {cell:{width}}" for cell, width in zip(cells, widths, strict=False))
        remaining = max(_width() - len(start) - 2, _NARROWEST // 2)
        for piece in textwrap.wrap(last, remaining, break_on_hyphens=False) or [""]:
            lines.append(f"{start}  {piece}".rstrip())
            start = " " * len(start)
    return "\n".join(lines)


def _width() -> int:
    return min(max(shutil.get_terminal_size().columns - 1, _NARROWEST), _WIDEST)


def _operands(parser: Parser) -> list[str]:
    """What must be given, in short. argparse's own usage line would list every flag."""
    return [
        " ".join([*action.option_strings[:1], str(action.metavar)])
        for _, action in parser.declared
        if action.required or not action.option_strings
    ]
