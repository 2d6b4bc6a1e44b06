"""The public Python names, one per line. Run this file with a release to list that release's."""

import dataclasses
import inspect
from importlib import import_module

MODULES = ("helly", "helly.algebra", "helly.generate")
# Other classes come from functions, and their parameters are internal.
MADE_BY_USERS = "Fact InputError Network Relation Repair Score Verdict"
OPERATORS = "and or sub invert matmul le ge lt gt add contains iter len int bool getitem"


def parameters(function):
    """Each parameter as a caller relies on it: by position or by name, and its default."""
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        text = str(parameter.replace(annotation=parameter.empty))
        by_position = parameter.kind is parameter.POSITIONAL_OR_KEYWORD
        yield f"({position}: {text})" if by_position else f"({text})"


def members(cls):
    """The names that a class or its bases in helly define."""
    names = (
        {field.name for field in dataclasses.fields(cls)}
        if dataclasses.is_dataclass(cls)
        else set()
    )
    for base in cls.__mro__:
        if base.__module__.startswith("helly"):
            names |= set(vars(base))
    operators = {f"__{name}__" for name in OPERATORS.split()}
    return sorted(name for name in names if not name.startswith("_") or name in operators)


def public_values():
    """Each public function, class and member, with its full name."""
    for module in map(import_module, MODULES):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            yield path, value
            if inspect.isclass(value):
                yield from (
                    (f"{path}.{each}", getattr(value, each, None)) for each in members(value)
                )


def surface():
    for path, value in public_values():
        yield path
        if inspect.isclass(value):
            bases = [base.__name__ for base in value.__mro__[1:]]
            yield from (
                f"{path} is a {base}" for base in bases if base.endswith("Error") or base == "tuple"
            )
            if path.removeprefix("helly.") in MADE_BY_USERS.split():
                yield from (path + each for each in parameters(value))
        elif callable(value) and inspect.isroutine(value) and not path.endswith("__"):
            yield from (path + each for each in parameters(value) if each != "(0: self)")


if __name__ == "__main__":
    print(*surface(), sep="\n")
