"""A round of capacity scaling: Dijkstra's algorithm on reduced costs, and flow on its trees."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...grb import INT64_MAX, Cells, Rows, kernel, kernel_methods
from ...heaps.engine.fibonacci_trees import FibonacciTrees

# Costs, potentials and lengths stay below this in size, so the sum of four fits. So do all the
# supplies together, and all the capacities that are limits.
ROOM = 2**61
FORWARD = 1  # from the excesses; its negative is from the deficits
UNREACHED = INT64_MAX

IDLE, _TOUCHED, _QUEUED, _SETTLED = range(4)


@kernel_methods
class Search(NamedTuple):
    """Written for ``side`` FORWARD. The other turns every arc, excess and potential round."""

    heap: FibonacciTrees
    room: Cells
    flow: Cells
    cost: Cells
    excess: Cells
    potential: Cells
    via: Cells  # the tree arc into each vertex; its complement if that is walked against its flow
    both_ends: Cells  # of each arc, tail + head
    settled: NDArray[np.int64]
    touched: NDArray[np.int64]
    place: NDArray[np.int8]  # which worklist a vertex is on

    @kernel
    def grow(
        self,
        along: Rows,
        against: Rows,
        delta: int,
        side: int,
        count: int,
        wanted: int,
        horizon: int,
    ) -> tuple[int, int]:
        """Search from the first ``count`` settled vertices until ``wanted`` deficits are settled.

        Row v of ``along`` lists the arcs that leave v. Lengths from ``horizon`` on are ignored.
        Returns how many vertices were settled up to the last deficit, and the deficits missed.
        """
        heap, key, place = self.heap, self.heap.key, self.place
        for k in range(count):
            key[self.settled[k]], place[self.settled[k]] = 0, _SETTLED
        here = scanned = touched = useful = 0
        while True:
            if scanned == count:
                for k in range(touched):  # only now, as most have been settled by a tie since
                    if place[self.touched[k]] == _TOUCHED:
                        place[self.touched[k]] = _QUEUED
                        heap.insert(self.touched[k], key[self.touched[k]])
                touched = 0
                if heap.size() == 0:
                    break
                self.settled[count] = heap.extract_min()
                here, place[self.settled[count]] = key[self.settled[count]], _SETTLED
                count += 1
            vertex = self.settled[scanned]
            scanned += 1
            if side * self.excess[vertex] <= -delta:
                useful, wanted = scanned, wanted - 1
                if not wanted:
                    break
            base = here + side * self.potential[vertex]
            for sign in range(1, -2, -2):
                arcs, free = (along, self.room) if sign > 0 else (against, self.flow)
                for arc in arcs.row(vertex):
                    other = arcs.value()
                    if place[other] == _SETTLED or free[arc] < delta:
                        continue
                    length = base + sign * self.cost[arc] - side * self.potential[other]
                    if length >= horizon or length >= key[other]:
                        continue
                    self.via[other] = arc if sign > 0 else ~arc
                    if place[other] == _QUEUED:
                        heap.decrease_key(other, length)
                        continue
                    key[other] = length
                    if length == here:
                        self.settled[count], place[other] = other, _SETTLED
                        count += 1
                    elif place[other] == IDLE:
                        self.touched[touched], place[other] = other, _TOUCHED
                        touched += 1
        heap.clear(self.touched)
        return useful, wanted

    @kernel
    def draw(self, roots: int, count: int, side: int) -> None:
        """From the leaves up, bring each vertex all that it lacks and its tree arc has room for."""
        for k in range(count - 1, roots - 1, -1):
            vertex = self.settled[k]
            lack = -side * self.excess[vertex]
            if lack > 0:
                arc = self.via[vertex]
                amount = min(lack, self.room[arc] if arc >= 0 else self.flow[~arc])
                arc, moved = (arc, amount) if arc >= 0 else (~arc, -amount)
                self.flow[arc] += moved
                self.room[arc] -= moved
                self.excess[vertex] += side * amount
                self.excess[self.both_ends[arc] - vertex] -= side * amount
