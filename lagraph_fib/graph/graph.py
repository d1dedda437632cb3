"""A graph: an adjacency matrix, its vertices' names, and properties cached on first use."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid, semiring
from numpy.typing import ArrayLike

from ..errors import GraphError, UnknownLabelError
from ..grb import as_csr, full, memory_errors
from ..show import display
from . import convert

Property = TypeVar("Property")


def graph_property(compute: Callable[[Graph], Property]) -> Callable[[Graph], Property]:
    """Cache a function of the graph alone, finished, so that threads can share it."""

    key = (compute.__module__, compute.__name__)

    @wraps(compute)
    def cached(graph: Graph) -> Property:
        with graph._lock:
            if key not in graph._cache:
                value = memory_errors(compute)(graph)
                graph._cache[key] = value.wait() if isinstance(value, (Matrix, Vector)) else value
            return cast(Property, graph._cache[key])

    return cached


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

    @memory_errors
    def __init__(
        self, A: Any, directed: bool | None = None, labels: Iterable[Hashable] | None = None
    ) -> None:
        if convert.is_networkx(A):
            tails, heads, weights = convert.networkx_edges(A)
            A = Graph.from_edges(tails, heads, weights, directed=A.is_directed(), labels=list(A))
        if isinstance(A, Graph):
            directed = A._stated if directed is None else directed
            labels = A._names if labels is None else labels
            A = A.A
        self._adopt(convert.to_matrix(A), directed, labels)
        self._verify()

    def _adopt(self, A: Matrix, directed: bool | None, labels: Iterable[Hashable] | None) -> Graph:
        """Take a matrix without testing it for symmetry."""
        self._A = A
        self._stated = None if directed is None else bool(directed)
        self._names = None if labels is None else _distinct(labels)
        self._lock = threading.RLock()
        self._cache: dict[Any, Any] = {}
        self._outline = (A.shape, A.nvals)
        return self

    def _verify(self) -> None:
        edges = self._edges
        if self._stated is False and not self._is_symmetric:
            both = edges.ewise_mult(edges.T, binary.eq).new()
            tail, head, _ = convert.first_entry(edges.dup(mask=~both.V))
            raise GraphError(
                f"directed=False, but {self._edge_name(tail, head)} has no equal edge back; "
                "use Graph(A).to_undirected()"
            )
        self._outline = (self._A.shape, self._A.nvals)
        self.directed  # noqa: B018  (settled now, so that no search pays for a transpose)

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
    ) -> Graph:
        """The graph with an edge from each ``tails[k]`` to ``heads[k]``.

        ``n`` defaults to the number of labels, or else to the largest index plus one. An
        undirected edge is listed once, either way round. ``duplicates`` says what becomes of a
        repeated edge: ``"min"``, ``"max"``, ``"sum"`` or ``"error"``.
        """
        rows, columns = convert.index_array(tails, "tails"), convert.index_array(heads, "heads")
        values = None if weights is None else convert.weight_array(weights)
        lengths = [len(part) for part in (rows, columns, values) if part is not None]
        if len(set(lengths)) > 1:
            raise GraphError(f"tails, heads and weights must be equally long, not {lengths}")
        names = None if labels is None else _distinct(labels)
        needed = int(max(rows.max(initial=-1), columns.max(initial=-1))) + 1
        if n is None:
            n = needed if names is None else len(names)
        if isinstance(n, bool) or not isinstance(n, (int, np.integer)) or n < 0:
            raise GraphError(f"n must be a whole number, at least 0, not {n!r}")
        if needed > n:
            raise IndexError(f"vertex {needed - 1} is out of range for a graph of {n} vertices")
        if not directed:
            rows, columns = np.minimum(rows, columns), np.maximum(rows, columns)
        # The graph exists before its edges do, so that errors can name them.
        graph = cls.__new__(cls)._adopt(Matrix(bool, n, n), bool(directed), None)
        graph._names = names
        graph._check_shape()
        A = convert.build(rows, columns, values, (n, n), duplicates, graph._edge_name)
        graph._A = as_csr(A if directed else A.ewise_add(A.T, binary.first).new())
        graph._outline = (A.shape, graph._A.nvals)
        if graph._A is not A:
            A.clear()
        graph._edges  # noqa: B018  (validates)
        return graph

    @property
    def A(self) -> Matrix:
        """The adjacency matrix."""
        return self._A

    @property
    def n(self) -> int:
        """The number of vertices."""
        return int(self._A.nrows)

    @property
    def directed(self) -> bool:
        return not self._is_symmetric if self._stated is None else self._stated

    @property
    @graph_property
    def labels(self) -> list[Any] | None:
        """The name of each vertex, or ``None`` if they have only their indices."""
        return None if self._names is None else label_list(self._names)

    def index(self, label: Hashable) -> int:
        """The vertex with this label. Without labels, a vertex's label is its index."""
        try:
            return self._positions[label] if self._names is not None else range(self.n).index(label)  # type: ignore[arg-type]
        except (KeyError, ValueError):
            raise UnknownLabelError(f"no vertex has the label {label!r}") from None

    @memory_errors
    def to_undirected(self) -> Graph:
        """The graph with every edge going both ways; of two opposite arcs the lighter stays."""
        if not as_graph(self).directed:
            return self
        both = self._edges.ewise_add(self._edges.T, binary.min).new()
        return derived_graph(both, False, self._names)

    @property
    @graph_property
    def AT(self) -> Matrix:
        """The transpose, held by row: row j lists the edges into j."""
        return as_csr(self._edges.T.new()) if self.directed else self._edges

    @property
    @graph_property
    def out_degree(self) -> Vector:
        """The number of edges out of each vertex, self-loops included; a full INT64 vector."""
        return row_counts(self._edges)

    @property
    @graph_property
    def in_degree(self) -> Vector:
        """The number of edges into each vertex, self-loops included; a full INT64 vector."""
        return row_counts(self._edges.T) if self.directed else self.out_degree

    @property
    @graph_property
    def nself_edges(self) -> int:
        """The number of self-loops."""
        return int(self._edges.diag().nvals) if self.n else 0

    @property
    @graph_property
    def emin(self) -> Any:
        """The least weight, or ``None`` without edges."""
        return self._extreme(monoid.min)

    @property
    @graph_property
    def emax(self) -> Any:
        """The greatest weight, or ``None`` without edges."""
        return self._extreme(monoid.max)

    @memory_errors
    def clear_cache(self) -> None:
        """Forget the cached properties and check the matrix again, as after changing ``A``."""
        with self._lock:
            self._cache.clear()
            self._outline = ((), -1)  # stays so if the matrix is refused
            self._verify()

    def __repr__(self) -> str:
        arcs = self._edges.nvals
        edges = arcs if self.directed else (arcs + self.nself_edges) // 2
        kind = "directed" if self.directed else "undirected"
        weights = "unweighted"
        if self._A.dtype != dtypes.BOOL and arcs:
            least, greatest = display.number(self.emin), display.number(self.emax)
            weights = f"{self._A.dtype} weights from {least} to {greatest}"
        return f"<Graph: {kind}, {self.n:,} vertices, {edges:,} edges, {weights}>"

    def _repr_html_(self) -> str:
        return display.graph_html(self)

    def __getstate__(self) -> dict[str, Any]:
        return {"A": self._A, "directed": self.directed, "labels": self._names}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._adopt(state["A"], state["directed"], state["labels"])

    # What the algorithms read. Every matrix here is finished and in compressed rows.

    @property
    @graph_property
    def _edges(self) -> Matrix:
        """A in its own type, validated and without the entries that are no edge."""
        self._check_shape()
        return as_csr(convert.checked_entries(self._A, self._edge_name))

    @property
    @graph_property
    def _simple(self) -> Matrix:
        """``_edges`` without self-loops."""
        return as_csr(self._edges.select("offdiag").new()) if self.nself_edges else self._edges

    @property
    @graph_property
    def _weights(self) -> Matrix:
        """``_edges`` as FP64 or INT64, the types that sums of weights take."""
        return as_csr(self._edges, convert.widened(self._edges, self._edge_name))

    @property
    @graph_property
    def _weights_in(self) -> Matrix:
        """The transpose of ``_weights``."""
        return as_csr(self.AT, self._weights.dtype) if self.directed else self._weights

    @property
    def _can_pull(self) -> bool:
        """Whether ``AT`` is at hand; making it costs more than a whole search saves by pulling."""
        is_undirected = self._stated is False or self._cache.get((__name__, "_is_symmetric"))
        return bool(is_undirected) or (__name__, "AT") in self._cache

    @property
    @graph_property
    def _is_symmetric(self) -> bool:
        transpose = self._edges.T.new()
        equal = bool(self._edges.isequal(transpose))
        transpose.clear()
        return equal

    @property
    @graph_property
    def _positions(self) -> dict[Hashable, int]:
        return {label: vertex for vertex, label in enumerate(self.labels or ())}

    def _check_shape(self) -> None:
        rows, columns = self._A.shape
        if rows != columns:
            raise GraphError(f"an adjacency matrix must be square, not {rows} by {columns}")
        if self._names is not None and len(self._names) != rows:
            raise GraphError(f"{len(self._names)} labels were given for {rows} vertices")

    def _extreme(self, which: Any) -> Any:
        if self._edges.dtype == dtypes.BOOL:
            return 1 if self._edges.nvals else None
        value = self._edges.reduce_scalar(which).get()
        return value.item() if isinstance(value, np.generic) else value

    def _name(self, vertex: int) -> str:
        """A vertex as the user knows it, for messages."""
        return str(vertex if self._names is None else self._names[vertex])

    def _edge_name(self, tail: int, head: int) -> str:
        return f"the edge {self._name(tail)} -> {self._name(head)}"


