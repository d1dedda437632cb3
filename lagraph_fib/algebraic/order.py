"""What Dijkstra's algorithm needs of a semiring, for the four known ones and for a user's own.

Its ⊕ must be min or max, so that a heap can order the paths, and no edge may improve a path.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from graphblas import Matrix, Vector, binary, dtypes, monoid, semiring

from ..errors import GraphError
from ..graph import PreparedGraph, refuse_negative_weights
from ..graph.convert import first_entry
from ..graph.masks import NO_MASKS, Masks
from ..graph.requirements import warn_of_lost_edges
from ..grb import INT64_MAX, where
from ..search.lengths import has_headroom
from ..search.problem import KEEP_THE_HEAVIEST, Starts, in_floats, posed
from ..search.semirings import MIN_PLUS, PathSemiring, known_semiring, mirror, untyped
from ..search.weights import best_edge_in


class Order(NamedTuple):
    """A semiring on one graph's weights."""

    product: Any  # typed
    is_max: bool
    known: PathSemiring | None
    fits: bool = True  # no sum can overflow

    def turned(self, x: Vector) -> Vector:
        """Values as a heap's keys, or keys as values: mirrored if ⊕ is max."""
        if not self.is_max:
            return x
        return x.apply(binary.rminus, right=mirror(x.dtype)).new(name=x.name)

    def extract_wave(self, G: PreparedGraph, queue: Any) -> Vector:
        """The keys that are no worse than the least ⊗ their best edge in."""
        if self.known is MIN_PLUS:
            return queue.extract_wave(best_edge_in(G, MIN_PLUS))
        keys = queue.keys
        least = keys.reduce(monoid.min).new().value
        if self.known is None:  # a better edge need not give a better path: only ties are final
            return queue.extract_upto(least)
        best = self.known.key(least, self.product.type)
        reach = keys.ewise_mult(best_edge_in(G, self.known), binary.second).new(name="reach")
        reach << reach.apply(self.product.binaryop, left=reach.dtype.np_type.type(best))
        wave = keys.dup(mask=keys.ewise_mult(self.turned(reach), binary.le).new().V, name="s")
        queue.delete_many(wave)
        return wave


def shortest_first(G: PreparedGraph, start: Any = 0) -> Order:
    """min_plus. Any distance plus any weight fits in an unsigned word."""
    fits, dtype = has_headroom(G, start), G.weights.dtype
    dtype = dtypes.UINT64 if dtype == dtypes.INT64 and not fits else dtype
    return Order(semiring.min_plus[dtype], False, MIN_PLUS, fits)


def ordered(
    G: PreparedGraph, given: Any, masks: Masks, starts: Starts
) -> tuple[PreparedGraph, Order, Masks, Vector]:
    """The graph to search, its order and masks, and the sources' values."""
    if (known := known_semiring(given)) is None:
        return _own_order(G, untyped(given), masks, starts)
    G, problem = posed(G, known, masks, starts)
    dtype = G.weights.dtype
    start = starts.values(known.identity(dtype), dtype, G.n)
    if known is not MIN_PLUS:
        return G, Order(known.product(dtype), known.is_max, known), problem.masks, start
    refuse_negative_weights(G, "dijkstra", "use sssp or bellman_ford")
    order = shortest_first(G, problem.span)
    if order.product.type == dtypes.UINT64 and where(start, "<", 0).new().nvals:
        raise OverflowError("these weights leave INT64 no room for a negative start; use floats")
    return G, order, problem.masks, start


def _own_order(
    G: PreparedGraph, given: Any, masks: Masks, starts: Starts
) -> tuple[PreparedGraph, Order, Masks, Vector]:
    masks.require(G, starts.sources)
    has_floats = starts.given is not None and starts.given.dtype == dtypes.FP64
    if has_floats or given.types.get(dtypes.INT64) != dtypes.INT64:
        G = in_floats(G)
    dtype = G.weights.dtype
    if given.types.get(dtype) != dtype or (is_max := _is_max(given.monoid[dtype])) is None:
        raise GraphError(
            f"a heap can order paths only if the semiring's ⊕ is min or max, and its ⊗ gives "
            f"numbers; that is not so of {given.name}"
        )
    if is_max:
        warn_of_lost_edges(G, given.name, KEEP_THE_HEAVIEST)
    times = given.binaryop.monoid
    identity = None if times is None else times.identities.get(dtype)
    if identity is None and (starts.given is None or starts.given.nvals < len(set(starts.sources))):
        raise GraphError(
            f"the ⊗ of {given.name} has no known identity, which would be the value of a source; "
            "give each source one with initial="
        )
    start = starts.values(0 if identity is None else identity, dtype, G.n)
    return G, Order(given[dtype], is_max, None), masks, start


def _is_max(plus: Any) -> bool | None:
    """By what it does to a few pairs, since a user may have written it. ``None`` if neither."""
    left, right = [1, 9, -4, 7, 0, -3], [2, 5, 6, 7, -8, -1]
    x, y = (Vector.from_dense(side, dtype=plus.type) for side in (left, right))
    answers = x.ewise_mult(y, plus).new().to_dense().tolist()
    for extreme in (min, max):
        if answers == list(map(extreme, left, right)):
            return extreme is max
    return None


def arrivals(G: PreparedGraph, distance: Vector, order: Order, masks: Masks = NO_MASKS) -> Matrix:
    """dist(u) ⊗ A(u, v), for each edge that may be used out of a reached vertex."""
    edge_mask = None if masks.edges is None else masks.edges.notation
    return order.product(distance.diag() @ G.weights).new(mask=edge_mask, name="Arrival")


def refuse_improving_edge(G: PreparedGraph, distance: Vector, order: Order, masks: Masks) -> None:
    """After a search under a user's semiring, which is right only if this finds nothing."""
    D, product = distance.diag(), order.product
    if product.type == dtypes.INT64 and dtypes.FP64 in product.parent.types:
        rough = arrivals(G, distance, order._replace(product=product.parent[float]), masks)
        sizes = semiring.any_first(rough @ D).new().apply("abs").new()
        if sizes.reduce_scalar(monoid.max).new().get(0) > float(INT64_MAX):
            raise OverflowError(f"a value under {product.name} does not fit in INT64; use floats")
    Arrival = semiring.any_first(arrivals(G, distance, order, masks) @ D).new()
    improves = (semiring.any_lt if order.is_max else semiring.any_gt)(D @ Arrival).new()
    if (improving := where(improves, "==", True).new()).nvals:
        tail, head, _ = first_entry(improving)
        raise GraphError(
            f"under {product.name}, {G.naming.edge(tail, head)} improves a path from "
            f"{distance.get(tail)} to {Arrival.get(tail, head)}, and Dijkstra's algorithm needs "
            "that no edge does",
            vertices=[tail, head],
            _naming=G.naming,
        )
