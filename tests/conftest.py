import json
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def data():
    """The folder of public data, which is kept outside the project."""
    if not (SHARED / "data").is_dir():
        pytest.skip("the public data in ../shared/data is absent")
    return SHARED / "data"


@pytest.fixture(scope="session")
def expected():
    """Values that were computed without helly."""
    if not (SHARED / "expected.json").is_file():
        pytest.skip("../shared/expected.json is absent")
    return json.loads((SHARED / "expected.json").read_text())
