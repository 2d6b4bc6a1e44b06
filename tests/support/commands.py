"""Every command of the command line, by the words that name it."""

from helly.cli.commands import HELLY
from helly.cli.parsing import Group


def _below(group, prefix=""):
    for name in group.names:
        command = group.load(name)
        yield prefix + name, command
        if isinstance(command, Group):
            yield from _below(command, f"{prefix}{name} ")


COMMANDS = dict(_below(HELLY))
LEAVES = {name: each for name, each in COMMANDS.items() if not isinstance(each, Group)}
