"""``Network``, and what works on whole networks."""

from helly.network.network import Network, Repair

__all__ = ["Network", "Repair"]
