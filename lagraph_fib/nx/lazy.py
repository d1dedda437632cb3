"""Generators that see a change to the graph as NetworkX's own do.

Those read the graph when they are read, not when they are made. Ours hold matrices from the time
of the call, so after a change NetworkX takes over.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

import networkx as nx

from .notes import watch

_END = object()


def following(
    G: nx.Graph,
    ours: Iterator[Any],
    theirs: Callable[[], Iterator[Any]],
    *,
    is_live: bool,
    is_by_node: bool,
) -> Iterator[Any]:
    """Our items, or NetworkX's if the graph changes before the first is read.

    A live generator works each item out as it is asked for, so a later change counts too. One that
    goes by node fails, as a loop over a dict does, if their number changes.
    """
    has_changed, size = watch(G), len(G)

    def items() -> Iterator[Any]:
        given = 0
        while not has_changed():
            if not is_live:
                yield from ours
            if (item := next(ours, _END)) is _END:
                return
            yield item
            given += 1
        if is_by_node and given and len(G) != size:
            raise RuntimeError("dictionary changed size during iteration")
        yield from islice(theirs(), given, None)

    return items()


def guarded(ours: Iterator[Any], has_changed: Callable[[], bool], is_live: bool) -> Iterator[Any]:
    """For a Graph of this package, whose matrix is shared: an edit ends the generator."""
    while not has_changed():
        if not is_live:
            yield from ours
        if (item := next(ours, _END)) is _END:
            return
        yield item
    raise RuntimeError("the Graph was edited while a generator was reading it; call again")
