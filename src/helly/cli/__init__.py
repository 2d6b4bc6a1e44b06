"""The ``helly`` command. Each subcommand is a module with an ``app``, imported when run."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from helly.errors import HellyError, InconsistentError, UndecidedError

COMMANDS = {
    "check": "Say whether all the facts can be true.",
    "close": "Compute the algebraic closure.",
    "query": "Give the strongest relation of some pairs.",
    "minimal": "Give the strongest relation of all pairs.",
    "solve": "Find a scenario, and objects that realise it.",
    "explain": "Show which facts clash, or give a pair its relation.",
    "repair": "Drop the fewest facts that leave the rest consistent.",
    "reduce": "Drop every fact that the others entail.",
    "compare": "Compare two networks or corpora, with precision and recall.",
    "convert": "Write the same facts in another format.",
    "index": "Solve a network once and save it for fast queries.",
    "qualify": "Find the relations among geometries or dated rows.",
    "draw": "Draw a network, a solution or a neighbourhood graph.",
    "generate": "Make random networks.",
    "algebra": "Study a calculus: tables, laws and subalgebras.",
}

DONE, INCONSISTENT, BAD_INPUT, UNDECIDED = 0, 1, 2, 3
_FAULT = 70  # Python's own status after a traceback is 1, which would read as "inconsistent"
_INTERRUPTED, _PIPE_CLOSED = 130, 141  # what a shell reports for SIGINT and SIGPIPE


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line, and exit with its status."""
    # OpenBLAS starts a thread for each core as NumPy loads, and helly never calls it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        try:
            _dispatch(list(sys.argv[1:] if arguments is None else arguments))
        finally:
            sys.stdout.flush()
        sys.exit(DONE)
    except (KeyboardInterrupt, SystemExit) as stop:
        if getattr(stop, "code", _INTERRUPTED) == _INTERRUPTED:
            os._exit(_INTERRUPTED)  # without waiting for a solver's thread to notice
        raise
    except (HellyError, MemoryError, OSError) as error:
        from helly.cli.output.terminal import OutputClosedError, complain, discard

        if isinstance(error, BrokenPipeError | OutputClosedError):
            os._exit(_PIPE_CLOSED)  # a flush on the way out would only fail again
        complain(error)
        try:
            sys.stdout.flush()
        except OSError:
            discard(sys.stdout)
        sys.exit(exit_status(error))
    except Exception:
        import traceback

        traceback.print_exc()
        sys.exit(_FAULT)


def exit_status(error: BaseException) -> int:
    """The exit status that an error calls for."""
    if isinstance(error, InconsistentError):
        return INCONSISTENT
    return UNDECIDED if isinstance(error, UndecidedError) else BAD_INPUT


def _dispatch(arguments: list[str]) -> None:
    for name in "stdout", "stderr":
        stream = getattr(sys, name)
        if stream is None:  # closed, as by >&-
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
        elif hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    if not arguments or arguments[0] not in COMMANDS:
        from helly.cli.overview import app

        app(arguments, prog_name="helly")
        return
    # Imports make many objects and no garbage, so collecting meanwhile only slows the start.
    gc.disable()
    try:
        module = import_module(f"helly.cli.commands.{arguments[0]}")
        gc.freeze()
    finally:
        gc.enable()
    module.app(arguments[1:], prog_name=f"helly {arguments[0]}")
