"""The commands. Each is defined under its own name in the module of that name."""

import gc
from importlib import import_module

from helly import __version__
from helly.cli.parsing import Command, Group, Option

COMMANDS = (
    "check",
    "close",
    "query",
    "minimal",
    "solve",
    "explain",
    "repair",
    "reduce",
    "compare",
    "convert",
    "index",
    "qualify",
    "draw",
    "generate",
    "algebra",
    "help",
    "completion",
)

_OVERVIEW = """Exact, fast qualitative reasoning about time and space.

Run 'helly COMMAND --help' for a command's options, and 'helly help TOPIC' for one of the topics
formats, calculi, methods and status.

$ helly check examples/day.csv
$ helly query examples/day.csv breakfast lunch
$ helly help formats
"""
_VERSION = Option(
    "--version", action="version", version=f"helly {__version__}", help="Print the version."
)


def _load(name: str) -> Command:
    # Imports make many objects and no garbage, so collecting meanwhile only slows the start.
    gc.disable()
    try:
        command: Command = getattr(import_module(f"{__name__}.{name}"), name)
        gc.freeze()
    finally:
        gc.enable()
    return command


HELLY = Group("helly", _OVERVIEW, COMMANDS, _load, [_VERSION])
