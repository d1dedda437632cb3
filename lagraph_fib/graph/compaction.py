"""A matrix too wide to give each index a vertex is worked on as a compact copy.

The vertices are the indices that have an entry. They keep their order, so ties fall as they would
in the matrix itself. To the algorithms the copy is a named graph whose labels are the user's
indices, which settles arguments, paths and messages. Vectors and matrices are renumbered here.
"""

from __future__ import annotations

import math
from typing import Any, cast

import numpy as np
from graphblas import Matrix, Vector
from numpy.typing import NDArray

from ..errors import GraphError, NoVertexError, warn
from ..grb import Indices, Scratch, bulk, new_csr
from ..grb.memory import require_memory, total_memory
from . import plain, selections
from .naming import Entries, Naming
from .numbering import number_ids

MOST_ROWS = 2**60  # of a GraphBLAS matrix
ALWAYS_FITS = 2**24  # rows; no machine is too small for them, and asking would slow a small call
BYTES_A_ROW = 16  # its pointer and one result; a breadth-first search takes no more
USUAL_BYTES_A_ROW = 64  # what most other algorithms take
BYTES_AN_ENTRY = 24  # its row, its column and its value, as they are listed
ASSUMED_MEMORY = 2**35  # where the system does not say


def is_too_wide(size: int) -> bool:
    """Whether memory lacks the room for a vertex at each of so many indices."""
    if size <= ALWAYS_FITS:
        return False
    memory = total_memory()
    return BYTES_A_ROW * size > (memory if math.isfinite(memory) else ASSUMED_MEMORY)


def needs_compaction(A: Matrix, naming: Naming) -> bool:
    """Whether a graph's matrix is too wide. Labels would make a vertex of every index."""
    return is_too_wide(A._nrows) and A._nrows == A._ncols and naming.given_labels is None


def warn_if_nearly_too_wide(A: Matrix) -> None:
    """Such a matrix keeps its isolated vertices, though only some algorithms have room for them."""
    rows = A._nrows
    if rows > ALWAYS_FITS and USUAL_BYTES_A_ROW * rows > total_memory() and 4 * A.nvals < rows:
        warn(
            f"each of the {rows:,} indices is a vertex, and most algorithms will need more memory "
            "for them than there is; to keep only those with an edge, use A.resize(2**60, 2**60)"
        )


