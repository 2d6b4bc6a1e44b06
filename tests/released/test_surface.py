"""The public Python names: none that was released is lost, and none is added by accident."""

import inspect
from pathlib import Path

import pytest
from released.surface import public_values, surface

# Never edit a released list. A new name goes into surface-next.txt.
LISTS = {
    path.stem: set(path.read_text().splitlines())
    for path in Path(__file__).parent.glob("surface-*.txt")
}
INTERNAL = {"helly.Calculus.tables"}
CALLABLES = {
    path: value
    for path, value in public_values()
    if not path.endswith("__")
    and callable(value)
    and not (inspect.isclass(value) and issubclass(value, Exception))
}


@pytest.mark.parametrize("name", LISTS)
def test_every_listed_name_and_parameter_is_there(name):
    assert LISTS[name] - set(surface()) == set()


def test_every_public_name_is_listed():
    assert set(surface()).difference(INTERNAL, *LISTS.values()) == set()


@pytest.mark.parametrize("path", CALLABLES)
def test_a_public_callable_has_an_example_and_names_its_parameters(path):
    text = inspect.getdoc(CALLABLES[path])
    assert ">>> " in text
    if not inspect.isclass(CALLABLES[path]):
        names = set(inspect.signature(CALLABLES[path]).parameters) - {"self"}
        assert {name for name in names if name not in text} == set()
