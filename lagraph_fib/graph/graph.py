"""A graph as users hold it: an adjacency matrix, its vertices' names, and cached properties."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary
from numpy.typing import ArrayLike, NDArray

from ..errors import GraphError
from ..grb import as_csr, memory_errors
from . import arrays, convert
from .naming import Naming, distinct, label_list
from .prepared import PreparedGraph, graph_property


class Graph:
    """A directed or undirected graph on the vertices 0..n-1.

    Parameters
    ----------
    A : graphblas.Matrix, SciPy sparse array, NetworkX graph or Graph
        ``A[i, j]`` is the weight of the edge from i to j. A stored zero is an edge, +inf is none,
        and BOOL entries weigh 1. A GraphBLAS matrix is shared, not copied, and never changed;
        call ``clear_cache`` if you change it. Repeated edges keep the lightest.
    directed : bool, optional
        By default the graph is undirected if A equals its transpose. ``False`` requires that.
    labels : sequence, optional
        A distinct name for each vertex. A NetworkX graph brings its nodes.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2], [5, 3], labels=["a", "b", "c"])
    >>> G.n, G.directed, G.emin, G.index("c")
    (3, True, 3, 2)
    """

    __module__ = "lagraph_fib.graph"  # as stored pickles name it

    @memory_errors
    def __init__(
        self,
        A: Any,
        directed: bool | None = None,
        labels: Iterable[Hashable] | None = None,
        *,
        named: bool = False,
        coordinates: Any = None,
    ) -> None:
        if convert.is_networkx(A):
            tails, heads, weights = convert.networkx_edges(A)
            A = Graph.from_edges(tails, heads, weights, directed=A.is_directed(), labels=list(A))
        if isinstance(A, Graph):
            directed = A._prepared.stated if directed is None else directed
            labels = A._prepared.naming.labels if labels is None else labels
            coordinates = A.coordinates if coordinates is None else coordinates
            A = A.A
        A = arrays.sparse_matrix(A)
        naming = Naming(A.nrows, None if labels is None else distinct(labels), named)
        self._prepared = PreparedGraph(A, directed, naming, arrays.places(coordinates, naming))
        self._prepared.verify()

    @classmethod
    @memory_errors
    def from_edges(
        cls,
        tails: ArrayLike,
        heads: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        n: int | None = None,
        directed: bool = True,
        duplicates: str = "min",
        labels: Iterable[Hashable] | None = None,
        named: bool = False,
        coordinates: Any = None,
    ) -> Graph:
        """The graph with an edge from each ``tails[k]`` to ``heads[k]``.

        ``n`` defaults to the number of labels, or else to the largest index plus one. An
        undirected edge is listed once, either way round. ``duplicates`` says what becomes of a
        repeated edge: ``"min"``, ``"max"``, ``"sum"`` or ``"error"``.
        """
        rows, columns = arrays.index_array(tails, "tails"), arrays.index_array(heads, "heads")
        values = None if weights is None else arrays.weight_array(weights)
        lengths = [len(part) for part in (rows, columns, values) if part is not None]
        if len(set(lengths)) > 1:
            raise GraphError(f"tails, heads and weights must be equally long, not {lengths}")
        names = None if labels is None else distinct(labels)
        needed = int(max(rows.max(initial=-1), columns.max(initial=-1))) + 1
        if n is None:
            n = needed if names is None else len(names)
        if isinstance(n, bool) or not isinstance(n, (int, np.integer)) or n < 0:
            raise GraphError(f"n must be a whole number, at least 0, not {n!r}")
        if needed > n:
            raise IndexError(f"vertex {needed - 1} is out of range for a graph of {n} vertices")
        if not directed:
            rows, columns = np.minimum(rows, columns), np.maximum(rows, columns)
        naming = Naming(int(n), names, named)
        if names is not None and len(names) != n:
            raise GraphError(f"{len(names)} labels were given for {n} vertices")
        A = convert.build(rows, columns, values, (n, n), duplicates, naming.edge)
        whole = as_csr(A if directed else A.ewise_add(A.T, binary.first).new())
        if whole is not A:
            A.clear()
        prepared = PreparedGraph(whole, bool(directed), naming, arrays.places(coordinates, naming))
        prepared.edges  # noqa: B018  (validates)
        return wrapped(prepared, cls)

    @property
    def A(self) -> Matrix:
        """The adjacency matrix."""
        return self._prepared.A

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self._prepared.n

    @property
    def directed(self) -> bool:
        return self._prepared.directed

    @property
    def labels(self) -> list[Any] | None:
        """The name of each vertex, or ``None`` if they have only their indices."""
        return _labels(self._prepared)

    @property
    def named(self) -> bool:
        """Whether every vertex argument is a name, and paths come back as names."""
        return self._prepared.naming.named

    @property
    def coordinates(self) -> NDArray[np.float64] | None:
        """A row (x, y) for each vertex, NaN where it is unknown; or ``None``. ``plot`` uses it."""
        return self._prepared.coordinates

    def by_name(self) -> Graph:
        """A named view, which shares the matrix and the caches."""
        return wrapped(self._prepared.viewed(self._prepared.naming.by_name()))

    def index(self, label: Hashable) -> int:
        """The vertex with this label. Without labels, a vertex's label is its index."""
        return self._prepared.naming.find(label)

    @memory_errors
    def to_undirected(self) -> Graph:
        """The graph with every edge going both ways; of two opposite arcs the lighter stays."""
        return wrapped(self._prepared.to_undirected()) if prepare(self).directed else self

    @property
    def AT(self) -> Matrix:
        """The transpose, held by row: row j lists the edges into j."""
        return self._prepared.AT

    @property
    def out_degree(self) -> Vector:
        """The number of edges out of each vertex, self-loops included; a full INT64 vector."""
        return self._prepared.out_degree

    @property
    def in_degree(self) -> Vector:
        """The number of edges into each vertex, self-loops included; a full INT64 vector."""
        return self._prepared.in_degree

    @property
    def nself_edges(self) -> int:
        """The number of self-loops."""
        return self._prepared.nself_edges

    @property
    def emin(self) -> Any:
        """The least weight, or ``None`` without edges."""
        return self._prepared.emin

    @property
    def emax(self) -> Any:
        """The greatest weight, or ``None`` without edges."""
        return self._prepared.emax

    @memory_errors
    def clear_cache(self) -> None:
        """Forget the cached properties and check the matrix again, as after changing ``A``."""
        self._prepared.clear_cache()

    def __repr__(self) -> str:
        from ..show.summaries import graph_text

        return graph_text(prepare(self))

    def _repr_html_(self) -> str:
        from ..show.summaries import graph_html

        return graph_html(prepare(self))

    def __getstate__(self) -> dict[str, Any]:
        return {
            "A": self.A,
            "directed": self.directed,
            "labels": self._prepared.naming.labels,
            "named": self.named,
            "coordinates": self.coordinates,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        naming = Naming(state["A"].nrows, state["labels"], state.get("named", False))
        places = arrays.places(state.get("coordinates"), naming)
        self._prepared = PreparedGraph(state["A"], state["directed"], naming, places)


@graph_property
def _labels(G: PreparedGraph) -> list[Any] | None:
    return None if G.naming.labels is None else label_list(G.naming.labels)


def wrapped(G: PreparedGraph, cls: type[Graph] = Graph) -> Graph:
    """The Graph that a user gets for a prepared one."""
    graph = cls.__new__(cls)
    graph._prepared = G
    return graph


def prepare(G: Any) -> PreparedGraph:
    """What every algorithm does with its first argument. A bare matrix is not transposed.

    A PreparedGraph comes from another algorithm, so its vertex arguments are indices.
    """
    if isinstance(G, PreparedGraph):
        return G.viewed(G.naming.by_index())
    if isinstance(G, Graph):
        G._prepared.refresh()
        return G._prepared
    if convert.is_networkx(G):
        return Graph(G)._prepared
    prepared = PreparedGraph(arrays.sparse_matrix(G), None)
    prepared.edges  # noqa: B018  (validates)
    return prepared
