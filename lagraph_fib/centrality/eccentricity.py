"""Eccentricity: the greatest distance from a vertex to one that it reaches.

A vertex is *open* until its lower and upper bounds meet (``engine/bounds.py``). Each round searches
from the open vertex u of least lower bound, which is likely to be central. If that bound was exact,
u now gives tight upper bounds to the vertices whose longest shortest path runs through it. If not,
a search to the vertex farthest from u raises the lower bounds (Dragan, Habib and Viennot). The
vertices that are still open at the end get a search each.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Vector, binary

from ..graph import GraphLike, in_user_indices, prepare
from ..grb import Scratch, bulk, entry_point
from .engine.bounds import Bounds, Lengths


@entry_point
@in_user_indices()
def eccentricity(
    G: GraphLike, *, weighted: bool = True, progress: Any = False, executor: Any = None
) -> Vector:
    """For each vertex, the greatest distance from it to a vertex that it reaches.

    In an undirected graph that is the eccentricity within its component.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
    weighted : bool
        Whether weights are lengths. None may be negative.
    progress : bool or tqdm
        Show a bar for the searches that the bounds could not spare.
    executor : concurrent.futures.Executor or Dask Client, optional
        Where those searches run; by default on every core.

    Returns
    -------
    graphblas.Vector
        A full vector: FP64 for float lengths, which are right to a relative 1e-12, and otherwise
        INT64. A vertex that reaches no other has 0.

    See Also
    --------
    diameter : The greatest eccentricity alone.

    Notes
    -----
    O(nm + n² log n) time at worst, as on a cycle. A grid or a tree takes a few searches.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 3], [1, 2, 4], [1, 3, 9], directed=False)
    >>> lg.eccentricity(G).to_dense().tolist()
    [4, 3, 4, 9, 9]
    """
    G = prepare(G, thorough=True)
    lengths = Lengths(G, weighted, "eccentricity")
    options = {"executor": executor, "progress": progress, "description": "eccentricity"}
    with Scratch() as scratch:
        if lengths.can_prune():
            bounds = Bounds(lengths, scratch)
            farthest = lengths.farthest(bulk.indices(_prune(bounds)), **options)
            farthest(binary.max) << bounds.lower
        else:
            farthest = lengths.farthest(np.arange(G.n), **options)
        if lengths.unit is None:
            return farthest
        return binary.times(scratch.hold(farthest), lengths.unit).new()


def _prune(bounds: Bounds) -> Vector:
    """Returns the vertices that are left open."""
    while bounds.is_worth_a_round(open_vertices := bounds.above(bounds.lower)):  # upper > lower
        with bounds.round:
            u = bounds.central(open_vertices)
            believed = bounds.new(binary.first(bounds.lower & u))
            distance, farthest = bounds.search_from(u)
            missed = bounds.where(binary.gt(farthest & believed))  # e(u) > lower(u)
            if missed.nvals:
                bounds.search_to(
                    bounds.pick("max", distance, bounds.spread(missed, "any", distance))
                )
            bounds.carry_back()
    return open_vertices
