"""The exceptions that helly raises."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from importlib import import_module
from typing import Any


class HellyError(Exception):
    """The base of every error that helly raises on purpose."""


class InputError(HellyError, ValueError):
    """Input that cannot be used, with the file and line where they are known.

    Attributes
    ----------
    cause
        What is wrong, in words.
    file, line
        Where, or None.
    others, unnamed
        The errors of further bad rows of the same input, and how many more there are.

    Examples
    --------
    >>> import helly
    >>> try:
    ...     helly.read("absent.csv")
    ... except helly.InputError as error:
    ...     error.file, error.cause
    ('absent.csv', 'cannot read: no such file or directory')
    """

    others: tuple[InputError, ...] = ()
    unnamed: int = 0

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        return "\n".join(fault_lines(self))


class TooLargeError(InputError):
    """Input past a stated limit, or a result that would not fit in memory.

    Examples
    --------
    >>> import helly
    >>> try:
    ...     helly.Network.from_arrays("pa", [0], [10**9], [1])
    ... except helly.TooLargeError as error:
    ...     print(error)
    variable 1,000,000,000 is past the limit of 100,000,000
    """


class MissingExtraError(HellyError, ImportError):
    """A feature needs an optional library that is not installed."""


class ClusterError(HellyError):
    """A Dask cluster cannot do its work, whatever the network."""


class InconsistentError(HellyError):
    """The facts cannot all be true, so the question has no answer.

    Attributes
    ----------
    method
        The method that showed it, or "".

    Examples
    --------
    >>> import helly
    >>> try:
    ...     helly.Network("pa", facts=[("a", "<", "b"), ("b", "<", "a")]).solution()
    ... except helly.InconsistentError as error:
    ...     print(*error.conflict, sep=", ")
    a < b, b < a
    """

    _find_conflict: Callable[[], Any] | None = None

    def __init__(
        self,
        message: str = "the facts are inconsistent",
        method: str = "",
        find_conflict: Callable[[], Any] | None = None,
    ) -> None:
        super().__init__(message)
        self.method = method
        self._find_conflict = find_conflict

    @cached_property
    def conflict(self) -> Any:
        """A ``Network`` of facts that clash, as they stood when this was raised, or None.

        Finding it can cost more than the question did, so that waits until it is first read.
        A pickle holds it only if it was read before.
        """
        return self._find_conflict and self._find_conflict()

    def __reduce__(self) -> tuple[Any, ...]:
        # The way to the conflict holds the whole network, which may be large or not picklable.
        return type(self), self.args, vars(self) | {"_find_conflict": None}


class UndecidedError(HellyError):
    """No exact answer was reached: no theorem gives one in this calculus, or time ran out."""


class TimeLimitError(UndecidedError, TimeoutError):
    """The time limit ran out before the answer was known.

    Examples
    --------
    >>> import helly
    >>> try:
    ...     helly.generate.nested_map(40).closure(timeout=0)
    ... except helly.TimeLimitError as error:
    ...     print(error)
    the time limit ran out
    """


def describe_place(file: str | None, line: int | None) -> str:
    """``file:line``, or as much of it as is known."""
    if file and line:
        return f"{file}:{line}"
    return file or (f"line {line}" if line else "")


def fault_lines(error: InputError) -> list[str]:
    """A line for each fault that an error names, and one that counts the rest."""
    faults = [(describe_place(each.file, each.line), each.cause) for each in (error, *error.others)]
    if error.unnamed:
        faults.append((error.file or "", f"and {error.unnamed:,} more"))
    return [f"{place}: {cause}" if place else cause for place, cause in faults]


def placed(error: InputError, file: str | None = None, line: int | None = None) -> InputError:
    """The same error, with a file and a line for each of its faults that has none."""
    copy = type(error)(error.cause, error.file or file, error.line or line)
    copy.others = tuple(placed(other, file, line) for other in error.others)
    copy.unnamed = error.unnamed
    return copy


def import_extra(module: str, extra: str) -> Any:
    """Import an optional library, or say which extra brings it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"this needs {module.partition('.')[0]}, which comes with the '{extra}' extra: "
            f'run pip install ".[{extra}]" in a clone of helly'
        ) from error
