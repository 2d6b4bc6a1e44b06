"""The caller's labels in a format whose relations are lists of atoms."""

from __future__ import annotations

from collections.abc import Sequence

from helly.formats.common.request import Request


def with_meanings(text: str, request: Request, atoms: Sequence[str]) -> str:
    """A relation's text, or its meaning where it or some of its atoms are the caller's labels."""
    if not request.labels:
        return text
    if (whole := request.meaning(text)) is not None:
        return whole
    meant = [request.meaning(atom) or atom for atom in atoms]
    return text if meant == atoms else request.join(meant)
