"""``helly algebra``: the study of a calculus."""

from helly.cli.commands.algebra import calculi, networks
from helly.cli.parsing import group

_HELP = """Study a calculus: tables, laws and subalgebras.

$ helly algebra table rcc8
$ helly algebra classify examples/day.csv
"""
algebra = group(
    "algebra",
    _HELP,
    calculi.table,
    calculi.relation,
    calculi.laws,
    calculi.closure,
    calculi.test,
    calculi.subalgebras,
    calculi.convex,
    networks.classify,
    networks.extend,
    calculi.paper,
)
