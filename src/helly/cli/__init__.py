"""The ``helly`` command."""

from __future__ import annotations

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from helly.cli.status import DONE, FAULT, INTERRUPTED, PIPE_CLOSED, exit_status
from helly.cli.terms import TERMS
from helly.errors import HellyError
from helly.runtime.wording import translated

# More than importing a reader makes, so that a small job needs no garbage collection.
_OBJECTS_PER_COLLECTION = 10_000


def program() -> None:
    """Run `main` as the whole process, which then ends without freeing each object and module.

    That would take longer than reading the command line does, and far longer after a large file.
    """
    gc.disable()  # until the command has been imported
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    status = FAULT

    @atexit.register  # the first to be registered is the last to run
    def leave() -> None:
        with suppress(OSError, ValueError):
            sys.stdout.flush()
        os._exit(status)

    try:
        main()
    except SystemExit as stop:
        status = int(stop.code or DONE)
        raise


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line, and exit with its status."""
    from helly.cli.commands import HELLY

    # OpenBLAS starts a thread for each core as NumPy loads, and helly never calls it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if "_ARGCOMPLETE" in os.environ:  # the shell is asking what may come next
        from helly.cli.commands.completion import answer_shell

        answer_shell()
    try:
        _prepare_streams()
        try:
            with translated(TERMS):
                HELLY.run("helly", sys.argv[1:] if arguments is None else arguments)
        finally:
            sys.stdout.flush()
        sys.exit(DONE)
    except KeyboardInterrupt:
        os._exit(INTERRUPTED)  # without waiting for a solver's thread to notice
    except BrokenPipeError:
        os._exit(PIPE_CLOSED)  # a flush on the way out would only fail again
    except (HellyError, MemoryError, OSError) as error:
        from helly.cli.output.terminal import complain, discard

        complain(error)
        try:
            sys.stdout.flush()
        except OSError:
            discard(sys.stdout)
        sys.exit(exit_status(error))
    except Exception:
        import traceback

        traceback.print_exc()
        sys.exit(FAULT)


def _prepare_streams() -> None:
    for name in "stdout", "stderr":
        stream = getattr(sys, name)
        if stream is None:  # closed, as by >&-
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
        elif hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
