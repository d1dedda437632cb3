"""A graph as the algorithms read it: checked, in the formats that they need, and cached."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid
from numpy.typing import NDArray

from .. import tuning
from ..errors import GraphError
from ..grb import Indices, Scratch, as_csr, bulk, entry_point, release, where
from . import convert
from .cache import Cache
from .columns import Columns
from .compaction import compacted, moved_rows, narrowed, needs_compaction, warn_if_nearly_too_wide
from .defaults import Unchosen
from .edge_table import EdgeTable
from .matrices import compressed, row_counts, transposed
from .naming import Naming
from .probes import COMPARED_WHOLE, SUMMED, Fingerprint, refutes_symmetry

Property = TypeVar("Property")

DATA = ("table", "vertex_data", "zones", "sides")

_TRANSPOSE, _IS_SYMMETRIC = (__name__, "AT"), (__name__, "is_symmetric")


def graph_property(
    compute: Callable[[PreparedGraph], Property],
) -> Callable[[PreparedGraph], Property]:
    """Cache a function of the graph alone, finished, so that threads can share it.

    The value must not refer to the graph, nor reach a user: return a copy.
    """

    key, guarded = (compute.__module__, compute.__name__), entry_point(compute)

    @wraps(compute)
    def cached(graph: PreparedGraph) -> Property:
        try:
            return graph._cache.values[key]
        except KeyError:
            pass
        with graph._cache.lock:
            known = graph._cache.values
            if key not in known:
                value = guarded(graph)
                known[key] = value.wait() if isinstance(value, (Matrix, Vector)) else value
            return cast(Property, known[key])

    return cached


class PreparedGraph:
    """The internal interface of a graph. ``prepare`` gives it for whatever a user passed.

    Every matrix here but ``A`` is finished and in compressed rows, and none may be changed. Each
    is made on first use; a module adds properties of its own with ``graph_property``. Vertices
    are indices, and ``naming`` translates those of arguments, answers and messages.

    ``given`` is the matrix that the user sees and may edit. It is ``A``, unless it is too wide:
    then ``A`` is its compact copy.

    The four attributes below are the user's data. A graph that an algorithm derives has none.
    """

    table: EdgeTable | None = None
    vertex_data: Columns | None = None
    zones: Indices | None = None  # ascending, and never empty
    sides: NDArray[np.bool_] | None = None  # of a bipartite graph

    def __init__(
        self,
        A: Matrix,
        directed: bool | None,
        naming: Naming | None = None,
        coordinates: NDArray[np.float64] | None = None,
        merged: str | None = None,
        unchosen: Unchosen | None = None,
    ) -> None:
        self.given = self.A = A
        self.n = int(A._nrows)
        self.stated = None if directed is None else bool(directed)  # not tested here
        self.naming = naming or Naming(self.n)
        self.coordinates = coordinates
        self.merged = merged  # in words, an edge whose parallels went under ``duplicates=None``
        self.unchosen = unchosen or Unchosen()
        self._cache = Cache(A)

    def compacting(self, always: bool = False) -> PreparedGraph:
        """Work on a compact copy, if the matrix is too wide. Call it before anything is cached."""
        if always or needs_compaction(self.given, self.naming):
            self._cache.compact = compacted(self.given)
            self._follow_size()
        elif self.naming.labels is None and self.n == self.given._ncols:
            warn_if_nearly_too_wide(self.given)
        return self

    def widening(self) -> PreparedGraph:
        """The graph for a user, if it was derived from a compacted one and has only the copy."""
        if not self.naming.is_compacted or self.given is not self.A:
            return self
        wide = PreparedGraph(self.naming.outside(self.A), self.stated, *self._description())
        wide._cache.compact, wide.A, wide.n = (self.A, self.naming), self.A, self.n
        return wide.owning().carrying(self)

    def viewed(self, naming: Naming) -> PreparedGraph:
        """The same matrix and caches, with the vertices spoken of in another way."""
        if naming is self.naming:
            return self
        return self._view(naming=naming)

    def with_zones(self, zones: Indices | None) -> PreparedGraph:
        return self if zones is self.zones else self._view(zones=zones)

    def _view(self, **changes: Any) -> PreparedGraph:
        view = object.__new__(PreparedGraph)
        vars(view).update(vars(self), **changes)
        return view

    def derived(self, A: Matrix, directed: bool) -> PreparedGraph:
        """A graph on the same vertices, whose symmetry needs no test."""
        graph = PreparedGraph(as_csr(A), directed, *self._description())
        return graph if graph.A is A else graph.owning()

    def carrying(self, other: PreparedGraph, **changes: Any) -> PreparedGraph:
        """Take the user's data from a graph on the same vertices."""
        vars(self).update({name: getattr(other, name) for name in DATA} | changes)
        return self

    def follow_vertices(self, old: Naming) -> None:
        """If the vertices are others than ``old`` had, only the zones still hold."""
        new = self.naming
        if all(getattr(self, name) is None for name in DATA):
            return
        if np.array_equal(old.outer(np.arange(old.n)), new.outer(np.arange(new.n))):
            return
        self.table = self.vertex_data = self.sides = None
        if self.zones is not None:
            zones, is_vertex = new.inner(old.outer(self.zones))
            zones = zones[is_vertex & (zones < new.n)]
            self.zones = zones if len(zones) else None

    def owning(self) -> PreparedGraph:
        """Say that nobody else has ``given``, so that it goes when the graph does."""
        self._cache.owns_matrix = True
        return self

    @property
    def lost_parallel_edges(self) -> bool:
        """Whether only the lightest of some were kept, though the user did not say so."""
        return self.merged is not None or self.unchosen.parallel_edges > 0

    @property
    def owns_matrix(self) -> bool:
        return self._cache.owns_matrix

    def to_undirected(self) -> PreparedGraph:
        """The graph with every edge going both ways; of two opposite arcs the lighter stays."""
        if not self.directed:
            return self
        A = self.entries
        back = self._cache.values.get(_TRANSPOSE) if A is self.edges else None
        both = A.ewise_add(A.T if back is None else back, binary.min).new()
        return self.derived(compressed(both), False).owning()

    def verify(self) -> None:
        """Validate the matrix, and settle its direction, so that a search can pull if it may."""
        edges = self.edges
        if self.stated is False and not self.is_symmetric:
            both = edges.ewise_mult(edges.T, binary.eq).new()
            tail, head, _ = convert.first_entry(edges.dup(mask=~both.V))
            raise GraphError(
                f"directed=False, but {self.naming.edge(tail, head)} has no equal edge back; "
                "use Graph(A).to_undirected()",
                vertices=[tail, head],
                _naming=self.naming,
            )
        self.directed  # noqa: B018

    def watch(self, touched: bool = False) -> None:
        """Look for edits from now on: the user has the matrix, or has just asked for it."""
        cache = self._cache
        with cache.lock:
            if not cache.is_watched:
                cache.fingerprint = Fingerprint(cache.hand_out(self.given))
                cache.is_watched = True
            cache.was_touched |= touched

    def hand_out(self, value: Any) -> Any:
        """A cached Matrix or Vector, for a user to read."""
        if value is self.given:
            self.watch()
        return self._cache.hand_out(value)

    def clear_cache(self) -> None:
        cache = self._cache
        with cache.lock:
            cache.clear()  # and there is no fingerprint for as long as the matrix is refused
            self._compact_again()
            self._follow_size()
            self.verify()
            if cache.is_watched:
                cache.fingerprint = Fingerprint(self.given)

    def refresh(self, thorough: bool = False) -> bool:
        """Start again, and say so, if the matrix is seen to have been edited."""
        cache = self._cache
        if not cache.is_watched:
            return False
        with cache.lock:
            known, thorough = cache.fingerprint, thorough or cache.was_touched
            if has_changed := known is None or not known.matches(self.given, thorough):
                self.clear_cache()
            cache.was_touched = False
            self._follow_size()
        return has_changed

    @property
    def may_be_edited(self) -> bool:
        """Whether the user can reach the matrix."""
        return self._cache.is_watched

    @property
    def may_hide_an_edit(self) -> bool:
        """Whether ``refresh`` can miss one. It compares a small matrix entry by entry."""
        return self._cache.is_watched and bulk.nvals(self.A) > COMPARED_WHOLE

    @property
    def may_hide_a_closure(self) -> bool:
        """Whether ``refresh`` can miss an entry that was set to +inf."""
        is_large = self._cache.is_watched and bulk.nvals(self.A) > SUMMED
        return is_large and self.A.dtype.np_type.kind == "f"

    def read_rows(self, rows: Matrix, tails: NDArray[np.int64]) -> None:
        """rows = A(tails, :), with the edits that have not been noticed yet."""
        if self.given is self.A:
            bulk.extract(rows, self.A, tails)
            return
        with Scratch() as scratch:
            wide = scratch.hold(Matrix(rows.dtype, len(tails), self.naming.size))
            bulk.extract(wide, self.given, self.naming.outer(tails))
            rows << scratch.hold(narrowed(wide, Naming(len(tails)), self.naming))

    def __reduce__(self) -> tuple[Any, ...]:
        return PreparedGraph, (self.A, self.directed, *self._description())

    def _description(self) -> tuple[Any, ...]:
        return self.naming, self.coordinates, self.merged, self.unchosen

    @property
    def directed(self) -> bool:
        """For a bare matrix that a sample does not show to be directed, this costs a transpose."""
        return not self.is_symmetric if self.stated is None else self.stated

    @property
    @graph_property
    def AT(self) -> Matrix:
        """The transpose, held by row: row j lists the edges into j."""
        if not self.directed:
            return self.edges
        kept = self._cache.values.get(_TRANSPOSE)  # by the test of symmetry
        return transposed(self.edges) if kept is None else kept

    @property
    @graph_property
    def out_degree(self) -> Vector:
        """The number of edges out of each vertex, self-loops included; a full INT64 vector."""
        return row_counts(self.edges)

    @property
    @graph_property
    def in_degree(self) -> Vector:
        """The number of edges into each vertex, self-loops included; a full INT64 vector."""
        if self._is_known_symmetric():
            return self.out_degree
        return row_counts(self.AT if _TRANSPOSE in self._cache.values else self.edges.T)

    @property
    @graph_property
    def nself_edges(self) -> int:
        """The number of self-loops."""
        with Scratch() as scratch:
            return int(scratch.hold(self.edges.diag()).nvals) if self.n else 0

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
        convert.require_shape(*self.A.shape)
        checked = convert.checked_entries(self.A, self.naming)
        if checked is self.A:
            return as_csr(checked)
        if checked.dtype == dtypes.BOOL:
            convert.warn_of_false(
                self.naming, *convert.first_entry(where(self.A, "==", False).new())[:2]
            )
        return compressed(checked)

    @property
    @graph_property
    def entries(self) -> Matrix:
        """``edges`` with the entries of +inf, which a flow takes for edges without a limit."""
        A = self.A
        if bulk.nvals(A) == bulk.nvals(self.edges):
            return self.edges
        return as_csr(A) if self.directed else compressed(A.ewise_add(A.T, binary.min).new())

    @property
    @graph_property
    def simple(self) -> Matrix:
        """``edges`` without self-loops."""
        return compressed(self.edges.select("offdiag").new()) if self.nself_edges else self.edges

    @property
    @graph_property
    def weights(self) -> Matrix:
        """``edges`` as FP64 or INT64, the types that sums of weights take."""
        dtype = convert.widened(self.edges, self.naming)
        return self.edges if dtype == self.edges.dtype else as_csr(self.edges, dtype)

    @property
    @graph_property
    def weights_in(self) -> Matrix:
        """The transpose of ``weights``."""
        return as_csr(self.AT, self.weights.dtype) if self.directed else self.weights

    @property
    def can_pull(self) -> bool:
        """Whether ``AT`` is at hand."""
        return self._is_known_symmetric() or _TRANSPOSE in self._cache.values

    def pulls(self, saving: float) -> bool:
        """Whether a step should pull, if that is so many nanoseconds quicker than a push.

        Without ``AT`` it pushes, until the savings that steps have missed add up to the cost of the
        transpose. So the total is within twice that of the best choice.
        """
        if saving > 0 and not self.can_pull:
            if self._cache.missed >= tuning.transpose_cost(self.n, bulk.nvals(self.edges)):
                return self.AT is not None
            self._cache.missed += saving
        return saving > 0 and self.can_pull

    @property
    @graph_property
    def is_symmetric(self) -> bool:
        if refutes_symmetry(self.edges):
            return False
        known = self._cache.values
        transpose = known[_TRANSPOSE] if _TRANSPOSE in known else transposed(self.edges)
        with Scratch() as scratch:
            same = scratch.hold(self.edges.ewise_mult(transpose, binary.eq).new())
            equal = same.nvals == self.edges.nvals and bulk.reduce(same, monoid.land[bool])
        if not equal and self.stated is not False:
            known[_TRANSPOSE] = transpose  # it is paid for
        elif _TRANSPOSE not in known:
            release(transpose)
        return bool(equal)

    def _is_known_symmetric(self) -> bool:
        return self.stated is False or (
            self.stated is None and self._cache.values.get(_IS_SYMMETRIC, False)
        )

    def _compact_again(self) -> None:
        A, cache = self.given, self._cache
        stays = cache.compact is not None and A.shape == (cache.compact[1].size,) * 2
        cache.compact = compacted(A) if stays or needs_compaction(A, self.naming) else None

    def _follow_size(self) -> None:
        """After ``A.resize``, or a new compact copy. Each view of the graph follows by itself."""
        old = self.naming
        if self._cache.compact is None:
            n = int(self.given._nrows)
            if n != self.n or self.A is not self.given:
                self.naming = Naming.given(n, old.given_labels, old.says_named)
                self.A, self.n, self.coordinates = self.given, n, None
                self.follow_vertices(old)
        elif self._cache.compact[0] is not self.A:
            self.A, naming = self._cache.compact
            self.n, self.naming = naming.n, naming.by_name() if old.says_named else naming
            if self.coordinates is not None:
                self.coordinates = moved_rows(self.coordinates, old, naming)
            self.follow_vertices(old)

    def _extreme(self, which: Any) -> Any:
        if not bulk.nvals(self.edges):
            return None
        dtype = self.edges.dtype
        return 1 if dtype == dtypes.BOOL else bulk.reduce(self.edges, which[dtype])
