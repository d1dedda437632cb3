"""One route through a hierarchy. Each of its steps is thin, so it is made of element calls.

Both ends climb to the core, and the best place to turn or to cross gives a short list of *stops*.
An edge between two stops is a shortcut if some lower vertex has two edges that add up to it. The
sum is the very one that made the shortcut, so floats compare exactly, and no middle is stored.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, dtypes
from numpy.typing import NDArray

from ..grb import (
    NONE,
    Cells,
    Indices,
    Lookup,
    Rows,
    cells,
    full,
    kernel,
    kernel_methods,
    lookup,
    pattern_rows,
    rows,
)
from ..search.lengths import far
from .levels import Levels


@kernel_methods
class Climber(NamedTuple):
    """Finds one label. Between two uses every key is ``far``."""

    edges: Rows
    key: Cells
    parent: Cells
    reached: Indices  # the label's places, descending
    lengths: NDArray[Any]  # and their keys
    core: int

    @kernel
    def start(self, slot: int, place: int) -> None:
        self.reached[slot], self.key[place], self.parent[place] = place, 0, place

    @kernel
    def climb(self, count: int, far: Any) -> int:
        """From so many starts, in the order of elimination. Returns the size of the label."""
        key, reached, k = self.key, self.reached, 0
        while k < count:
            here = reached[k]
            length = key[here]
            self.lengths[k] = length
            k += 1
            if here < self.core:
                continue
            for there in self.edges.row(here):
                old, new = key[there], length + self.edges.value()
                if new < old:
                    key[there], self.parent[there] = new, here
                if old == far:
                    slot = count
                    while reached[slot - 1] < there:
                        reached[slot] = reached[slot - 1]
                        slot -= 1
                    reached[slot] = there
                    count += 1
        return count

    @kernel
    def entrances(self, count: int, table: Lookup, backwards: bool) -> int:
        """Keep the label's places in the core that are no sooner reached through a nearer one."""
        reached, lengths, kept = self.reached, self.lengths, 0
        for k in range(count):  # an insertion sort by length
            place, length, slot = reached[k], lengths[k], kept
            if place < self.core:
                while slot and lengths[slot - 1] > length:
                    reached[slot], lengths[slot] = reached[slot - 1], lengths[slot - 1]
                    slot -= 1
                reached[slot], lengths[slot] = place, length
                kept += 1
        count, kept = kept, 0
        for k in range(count):
            for j in range(kept):
                tail, head = (reached[k], reached[j]) if backwards else (reached[j], reached[k])
                if lengths[j] + table.get(tail, head, lengths[k]) <= lengths[k]:
                    break
            else:
                reached[kept], lengths[kept] = reached[k], lengths[k]
                kept += 1
        return kept

    @kernel
    def forget(self, count: int, far: Any) -> None:
        for place in self.reached[:count]:
            self.key[place] = far

    @kernel
    def trace(self, place: int, stops: Indices, count: int) -> int:
        """Append the way back to the start, without the place itself."""
        before = self.parent[place]
        while before != place:
            stops[count], place = before, before
            count += 1
            before = self.parent[place]
        return count