def as_graph(G: Any) -> Graph:
    """What every algorithm does with its first argument. A bare matrix is not transposed."""
    if isinstance(G, Graph):
        with G._lock:
            if G._outline != (G.A.shape, G.A.nvals):  # edited without a call of clear_cache
                G.clear_cache()
        return G
    if convert.is_networkx(G):
        return Graph(G)
    graph = Graph.__new__(Graph)._adopt(convert.to_matrix(G), None, None)
    graph._edges  # noqa: B018  (validates)
    return graph


def derived_graph(A: Matrix, directed: bool, names: Any) -> Graph:
    """A graph made from a checked one, so that neither its symmetry nor its names need a test."""
    graph = Graph.__new__(Graph)._adopt(as_csr(A), directed, None)
    graph._names = names
    return graph


def row_counts(A: Any) -> Vector:
    """The number of entries in each row, as a full INT64 vector."""
    counts = full(dtypes.INT64, A.nrows, 0)
    counts(binary.plus) << A.mxv(full(dtypes.BOOL, A.ncols, True), semiring.plus_pair[dtypes.INT64])
    return counts


def label_list(names: Sequence[Any]) -> list[Any]:
    return names.tolist() if isinstance(names, np.ndarray) else list(names)


def _distinct(labels: Iterable[Hashable]) -> Sequence[Any]:
    if isinstance(labels, range):
        return labels
    numbers = isinstance(labels, np.ndarray) and labels.ndim == 1 and labels.dtype.kind in "iu"
    if numbers and np.all((ids := np.array(labels))[1:] > ids[:-1]):
        return cast(Sequence[Any], ids)
    names = label_list(cast(Sequence[Any], labels))
    if len(set(names)) < len(names):
        raise GraphError(f"the label {Counter(names).most_common(1)[0][0]!r} names two vertices")
    return names
