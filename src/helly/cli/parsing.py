"""Commands as functions with a list of options, read by argparse.

A command's docstring is its help. The first line stands for it in the list of commands, and the
lines that start with ``$`` are its examples. Only the parser of the command that runs is built.
"""

from __future__ import annotations

import argparse
import math
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from itertools import takewhile
from typing import Any, NoReturn

from helly.cli.status import BAD_INPUT, DONE
from helly.runtime.wording import printable

# argparse takes any word that starts with a dash for a flag, and drops a value of "--". So such a
# value passes through it behind a character that no command line can hold.
_SHIELD = "\0"


class Option:
    """A flag or a positional argument. Further keywords are those of ``add_argument``.

    ``read`` turns the text into a value. ``suggest`` gives the words that the shell offers, in
    place of file names or, with ``paths``, beside them. An argument's ``metavar`` is written as the
    usage line shows it, such as ``FILE... [A B]``.
    """

    def __init__(
        self,
        *flags: str,
        help: str,
        read: Callable[[str], Any] = str,
        suggest: Callable[[], Iterable[str]] = tuple,
        paths: bool = False,
        **settings: Any,
    ) -> None:
        self.flags = flags
        self.heading = "options" if flags[0].startswith("-") else "arguments"
        self.suggest = suggest
        self.paths = paths
        self.repeats = settings.get("action") == "append"
        self.takes_value = settings.get("action") in (None, "append")
        self.settings: dict[str, Any] = {"help": help, **settings}
        if self.takes_value:
            self.settings["type"] = lambda word: read(word.removeprefix(_SHIELD))


def switch(flag: str, help: str, **settings: Any) -> Option:
    """A flag that takes no value."""
    return Option(flag, help=help, action="store_true", **settings)


def under(heading: str, *options: Option) -> tuple[Option, ...]:
    """Options that the help lists under a heading of their own."""
    for option in options:
        option.heading = heading
    return options


def integer(least: int, most: float = math.inf) -> Callable[[str], float]:
    """A reader of whole numbers in a range. It takes 2.0 for 2, as scripts may write it."""
    return _ranged("a whole number", lambda text: int(re.sub(r"\.0+\s*$", "", text)), least, most)


def real(least: float = -math.inf) -> Callable[[str], float]:
    """A reader of numbers, from the least upward."""
    return _ranged("a number", float, least, math.inf)


def _ranged(
    kind: str, convert: Callable[[str], float], least: float, most: float
) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            number = convert(text)
        except ValueError:
            raise argparse.ArgumentTypeError(f"{text!r} is not {kind}") from None
        if least > -math.inf and not least <= number <= most:
            bounds = f"{least} or more" if most == math.inf else f"from {least} to {most}"
            raise argparse.ArgumentTypeError(f"it must be {bounds}, not {text}")
        return number

    return read


_HELP = Option("-h", "--help", action="help", help="Show this help.")


class Command:
    """A function, which is called with the value of each option as a keyword."""

    def __init__(
        self, name: str, text: str | None, options: Iterable[Option], function: Callable[..., None]
    ) -> None:
        self.name = name
        self.text = text or ""
        self.summary = self.text.partition("\n")[0]
        self.options = [*options, _HELP]
        self.function = function

    def run(self, prog: str, words: Sequence[str]) -> None:
        """Read the words that follow ``prog`` on the command line, and act on them."""
        parser = Parser(self, prog)
        self.function(**vars(parser.parse_args(parser.spelled_out(words))))


class Group(Command):
    """A command whose first argument names another, which ``load`` gives."""

    def __init__(
        self,
        name: str,
        text: str | None,
        names: Sequence[str],
        load: Callable[[str], Command],
        options: Iterable[Option] = (),
    ) -> None:
        super().__init__(name, text, options, lambda: None)
        self.names = names
        self.load = load

    def run(self, prog: str, words: Sequence[str]) -> None:
        flags = list(takewhile(_is_flag, words))
        if flags:  # --help and --version end the run
            super().run(prog, [flag for flag in flags if flag != "--"])
        if len(flags) == len(words):
            Parser(self, prog).show_help(BAD_INPUT)
        name, *rest = words[len(flags) :]
        self.find(prog, name).run(f"{prog} {name}", rest)

    def find(self, prog: str, name: str, others: Sequence[str] = ()) -> Command:
        """The command of this name, or else a usage error, which may suggest one of ``others``."""
        if name not in self.names:
            hint = _nearest(name, [*self.names, *others])
            Parser(self, prog).error(f"there is no command {name!r}{hint}")
        return self.load(name)


