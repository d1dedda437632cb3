"""The number of shortest paths to each vertex: the first of Brandes's two sweeps.

    σ(source) = 1,   σ(w) = Σ σ(v) over the tight edges v → w

On a wide graph that is a product for each level (``engine/batched_brandes.py``). On a long one,
element calls take the vertices in a topological order of the tight edges (``engine/recount.py``).
"""

from __future__ import annotations

import math

import numpy as np
from graphblas import Matrix, Vector, binary, dtypes, monoid, unary

from .. import tuning
from ..graph import GraphLike, PreparedGraph, Vertex, in_user_indices, prepare
from ..graph.masks import MaskLike, masked_copy
from ..grb import Indices, Scratch, bulk, entry_point, where
from ..paths.delta_stepping import DeltaStepping
from ..search.lengths import has_headroom
from ..search.reach import typical_reach
from ..search.tight import Tight, tight_edges
from .engine.batched_brandes import Sweeps
from .engine.brandes import DETOUR, unrolled
from .engine.path_counts import new_path_counts
from .engine.recount import Recounter
from .weights import common_length, tie_stretch, unit_lengths, without_loops


@entry_point
@in_user_indices()
def path_counts(
    G: GraphLike,
    source: Vertex,
    *,
    weighted: bool = True,
    mask: MaskLike | None = None,
    edge_mask: MaskLike | None = None,
) -> Vector:
    """The number of shortest paths from a source to each vertex, in O(m + n log n) time.

    A path repeats no vertex. Float lengths tie within a relative 1e-12, as in ``betweenness``.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        The weights are the lengths of the edges.
    source : vertex
        Where the paths start. It has one path, without edges.
    weighted : bool
        ``False`` gives every edge the length 1.
    mask : vector Mask, optional
        The vertices that may be used, such as ``~G.mask(["Thun"])``. The answer is that of the
        graph without the others.
    edge_mask : matrix Mask, optional
        The edges that may be used, such as ``~G.edge_mask([("Bern", "Thun")])``.

    Returns
    -------
    Vector
        FP64, so counts are exact up to 2⁵³. An unreached vertex has no entry.

    Raises
    ------
    NegativeWeightError
        If an edge has a negative weight.
    GraphError
        If a cycle that adds nothing to a path's length has too many paths through it to list.
    OverflowError
        If a count does not fit in FP64.

    See Also
    --------
    betweenness : The share of those paths that pass through each vertex.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 0, 1, 2], [1, 2, 3, 3], [1, 2, 2, 1])
    >>> lg.path_counts(G, 0).to_dict()
    {0: 1.0, 1: 1.0, 2: 1.0, 3: 2.0}
    """
    G, masks = masked_copy(G, mask, edge_mask)
    G = prepare(G, thorough=True)
    sources = masks.require(G, np.array([G.naming.index(source, "source")]))
    if common_length(G, weighted, "path_counts") is not None:
        return _counts(G, sources, False)
    searched = without_loops(G)
    if (copies := unrolled(searched) if searched.emin == 0 else None) is None:
        return _counts(searched, sources, True)
    counts = _counts(copies.graph, bulk.pointers(copies.entrance)[1][sources], True)
    counts.resize(G.n)  # the paths into a cluster of zero edges lead on to its original vertices
    return counts


def _counts(G: PreparedGraph, sources: Indices, weighted: bool) -> Vector:
    reach = typical_reach(G, sources)
    most = tuning.brandes_levels(G.n, reach, 1, weighted, False)
    is_wide = (DETOUR if weighted else 1) * reach.levels < most and has_headroom(G)
    if is_wide and not weighted and (counts := _by_products(G, sources, most, None)) is not None:
        return counts
    G = G if weighted else unit_lengths(G).viewed(G.naming)
    with DeltaStepping(G) as searches, Scratch() as scratch:
        search = searches.settle(sources)
        if is_wide and weighted:
            tight = tight_edges(G, Tight(search.key, tie_stretch(G)), np.sort(search.reached()))
            if (counts := _by_products(G, sources, most, scratch.hold(tight))) is not None:
                return counts
        sigma = new_path_counts(G.n, scratch)
        _, reached = Recounter(G, scratch).run(int(sources[0]), search.key, sigma)
        bulk.pattern(counts := Vector(dtypes.FP64, G.n, name="paths"), reached)
        bulk.ewise_mult(counts, sigma.paths.vector, counts, binary.first[dtypes.FP64])
        if sigma.state["is_scaled"]:
            scale = scratch.hold(sigma.exponent.vector.dup(dtypes.FP64).apply(unary.exp2).new())
            counts << counts.ewise_mult(scale, binary.times)
    if math.isinf(bulk.reduce(counts, monoid.max[dtypes.FP64])):
        vertex = G.naming.text(bulk.indices(where(counts, "==", math.inf).new())[0])
        raise OverflowError(f"the shortest paths to vertex {vertex} are too many for FP64")
    return counts


def _by_products(
    G: PreparedGraph, sources: Indices, most: float, tight: Matrix | None
) -> Vector | None:
    """``None`` if the paths prove too long or too many for this form."""
    with Scratch() as scratch:
        sweeps = Sweeps(G, sources, scratch, tight)
        if not sweeps.out(2 * most):
            return None
        return where(scratch.hold(sweeps.paths[0, :].new()), ">", 0).new(name="paths")
