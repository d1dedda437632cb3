"""A frontier on a Fibonacci heap that starts again at the cost of what its last search reached."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import dtypes
from numpy.typing import NDArray

from ...graph import PreparedGraph, graph_property
from ...grb import NONE, Scratch, cells, kernel, kernel_methods, largest, registers
from ...grb.stencil import Stencil, new_stencil
from ...heaps.engine.queue import open_queue
from ...heaps.fibonacci import FibonacciHeap
from . import properties
from .frontier import Frontier, Plan, new_frontier
from .lengths import greatest_distance, has_headroom
from .search import HEAP_STEP

_COUNTS = np.dtype([("done", "i8")])


class Scale(NamedTuple):
    """Lengths in the type of a graph's weights."""

    step: Any  # of the horizon
    farthest: Any  # no wanted length is greater
    unreached: Any


@graph_property
def scale_of(G: PreparedGraph) -> Scale:
    unreached = largest(G.weights.dtype)
    step = properties.natural_step(G) * HEAP_STEP if has_headroom(G) else 0
    as_length = type(unreached)
    return Scale(as_length(step), as_length(greatest_distance(G) - 1), unreached)


@kernel_methods
class LocalFrontier(NamedTuple):
    frontier: Frontier
    done: NDArray[np.int64]  # every vertex with a key that is neither queued nor waiting
    counts: Any
    stencil: Stencil

    @kernel
    def restart(self, scale: Scale, horizon: Any, has_parents: bool) -> None:
        """key⟨reached⟩ = ∞, and an empty queue."""
        frontier = self.frontier
        frontier.queue.clear(frontier.wave)
        plan = Plan(horizon, scale.farthest, scale.step, horizon, NONE, has_parents, False)
        frontier.restart(plan, self.done[:0])
        self.counts.done = frontier.queue.head.credit = 0

    @kernel
    def note_done(self, vertex: int) -> None:
        if self.counts.done == len(self.done):
            raise RuntimeError("the matrix changed under the Graph; call G.clear_cache()")
        self.done[self.counts.done] = vertex
        self.counts.done += 1


def new_local_frontier(scratch: Scratch, n: int, dtype: Any) -> LocalFrontier:
    queue = open_queue(FibonacciHeap, n, dtype, scratch)
    frontier = new_frontier(queue, cells(scratch.full(dtypes.INT32, n, NONE)), n, scratch)
    return LocalFrontier(
        frontier, np.empty(n, np.int64), registers(_COUNTS), new_stencil(n, scratch)
    )
