"""Burkhardt's optimal algebraic breadth-first search, whose Algorithm 1 is in the margin.

The textbook's x ← A·x multiplies a vertex's edges again at every later level. Burkhardt keeps to
the submatrix of the unvisited vertices V: x ← A[V, V]·x. The frontier x then holds no vertex
twice, so each edge is multiplied at most once (Lemma 1). A complemented mask is that submatrix.
"""

from __future__ import annotations

from typing import Any

from graphblas import Vector, binary, semiring

from ..graph import prepare
from ..grb import entry_point
from ..traversal.bfs import BreadthFirstTree
from .steps import finished, state


@entry_point
def bfs(G: Any, source: Any, *, parents: bool = False) -> BreadthFirstTree:
    """The fewest edges from the nearest source to each vertex, in O(m + n) time (Theorem 3).

    The arguments and result are those of ``lagraph_fib.bfs``.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 0, 2], [1, 2, 2, 3])
    >>> tree = lg.algebraic.bfs(G, 0, parents=True)
    >>> tree.level.to_dict(), tree.path_to(3)
    ({0: 0, 1: 1, 2: 1, 3: 2}, [0, 2, 3])
    """
    G = prepare(G, thorough=True)
    sources = G.naming.indices(source)
    level, parent = state(int, G.n, "level"), state(int, G.n, "parent")
    # Each entry of x is the vertex from which it was reached: secondi is the row of A's entry.
    x = Vector.from_coo(sources, sources, int, size=G.n, dup_op=binary.first, name="x")  # x₁
    k = 0
    while x.nvals:  # 1: for k = 1, 2, … until the end of the component
        level(x.S) << k  # 5: V ← V without the support of x
        parent(x.S) << x
        x(~level.S, replace=True) << semiring.ss.min_secondi(x @ G.edges)  # 2-4: x ← A[V, V]·x
        k += 1
    return BreadthFirstTree(
        finished(level), finished(parent) if parents else None, _naming=G.naming
    )
