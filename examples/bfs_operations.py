"""Count the algebraic operations of four ways to write breadth-first search as y = x A.

    python examples/bfs_operations.py FILE [--source VERTEX]

This repeats the experiment behind Table 2 of Burkhardt's "Optimal algebraic breadth-first search
for sparse graphs". FILE is anything that ``lagraph_fib.read`` takes; arcs become edges, and
self-loops are dropped. Each term x(i) A(i, j) counts as two operations, a product and a sum.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable

from graphblas import Matrix, Vector, semiring

import lagraph_fib as lg

# A step takes A, x and the levels so far. It returns the next x, and the terms that it evaluated.
Step = Callable[[Matrix, Vector, Vector], tuple[Vector, int]]


def terms(x: Vector, A: Matrix) -> Vector:
    """For each j, the number of terms in (x A)(j)."""
    return x.vxm(A, semiring.plus_pair[int]).new()


def submatrix(A: Matrix, x: Vector, level: Vector) -> tuple[Vector, int]:
    """Only unvisited columns take part, and each leaves the matrix with its first term."""
    y = x.vxm(A, semiring.any_pair[bool]).new(mask=~level.S)
    return y, y.nvals


def masked_vector(A: Matrix, x: Vector, level: Vector) -> tuple[Vector, int]:
    """Visited vertices are dropped from the product once it has been formed."""
    y, evaluated = sparse_vector(A, x, level)
    return y.dup(mask=~level.S), evaluated


def sparse_vector(A: Matrix, x: Vector, level: Vector) -> tuple[Vector, int]:
    """Zeros of x are skipped, but visited vertices come back again and again."""
    y = terms(x, A)
    return y, y.reduce().get(0)


def dense_vector(A: Matrix, x: Vector, level: Vector) -> tuple[Vector, int]:
    """Every entry of A is multiplied, if only by a zero."""
    dense = Vector.from_scalar(False, x.size)
    dense(x.S) << True
    y = dense.vxm(A, semiring.lor_land).new()
    return y.select("==", True).new(), terms(dense, A).reduce().get(0)


VARIANTS: dict[str, tuple[Step, str]] = {
    "submatrix (Algorithm 2)": (submatrix, "2(n - 1)"),
    "masked sparse vector": (masked_vector, "4m"),
    "sparse vector": (sparse_vector, "grows with D"),
    "dense vector": (dense_vector, "4M(D + 1)"),
}


def search(A: Matrix, source: int, step: Step) -> tuple[Vector, int]:
    """The levels from the source, and the number of operations that found them."""
    level, x = Vector(int, A.nrows), Vector.from_coo([source], True, size=A.nrows)
    depth = operations = 0
    while (new := x.dup(mask=~level.S)).nvals:
        level(new.S) << depth
        y, evaluated = step(A, x, level)
        x.clear()
        x, depth, operations = y, depth + 1, operations + 2 * evaluated
    return level, operations


def report(G: lg.Graph, source: int) -> str:
    A = G.to_undirected().A.select("offdiag").new().apply("one").new(bool)
    expected = lg.bfs(A, source).level
    edges = terms(expected, A).reduce().get(0) // 2
    lines = [
        f"The search reaches n = {expected.nvals:,} vertices and m = {edges:,} of the "
        f"M = {A.nvals // 2:,} edges, to depth D = {expected.reduce('max').get():,}.",
        "",
        f"{'variant':25}{'operations':>17}   predicted",
    ]
    for name, (step, predicted) in VARIANTS.items():
        level, operations = search(A, source, step)
        if not level.isequal(expected):
            raise RuntimeError(f"the {name} search disagrees with lagraph_fib.bfs")
        lines.append(f"{name:25}{operations:17,}   {predicted}")
    return "\n".join(lines)


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", metavar="FILE", help="a graph file")
    parser.add_argument("--source", metavar="VERTEX", help="as the file names it (default: first)")
    options = parser.parse_args(arguments)
    try:
        G = lg.read(options.file)
        names = [str(label) for label in G.labels or range(G.n)]
        if options.source is not None and options.source not in names:
            raise lg.GraphError(f"{options.file} has no vertex {options.source}")
        print(report(G, 0 if options.source is None else names.index(options.source)))
    except (OSError, IndexError, lg.GraphError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
