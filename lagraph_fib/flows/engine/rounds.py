"""One round of capacity scaling: Dijkstra's algorithm on reduced costs, and flow on its trees."""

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

_IDLE, _TOUCHED, _QUEUED, _SETTLED = range(4)


@kernel_methods
class Search(NamedTuple):
    """Written for ``side`` FORWARD. The other turns every arc, excess and potential round."""

    heap: FibonacciTrees
    room: Cells
    flow: Cells
    cost: Cells
    excess: Cells
    potential: Cells
    parent: Cells
    via: Cells  # the tree arc into each vertex; its complement if that is walked against its flow
    settled: NDArray[np.int64]
    touched: NDArray[np.int64]
    place: NDArray[np.int8]  # which worklist a vertex is on

    @kernel
    def round(self, along: Rows, against: Rows, delta: int, side: int) -> bool:
        """Whether any flow moved. Row v of ``along`` lists the arcs that leave v."""
        roots = wanted = 0
        for vertex in range(len(self.settled)):
            excess = side * self.excess[vertex]
            wanted += excess <= -delta
            if excess >= delta:
                self.settled[roots] = vertex
                roots += 1
        if not roots or not wanted:
            return False
        count, useful = self.grow(along, against, delta, side, roots, wanted)
        moves = useful > 0 and self.shift_potentials(useful, side)
        if moves:
            self.draw(roots, useful, side)
        for k in range(count):
            self.heap.key[self.settled[k]], self.place[self.settled[k]] = UNREACHED, _IDLE
        return moves

    @kernel
    def grow(
        self, along: Rows, against: Rows, delta: int, side: int, count: int, wanted: int
    ) -> tuple[int, int]:
        """The search. How many vertices it settled, and how many up to the last deficit."""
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
                    if free[arc] < delta:
                        continue
                    other = arcs.value()
                    if place[other] == _SETTLED:
                        continue
                    length = base + sign * self.cost[arc] - side * self.potential[other]
                    if length >= ROOM or length >= key[other]:
                        continue
                    self.parent[other], self.via[other] = vertex, arc if sign > 0 else ~arc
                    if place[other] == _QUEUED:
                        heap.decrease_key(other, length)
                        continue
                    key[other] = length
                    if length == here:
                        self.settled[count], place[other] = other, _SETTLED
                        count += 1
                    elif place[other] == _IDLE:
                        self.touched[touched], place[other] = other, _TOUCHED
                        touched += 1
        for k in range(touched):
            if place[self.touched[k]] == _TOUCHED:
                key[self.touched[k]], place[self.touched[k]] = UNREACHED, _IDLE
        queued = heap.size()
        heap.clear(self.touched)
        for k in range(queued):
            key[self.touched[k]], place[self.touched[k]] = UNREACHED, _IDLE
        return count, useful

    @kernel
    def shift_potentials(self, count: int, side: int) -> bool:
        """π += distance - the greatest distance; unless a potential would leave the room."""
        key = self.heap.key
        reach = key[self.settled[count - 1]]
        for k in range(count):
            if side * self.potential[self.settled[k]] + key[self.settled[k]] - reach <= -ROOM:
                return False
        for k in range(count):
            if key[self.settled[k]] < reach:
                self.potential[self.settled[k]] += side * (key[self.settled[k]] - reach)
        return True

    @kernel
    def draw(self, roots: int, count: int, side: int) -> None:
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
                self.excess[self.parent[vertex]] -= side * amount
