"""Networks and explanations as HTML, for Jupyter and for pages. Nothing here reasons."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable
from html import escape

from helly.network import Network
from helly.network.explanation import Explanation, headline, lines
from helly.network.words import first_positions, size_in_words
from helly.runtime.wording import printable

_ROWS, _NOTES, _LONGEST_CELL = 20, 3, 300
_LEFT = 'style="text-align: left"'


def network_html(network: Network) -> str:
    """A heading, the first facts in words, and the first notes."""
    name = f"<strong>{_text(network.name)}</strong>: " if network.name else ""
    parts = [f"<p>{name}{_text(network.calculus.name)} network, {size_in_words(network)}</p>"]
    if shown := first_positions(network, _ROWS):
        parts.append(facts_table(network, shown, len(network)))
    parts += [f"<p><small>{_text(note)}</small></p>" for note in network.notes[:_NOTES]]
    if len(network.notes) > _NOTES:
        parts.append(f"<p><small>and {len(network.notes) - _NOTES:,} more notes</small></p>")
    return _block(parts)


def explanation_html(explanation: Explanation) -> str:
    """What is explained, the numbered facts, and the steps."""
    rows = [
        f'<div style="white-space: pre-wrap">{escape(printable(line))}</div>'
        for line in lines(explanation)
    ]
    return _block([f"<p><strong>{escape(printable(headline(explanation)))}</strong></p>", *rows])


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


def _block(parts: Iterable[str]) -> str:
    # Jupyter's MathJax would otherwise typeset whatever lies between two dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _text(value: object) -> str:
    text = str(value)
    return escape(printable(text[:_LONGEST_CELL]) + "…" * (len(text) > _LONGEST_CELL))
