"""The Goldberg-Radzik algorithm: Bellman-Ford in an order that needs few rounds.

The strong components are taken in topological order, so each is finished before the next begins,
and an acyclic graph takes one scan for each vertex. Within a component, a round scans the vertices
whose distance changed. If a few plain rounds do not settle it, each further round is sorted by a
depth-first search over the edges that are tight or improving. One round then carries a change along
a whole chain of such edges.

Any cycle among the parents is negative, and one forms soon after a negative cycle is reached. The
parents are searched for a cycle only after enough steps to pay for that search (Cherkassky and
Goldberg's amortized search).
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import Vector, dtypes
from numpy.typing import NDArray

from ...graph import PreparedGraph, graph_property
from ...grb import (
    NONE,
    Cells,
    Indices,
    Rows,
    Scratch,
    bulk,
    cells,
    kernel,
    kernel_methods,
    largest,
    registers,
    rows,
    where,
)
from ...search.lengths import greatest_distance, overflow_error
from ...structure.strong_components import strongly_connected_components
from ...traversal.dfs import dfs

# Searching the parents costs about one step a vertex, so at this spacing it adds an eighth.
STEPS_PER_VERTEX_BETWEEN_SEARCHES = 8
# A turn is a place in a round. Sorting doubles its cost, and a graph of small diameter is settled
# in fewer turns than this.
PLAIN_TURNS_PER_VERTEX = 6

_STATE = np.dtype(
    [(name, "i8") for name in ("first", "last", "pending", "steps", "too_low")]
    + [(name, "?") for name in ("round_up", "has_rounded", "too_high")]
)


class ComponentOrder(NamedTuple):
    """Index lists of the strong components, between which every edge goes forward."""

    vertices: Indices
    rank: Indices  # the place of each vertex among ``vertices``
    starts: Indices  # where each component starts in ``vertices``, and then n

    @property
    def is_acyclic(self) -> bool:
        """Whether the graph has no cycle other than self-loops."""
        return len(self.starts) > len(self.vertices)


@graph_property
def component_order(G: PreparedGraph) -> ComponentOrder:
    """A component comes before another if a depth-first search leaves it later (Kosaraju)."""
    places = vertices = np.arange(G.n)
    _, component = bulk.pointers(strongly_connected_components(G))
    if component.any():
        vertices = np.empty_like(places)
        vertices[G.n - 1 - bulk.pointers(dfs(G, places).postorder)[1]] = places
    first_place = np.full(G.n, G.n)
    np.minimum.at(first_place, component[vertices], places)
    vertices = vertices[np.argsort(first_place[component[vertices]], kind="stable")]
    rank = np.empty_like(places)
    rank[vertices] = places
    starts = np.flatnonzero(np.diff(component[vertices], prepend=NONE, append=NONE))
    return ComponentOrder(vertices, rank, starts)


class Labels(NamedTuple):
    distance: Vector
    parent: Vector
    cycle: list[int]  # a cycle of parents, in edge order; if there is one, ignore the rest
    has_rounded: bool  # a sum that mattered was not exact
    too_high: bool  # a sum overflowed, which is harmless if its head was reached some other way


def correct_labels(
    G: PreparedGraph, sources: Indices, initial: Vector | None = None, round_up: bool = False
) -> Labels:
    """Lower the distances from ascending sources until no edge can, or the parents form a cycle."""
    n, dtype = G.n, G.weights.dtype
    values = np.zeros(len(sources), dtype.np_type) if initial is None else initial.to_coo()[1]
    with Scratch() as scratch:
        state = registers(_STATE, too_low=NONE, round_up=round_up)
        search = _GoldbergRadzik(
            cells(scratch.full(dtype, n, largest(dtype))),
            cells(scratch.full(dtypes.INT64, n, NONE)),
            component_order(G),
            pending=np.empty(2 * n, np.int64),
            turns=np.empty(n, np.int64),
            agenda=np.empty(n + bulk.nvals(G.weights), np.int64),
            is_changed=np.zeros(n, bool),
            has_turn=np.zeros(n, bool),
            state=state,
        )
        on_cycle = search.run(rows(G.weights), sources, values, greatest_distance(G))
        cycle: list[int] = []
        while on_cycle != NONE and cycle[-1:] != [on_cycle]:
            cycle.append(search.parent[cycle[-1] if cycle else on_cycle])
        if state["too_low"] != NONE and not cycle:
            raise overflow_error(G, state["too_low"])
        parent = where(search.parent.vector, "!=", NONE).new()
        distance = search.distance.vector.dup(mask=parent.S)
    return Labels(distance, parent, cycle[::-1], state["has_rounded"], state["too_high"])


@kernel_methods
class _GoldbergRadzik(NamedTuple):
    """The component in hand is ``order.vertices[state.first : state.last]``."""

    distance: Cells
    parent: Cells
    order: ComponentOrder
    pending: Indices  # has every changed vertex of the component
    turns: Indices  # the vertices of the next round, the last one first
    agenda: Indices  # the depth-first stack: v to enter a vertex, ~v to leave it
    is_changed: NDArray[np.bool_]  # since its last scan
    has_turn: NDArray[np.bool_]
    state: Any

    @kernel
    def run(self, A: Rows, sources: Indices, initial: NDArray[Any], highest: Any) -> int:
        """Return a vertex on a cycle of parents, or NONE."""
        state, starts = self.state, self.order.starts
        for k, source in enumerate(sources):
            self.distance[source], self.parent[source] = initial[k], source
            self.is_changed[source] = True
        for component in range(len(starts) - 1):
            state.first, state.last, state.pending = starts[component], starts[component + 1], 0
            for vertex in self.order.vertices[state.first : state.last]:
                self.pending[state.pending] = vertex
                state.pending += self.is_changed[vertex]
            if state.pending:
                on_cycle = self.settle(A, highest)
                if on_cycle != NONE or state.too_low != NONE:
                    return on_cycle
        return NONE

    @kernel
    def settle(self, A: Rows, highest: Any) -> int:
        state, size = self.state, self.state.last - self.state.first
        plain_turns, state.steps = PLAIN_TURNS_PER_VERTEX * size, 0
        while state.pending:
            is_plain = plain_turns > 0
            for k in range(self.plan_round(A, is_plain) - 1, -1, -1):
                tail = self.turns[k]
                self.has_turn[tail], plain_turns = False, plain_turns - 1
                if not self.is_changed[tail] or state.too_low != NONE:
                    continue
                self.is_changed[tail] = False
                if is_plain and self.is_changed[self.parent[tail]]:
                    self.mark_changed(tail)  # it is about to change again, and can wait
                elif not self.scan(A, tail, highest):
                    self.parent[tail] = tail
                    return tail
            is_due = state.steps > STEPS_PER_VERTEX_BETWEEN_SEARCHES * size
            if size > 1 and (is_due or not state.pending):
                on_cycle, state.steps = self.find_cycle(), 0
                if on_cycle != NONE:
                    return on_cycle
        return NONE

    @kernel
    def plan_round(self, A: Rows, is_plain: bool) -> int:
        """Give turns to the changed vertices and, unless plain, to those that they will change."""
        count = 0
        while self.state.pending:
            self.state.pending -= 1
            self.agenda[0] = self.pending[self.state.pending]
            top = 1 if self.is_changed[self.agenda[0]] else 0
            while top:
                top -= 1
                vertex = self.agenda[top]
                if vertex < 0:
                    self.turns[count] = ~vertex
                    count += 1
                elif not self.has_turn[vertex]:
                    self.has_turn[vertex], self.agenda[top] = True, ~vertex
                    top = top + 1 if is_plain else self.list_followers(A, vertex, top + 1)
        return count

    @kernel
    def list_followers(self, A: Rows, tail: int, top: int) -> int:
        here, is_reached = self.distance[tail], self.parent[tail] != NONE
        for head in A.row(tail):
            if not self.has_turn[head] and self.is_inside(head):
                weight = A.value()
                self.agenda[top] = head
                top += here + weight <= self.distance[head] if is_reached else weight < 0
        return top

    @kernel
    def scan(self, A: Rows, tail: int, highest: Any) -> bool:
        """Relax the edges out of a vertex; return False at a negative loop."""
        state, here = self.state, self.distance[tail]
        state.steps += 1
        for head in A.row(tail):
            state.steps += 1
            weight = A.value()
            if weight > 0 and here > highest - weight:
                state.too_high = True
                continue
            length, old = here + weight, self.distance[head]
            is_too_low = weight < 0 and here < -highest - 1 - weight
            if (length > old and not is_too_low) or self.order.rank[head] < state.first:
                continue  # an edge goes backward only if the matrix was changed meanwhile
            if weight < 0 and head == tail:
                return False
            if is_too_low:
                self.parent[head] = tail  # if that closes a cycle, the cycle is the cause
                state.too_low, state.pending = head, 0
                return True
            lost = _rounded_away(here, weight)
            state.has_rounded |= lost != 0
            if state.round_up and lost > 0:
                length = type(length)(np.nextafter(length, np.inf))
            if length < old or (length == old == highest and self.parent[head] == NONE):
                self.distance[head], self.parent[head] = length, tail
                self.mark_changed(head)
        return True

    @kernel
    def mark_changed(self, vertex: int) -> None:
        if not self.is_changed[vertex] and self.is_inside(vertex):
            self.pending[self.state.pending] = vertex
            self.state.pending += 1
        self.is_changed[vertex] = True

    @kernel
    def is_inside(self, vertex: int) -> bool:
        return self.state.first <= self.order.rank[vertex] < self.state.last

    @kernel
    def find_cycle(self) -> int:
        """A vertex on a cycle of parents in the component, or NONE. Each is visited once."""
        walked_from = self.turns  # free between rounds
        members = self.order.vertices[self.state.first : self.state.last]
        for vertex in members:
            walked_from[vertex] = NONE
        for start in members:
            vertex = start
            while walked_from[vertex] == NONE:
                walked_from[vertex] = start
                parent = self.parent[vertex]
                if parent in (NONE, vertex) or not self.is_inside(parent):
                    break
                if walked_from[parent] == start:
                    return parent
                vertex = parent
        return NONE


@kernel
def _rounded_away(a: Any, b: Any) -> Any:
    """The exact a + b less the computed one, by Knuth's two-sum. For integers it is 0."""
    total = a + b
    b_share = total - a
    return (a - (total - b_share)) + (b - b_share)
