"""Networks as HTML, for Jupyter and for the pages that ``draw`` writes. Nothing here reasons."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable
from html import escape
from typing import TYPE_CHECKING

from helly.runtime.wording import printable

if TYPE_CHECKING:
    from helly.network import Network

_ROWS, _NOTES, _LONGEST_CELL = 20, 3, 300
_MOST_LISTED = 2_000_000  # listing one fact of a dense result lists them all
_LEFT = 'style="text-align: left"'


def network_html(network: Network) -> str:
    """A heading, the first facts in words, and the first notes."""
    total = len(network)
    name = f"<strong>{_text(network.name)}</strong>: " if network.name else ""
    size = f"{len(network.store.names.items):,} variables, {total:,} facts"
    parts = [f"<p>{name}{_text(network.calculus.name)} network, {size}</p>"]
    if total and (network.store.matrix is None or total <= _MOST_LISTED):
        parts.append(facts_table(network, range(min(total, _ROWS)), total))
    parts += [f"<p><small>{_text(note)}</small></p>" for note in network.notes[:_NOTES]]
    if len(network.notes) > _NOTES:
        parts.append(f"<p><small>and {len(network.notes) - _NOTES:,} more notes</small></p>")
    # Jupyter's MathJax would otherwise typeset whatever lies between two dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def facts_table(
    network: Network, indices: Iterable[int], total: int, conflict: Collection[int] = ()
) -> str:
    """A table of some facts, which says how many of ``total`` it leaves out."""

    def variable(name: Hashable) -> str:
        caption = network.captions.get(name)
        return f"{_text(caption)} <small>{_text(name)}</small>" if caption else _text(name)

    rows = []
    for index in indices:
        fact = network[index]
        origin = ", ".join(filter(None, ["in the conflict" * (index in conflict), fact.origin]))
        atoms = f"<code>{_text(fact.relation)}</code>"
        cells = variable(fact.source), _text(fact.relation.words), variable(fact.target), atoms
        rows.append((index in conflict, [*cells, _text(origin)]))
    width = 5 if any(cells[4] for _, cells in rows) else 4
    headings = ["source", "relation", "target", "atoms", "origin"][:width]
    html = ["<table><thead><tr>", *(f"<th {_LEFT}>{each}</th>" for each in headings)]
    html.append("</tr></thead><tbody>\n")
    for marked, row in rows:
        html.append('<tr style="color: #c4380d; font-weight: bold">' if marked else "<tr>")
        html += [*(f"<td {_LEFT}>{cell}</td>" for cell in row[:width]), "</tr>\n"]
    html.append("</tbody></table>")
    if total > len(rows):
        html.append(f"<p>and {total - len(rows):,} more facts</p>")
    return "".join(html)


def _text(value: object) -> str:
    text = str(value)
    return escape(printable(text[:_LONGEST_CELL]) + "…" * (len(text) > _LONGEST_CELL))
