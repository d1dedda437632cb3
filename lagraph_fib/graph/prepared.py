"""A graph as the algorithms read it: checked, in the formats that they need, and cached."""

from __future__ import annotations

import copy
import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid, semiring
from numpy.typing import NDArray

from ..errors import GraphError
from ..grb import as_csr, costs, full, memory_errors
from . import convert
from .naming import Naming

Property = TypeVar("Property")


def graph_property(
    compute: Callable[[PreparedGraph], Property],
) -> Callable[[PreparedGraph], Property]:
    """Cache a function of the graph alone, finished, so that threads can share it."""

    key = (compute.__module__, compute.__name__)

    @wraps(compute)
    def cached(graph: PreparedGraph) -> Property:
        with graph._lock:
            if key not in graph._cache:
                value = memory_errors(compute)(graph)
                graph._cache[key] = value.wait() if isinstance(value, (Matrix, Vector)) else value
            return cast(Property, graph._cache[key])

    return cached


class PreparedGraph:
    """The internal interface of a graph. ``prepare`` gives it for whatever a user passed.

    Every matrix here is finished and in compressed rows, and must not be changed. Each is made
    on first use; a module adds properties of its own with ``graph_property``. Vertices are
    indices, and ``naming`` translates those of arguments, answers and messages.
    """

    def __init__(
        self,
        A: Matrix,
        directed: bool | None,
        naming: Naming | None = None,
        coordinates: NDArray[np.float64] | None = None,
    ) -> None:
        self.A = A
        self.coordinates = coordinates
        self.merged: tuple[int, int] | None = None  # an edge whose parallels were dropped unasked
        self.stated = None if directed is None else bool(directed)  # not tested here
        self.naming = naming or Naming(A.nrows)
        self._lock = threading.RLock()
        self._cache: dict[Any, Any] = {"outline": (A.shape, A.nvals)}

    def viewed(self, naming: Naming) -> PreparedGraph:
        """The same matrix and caches, with the vertices spoken of in another way."""
        if naming is self.naming:
            return self
        view = copy.copy(self)
        view.naming = naming
        return view

    def derived(self, A: Matrix, directed: bool) -> PreparedGraph:
        """A graph on the same vertices, whose symmetry needs no test."""
        return PreparedGraph(as_csr(A), directed, self.naming, self.coordinates)

    def to_undirected(self) -> PreparedGraph:
        """The graph with every edge going both ways; of two opposite arcs the lighter stays."""
        if not self.directed:
            return self
        return self.derived(self.edges.ewise_add(self.edges.T, binary.min).new(), False)

    def verify(self) -> None:
        edges = self.edges
        if self.stated is False and not self.is_symmetric:
            both = edges.ewise_mult(edges.T, binary.eq).new()
            tail, head, _ = convert.first_entry(edges.dup(mask=~both.V))
            raise GraphError(
                f"directed=False, but {self.naming.edge(tail, head)} has no equal edge back; "
                "use Graph(A).to_undirected()"
            )
        self._cache["outline"] = (self.A.shape, self.A.nvals)
        self.directed  # noqa: B018  (settled now, so that no search pays for a transpose)

    def clear_cache(self) -> None:
        with self._lock:
            self._cache.clear()  # without an outline if the matrix is refused
            self.verify()

    def refresh(self) -> None:
        """Start again if the matrix was edited without a call of ``clear_cache``."""
        with self._lock:
            if self._cache.get("outline") != (self.A.shape, self.A.nvals):
                self.clear_cache()

    def __reduce__(self) -> tuple[Any, ...]:
        return PreparedGraph, (self.A, self.directed, self.naming, self.coordinates)

    def __copy__(self) -> PreparedGraph:
        view = object.__new__(PreparedGraph)
        vars(view).update(vars(self))
        return view

    @property
    def n(self) -> int:
        return int(self.A.nrows)

    @property
    def directed(self) -> bool:
        return not self.is_symmetric if self.stated is None else self.stated

    @property
    @graph_property
    def AT(self) -> Matrix:
        """The transpose, held by row: row j lists the edges into j."""
        return as_csr(self.edges.T.new()) if self.directed else self.edges

    @property
    @graph_property
    def out_degree(self) -> Vector:
        """The number of edges out of each vertex, self-loops included; a full INT64 vector."""
        return row_counts(self.edges)

    @property
    @graph_property
    def in_degree(self) -> Vector:
        """The number of edges into each vertex, self-loops included; a full INT64 vector."""
        return row_counts(self.edges.T) if self.directed else self.out_degree

    @property
    @graph_property
    def nself_edges(self) -> int:
        """The number of self-loops."""
        return int(self.edges.diag().nvals) if self.n else 0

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

    @property
    @graph_property
    def edges(self) -> Matrix:
        """A in its own type, validated and without the entries that are no edge."""
        self._check_shape()
        return as_csr(convert.checked_entries(self.A, self.naming.edge))

    @property
    @graph_property
    def simple(self) -> Matrix:
        """``edges`` without self-loops."""
        return as_csr(self.edges.select("offdiag").new()) if self.nself_edges else self.edges

    @property
    @graph_property
    def weights(self) -> Matrix:
        """``edges`` as FP64 or INT64, the types that sums of weights take."""
        return as_csr(self.edges, convert.widened(self.edges, self.naming.edge))

    @property
    @graph_property
    def weights_in(self) -> Matrix:
        """The transpose of ``weights``."""
        return as_csr(self.AT, self.weights.dtype) if self.directed else self.weights

    @property
    def can_pull(self) -> bool:
        """Whether ``AT`` is at hand, or searches have paid for it through ``missed_pull``."""
        is_undirected = self.stated is False or self._cache.get((__name__, "is_symmetric"))
        if is_undirected or (__name__, "AT") in self._cache:
            return True
        if self._cache.get("missed", 0) < self._transpose_cost():
            return False
        return self.AT is not None

    def missed_pull(self, saving: float) -> None:
        """Report the nanoseconds that pulling would have saved a step that had to push.

        Once they add up to the price of ``AT``, ``can_pull`` builds it. As in renting skis until
        the rent equals their price, the total is within twice that of the best choice.
        """
        if saving > 0:
            self._cache["missed"] = self._cache.get("missed", 0) + saving

    def _transpose_cost(self) -> float:
        work = costs.TRANSPOSE * self.edges.nvals + costs.ENTRY * self.n
        return costs.NOTATION_CALL + costs.on_all_threads(work)

    @property
    @graph_property
    def is_symmetric(self) -> bool:
        transpose = self.edges.T.new()
        equal = bool(self.edges.isequal(transpose))
        transpose.clear()
        return equal

    def _check_shape(self) -> None:
        rows, columns = self.A.shape
        if rows != columns:
            raise GraphError(f"an adjacency matrix must be square, not {rows} by {columns}")
        if self.naming.labels is not None and len(self.naming.labels) != rows:
            raise GraphError(f"{len(self.naming.labels)} labels were given for {rows} vertices")

    def _extreme(self, which: Any) -> Any:
        if self.edges.dtype == dtypes.BOOL:
            return 1 if self.edges.nvals else None
        value = self.edges.reduce_scalar(which).get()
        return value.item() if isinstance(value, np.generic) else value


def row_counts(A: Any) -> Vector:
    """The number of entries in each row, as a full INT64 vector."""
    counts = full(dtypes.INT64, A.nrows, 0)
    counts(binary.plus) << A.mxv(full(dtypes.BOOL, A.ncols, True), semiring.plus_pair[dtypes.INT64])
    return counts