@kernel_methods
class Router(NamedTuple):
    """One thread's workspace. A route is left in ``path`` and ``weights``, by vertex."""

    out: Climber
    back: Climber
    up: Lookup
    down: Lookup
    rest: Lookup
    table: Lookup  # unread if the core is searched
    summit: Rows  # the rows of ``rest``
    uneliminated: int
    lower: Rows
    is_lower: Lookup
    vertex: Indices
    stops: Indices
    pending: Indices  # a stack of the heads of the edges to unpack
    pending_weights: NDArray[Any]
    path: Indices
    weights: NDArray[Any]  # of the edge into each vertex of the path
    before: Indices  # the position in ``path`` of that edge's tail

    @kernel
    def route(self, source: int, target: int, far: Any) -> tuple[int, int]:
        """By the core's table. Returns the route's range in ``path``, empty if there is none."""
        out, back = self.out, self.back
        outs, backs, best, entrance = self.meet(source, target, far)
        leaving = entrance
        outs, backs = (
            out.entrances(outs, self.table, False),
            back.entrances(backs, self.table, True),
        )
        for i in range(outs):
            for j in range(backs):
                length = out.lengths[i] + back.lengths[j]
                if length < best:
                    length += self.table.get(out.reached[i], back.reached[j], far)
                    if length < best:
                        best, entrance, leaving = length, out.reached[i], back.reached[j]
        if entrance == NONE:
            return 0, 0
        return self.complete(self.path[: self._cross(entrance, leaving, far)], far)

    @kernel
    def meet(self, source: int, target: int, far: Any) -> tuple[int, int, Any, int]:
        """Both labels' sizes, and the least sum of their entries at one place, with that place."""
        self.out.start(0, source)
        self.back.start(0, target)
        outs, backs = self.out.climb(1, far), self.back.climb(1, far)
        best, turn = far, NONE
        for k in range(outs):
            length = self.out.lengths[k] + self.back.key[self.out.reached[k]]
            if length < best:
                best, turn = length, self.out.reached[k]
        self.out.forget(outs, far)
        self.back.forget(backs, far)
        return outs, backs, best, turn

    @kernel
    def _cross(self, a: int, b: int, far: Any) -> int:
        """Put the stops from a to b in ``path``, by the table.

        The end that was eliminated first takes its best edge, so the ends meet whatever the ties.
        In the summit no edge weighs nothing, so each step there comes nearer.
        """
        ahead, behind = 0, 0
        while a != b:
            forwards, edges = a > b, self.back.edges
            if max(a, b) < self.uneliminated:
                forwards, edges = True, self.summit
            elif forwards:
                edges = self.out.edges
            best, step, wanted = far, NONE, self.table.get(a, b, far)
            for x in edges.row(a if forwards else b):
                tail, head = (x, b) if forwards else (a, x)
                length = edges.value() + self.table.get(tail, head, far)
                if length < best:
                    best, step = length, x
                    if length <= wanted:
                        break
            if forwards:
                self.path[ahead], a = a, step
                ahead += 1
            else:
                self.before[behind], b = b, step
                behind += 1
        self.path[ahead] = a
        for k in range(behind):
            self.path[ahead + behind - k] = self.before[k]
        return ahead + behind + 1

    @kernel
    def complete(self, crossing: Indices, far: Any) -> tuple[int, int]:
        """Join the last two climbs by the stops between their tops, and unpack the whole."""
        stops = self.stops
        count = self.out.trace(crossing[0], stops, 0)
        for k in range(count // 2):
            stops[k], stops[count - 1 - k] = stops[count - 1 - k], stops[k]
        for place in crossing:
            stops[count] = place
            count += 1
        return self._unpack(self.back.trace(stops[count - 1], stops, count), far)

    @kernel
    def _unpack(self, stops: int, far: Any) -> tuple[int, int]:
        """Where edges of weight 0 lead back to a vertex, the walk goes on from its first visit."""
        path, weights, before, position = self.path, self.weights, self.before, self.out.parent
        path[0], weights[0], position[self.stops[0]] = self.stops[0], 0, 0
        count, here = 1, 0
        for head in self.stops[1:stops]:
            self.pending[0], self.pending_weights[0] = head, self._weight(path[here], head, far)
            top = 0
            while top >= 0:
                there, weight = self.pending[top], self.pending_weights[top]
                seen = position[there]
                if seen < count and path[seen] == there:
                    here, top = seen, top - 1
                    continue
                middle, first, second = self._middle(path[here], there, weight, far)
                if middle == NONE:
                    path[count], weights[count], before[count] = there, weight, here
                    position[there] = count
                    here, count, top = count, count + 1, top - 1
                else:
                    self.pending_weights[top] = second
                    top += 1
                    self.pending[top], self.pending_weights[top] = middle, first
        end = start = here + 1
        while here >= 0:  # the last visit's ancestors, moved together
            start -= 1
            path[start], weights[start] = self.vertex[path[here]], weights[here]
            here = before[here] if here else NONE
        return start, end

    @kernel
    def _weight(self, tail: int, head: int, far: Any) -> Any:
        if max(tail, head) < self.uneliminated:
            return self.rest.get(tail, head, far)
        if tail > head:
            return self.up.get(tail, head, far)
        return self.down.get(head, tail, far)

    @kernel
    def _middle(self, tail: int, head: int, weight: Any, far: Any) -> tuple[int, Any, Any]:
        """The vertex that a shortcut passes, and the weights into it and out of it; or NONE."""
        for middle in self.lower.row(max(tail, head)):
            if self.is_lower.get(min(tail, head), middle, False):  # one row, which stays in cache
                first, second = self.down.get(middle, tail, far), self.up.get(middle, head, far)
                if first + second == weight:
                    return middle, first, second
        return NONE, weight, weight


def new_climber(levels: Levels, edges: Matrix) -> Climber:
    n, dtype = levels.n, levels.dtype
    key, parent = cells(full(dtype, n, far(dtype))), cells(full(dtypes.INT64, n, 0))
    reached, lengths = np.empty(n, np.int64), np.empty(n, dtype.np_type)
    return Climber(rows(edges), key, parent, reached, lengths, levels.core)


def new_router(levels: Levels, out: Climber, table: Matrix) -> Router:
    """The lists are as long as a route could be, but memory that is never written costs nothing."""
    n, depth, number = levels.n, len(levels.ends), levels.dtype.np_type
    return Router(
        out,
        new_climber(levels, levels.down),
        lookup(levels.up),
        lookup(levels.down),
        lookup(levels.rest),
        lookup(table),
        rows(levels.rest),
        levels.rest.nrows,
        pattern_rows(levels.lower),
        lookup(levels.lower),
        levels.vertex,
        np.empty(n + 2 * depth, np.int64),
        np.empty(depth, np.int64),
        np.empty(depth, number),
        np.empty(n, np.int64),
        np.empty(n, number),
        np.empty(n, np.int64),
    )
