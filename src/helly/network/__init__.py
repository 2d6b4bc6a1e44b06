"""``Network``, and what works on whole networks."""

from helly.network.network import Network, Repair, asking, derive, derive_result, network_of, subset

__all__ = ["Network", "Repair", "asking", "derive", "derive_result", "network_of", "subset"]
