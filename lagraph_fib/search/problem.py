"""What a search is asked: its semiring, masks and starting values, checked against the graph."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid

from ..errors import Advice, GraphError, NegativeWeightError, warn
from ..graph import PreparedGraph, arrays, checks, graph_property
from ..graph.convert import first_entry
from ..graph.defaults import is_capacity
from ..graph.masks import NO_MASKS, Masks
from ..graph.plain import is_graphblas
from ..graph.requirements import warn_of_lost_edges, warn_of_rival_measure
from ..grb import Indices, as_csr, bulk, where
from .lengths import has_headroom
from .semirings import MAX_MIN, MAX_TIMES, MIN_PLUS, PathSemiring

# Under max, the heaviest of parallel edges is the best.
KEEP_THE_HEAVIEST = Advice(
    'make the graph with duplicates="max", or say duplicates="min"',
    "use --duplicates max, or say --duplicates min",
)


class PathProblem(NamedTuple):
    semiring: PathSemiring = MIN_PLUS
    masks: Masks = NO_MASKS
    initial: Vector | None = None  # a value for each source, in the type of the weights

    @property
    def span(self) -> Any:
        """How far from 0 a path can start."""
        if self.initial is None or not bulk.nvals(self.initial):
            return 0
        extremes = (monoid.min[self.initial.dtype], monoid.max[self.initial.dtype])
        return max(abs(bulk.reduce(self.initial, extreme)) for extreme in extremes)


SHORTEST = PathProblem()


class Starts(NamedTuple):
    sources: Indices
    given: Vector | None  # the user's values, at some of the sources

    def values(self, identity: Any, dtype: Any, n: int) -> Vector:
        """A value for each source: the user's, or else the identity of ⊗."""
        values = Vector.from_coo(self.sources, identity, dtype, size=n, name="initial")
        if self.given is not None:
            bulk.assign(values, self.given, accum=binary.second[dtype])
        return values


def checked_starts(G: PreparedGraph, source: Any, initial: Any = None) -> Starts:
    """The arguments ``source`` and ``initial``."""
    if initial is None:
        return Starts(_sources(G, source, _warn_of_values(source)), None)
    sources = _sources(G, source, True)
    listed = Vector.from_coo(sources, True, size=G.n)
    if np.isscalar(initial) or is_graphblas(initial, 0):
        value = checks.number(initial, "initial")
        if isinstance(value, int) and not -(2**63) <= value < 2**63:
            raise OverflowError(f"{value} in initial does not fit in INT64; use a float")
        return Starts(sources, Vector.from_coo(sources, value, size=G.n))
    given = arrays.vertex_values(initial, G.naming, "initial")
    for stray in bulk.indices(given.dup(mask=~listed.S))[:1].tolist():
        warn(
            f"initial has a value for {G.naming.text(stray)}, which is no source, so it is passed "
            "over; to start there too, add it to source"
        )
    return Starts(sources, given.dup(mask=listed.S))


def _sources(G: PreparedGraph, source: Any, is_explained: bool) -> Indices:
    """A Vector goes as its structure if its values need no further warning."""
    is_values = isinstance(source, Vector) and source.dtype != dtypes.BOOL
    fits = is_values and source.size == G.naming.size
    return G.naming.indices(source.S if is_explained and fits else source)


def _warn_of_values(source: Any) -> bool:
    """Warn, and say so, if the sources come with values that differ."""
    if isinstance(source, Mapping):
        values = list(source.values())
        differ = any(np.any(value != values[0]) for value in values)
    elif not isinstance(source, int) and is_graphblas(source, 1) and source.dtype != dtypes.BOOL:
        vector = source if isinstance(source, Vector) else source.new()
        differ = len(np.unique(vector.to_coo()[1])) > 1
    else:
        return False
    if differ:
        kind = "dict" if isinstance(source, Mapping) else "Vector"
        warn(
            f"the values of a {kind} given as source are ignored; to start from them, pass it to "
            "dijkstra or sssp as initial= too"
        )
    return differ


