"""Refuses a result that cannot fit, before any work goes into it."""

from __future__ import annotations

import math
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from ..errors import TooLargeError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


@cache
def total_memory() -> float:
    """The bytes of this machine or container; infinite where the system does not say."""
    limits = [math.inf]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for file in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            limits.append(int(Path(file).read_text()))
    return min(limits)


def require_memory(needed: int, what: str, remedy: str) -> None:
    if needed > (total := total_memory()):
        sizes = f"{needed / 2**30:,.1f} GiB of the {total / 2**30:,.1f} GiB of memory"
        raise TooLargeError(f"{what} can take {sizes}; {remedy}")
