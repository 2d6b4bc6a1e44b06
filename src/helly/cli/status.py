"""The exit statuses."""

from helly.errors import InconsistentError, UndecidedError

DONE, INCONSISTENT, BAD_INPUT, UNDECIDED = 0, 1, 2, 3
FAULT = 70  # Python's own status after a traceback is 1, which would read as "inconsistent"
INTERRUPTED, PIPE_CLOSED = 130, 141  # what a shell reports for SIGINT and SIGPIPE

MEANINGS = {
    DONE: "done, and nothing is inconsistent; a finished repair counts",
    INCONSISTENT: "some network is inconsistent",
    BAD_INPUT: "bad input or usage, or a cluster that cannot do the work",
    UNDECIDED: "the time limit ran out, or the question could not be decided",
    FAULT: "a fault in helly itself, with a traceback",
    INTERRUPTED: "stopped by Ctrl-C",
    PIPE_CLOSED: "the reader of standard output has gone",
}


def exit_status(error: BaseException) -> int:
    """The exit status that an error calls for."""
    if isinstance(error, InconsistentError):
        return INCONSISTENT
    return UNDECIDED if isinstance(error, UndecidedError) else BAD_INPUT


def worse(first: int, second: int) -> int:
    """The status of a run in which one network called for each."""
    return max(first, second, key=[DONE, INCONSISTENT, UNDECIDED, BAD_INPUT].index)
