"""A Graph of this package, read as the NetworkX graph that ``to_networkx(rows=False)`` gives.

One of these lasts for one call. What is worth keeping goes in the Graph's cache, and so is dropped
when the matrix is edited.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np
from graphblas import dtypes, unary
from numpy.typing import NDArray

from ..errors import warn
from ..graph import (
    Graph,
    Naming,
    PreparedGraph,
    avoids_closed_edges,
    exports,
    graph_property,
    prepare,
)
from ..graph.matrices import compressed
from ..graph.rows import edges_once
from ..grb import Indices, bulk
from .conversion import Converted, Kept, exact_array
from .orders import Adjacency
from .searches import reverse

WEIGHT = "weight"  # the one attribute that the edges have, unless the matrix is BOOL
_NAMING_AN_ATTRIBUTE = ("weight", "distance", "attr", "capacity")


class Native(Converted):
    """The nodes are the labels, and a node's neighbours come by rising index."""

    def __init__(self, graph: Graph, is_local: bool) -> None:
        """A local search cannot afford to look through the whole matrix for an edit."""
        self._graph, self._is_local = graph, is_local
        self._prepared = prepare(graph, thorough=not is_local)
        self._kept = _store(self._prepared)
        self._naming = naming = self._prepared.naming
        # Errors then carry indices, and their messages the labels.
        self._by_index = prepare(self._prepared.viewed(Naming(naming.n, naming.labels)))
        self._answered: list[Any] = []

    def has_changed(self) -> bool:
        return _store(prepare(self._graph)) is not self._kept

    def kept(self, key: Hashable, make: Callable[[], Kept]) -> Kept:
        if key not in self._kept:
            self._kept[key] = make()
        return self._kept[key]

    def warn_of_lost_weights(self, given: dict[str, Any]) -> None:
        """NetworkX passes over an attribute that no edge has, which here is likely a mistake."""
        names = {key: given[key] for key in _NAMING_AN_ATTRIBUTE if isinstance(given.get(key), str)}
        if self._has(WEIGHT) and names and WEIGHT not in names.values():
            key, name = names.popitem()
            warn(
                f'no edge has the attribute {name!r}: a Graph\'s weights are always called "weight"'
                f', so say {key}="weight" to use them; G.with_weights makes them of a column'
            )
        if "capacity" in names:
            exports.exported(self._prepared, None, "to_networkx")  # which warns of +inf

    def is_directed(self) -> bool:
        return self._by_index.directed

    def is_multigraph(self) -> bool:
        return False

    def as_networkx(self) -> nx.Graph:
        return exports.to_networkx(self._prepared, keep_inf=False)

    # Nodes

    def __len__(self) -> int:
        return self._by_index.n

    def __iter__(self) -> Iterator[Any]:
        return iter(self.nodes)

    def __contains__(self, node: Any) -> bool:
        return self._naming.has(node)

    @cached_property
    def source(self) -> nx.Graph:
        """The nodes with their attributes, and no edges."""
        return self.kept("source", lambda: exports.networkx_nodes(self._prepared))

    @cached_property
    def nodes(self) -> list[Any]:
        return self.kept("nodes", self._node_array.tolist)

    @cached_property
    def index(self) -> Mapping[Any, int]:
        return _Index(self._naming)

    def names(self, vertices: Any) -> list[Any]:
        if self._is_local:
            self._answered.append(vertices)
        return super().names(vertices)

    def answered(self) -> Indices:
        """The vertices that a search has named so far."""
        return np.unique(np.concatenate([[], *self._answered])).astype(np.int64)

    @cached_property
    def _node_array(self) -> NDArray[Any]:
        return _label_array(self._by_index)

    # Edges

    @cached_property
    def ends(self) -> tuple[Indices, Indices]:
        return _edge_list(self._by_index)[:2]

    def attributes(self, which: Indices) -> list[dict[Any, Any]]:
        if not self._has(WEIGHT):
            return [{} for _ in which]
        return [{WEIGHT: weight} for weight in _edge_list(self._by_index)[2][which].tolist()]

    def values(self, attribute: Any, default: Any) -> list[Any]:
        if self._has(attribute):
            return _edge_list(self._by_index)[2].tolist()
        return [default] * len(self.ends[0])

    def weights(self, weight: Any, default: float = 1) -> NDArray[Any]:
        if self._has(weight):
            return _edge_list(self._by_index)[2].astype(self._by_index.weights.dtype.np_type)
        return exact_array([default]).repeat(len(self.ends[0]))

    def neighbours(self) -> Mapping[Any, Any]:
        starts, heads, _ = self._by_index.edges.to_csr()
        names, bounds = self.names(heads), starts.tolist()
        return {node: names[bounds[k] : bounds[k + 1]] for k, node in enumerate(self.nodes)}

    def _has(self, attribute: Any) -> bool:
        return attribute == WEIGHT and self._by_index.A.dtype != dtypes.BOOL

    # Matrices

    def structure(self) -> PreparedGraph:
        return self._by_index

    def adjacency(self, backward: bool = False) -> Adjacency:
        is_reversed = backward and self.is_directed()
        return Adjacency(reverse(self._by_index) if is_reversed else self._by_index, True)

    def _weighted(self, weight: Any, parallel: str, default: float) -> PreparedGraph:
        """The Graph itself, unless its entries differ in type or in number from those wanted."""
        G = self._by_index
        if self._has(weight):
            dtype = dtypes.FP64 if G.A.dtype.np_type.kind == "f" else dtypes.INT64
            self.require_headroom(max(G.emax or 0, -(G.emin or 0)))
            is_fit = G.A.dtype == dtype and bulk.nvals(G.A) == bulk.nvals(G.edges)
            return G if is_fit else self.kept(WEIGHT, lambda: G.derived(G.weights, G.directed))
        ones = dtypes.FP64 if isinstance(default, float) else dtypes.BOOL
        if G.A.dtype == ones == dtypes.BOOL and G.edges is G.A:
            return G
        return self.kept(("ones", ones.name), lambda: _with_ones(G, ones))


