import json

import pytest

from helly.cli import main


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs the command line in an empty folder, and gives its status, results and errors."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        with pytest.raises(SystemExit) as stopped:
            main([*line.split(), "--json"])
        out, err = capsys.readouterr()
        return stopped.value.code, list(map(json.loads, out.splitlines())), err

    return run