class CompactNaming(Naming):
    """The vertices are some of ``size`` indices, which ascend in ``labels``."""

    is_compacted = True

    def __init__(self, indices: Any, size: int, says_named: bool = False) -> None:
        self._indices: Indices = np.asarray(indices, np.int64)
        super().__init__(len(self._indices), cast(Any, self._indices), True)
        self.size, self.says_named, self._unchecked = size, says_named, Naming(size)

    def by_name(self) -> Naming:
        return CompactNaming(self._indices, self.size, True)

    def index(self, value: Any, role: str = "vertex") -> int:
        index = self._unchecked.index(value, role)
        if (vertex := self._position(index)) is None:
            raise self._no_vertex(index, role)
        return vertex

    def indices(self, values: Any, role: str = "source") -> Indices:
        if selections.is_mask(values):
            return self._selected(values, role)
        if plain.is_graphblas(values, 1) and values.size == self.size:
            vector = values if isinstance(values, Vector) else values.new()
            self.require_vertices(vector, role)
            with Scratch() as scratch:
                return self._entries(scratch.hold(self.inside(vector)), role)
        if isinstance(values, range):
            values = values[: self.n + 1]  # a longer one has an index that is no vertex
        return self._vertices(self._unchecked.indices(values, role), role)

    def answer_array(self, vertices: Indices) -> NDArray[Any]:
        return self._indices[vertices]

    def outer(self, vertices: Any) -> Any:
        return self._indices[vertices]

    def inner(self, indices: Indices) -> tuple[Indices, NDArray[np.bool_]]:
        vertices = self._indices.searchsorted(indices)
        if not self.n:
            return vertices, np.zeros(len(indices), bool)
        return vertices, self._indices.take(vertices, mode="clip") == indices

    def inside(self, x: Entries, *, of_vertices: bool = False) -> Entries:
        if any(size != self.size for size in x.shape):
            raise GraphError(f"the shape {x.shape} does not fit a graph of {self.size:,} indices")
        return narrowed(x, *[self] * x.ndim, values=self if of_vertices else None)

    def outside(self, x: Entries, *, of_vertices: bool = False) -> Entries:
        return widened(x, *[self] * x.ndim, values=self if of_vertices else None)

    def require_vertices(self, x: Vector | Matrix, role: str) -> None:
        if _is_full(x):
            self.indices(range(self.size), role)
        for indices in _listed(x)[0]:
            self._vertices(indices, role)

    def _selected(self, mask: Any, role: str) -> Indices:
        """A complement selects among the vertices. Any other Mask lists them, as a list does."""
        vector = selections.vector_of(mask, self.size, role)
        if mask.complement:
            with Scratch() as scratch:
                return selections.selected(mask, scratch.hold(self.inside(vector)))
        if _is_full(vector):
            return self.indices(range(self.size if mask.structure or vector.get(0) else 0), role)
        return self._vertices(selections.selected(mask, vector), role)

    def _vertices(self, indices: Indices, role: str) -> Indices:
        vertices, is_vertex = self.inner(indices)
        if not is_vertex.all():
            raise self._no_vertex(int(indices[is_vertex.argmin()]), role)
        return vertices

    def _no_vertex(self, index: int, role: str) -> NoVertexError:
        return NoVertexError(
            f"the index {index}, given as {role}, has no edge, and in a matrix of {self.size:,} "
            "rows only the indices with an edge are vertices; G.out_degree has an entry for each",
            vertices=[index],
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return CompactNaming, (self._indices, self.size, self.says_named)


def compacted(A: Matrix) -> tuple[Matrix, CompactNaming]:
    """A square matrix among the indices that have an entry, in compressed rows."""
    (rows, columns), values = _listed(A)
    by_row = A.ss.config["format"] == "by_row"
    major, minor = (rows, columns) if by_row else (columns, rows)
    starts = np.flatnonzero(np.diff(major, prepend=-1))  # these come in runs: number each once
    indices, (major, minor) = number_ids([major[starts], minor])
    major = np.repeat(major, np.diff(starts, append=len(minor)))
    naming = CompactNaming(indices, A.nrows)
    ends = [major, minor] if by_row else [minor, major]
    return _filled(new_csr(A.dtype, naming.n, naming.n), ends, values), naming


def axis(size: int, *used: tuple[Vector | Matrix, int]) -> Naming:
    """The naming of one side of some objects, each given with its axis. Only a wide one shrinks."""
    if not is_too_wide(size):
        return Naming(size)
    return compact_axis(size, *(_listed(x)[0][side] for x, side in used))


def compact_axis(size: int, *indices: Indices) -> CompactNaming:
    return CompactNaming(np.unique(np.concatenate([np.arange(0), *indices])), size)


def sides(A: Matrix) -> tuple[Naming, Naming]:
    """The namings of the rows and of the columns, for a matrix in which they are unrelated."""
    return axis(A.nrows, (A, 0)), axis(A.ncols, (A, 1))


def has_wide_side(source: Any) -> bool:
    return any(map(is_too_wide, getattr(source, "shape", ())))


def narrowed(x: Entries, *axes: Naming, values: Naming | None = None) -> Entries:
    """The entries at the vertices of each axis. With ``values``, the entries are vertices too."""
    if not any(naming.is_compacted for naming in (*axes, values) if naming):
        return x
    if _is_full(x) and values is None:  # one stored value can stand for 2^60 entries
        places = tuple(naming.outer(np.arange(naming.n)) for naming in axes)
        return x[places if x.ndim == 2 else places[0]].new()
    indices, entries = _listed(x)
    found = [naming.inner(index) for naming, index in zip(axes, indices, strict=True)]
    kept = np.logical_and.reduce([is_vertex for _, is_vertex in found])
    entries = entries[kept] if entries.ndim else entries
    if values is not None:
        entries = values.indices(np.broadcast_to(entries, kept.sum()), "a value")
    copy = type(x)(x.dtype, *(naming.n for naming in axes))
    return _filled(copy, [vertices[kept] for vertices, _ in found], entries)


def widened(x: Entries, *axes: Naming, values: Naming | None = None) -> Entries:
    """The same entries at the user's indices. With ``values``, the entries are vertices too."""
    if not any(naming.is_compacted for naming in (*axes, values) if naming):
        return x
    vertices, entries = _listed(x)
    indices = [naming.outer(at) for naming, at in zip(axes, vertices, strict=True)]
    copy = type(x)(x.dtype, *(naming.size for naming in axes))
    return _filled(copy, indices, entries if values is None else values.outer(entries))


def moved_rows(table: NDArray[np.float64], old: Naming, new: Naming) -> NDArray[np.float64]:
    """A read-only row for each vertex after they have changed; NaN for one that is new."""
    vertices, stays = new.inner(old.outer(np.arange(old.n)))
    moved = np.full((new.n, *table.shape[1:]), np.nan)
    moved[vertices[stays]] = table[stays]
    moved.flags.writeable = False
    return moved


def _is_full(x: Vector | Matrix) -> bool:
    return bool(x.ss.format.startswith("full")) and all(x.shape)


def _listed(x: Vector | Matrix) -> tuple[list[Indices], Any]:
    """An index list for each axis, and the values: one without a dimension, if one is stored."""
    count = bulk.nvals(x)
    if count > ALWAYS_FITS:
        require_memory(BYTES_AN_ENTRY * count, f"a list of {count:,} entries", "give fewer")
    is_shared = count > 0 and x.ss.is_iso and x.dtype.np_type.kind in "biuf"
    *indices, values = x.to_coo(values=not is_shared)
    if is_shared:
        values = np.asarray(x.ss.iso_value.value, x.dtype.np_type)
    return [index.view(np.int64) for index in indices], values


def _filled(x: Entries, indices: list[Indices], values: Any) -> Entries:
    if len(indices[0]):
        unsigned = [index.view(np.uint64) for index in indices]
        if np.ndim(values):
            x.build(*unsigned, values)
        else:
            x.ss.build_scalar(*unsigned, values[()])
    return x.wait()