class _Index(Mapping[Any, int]):
    """The vertex of each node. Integer labels need no dict."""

    def __init__(self, naming: Naming) -> None:
        self._naming = naming

    def __getitem__(self, node: Any) -> int:
        if not self._naming.has(node):
            raise KeyError(node)
        return self._naming.find(node)

    def __iter__(self) -> Iterator[Any]:
        return iter(range(len(self)) if self._naming.labels is None else self._naming.labels)

    def __len__(self) -> int:
        return self._naming.n


def answer(graph: Graph, call: Callable[[Native], Any], is_local: bool) -> Any:
    """A local search runs again if it used an edge that had been closed unnoticed."""
    if not is_local:
        return call(Native(graph, is_local))
    return _local_answer(graph, call)[1]


@avoids_closed_edges(lambda G, found: found[0].answered())
def _local_answer(graph: Graph, call: Callable[[Native], Any]) -> tuple[Native, Any]:
    native = Native(graph, is_local=True)
    return native, call(native)


@graph_property
def _store(G: PreparedGraph) -> dict[Hashable, Any]:
    return {}


@graph_property
def _label_array(G: PreparedGraph) -> NDArray[Any]:
    labels = G.naming.labels
    if labels is None:
        return np.arange(G.n)
    return labels if isinstance(labels, np.ndarray) else np.fromiter(labels, object, G.n)


@graph_property
def _edge_list(G: PreparedGraph) -> tuple[Indices, Indices, Any]:
    return edges_once(G, G.edges)


def _with_ones(G: PreparedGraph, dtype: Any) -> PreparedGraph:
    return G.derived(compressed(G.edges.apply(unary.one[dtype]).new()), G.directed).owning()
