"""The levels of a hierarchy, and the two sweeps over them.

A vertex's *place* counts from the last that was eliminated. So the core has the first places, each
level has a range of them, and ``up`` and ``down`` are strictly lower triangular. Some shortest path
between any two vertices climbs along ``up``, may cross the core, and descends along ``down``.

A *label* is the row of lengths that a vertex gets by climbing. It has some dozens of entries.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, binary, semiring

from ..graph import PreparedGraph
from ..grb import Indices, Scratch, as_csr, bulk, check_stop, release
from ..search.lengths import far


class Size(NamedTuple):
    vertices: int
    edges: int


def selection(indices: Indices, n: int, dtype: Any) -> Matrix:
    """Row k has a 0, the identity of +, in column ``indices[k]``."""
    k = len(indices)
    return Matrix.from_csr(np.arange(k + 1), indices, 0, dtype, ncols=n, name="Select")


def zeros_at(rows: Indices, columns: Indices, shape: tuple[int, int], dtype: Any) -> Matrix:
    """The same for some rows only. It is hypersparse, so that a product skips the others."""
    matrix = Matrix(dtype, *shape, name="Select")
    matrix.ss.config.update(format="by_row", sparsity_control="hypersparse")
    matrix.ss.build_scalar(rows, columns, dtype.np_type.type(0))
    return matrix.wait()


def all_far(dtype: Any, rows: int, columns: int, name: str) -> Matrix:
    """A full matrix, into which SuiteSparse takes a product in place."""
    matrix = Matrix(dtype, rows, columns, name=name)
    matrix.ss.config["format"] = "by_row"
    bulk.fill(matrix, far(dtype))
    return matrix


@dataclass(eq=False)
class Levels:
    """Nothing here changes once it is made, so threads may share it."""

    vertex: Indices  # at each place
    ends: Indices  # of the ranges of places: those never eliminated, then the last level, and so on
    sizes: list[Size]  # of the graph before each level below the core, and of the core
    up: Matrix  # (i, j) is the edge i → j, by place
    down: Matrix  # (i, j) is the edge j → i. In an undirected graph it is ``up`` itself.
    rest: Matrix  # the edges among the vertices that were never eliminated
    is_tabled: bool  # those are the summit of a small core, and not a core to search

    def __post_init__(self) -> None:
        self.n, self.dtype, self.core = len(self.vertex), self.up.dtype, self.sizes[-1].vertices
        self.directed = self.down is not self.up
        self.place = np.empty(self.n, np.int64)
        self.place[self.vertex] = np.arange(self.n)
        ranges = [slice(*ends) for ends in pairwise(self.ends.tolist())]
        self.in_core = [level for level in ranges if level.start < self.core]
        self.below_core = ranges[len(self.in_core) :]  # both from the top down

    def __reduce__(self) -> tuple[Any, ...]:
        return Levels.from_state, (self.state(),)

    def state(self) -> dict[str, Any]:
        """What a pickle holds."""
        down = self.down if self.directed else None
        order = {"vertex": self.vertex, "ends": self.ends, "sizes": list(map(tuple, self.sizes))}
        return order | {"up": self.up, "down": down, "rest": self.rest, "is_tabled": self.is_tabled}

    @staticmethod
    def from_state(state: dict[str, Any]) -> Levels:
        up, down, rest = (state[name] for name in ("up", "down", "rest"))
        up, sizes = as_csr(up), [Size(*size) for size in state["sizes"]]
        down = up if down is None else as_csr(down)
        return Levels(
            state["vertex"], state["ends"], sizes, up, down, as_csr(rest), state["is_tabled"]
        )

    @staticmethod
    def bytes_for(G: PreparedGraph, entries: int, core_edges: int) -> int:
        """The size with so many entries in ``up`` and ``down``, and all that is made from them."""
        per_vertex, per_entry, per_edge = (80, 28, 32) if G.directed else (72, 20, 16)
        return per_vertex * G.n + per_entry * entries + per_edge * core_edges

    @property
    def nbytes(self) -> int:
        made = vars(self)
        matrices = [*made.values(), *made.get("descents", ()), *made.get("diagonals", ())]
        distinct = {id(matrix): matrix for matrix in matrices if isinstance(matrix, Matrix)}
        return 2 * self.vertex.nbytes + sum(matrix.ss.nbytes for matrix in distinct.values())

    def by_vertex(self, edges: Matrix, levels: list[slice]) -> tuple[Matrix, ...]:
        """Each level's rows of ``up`` or ``down``, with vertices in place of places."""
        found = []
        with Scratch() as outer:
            Vertex = outer.hold(selection(self.vertex, self.n, self.dtype))
            for level in levels:
                with Scratch() as scratch:
                    Rows = scratch.hold(edges[level, :].new())
                    Rows << Rows.mxm(Vertex, semiring.min_first)
                    Own = scratch.hold(Vertex[level, :].new())
                    matrix = Matrix(self.dtype, self.n, self.n, name=edges.name)
                    matrix.ss.config.update(format="by_row", sparsity_control="hypersparse")
                    matrix << Own.T.mxm(Rows, semiring.min_second)
                    found.append(matrix.wait())
        return tuple(found)

    def vertex_of(self, F: Matrix) -> Matrix:
        """F with a column for each vertex, in place of one for each place."""
        with Scratch() as scratch:
            Vertex = scratch.hold(selection(self.vertex, self.n, self.dtype))
            return F.mxm(Vertex, semiring.min_first).new(name=F.name)

    @cached_property
    def descents(self) -> tuple[Matrix, ...]:
        """The edges into each level below the core, from the top down."""
        return self.by_vertex(self.down, self.below_core)

    @cached_property
    def diagonals(self) -> tuple[Matrix, ...]:
        """The identity on each of those levels but the lowest, whose distances no descent reads."""
        levels = (self.vertex[level] for level in self.below_core[:-1])
        return tuple(zeros_at(own, own, (self.n, self.n), self.dtype) for own in levels)

    @cached_property
    def core_vertices(self) -> Matrix:
        """Takes a column by the core's places to one by vertex."""
        return zeros_at(
            self.vertex[: self.core], np.arange(self.core), (self.n, self.core), self.dtype
        )

    @cached_property
    def lower(self) -> Matrix:
        """Row j lists the places that had j for a neighbour when they were eliminated."""
        with Scratch() as scratch:
            Near = scratch.hold(self.up.ewise_add(self.down, binary.first).new())
            return as_csr(Near.T.apply("one").new(bool, name="lower"))

    def labels(self, vertices: Indices, edges: Matrix) -> Matrix:
        """A row for each vertex: its climb to the core along ``up``, or against ``down``."""
        F = selection(self.place[vertices], self.n, self.dtype)
        F.name, min_plus = "F", semiring.min_plus[self.dtype]
        F.ss.config["sparsity_control"] = "sparse"
        with Scratch() as scratch:
            Here = scratch.hold(Matrix(self.dtype, *F.shape, name="Here"))
            for level in reversed(self.below_core):
                check_stop()
                Here << F.select("col>", level.start - 1)
                Here << Here.select("col<=", level.stop - 1)  # F[:, I], whose entries are final
                F(binary.min) << Here.mxm(edges, min_plus)  # F min= F[:, I] min.+ up[I, :]
        return F.wait()

    def descend(self, D: Any) -> Any:
        """Finish the distances by vertex, of which D has a label and those to the core."""
        return swept(D, self.descents, self.diagonals)


def swept(D: Any, edges: Sequence[Matrix], diagonals: Sequence[Matrix]) -> Any:
    """D[I] min= edges[I, :] min.+ D for each level in turn. D is full, and is used up.

    A product is in place only if it writes to another object. So each level goes to a twin, and its
    diagonal copies it back; the last needs none.
    """
    product = bulk.mxv if D.ndim == 1 else bulk.mxm  # through cffi, as a vector's are brief
    min_plus, least = semiring.min_plus[D.dtype], binary.min[D.dtype]
    Done = D.dup(name="distance")
    for level, Own in zip_longest(edges, diagonals):
        product(Done, level, D, min_plus, accum=least)
        if Own is not None:
            product(D, Own, Done, min_plus, accum=least)
    release(D)
    return Done
