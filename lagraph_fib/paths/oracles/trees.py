"""One shortest-path tree after another, with the row of each edge, for the sweeps."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector

from ... import tuning
from ...graph import PreparedGraph
from ...graph.rows import edge_rows
from ...grb import Indices, Scratch, as_csr, bulk, cells, rows, where
from ...search.problem import SHORTEST
from ...search.tight import Tight, tight_tree
from ...search.weighted import WeightedSearch
from ...search.zones import Zoning
from ..dijkstra import Dijkstra
from ..engine.sweeps import TightEdges, Tree, parent_tree, row_vector
from ..sssp import best_paths, needs_bellman_ford, quickest_search


class Network(NamedTuple):
    """What the batches of a job share."""

    G: PreparedGraph  # the one that is searched
    zoning: Zoning
    R: Matrix  # each edge's row, by the user's vertices
    first: Vector  # as in ``TightEdges``
    row: Vector
    reached: list[int]  # by the searches that stopped at their last goal

    @staticmethod
    def of(whole: PreparedGraph, G: PreparedGraph, zoning: Zoning, purpose: str) -> Network:
        R = edge_rows(whole, purpose)
        with Scratch() as scratch:
            split = scratch.hold(zoning.split(R)) if len(zoning.zones) else R
            RT = as_csr(scratch.hold(split.T.new(mask=G.weights_in.S)))
            first, _, row = scratch.hold(RT).to_csr()
        return Network(G, zoning._replace(table=None), R, row_vector(first), row_vector(row), [])


class Trees(ExitStack):
    """On one thread, and inside a ``with`` block."""

    def __init__(self, network: Network) -> None:
        super().__init__()
        self.network, self.G = network, network.G
        self._edges_in = rows(self.G.weights_in), cells(network.first), cells(network.row)
        self._searches: dict[bool, Any] = {}
        self._last = self.enter_context(Scratch())

    def grow(
        self, source: int, goals: Indices, cutoff: Any = None
    ) -> tuple[Iterable[Tree], Vector]:
        """The trees to try in turn, and each goal's distance; both until the next call."""
        G, scratch, start, reached = self.G, self._last, np.array([source]), self.network.reached
        scratch.__exit__()
        if needs_bellman_ford(G, SHORTEST):
            distance, parent = map(scratch.hold, best_paths(G, start, True, SHORTEST))
            if cutoff is not None:
                distance << where(distance, "<=", cutoff)
            bulk.extract(at_goals := scratch.vector(distance.dtype, len(goals)), distance, goals)
            return [self._held(parent)], at_goals
        if cutoff is None and tuning.targets_are_everywhere(len(goals), G.n, reached):
            search = self._search(True).settle(start)
        else:
            search = self._search(False).settle(start, np.unique(goals), cutoff)
            reached.append(G.n if search.went_wide else int(search.state.reached))
        return self._trees(search, int(source)), scratch.hold(search.distances(goals))

    def _trees(self, search: WeightedSearch, source: int) -> Iterator[Tree]:
        """Both depend only on the distances, so no tie depends on the way of the search.

        The second is for when edges of length 0 lead the first round a cycle.
        """
        yield TightEdges(*self._edges_in, search.key, source)
        tight, hold = Tight(search.key, type(search.key.zero)(1)), self._last.hold
        yield self._held(hold(tight_tree(self.G, tight, search.sources, hold(search.distances()))))

    def _held(self, parent: Vector) -> Tree:
        return parent_tree(parent, self.network.zoning, self.network.R, self._last)

    def _search(self, is_whole: bool) -> Any:
        if is_whole not in self._searches:
            search = quickest_search(self.G, False, SHORTEST) if is_whole else Dijkstra(self.G)
            self._searches[is_whole] = self.enter_context(search)
        return self._searches[is_whole]