def group(name: str, text: str | None, *commands: Command) -> Group:
    """A group of commands that are already imported."""
    by_name = {command.name: command for command in commands}
    return Group(name, text, list(by_name), by_name.__getitem__)


class Parser(argparse.ArgumentParser):
    """The parser of one command."""

    def __init__(self, command: Command, prog: str) -> None:
        super().__init__(prog, add_help=False, allow_abbrev=False)
        self.command = command
        self.declared: list[tuple[Option, argparse.Action]] = []
        headings = dict.fromkeys(["arguments", "options", *(o.heading for o in command.options)])
        sections = {heading: self.add_argument_group(heading) for heading in headings}
        for option in command.options:
            action = sections[option.heading].add_argument(*option.flags, **option.settings)
            self.declared.append((option, action))

    def spelled_out(self, words: Sequence[str]) -> list[str]:
        """The same command line with its flags first, each apart from its value.

        That leaves argparse nothing to guess, so flags may stand among the arguments, and the word
        after a flag is its value whatever it starts with. Of a flag that takes one value, the last
        holds, with a warning.
        """
        by_flag = {flag: option for option in self.command.options for flag in option.flags}
        flagged: dict[Option, list[str]] = {}
        arguments: list[str] = []
        rest = iter(words)
        for word in rest:
            if word == "--":
                arguments += rest
            elif not _is_flag(word):
                arguments.append(word)
            else:
                flag, value = _split(word)
                if flag not in by_flag:
                    hint = _nearest(flag, [known for known in by_flag if _is_flag(known)])
                    if not (hint or flag.startswith("--")):
                        hint = "; put -- before an argument that starts with a dash"
                    self.error(f"there is no option {flag}{hint}")
                option = by_flag[flag]
                earlier, given = flagged.get(option, []), self._value(option, flag, value, rest)
                if earlier and not option.repeats and earlier[1:] != given:
                    _warn_of_lost_value(flag, given[-1], earlier[-1])
                flagged[option] = [*(earlier if option.repeats else []), flag, *given]
        if _HELP in flagged:
            self.show_help(DONE)
        return [word for part in flagged.values() for word in part] + list(map(_shield, arguments))

    def _value(
        self, option: Option, flag: str, attached: str | None, rest: Iterable[str]
    ) -> list[str]:
        if option.takes_value:
            for value in rest if attached is None else [attached]:
                return [_shield(value)]
            self.error(f"{flag} needs a value")
        if attached is not None and flag.startswith("--"):
            self.error(f"{flag} takes no value")
        return []

    def show_help(self, status: int) -> NoReturn:
        from helly.cli.output.help import help_page

        sys.stdout.write(help_page(self))
        sys.exit(status)

    def error(self, message: str) -> NoReturn:
        message = printable(message.replace(_SHIELD, "").removeprefix("argument "))
        self.exit(BAD_INPUT, f"error: {message}\nRun '{self.prog} --help' for usage.\n")


def _warn_of_lost_value(flag: str, *values: str) -> None:
    from helly.cli.output.terminal import warn

    last, lost = (value.removeprefix(_SHIELD) for value in values)
    warn(f"{flag} takes one value; {last!r} holds, not {lost!r}")


def _is_flag(word: str) -> bool:
    return word.startswith("-") and word != "-"


def _split(word: str) -> tuple[str, str | None]:
    """The flag and the value of ``--to=csv`` or ``-cia``."""
    if not word.startswith("--"):
        return word[:2], word[2:] or None
    flag, equals, value = word.partition("=")
    return flag, value if equals else None


def _shield(word: str) -> str:
    return _SHIELD + word if word.startswith("-") else word


def _nearest(word: str, known: Sequence[str]) -> str:
    from difflib import get_close_matches

    return "".join(f"; did you mean {match}?" for match in get_close_matches(word, known, 1, 0.7))