def posed(
    G: PreparedGraph, semiring: PathSemiring, masks: Masks, starts: Starts | None = None
) -> tuple[PreparedGraph, PathProblem]:
    """The graph to search, whose ``weights`` suit the semiring and the starts, and the problem.

    Under min_plus the weights may be negative. The sources must be inside the mask.
    """
    given = None if starts is None else starts.given
    if semiring is MIN_PLUS and not masks and given is None:
        return G, SHORTEST
    if starts is not None:
        masks.require(G, starts.sources)
    if semiring.is_max:
        warn_of_lost_edges(G, semiring.name, KEEP_THE_HEAVIEST)
    if semiring is MAX_MIN and is_capacity(measure := G.unchosen.measure):
        warn_of_rival_measure(measure, semiring.name, "widths")
    problem = PathProblem(semiring, masks, given)
    if masks and not _is_plain(G, problem):  # the odd weights may be masked out
        G, masks = masks.applied(G), NO_MASKS
    if semiring is MAX_TIMES:
        _require_probabilities(G)
    if semiring is MAX_MIN and bulk.nvals(G.A) > bulk.nvals(G.edges):
        G = _with_unbounded_edges(G).viewed(G.naming)
    if semiring is MAX_TIMES or (given is not None and given.dtype == dtypes.FP64):
        G = in_floats(G)
    if starts is None or given is None:
        return G, PathProblem(semiring, masks)
    dtype = G.weights.dtype
    _refuse_worst_start(G, semiring, initial := starts.values(semiring.identity(dtype), dtype, G.n))
    return G, PathProblem(semiring, masks, initial)


def _is_plain(G: PreparedGraph, problem: PathProblem) -> bool:
    """Whether the whole graph's weights need no special care."""
    if problem.semiring.is_bottleneck or G.emin is None:
        return True
    if problem.semiring is MAX_TIMES:
        return bool(0 <= G.emin <= G.emax <= 1)
    return bool(G.emin >= 0) and has_headroom(G, problem.span)


def _require_probabilities(G: PreparedGraph) -> None:
    if _is_plain(G, PathProblem(MAX_TIMES)):
        return
    stray = where(G.edges, "<", 0) if G.emin < 0 else where(G.edges, ">", 1)
    tail, head, weight = first_entry(stray.new())
    remedy = "scale them, so that each is the chance that its edge works"
    raise (NegativeWeightError if weight < 0 else GraphError)(
        f"{G.naming.edge(tail, head)} weighs {weight}, and max_times takes weights from 0 to 1",
        vertices=[tail, head],
        _advice=Advice(remedy, remedy),
        _naming=G.naming,
    )


def _refuse_worst_start(G: PreparedGraph, semiring: PathSemiring, initial: Vector) -> None:
    strays = [("==", semiring.worst(initial.dtype))]
    if semiring is MAX_TIMES:
        strays = [("<", 0), ("==", np.inf)]
    elif semiring is MIN_PLUS:
        strays = [("==", np.inf), ("==", -np.inf)]
    for stray in strays:
        for vertex in bulk.indices(where(initial, *stray).new())[:1].tolist():
            raise GraphError(
                f"initial is {bulk.get(initial, vertex)} at {G.naming.text(vertex)}, and under "
                f"{semiring.name} no path can start so; leave that source out",
                vertices=[vertex],
                _naming=G.naming,
            )


def in_floats(G: PreparedGraph) -> PreparedGraph:
    return G if G.weights.dtype == dtypes.FP64 else _in_floats(G).viewed(G.naming)


@graph_property
def _in_floats(G: PreparedGraph) -> PreparedGraph:
    return G.derived(as_csr(G.weights, dtypes.FP64), G.directed).owning()


class _Unbounded(PreparedGraph):
    """A graph in which an entry of +inf is an edge."""

    @property
    def edges(self) -> Matrix:
        return self.A

    def __reduce__(self) -> tuple[Any, ...]:
        return _Unbounded, super().__reduce__()[1]


@graph_property
def _with_unbounded_edges(G: PreparedGraph) -> PreparedGraph:
    is_undirected = G.stated is False  # otherwise only the finite entries were compared
    return _Unbounded(G.entries if is_undirected else as_csr(G.A), not is_undirected, G.naming)
