"""Workspaces that are kept with a graph, so that a search costs what it reaches and not O(n).

A workspace is lent to one caller at a time, and threads that search at once get one each. One that
an exception leaves half written, as Ctrl-C may, is freed instead of being given back.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from ...graph import PreparedGraph, graph_property
from ...grb import Scratch
from ...grb.tally import this_thread

Workspace = TypeVar("Workspace")


class _Kept:
    """A workspace, whose memory is given back as soon as nothing refers to it."""

    def __init__(self, make: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        self.scratch = Scratch()
        self.workspace = make(self.scratch, *arguments)

    def __del__(self) -> None:
        self.scratch.__exit__()


@graph_property
def _idle(G: PreparedGraph) -> defaultdict[Any, list[_Kept]]:
    return defaultdict(list)


@contextmanager
def borrowed(
    G: PreparedGraph, make: Callable[..., Workspace], *arguments: Any
) -> Iterator[Workspace]:
    """``make(scratch, *arguments)``, as its last borrower left it.

    It must hold neither the graph, which would then wait for the cycle collector, nor a view of a
    matrix, whose entries move if the user changes it.
    """
    idle = _idle(G)[make, arguments, id(this_thread.tally)]  # its views count into their maker's
    try:
        kept = idle.pop()
    except IndexError:
        kept = _Kept(make, arguments)
    yield kept.workspace
    idle.append(kept)
