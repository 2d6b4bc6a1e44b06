"""The groups of benchmarks.

Each module has ``PARTS``, the functions that take the run and record rows in it, and
``summary(rows)``, which gives its table.
"""

from benchmarks.groups import (
    baseline,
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

PUBLISHED = {
    "closure": closure,
    "loaded": loaded,
    "consistency": consistency,
    "growth": growth,
    "scale": scale,
    "hard": hard,
    "explain": explain,
    "index": index,
    "files": files,
}
GROUPS = PUBLISHED | {"baseline": baseline}
