"""``helly completion``: the shell's Tab key, through argcomplete.

The script holds no list of commands. It asks helly at each Tab, so it never goes out of date.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from helly.cli.commands import HELLY
from helly.cli.options import command
from helly.cli.parsing import Group, Option, Parser

_SHELLS = "bash", "zsh", "fish"


@command(Option("shell", metavar="SHELL", choices=_SHELLS, help=f"One of {', '.join(_SHELLS)}."))
def completion(shell: str) -> None:
    """Print the script that sets up Tab completion in a shell.

    Add eval "$(helly completion bash)" to ~/.bashrc, or the same for zsh to ~/.zshrc after
    compinit. For fish, save the script as ~/.config/fish/completions/helly.fish.

    $ helly completion bash
    """
    from argcomplete.shell_integration import shellcode

    print(shellcode(["helly"], use_defaults=False, shell=shell))


def answer_shell() -> None:
    """Tell the shell what may follow the words so far, and exit."""
    from argcomplete.finders import CompletionFinder

    parser = Parser(HELLY, "helly")
    typed = os.environ.get("COMP_LINE", "")[: int(os.environ.get("COMP_POINT", 0))]
    _prepare(parser, typed.split()[1:])
    CompletionFinder()(parser, always_complete_options=False)


def _prepare(parser: Parser, words: Sequence[str]) -> None:
    """Give each option its completer, and a group the commands that the words may name."""
    for option, action in parser.declared:
        completer = partial(_suggestions, option)
        vars(action)["completer"] = completer
        if action.nargs in ("?", "*", "+"):
            # argparse ends a list of arguments at the first flag, so give each word its own place.
            places = 0 if action.nargs == "?" else len(words)
            action.nargs = None
            for place in range(places):
                vars(parser.add_argument(f"{action.dest}{place}"))["completer"] = completer
    group = parser.command
    if isinstance(group, Group):
        subparsers: Any = parser.add_subparsers(prog=parser.prog, parser_class=Parser)
        for name in group.names:
            if not words or name.startswith(words[0]):
                member = group.load(name)
                _prepare(
                    subparsers.add_parser(name, command=member, help=member.summary), words[1:]
                )


def _suggestions(option: Option, prefix: str, **_: object) -> list[str]:
    words = [*option.settings.get("choices", ()), *option.suggest()]
    if option.paths:
        folder = prefix[: prefix.rfind("/") + 1]
        with suppress(OSError, RuntimeError):  # no such folder, or no such user
            for path in Path(folder).expanduser().iterdir():
                if not path.name.startswith(".") or prefix.startswith(f"{folder}."):
                    words.append(folder + path.name + ("/" if path.is_dir() else ""))
    return words
