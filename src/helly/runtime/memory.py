"""How much memory this process may still take."""

from __future__ import annotations

import math
import os
from contextlib import suppress
from pathlib import Path

from helly.errors import TooLargeError

_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_memory() -> float:
    """Bytes, by the least of the machine's free memory, a container's limit and ``ulimit -v``."""
    import resource

    page = os.sysconf("SC_PAGE_SIZE")
    bounds = [math.inf]
    mapped = resident = 0
    with suppress(OSError, ValueError):
        bounds.append(page * os.sysconf("SC_PHYS_PAGES"))
        mapped, resident = map(int, Path("/proc/self/statm").read_text().split()[:2])
        _, _, after = Path("/proc/meminfo").read_text().partition("MemAvailable:")
        bounds.append(1024 * int(after.partition("kB")[0]))
    for limit in _CGROUP_LIMITS:
        with suppress(OSError, ValueError):
            bounds.append(int(Path(limit).read_text()) - page * resident)
    address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
    if address_space != resource.RLIM_INFINITY:
        bounds.append(address_space - page * mapped)
    return max(0, min(bounds))


def reserve(needed: float, what: str = "this step", advice: str = "") -> None:
    """Refuse work whose memory the machine does not have."""
    if needed > 64e6 and needed > 0.9 * (free := available_memory()):
        sizes = f"{what} needs {needed / 1e9:,.1f} GB of memory, and {free / 1e9:,.1f} GB are free"
        raise TooLargeError(f"{sizes}; {advice}" if advice else sizes)
