"""Dijkstra's algorithm on a heap, for a kernel that runs many searches (see ``by_level.py``).

Paths are counted as vertices are settled: a shorter way in replaces σ(head), and an equal one adds
to it. The Fibonacci heap gives up a wave at a time, of the vertices whose key is *less* than the
least key plus their lightest edge in. No tight edge then joins two vertices of one wave.

Lengths of zero, or too small to tell from it, can still bring a tie after its head was settled. The
search notices, and ``recount.py`` puts the order and the counts right.

The queue is that of ``search/frontier.py``. Unless the user chose the heap, a horizon keeps
it small, and a vertex that is already final when the horizon passes it need not enter.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from graphblas import Vector, binary, dtypes
from numpy.typing import NDArray

from ...graph import PreparedGraph, graph_property
from ...grb import Indices, Rows, cells, kernel, kernel_methods, registers
from ...heaps.queue import driver_for
from ...paths.dijkstra import Dijkstra
from ...search.extension import Slack
from ...search.frontier import Frontier, Plan
from ...search.lengths import greatest_distance
from ...search.prefetch import BLOCK_ROWS, prefetch
from ...search.tight import Tight
from ...search.weights import lightest_edge_in
from ..weights import tie_stretch
from .by_level import BLOCK_EDGES, Block, new_block

# Lengths within this fraction of the tolerance are taken to tie. A tie that is less clear than
# that is left to ``recount.py``.
CLEAR_TIE = 1 / 16
# A float slack is less than the lightest edge by this fraction, which as a rule exceeds rounding.
SLACK_MARGIN = 2.0**-10
_STATE = np.dtype([("is_in_doubt", np.int64)])


@kernel_methods
class ByLength(NamedTuple):
    frontier: Frontier
    plan: Plan
    tight: Tight
    slack: Slack
    order: Indices
    tails: Indices
    block: Block
    lengths: NDArray[Any]  # along the block's edges
    clear: Any  # lengths within this factor tie,
    unclear: Any  # and those beyond this one do not
    state: Any

    @kernel
    def run(self, A: Rows, source: int, counts: Any) -> tuple[int, int]:
        frontier, reached, inner = self.frontier, 0, 0
        self.tails[0], self.state.is_in_doubt = source, False
        frontier.restart(self.plan, self.tails[:1])
        while True:
            count = frontier.next_batch(self.slack)
            if count == 0:
                return reached, max(inner, 1)
            reached += count
            for first in range(0, count, BLOCK_ROWS):
                block = frontier.batch[first : min(first + BLOCK_ROWS, count)]
                inner = self.scan(A, block, counts, inner)

    @kernel
    def scan(self, A: Rows, block: Indices, counts: Any, inner: int) -> int:
        """Relax the edges out of some settled vertices; return the new length of ``tails``."""
        distance, unclear, (tails, heads) = self.tight.distance, self.unclear, self.block
        if self.frontier.state.prefetches:
            prefetch(A, block, A)
        found = 0
        for place, tail in enumerate(block):
            here, before = distance[tail], found
            for head in A.row(tail):
                length = here + A.value()
                tails[found], heads[found], self.lengths[found] = tail, head, length
                found += length <= distance[head] * unclear
            self.tails[inner] = tail
            inner += found > before
            if found >= BLOCK_EDGES or place == len(block) - 1:
                for k in range(found):
                    self.offer(tails[k], heads[k], self.lengths[k], counts)
                found = 0
        return inner

    @kernel
    def offer(self, tail: int, head: int, length: Any, counts: Any) -> None:
        state, old = self.state, self.tight.distance[head]
        if length * self.clear < old:
            self.frontier.improve(head, length, old, tail)
            if counts is not None:
                count, power = counts.of(tail)
                counts.put(head, count, power)
                state.is_in_doubt |= old <= length * self.unclear
        elif counts is not None and length <= old * self.unclear:
            count, power = counts.of(tail)
            counts.add(head, count, power)
            may_be_settled = old <= self.slack.reach(self.tight.distance[tail], head)
            state.is_in_doubt |= may_be_settled or length > old * self.clear

    @kernel
    def is_in_doubt(self) -> bool:
        return self.state.is_in_doubt != 0


@graph_property
def _slack(G: PreparedGraph) -> Vector:
    """Just under the lightest edge into each vertex, and not negative."""
    lightest = lightest_edge_in(G)
    if lightest.dtype == dtypes.FP64:
        slack = binary.times(lightest, 1 - SLACK_MARGIN).new()
    else:
        slack = binary.max(binary.minus(lightest, 1).new(), 0).new()
    return cells(slack).vector  # in the form that views need, before threads share it


@contextmanager
def search_by_length(
    G: PreparedGraph, heap: Any = None, *, ties: bool = False
) -> Iterator[ByLength]:
    """For a graph whose distances have headroom. ``ties`` is for searches that count paths."""
    with Dijkstra(G, heap) as search:
        frontier, plan = search.frontier, search.plan
        if heap is not None:
            plan = plan._replace(step=greatest_distance(G))
        yield driver_for(frontier.queue, ByLength)(
            frontier,
            plan,
            Tight(search.key, tie_stretch(G)),
            Slack(cells(_slack(G))),
            frontier.reached,
            np.empty(G.n + 1, np.int64),
            new_block(G.n),
            np.empty(BLOCK_EDGES + G.n, G.weights.dtype.np_type),
            tie_stretch(G, CLEAR_TIE * ties),
            tie_stretch(G, 2 * ties),
            registers(_STATE),
        )
