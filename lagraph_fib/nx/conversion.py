"""From a NetworkX graph to matrices, and from vectors back to its nodes.

NetworkX caches one conversion and hands it to later calls, whatever weights those want. So a
conversion promises nothing about weights: it keeps the NetworkX graph, and makes a matrix for each
attribute when a call first names it.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain, compress
from numbers import Integral
from typing import Any, TypeVar

import networkx as nx
import numpy as np
from graphblas import Matrix, Vector, binary
from numpy.typing import NDArray

from ..graph import Graph, PreparedGraph, prepare
from ..grb import INT64_MAX, Indices, as_csr
from .info import NAME
from .limits import type_objection
from .orders import Adjacency

EXACT_IN_FLOAT = 2**53
SEEDS = 2**31  # our seeds are drawn below this, from NetworkX's generator

Kept = TypeVar("Kept")


class Converted:
    """A NetworkX graph, with its nodes and edges numbered in the order in which it lists them.

    Each part is read on first use, so this is good for as long as the graph does not change.
    """

    __networkx_backend__ = NAME

    def __init__(self, source: nx.Graph) -> None:
        self.source = source
        self._graphs: dict[Hashable, PreparedGraph] = {}
        self._adjacencies: dict[bool, Adjacency] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle of a NetworkX graph includes its cache, and must load without this package.

        There this becomes ``None``, which NetworkX takes for a miss.
        """
        return type(None), ()

    def current(self) -> Converted:
        """A view's cache is not cleared when the graph behind it changes, so it is not trusted."""
        return Converted(self.source) if self._is_view else self

    def kept(self, key: Hashable, make: Callable[[], Kept]) -> Kept:
        """What an adapter makes of the edges. NetworkX's can change unseen, so it is made anew."""
        return make()

    def as_networkx(self) -> nx.Graph:
        return self.source

    @property
    def is_read(self) -> bool:
        """Whether the costly part of converting is done."""
        return "_arcs" in vars(self)

    @property
    def _is_view(self) -> bool:
        return hasattr(self.source, "_graph")

    def is_directed(self) -> bool:
        return bool(self.source.is_directed())

    def is_multigraph(self) -> bool:
        return bool(self.source.is_multigraph())

    def __len__(self) -> int:
        return len(vars(self).get("nodes", self.source))  # a generator may outlive a change

    def __contains__(self, node: Any) -> bool:
        return node in self.source

    # NetworkX's tests read these, where its own function would change the graph for a while.

    def __iter__(self) -> Iterator[Any]:
        return iter(self.source)

    def number_of_nodes(self) -> int:
        return len(self.source)

    def number_of_edges(self) -> int:
        return int(self.source.number_of_edges())

    @property
    def edges(self) -> Any:
        return self.source.edges

    # Nodes

    @cached_property
    def nodes(self) -> list[Any]:
        return list(self.source)

    @cached_property
    def index(self) -> Mapping[Any, int]:
        return dict(zip(self.nodes, range(len(self.nodes)), strict=True))

    def vertices(self, nodes: Iterable[Any]) -> Indices:
        return np.fromiter(map(self.index.__getitem__, nodes), np.int64)

    def names(self, vertices: Any) -> list[Any]:
        return self._node_array[vertices].tolist()

    def by_node(self, values: Vector | NDArray[Any]) -> dict[Any, Any]:
        dense = values.to_dense(0) if isinstance(values, Vector) else values
        return dict(zip(self.nodes, dense.tolist(), strict=True))

    def groups(self, labels: NDArray[Any]) -> Iterator[set[Any]]:
        """The nodes that share each label, by rising label."""
        order = np.argsort(labels, kind="stable")
        names, start = self.names(order), 0
        for size in np.unique(labels, return_counts=True)[1].tolist():
            yield set(names[start : start + size])
            start += size

    @cached_property
    def _node_array(self) -> NDArray[Any]:
        return np.fromiter(self.nodes, object, len(self))

    # Edges

    @cached_property
    def ends(self) -> tuple[Indices, Indices]:
        """The tail and the head of each edge, parallel ones included."""
        tails, heads, is_first = self._arcs
        tails, heads = tails[is_first], heads[is_first]
        if self.is_multigraph():
            counts = np.fromiter(map(len, self._entries()), np.int64)
            return tails.repeat(counts), heads.repeat(counts)
        return tails, heads

    @cached_property
    def data(self) -> list[dict[Any, Any]]:
        """The attributes of each edge: NetworkX's own dicts."""
        if self.is_multigraph():
            return [data for parallel in self._entries() for data in parallel.values()]
        return list(self._entries())

    @cached_property
    def keys(self) -> list[Any]:
        """The key of each edge of a multigraph."""
        return list(chain.from_iterable(self._entries()))

    def attributes(self, which: Indices) -> list[dict[Any, Any]]:
        return list(map(self.data.__getitem__, which.tolist()))

    def values(self, attribute: Any, default: Any) -> list[Any]:
        """One attribute of each edge."""
        return [data.get(attribute, default) for data in self.data]

    def neighbours(self) -> Mapping[Any, Any]:
        return self.source._adj

    def listed(self, which: Any, *, keys: bool = True, data: bool = False) -> Iterator[Any]:
        """The edges with these numbers, as NetworkX's tuples."""
        columns = [self.names(end[which]) for end in self.ends]
        if keys and self.is_multigraph():
            columns.append([self.keys[edge] for edge in which.tolist()])
        if data:
            columns.append(self.attributes(which))
        return zip(*columns, strict=True)

    def weights(self, weight: Any, default: float = 1) -> NDArray[Any]:
        """The weight of each edge, as INT64 or FP64."""
        if weight is None:
            return np.full(len(self.ends[0]), default)
        return exact_array(self.values(weight, default))

    def like(self, nodes: Iterable[Any], edges: Iterable[Any]) -> nx.Graph:
        """A part of the graph, of its class and with copies of its attributes."""
        part, attributes = type(self.source)(), self.source._node
        part.graph.update(self.source.graph)
        part.add_nodes_from((node, attributes[node]) for node in nodes)
        part.add_edges_from(edges)
        return part

    def induced(self, is_kept: NDArray[np.bool_]) -> nx.Graph:
        tails, heads = self.ends
        inner = np.flatnonzero(is_kept[tails] & is_kept[heads])
        return self.like(self.names(is_kept), self.listed(inner, data=True))

    @cached_property
    def _rows(self) -> list[Any]:
        rows = list(map(self.source._adj.__getitem__, self.nodes))
        # A view filters a row each time it is read, and its len() can count hidden edges.
        return [dict(row.items()) for row in rows] if self._is_view else rows

    @cached_property
    def _arcs(self) -> tuple[Indices, Indices, NDArray[np.bool_]]:
        """The ends of each entry of the adjacency, and whether it is the first for its edge."""
        tails, heads = self._arcs_of(self._rows)
        return tails, heads, (tails <= heads) | self.is_directed()

    def _arcs_of(self, rows: list[Any]) -> tuple[Indices, Indices]:
        tails = np.arange(len(self)).repeat(np.fromiter(map(len, rows), np.int64))
        return tails, self.vertices(chain.from_iterable(rows))

    def _entries(self) -> Iterator[Any]:
        entries = chain.from_iterable(row.values() for row in self._rows)
        return compress(entries, self._arcs[2].tobytes())

    # Matrices

    def build(self, weights: Any, parallel: str = "min", which: Any = slice(None)) -> PreparedGraph:
        tails, heads = (end[which] for end in self.ends)
        options: Any = {"directed": self.is_directed(), "duplicates": parallel}
        graph = prepare(Graph.from_edges(tails, heads, weights, labels=self.nodes, **options))
        return graph.viewed(graph.naming.by_index())

    def structure(self) -> PreparedGraph:
        """The graph for an algorithm that reads no weight, so that any weights will do."""
        return self.graph()

    def adjacency(self, backward: bool = False) -> Adjacency:
        """Each node's successors, or its predecessors, in the order in which NetworkX has them."""
        if backward not in self._adjacencies:
            if backward:
                rows = [list(self.source._pred[node]) for node in self.nodes]
                arcs = self._arcs_of(rows)
            else:
                arcs = self._arcs[:2]
            self._adjacencies[backward] = Adjacency.listing(len(self), *arcs)
        return self._adjacencies[backward]

    def graph(
        self,
        weight: Any = None,
        *,
        parallel: str = "min",
        signed: bool = False,
        default: float = 1,
    ) -> PreparedGraph:
        """The graph under one attribute, with parallel edges merged by ``"min"`` or ``"sum"``.

        Weights below zero are declined unless ``signed``.
        """
        graph = self._weighted(weight, parallel, default)
        if not signed and (graph.emin or 0) < 0:
            raise NotImplementedError("a weight is negative")
        return graph

    def _weighted(self, weight: Any, parallel: str, default: float) -> PreparedGraph:
        parallel = parallel if self.is_multigraph() else "min"
        key = weight, parallel, repr(default)
        if key not in self._graphs:
            is_pattern = key == (None, "min", "1")
            weights = None if is_pattern else self.summable(self.weights(weight, default))
            self._graphs[key] = self.build(weights, parallel)
        return self._graphs[key]

    def summable(self, weights: NDArray[Any]) -> NDArray[Any]:
        """Check for overflow now, since a generator cannot decline after it has been returned."""
        if not np.isfinite(weights).all():
            raise NotImplementedError("a weight is infinite or NaN")
        self.require_headroom(max(weights.max(initial=0).item(), -weights.min(initial=0).item()))
        return weights

    def require_headroom(self, largest: float) -> None:
        if largest * len(self) > (sys.float_info.max if isinstance(largest, float) else INT64_MAX):
            raise NotImplementedError("the weights are so large that a sum might overflow")


def values_at(A: Matrix, tails: Indices, heads: Indices) -> NDArray[Any]:
    """The entry of A for each pair, or zero. Pairs may come in any order, and more than once."""
    pairs, pair = np.unique(tails * A.ncols + heads, return_inverse=True)
    ends = np.divmod(pairs, max(A.ncols, 1))
    wanted = as_csr(Matrix.from_coo(*ends, 0, A.dtype, nrows=A.nrows, ncols=A.ncols))
    wanted(binary.plus) << A.dup(mask=wanted.S)
    return wanted.to_coo()[2][pair]


def exact_array(values: list[Any]) -> NDArray[Any]:
    examples = dict(zip(map(type, values), values, strict=True)).values()
    if reason := type_objection(examples):
        raise NotImplementedError(reason)
    is_whole = [isinstance(example, Integral) for example in examples]
    if all(is_whole):
        return np.fromiter(values, np.int64, len(values))
    array = np.fromiter(values, float, len(values))
    if any(is_whole):
        large = np.flatnonzero(abs(array) >= EXACT_IN_FLOAT)
        if any(isinstance(values[edge], Integral) for edge in large):
            raise NotImplementedError("the weights mix floats with integers too large for floats")
    return array
