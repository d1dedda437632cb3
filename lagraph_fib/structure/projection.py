"""The projection of a bipartite graph on one side: P = B plus.pair Bᵀ, without its diagonal.

B has the rows of that side. A neighbour of degree d joins d (d - 1) pairs, so P is made in blocks
of rows, between which the memory is checked and Ctrl-C is heard.
"""

from __future__ import annotations

from graphblas import Matrix, monoid, semiring
from graphblas.dtypes import INT64

from ..graph import Graph, Naming, PreparedGraph, Vertices, prepare, row_counts, wrapped
from ..graph.aliases import GraphLike
from ..graph.matrices import compressed, transposed
from ..graph.rows import plain_names
from ..graph.subgraph import on_vertices
from ..grb import Indices, Scratch, bulk, entry_point, new_csr
from ..grb.memory import require_memory
from ..parallel.blocks import blocks_by_work
from .engine.sides import chosen_side

BYTES_AN_ENTRY = 32  # a column and a count, in a block and again in the whole


@entry_point
def project(G: GraphLike, side: int | Vertices = 0) -> Graph:
    """Join the vertices on one side of a bipartite graph by the neighbours that they share.

    Parameters
    ----------
    G : Graph, or anything that Graph takes
        Direction and weights are ignored, and parallel edges count once.
    side : 0, 1, list of vertices or vector Mask
        The vertices to keep. After ``Graph.from_table(..., bipartite=True)``, side 0 is the source
        column. Otherwise it is the tails, if no vertex is both a tail and a head, and else the side
        of each component's first vertex. A list or a Mask may be any vertices of which no two are
        adjacent.

    Returns
    -------
    Graph
        Undirected and named, with each of those vertices, even one without an edge. An edge's INT64
        weight is the number of shared neighbours. Without labels, the names are the indices in G.

    Raises
    ------
    GraphError
        If the graph is not bipartite; its ``vertices`` are then a cycle of odd length. Also if two
        of the vertices given are adjacent.
    MemoryError
        If the result cannot fit.

    Warns
    -----
    GraphWarning
        If the edges do not settle the sides, as in an undirected graph of several components.

    See Also
    --------
    jaccard : Shared neighbours, as a share of all neighbours.

    Notes
    -----
    The weights are those of NetworkX's ``bipartite.weighted_projected_graph``. The time is
    O(m + n + Σ d²) over the degrees d of the other side, which is also the most edges that the
    result can have.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges(["Ada", "Bo", "Ada", "Bo", "Cy"], ["x", "x", "y", "y", "z"])
    >>> people = lg.project(G)
    >>> list(people.labels), people.A.to_dicts()
    (['Ada', 'Bo', 'Cy'], {0: {1: 2}, 1: {0: 2}})
    """
    G = prepare(G)
    both_ways = G.to_undirected().viewed(G.naming)
    vertices = chosen_side(G, both_ways, side)
    projected = on_vertices(G, vertices, shared_neighbours(both_ways, vertices), False)
    projected.naming = Naming.given(len(vertices), plain_names(G, vertices), True)
    return wrapped(projected)


@entry_point
def shared_neighbours(G: PreparedGraph, vertices: Indices) -> Matrix:
    """P for some vertices of an undirected graph, numbered by their places in the list."""
    P = new_csr(INT64, len(vertices), len(vertices))
    if not len(vertices):
        return P
    with Scratch() as scratch:
        B = scratch.hold(new_csr(G.edges.dtype, len(vertices), G.n))
        bulk.extract(B, G.edges, vertices)
        BT = scratch.hold(transposed(B))
        most = bulk.reduce(scratch.hold(row_counts(BT)), monoid.max[INT64])
        _require_room(most * (most - 1), most)
        tiles, entries = [], 0
        for block in blocks_by_work(B, BT):
            with Scratch() as copies:
                rows = copies.hold(B[block, :].new())
                product = copies.hold(rows.mxm(BT, semiring.plus_pair[INT64]).new())
                tile = scratch.hold(product.select("offdiag", block.start).new())
            tiles.append([tile])
            entries += tile.nvals
            _require_room(entries, most)
        P.ss.concat(tiles)
    return compressed(P)


def _require_room(entries: int, greatest_degree: int) -> None:
    require_memory(
        BYTES_AN_ENTRY * entries,
        f"the projection, in which {greatest_degree:,} vertices share one neighbour,",
        "leave out the hubs of the other side with G.subgraph, or give fewer vertices as side",
    )
