"""What a graph's searches have cost, and the hierarchy that they have earned it."""

from __future__ import annotations

import threading
from dataclasses import dataclass, field
from typing import Any

from graphblas import Matrix

from ... import tuning
from ...graph import PreparedGraph, graph_property
from ...grb import bulk


@dataclass(eq=False)
class Ledger:
    """Costs are in the nanoseconds of ``tuning.py``. They are counted, so a program repeats."""

    spent: float = 0.0  # on searches that a hierarchy would have spared
    recent: float = 0.0  # a moving average of what one costs
    least_price: float = 0.0  # of a build, by those that were given up
    hierarchy: Any = None
    basis: Matrix | None = None  # the graph's matrix when that was built
    lock: Any = field(default_factory=threading.Lock)


@graph_property
def ledger(G: PreparedGraph) -> Ledger:
    return Ledger()


def note_search(G: PreparedGraph, reached: int, is_breadth_first: bool = False) -> None:
    cost = tuning.search_cost(G.n, bulk.nvals(G.weights), reached, is_breadth_first)
    cost += tuning.search_calls()
    book = ledger(G)
    book.spent += cost
    book.recent += (cost - book.recent) / 4


def note_rows(G: PreparedGraph, rows: Matrix) -> None:
    """The searches of one kernel, by the distances that they found."""
    mean = bulk.nvals(rows) // rows.nrows
    ledger(G).spent += rows.nrows * tuning.search_cost(G.n, bulk.nvals(G.weights), mean, False)
