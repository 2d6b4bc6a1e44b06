import pytest

import helly
from helly.formats.common.request import Request
from helly.formats.inputs import Inputs


@pytest.fixture
def save(tmp_path):
    """Write a text or bytes to a file of a given name."""

    def save(content, name="facts.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def load(save):
    def load(content, name="facts.csv", **options):
        return helly.read(save(content, name), **options)

    return load


@pytest.fixture
def refusal(save):
    """The error that reading some content raises, after checking that it names the file."""

    def refusal(content, name="facts.csv", **options):
        path = save(content, name)
        with pytest.raises(helly.InputError) as caught:
            list(helly.read_all(path, **options))
        assert caught.value.file.startswith(str(path))
        return caught.value

    return refusal


@pytest.fixture
def outcomes(save):
    """For each part of a file, its network or its error."""

    def outcomes(content, name, **options):
        items = Inputs([(save(content, name), Request.of(**options))])
        return [item for item in items if not isinstance(item, helly.Note)]

    return outcomes
