"""Keeps a forked child on one thread.

It inherits OpenMP's thread pool without the threads, and a parallel call would wait for them.
"""

from __future__ import annotations

import os
from pathlib import Path

from .backend import WAS_STARTED
from .threads import limit_to_one_thread

_FORKED_WITHOUT_EXEC = 0x40  # among the flags that Linux keeps for a process


def _was_forked() -> bool:
    try:
        flags = Path("/proc/self/stat").read_bytes().rpartition(b")")[2].split()[6]
    except (OSError, IndexError):
        return False
    return bool(int(flags) & _FORKED_WITHOUT_EXEC)


def leave_openmp_if_forked() -> None:
    """Called at each public call, since the child may have engaged another Context."""
    if _is_forked:
        limit_to_one_thread()


def _after_fork() -> None:
    global _is_forked
    _is_forked = True
    limit_to_one_thread()


# The parent may have used python-graphblas alone, and so have left no hook behind.
_is_forked = WAS_STARTED and _was_forked()
leave_openmp_if_forked()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
