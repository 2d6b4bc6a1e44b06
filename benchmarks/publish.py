"""Write results into the docs and the README, between marker comments.

A block whose group has no results is left as it stands, so groups can be measured apart.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from benchmarks import plots, tables
from benchmarks.measure import BenchmarkError
from benchmarks.results import Results


def publish(measured: Sequence[Results], root: Path) -> None:
    for results in measured:
        if results.quick or results.faults:
            reason = "is a quick run" if results.quick else "has faults"
            raise BenchmarkError(f"{results.group} {reason}, so nothing was published")
    page, readme = root / "docs" / "performance.md", root / "README.md"
    text = page.read_text()
    for results in measured:
        drawn = plots.draw(results, page.parent / "images")
        pictures = [path.relative_to(page.parent).as_posix() for path in drawn]
        text = _replaced(text, results.group, tables.section(results, pictures))
    front = readme.read_text()
    front = _replaced(front, "headline", _headline(measured, _block(front, "headline")[1], text))
    page.write_text(text)
    readme.write_text(front)


def _headline(measured: Sequence[Results], before: str, page: str) -> str:
    """The new headline figures, with those from before that the performance page still holds."""
    standing = dict(re.findall(r"^\| (.+?) \| (.+?) \|", page, re.MULTILINE))
    claims = re.findall(r"^\| (.+?) \|", before, re.MULTILINE)[2:]
    claims += [each.claim for results in measured for each in results.figures if each.headline]
    lines = [[claim, value] for claim, value in standing.items() if claim in claims]
    misses = page.count("| **missed** |")
    closing = "[docs/performance.md](docs/performance.md) has every figure and the machine"
    if misses:
        closing += (
            f", with the {'target that is' if misses == 1 else f'{misses} targets that are'} missed"
        )
    return f"{tables.table(['figure', 'measured'], lines)}\n\n{closing}."


def _block(text: str, name: str) -> re.Match[str]:
    found = re.search(f"<!-- benchmarks: {name} -->\n(.*?)<!-- /benchmarks -->", text, re.DOTALL)
    if found is None:
        raise BenchmarkError(f"the marker <!-- benchmarks: {name} --> or its end is missing")
    return found


def _replaced(text: str, name: str, content: str) -> str:
    block = _block(text, name)
    return f"{text[: block.start(1)]}{content}\n{text[block.end(1) :]}"
