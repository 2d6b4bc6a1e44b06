"""The groups of benchmarks. Each module lists its ``PARTS``: functions that take the run."""

from benchmarks.groups import (
    closure,
    consistency,
    explain,
    files,
    growth,
    hard,
    index,
    loaded,
    scale,
)

GROUPS = {
    "closure": closure,
    "loaded": loaded,
    "consistency": consistency,
    "scale": scale,
    "growth": growth,
    "hard": hard,
    "explain": explain,
    "index": index,
    "files": files,
}
