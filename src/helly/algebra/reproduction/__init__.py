"""Every result of the paper, computed again and set beside what it prints."""

from __future__ import annotations

from collections.abc import Iterator

from helly.algebra.reproduction.finding import Finding

__all__ = ["Finding", "paper"]


def paper() -> Iterator[Finding]:
    """The results of Long and Li (arXiv:1506.00337) in their order, each as it is computed.

    Examples
    --------
    >>> from helly import algebra
    >>> finding = next(algebra.paper())
    >>> finding.place, finding.status
    ('Section 2', 'agrees')
    """
    from helly.algebra.reproduction import calculi, convexity, crc, networks, subalgebras

    yield from calculi.findings()
    yield from networks.projections()
    yield from subalgebras.characterisation()
    yield from networks.extension()
    yield from subalgebras.maximal()
    yield from networks.sparse_methods()
    yield from convexity.findings()
    yield from crc.findings()
