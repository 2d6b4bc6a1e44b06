"""``helly help``: the formats, calculi, methods and exit statuses."""

from __future__ import annotations

import helly
from helly.calculi.builtin import NAMES
from helly.cli.commands import HELLY
from helly.cli.options import command
from helly.cli.output.help import paragraph, table
from helly.cli.parsing import Command, Group, Option
from helly.cli.status import MEANINGS

_METHODS = {
    "auto": "Chosen from the labels and the graph. This is the default.",
    "ve": "Variable elimination. Exact for one distributive subalgebra.",
    "pc": "Path consistency on all pairs. Decides consistency for one tractable class.",
    "ppc": "Partial path consistency, on a triangulation. Decides the same as pc.",
    "search": "Search with clause learning. Exact for every network; check only.",
}


def _formats() -> list[str]:
    from helly.formats.registry import FORMATS

    rows = [("name", "extensions", "written", "")]
    for each in FORMATS:
        written = "no" if not each.writer else "many" if each.several else "one"
        rows.append((each.name, " ".join(each.extensions), written, each.description))
    return [
        paragraph(
            "The format of input is found from its extension and content, or named with --format. "
            "That of output is picked by the extension after -o, or named with --to. "
            "All are read. A file is written with one network, or with as many as there are."
        ),
        table(rows),
    ]


def _calculi() -> list[str]:
    parts = [
        paragraph(
            "The calculus is inferred from the relations, or named with -c, which also takes a GQR "
            ".spec or .combination file. A relation is one atom or several, as in 'b|m' or 'before "
            "or meets'."
        )
    ]
    for name, others in NAMES.items():
        calculus = helly.calculus(name)
        title = f"{name} (also {', '.join(others)})" if others else name
        if factors := calculus.tables.factors:
            rows = [("x:y", f"for an atom x of {factors[0].name} and y of {factors[1].name}")]
        else:
            rows = [(atom, calculus.relation([atom]).words) for atom in calculus.atoms]
        parts.append(f"{title}:\n{table(rows)}")
    return parts


def _methods() -> list[str]:
    return [
        paragraph("check and close take one of these with --method."),
        table(list(_METHODS.items())),
        paragraph(
            "A method that finds a conflict is always right. One that finds none, where it is not "
            "exact, reports unknown. The output names the methods that ran, joined by +. Among "
            "them may be points, which orders the coordinates of points or intervals."
        ),
    ]


def _status() -> list[str]:
    return [
        paragraph("The exit status. Over several networks, 2 outranks 3, and 3 outranks 1."),
        table([(str(status), meaning) for status, meaning in MEANINGS.items()]),
    ]


_TOPICS = {"formats": _formats, "calculi": _calculi, "methods": _methods, "status": _status}


@command(
    Option(
        "words",
        metavar="[TOPIC]",
        nargs="*",
        suggest=lambda: [*_TOPICS, *HELLY.names],
        help=f"{', '.join(_TOPICS)}, or a command.",
    )
)
def help(words: list[str]) -> None:
    """List the formats, calculi, methods or exit statuses.

    Given a command, it shows that command's help.

    $ helly help formats
    $ helly help generate planted
    """
    if words and words[0] in _TOPICS:
        print(*_TOPICS[words[0]](), sep="\n\n")
        return
    prog = "helly"
    described: Command = HELLY
    for word in words:
        if isinstance(described, Group):
            described = described.find(prog, word, others=list(_TOPICS))
            prog = f"{prog} {word}"
    described.run(prog, ["--help"])
