"""The imports follow the table of docs/architecture.md."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = ROOT / "src" / "helly"
TABLE = re.findall(
    r"^\| (\d+) \| (.*?) \|", (ROOT / "docs/architecture.md").read_text("utf-8"), re.MULTILINE
)
FLOORS = {room: int(floor) for floor, rooms in TABLE for room in re.findall(r"`(\w+)`", rooms)}


def imported_rooms(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module == "helly":
            yield from (alias.name for alias in node.names if alias.name in FLOORS)
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("helly."):
            yield node.module.split(".")[1]


def test_imports_go_down():
    upward = set()
    for path in PACKAGE.rglob("*.py"):
        room = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        if not room.startswith("__"):
            others = set(imported_rooms(path)) - {room, "errors"}
            upward |= {(room, other) for other in others if FLOORS[other] >= FLOORS[room]}
    assert upward == {("network", "display"), ("formats", "geometry")}
