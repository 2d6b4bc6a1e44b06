"""Commands as plain functions, with Typer loaded only when it has something to say.

Typer takes longer to start than most commands take to run. So a line of known options with good
values is read here, and any other line goes to Typer, for its help or its error.
"""

from __future__ import annotations

import inspect
import math
import re
from collections.abc import Callable, Sequence
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

Function = TypeVar("Function", bound=Callable[..., None])

_NUMBERS = {int: r"[0-9]{1,19}", float: r"[0-9]{1,19}(\.[0-9]+)?"}


class Option:
    """An option's flags, and its settings as ``typer.Option`` names them."""

    def __init__(self, *flags: str, **settings: Any) -> None:
        self.flags, self.settings = flags, settings


class Argument(Option):
    """The same for a positional argument, which has no flags."""


class App:
    """One command, or a group of them. It is built and called as a ``typer.Typer`` is."""

    def __init__(self, **settings: Any) -> None:
        self._settings = settings
        self._parts: list[tuple[str, Callable[..., None], dict[str, Any]]] = []

    def command(self, name: str | None = None, **settings: Any) -> Callable[[Function], Function]:
        return self._registrar("command", {"name": name, **settings})

    def callback(self, **settings: Any) -> Callable[[Function], Function]:
        return self._registrar("callback", settings)

    def _registrar(self, role: str, settings: dict[str, Any]) -> Callable[[Function], Function]:
        def register(function: Function) -> Function:
            self._parts.append((role, function, settings))
            return function

        return register

    def __call__(self, arguments: Sequence[str], prog_name: str) -> None:
        function = self._parts[0][1]
        if len(self._parts) == 1 and (given := read_plainly(function, arguments)) is not None:
            function(**given)
        else:
            self.typer()(arguments, prog_name=prog_name)

    def typer(self) -> Any:
        import typer

        common: dict[str, Any] = {"context_settings": {"help_option_names": ["-h", "--help"]}}
        app = typer.Typer(
            add_completion=False, pretty_exceptions_enable=False, **self._settings | common
        )
        for role, function, settings in self._parts:
            parameters = [_for_typer(typer, each) for each in parameters_of(function)]
            getattr(app, role)(**common | settings)(with_parameters(function, parameters))
        return app


def parameters_of(function: Callable[..., None]) -> list[inspect.Parameter]:
    return list(inspect.signature(function, eval_str=True).parameters.values())


def with_parameters(
    function: Callable[..., None], parameters: Sequence[inspect.Parameter]
) -> Callable[..., None]:
    """The function, appearing to take these parameters."""

    def call(**given: Any) -> None:
        function(**given)

    call.__name__, call.__doc__ = function.__name__, function.__doc__
    call.__annotations__ = {each.name: each.annotation for each in parameters}
    keywords = [each.replace(kind=each.KEYWORD_ONLY) for each in parameters]
    call.__dict__["__signature__"] = inspect.Signature(keywords)
    return call


def _for_typer(typer: Any, parameter: inspect.Parameter) -> inspect.Parameter:
    kind, marker = _declared(parameter)
    if marker is None:
        return parameter
    make = typer.Argument if isinstance(marker, Argument) else typer.Option
    settings = ({"metavar": ""} if kind is bool else {}) | marker.settings
    return parameter.replace(annotation=Annotated[kind, make(*marker.flags, **settings)])


def _declared(parameter: inspect.Parameter) -> tuple[Any, Option | None]:
    parts = get_args(parameter.annotation)
    return (parts[0], parts[-1]) if parts and isinstance(parts[-1], Option) else (None, None)


def read_plainly(function: Callable[..., None], words: Sequence[str]) -> dict[str, Any] | None:
    """The values that Typer would give the function, or None where the line is not plain."""
    given: dict[str, Any] = {}
    flags: dict[str, tuple[str, Any, Option]] = {}
    positional: dict[str, Any] = {}
    for parameter in parameters_of(function):
        kind, marker = _declared(parameter)
        if marker is None:
            return None
        if isinstance(marker, Argument):
            positional[parameter.name] = kind
        else:
            kind = get_args(kind)[0] if type(None) in get_args(kind) else kind
            flags |= dict.fromkeys(marker.flags, (parameter.name, kind, marker))
            given[parameter.name] = parameter.default
    loose, rest = [], iter(words)
    for word in rest:
        if word == "-" or not word.startswith("-"):
            loose.append(word)
            continue
        if word not in flags:
            return None
        name, kind, marker = flags[word]
        value = True if kind is bool else _value(next(rest, None), kind, marker)
        if value is None:
            return None
        given[name] = [*(given[name] or ()), value] if kind == list[str] else value
    if loose and list(positional.values()) == [list[str]]:
        return given | dict.fromkeys(positional, loose)
    if list(positional.values()) == [str] * len(loose):
        return given | dict(zip(positional, loose, strict=True))
    return None


def _value(text: str | None, kind: Any, option: Option) -> Any:
    if kind in (str, list[str]) or (get_origin(kind) is Literal and text in get_args(kind)):
        return text
    if text is None or kind not in _NUMBERS or not re.fullmatch(_NUMBERS[kind], text):
        return None
    fits = option.settings.get("min", 0) <= kind(text) <= option.settings.get("max", math.inf)
    return kind(text) if fits else None
