"""An edge list, which every input but a GraphBLAS matrix becomes, and the matrix made from it."""

from __future__ import annotations

from collections.abc import Iterator, KeysView, ValuesView
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, binary
from numpy.typing import NDArray

from ..errors import GraphError, warn
from ..grb import release
from . import arrays, checks, convert, numbering, plain
from .compaction import is_too_wide, needs_compaction
from .matrices import compressed
from .naming import Naming

# Indices this many, and this sparse, are likely to be ids.
_MANY_VERTICES, _VERTICES_AN_EDGE = 10**7, 1000


class EdgeList(NamedTuple):
    """Arcs between indices below n. If ``both_ways``, each stands for its reverse too."""

    tails: Any
    heads: Any
    weights: NDArray[Any] | None
    n: int
    both_ways: bool = False

    def matrix(self, naming: Naming, duplicates: str | None) -> tuple[Matrix, str | None]:
        """The matrix, compressed unless too wide; and a repeated edge, if no rule was chosen."""
        rows, columns, weights, shape = self.tails, self.heads, self.weights, (self.n, self.n)
        convert.require_shape(*shape, may_compact=naming.labels is None)
        if self.both_ways:
            rows, columns = np.minimum(rows, columns), np.maximum(rows, columns)
        A = convert.build(rows, columns, weights, shape, duplicates or "min", naming)
        merged = None
        if duplicates is None and A.nvals < len(rows):
            merged = naming.edge(*convert.first_repeat(rows, columns, shape))
        if self.both_ways:
            half, A = A, A.ewise_add(A.T, binary.first).new()
            release(half)
        return A if needs_compaction(A, naming) else compressed(A), merged

    def parallels_in(self, A: Matrix) -> int:
        """How many edges of the list were merged with another to make this matrix."""
        kept = A.nvals
        if self.both_ways and kept:
            kept = (kept + A.diag().nvals) // 2
        return len(self.tails) - int(kept)


def edge_weights(values: NDArray[Any]) -> NDArray[Any]:
    """Weights that were given as such. Among them False is 0, where a BOOL entry would weigh 1."""
    weights = plain.real_numbers(values, "weights")
    return weights.astype(np.int8) if weights.dtype == bool and not weights.all() else weights


def listed_edges(
    parts: list[Any], n: Any, directed: bool, labels: Any, named: bool
) -> tuple[EdgeList, Naming]:
    """The arguments of ``Graph.from_edges``: ``parts`` is tails, heads and maybe weights."""
    tails, heads, *weights = _columns(parts)
    n = None if n is None else checks.whole_number(n, "n")
    if labels is not None:
        labels = list(labels) if isinstance(labels, Iterator) else labels
    are_integers = all(ends.dtype.kind in "iu" or not ends.size for ends in (tails, heads))
    if are_integers and not (named and n is None and labels is None):
        rows, columns = arrays.index_array(tails, "tails"), arrays.index_array(heads, "heads")
        needed = int(max(rows.max(initial=-1), columns.max(initial=-1))) + 1
        if n is None:
            n = _implied_size(needed, len(rows)) if labels is None else len(labels)
        if needed > n:
            raise IndexError(f"vertex {needed - 1} is out of range for a graph of {n} vertices")
        naming = Naming.given(n, labels, named)
    elif labels is None:
        labels, rows, columns = numbering.number_ends(tails, heads)
        if n not in (None, len(labels)):
            raise GraphError(
                f"n is {n}, and the edges name {len(labels)} vertices; list them all in labels=, "
                "or give the ends as integers"
            )
        naming = Naming(len(labels), labels, True)
    else:
        naming = Naming.given(len(labels) if n is None else n, labels, True)
        names, rows, columns = numbering.number_ends(tails, heads)
        vertices = np.array([naming.index(name) for name in names], np.int64)
        rows, columns = vertices[rows], vertices[columns]
    values = edge_weights(weights[0]) if weights else None
    return EdgeList(rows, columns, values, naming.n, not directed), naming


def _implied_size(needed: int, edges: int) -> int:
    convert.require_shape(needed, needed, may_compact=True)
    if not is_too_wide(needed):
        warn_if_ids(needed, edges, "pass named=True if they are ids, or n= if not")
    return needed


def warn_if_ids(n: int, edges: int, remedy: str) -> None:
    if n > max(_MANY_VERTICES, _VERTICES_AN_EDGE * edges):
        warn(f"the ends are taken as indices, so {edges:,} edges make {n:,} vertices; {remedy}")


def _columns(parts: list[Any]) -> list[NDArray[Any]]:
    """Flat arrays of one length, without the edges of which any part is masked."""
    parts = _aligned(parts)
    found, masks = [], []
    for part, what in zip(parts, ("tails", "heads", "weights"), strict=False):
        if isinstance(part, np.ma.MaskedArray):
            masks.append(np.ma.getmaskarray(part))
            part = part.data
        found.append(_weights(part) if what == "weights" else _ends(part, what))
    if len(set(lengths := [len(part) for part in found])) > 1:
        raise GraphError(f"tails, heads and weights must be equally long, not {lengths}")
    return [part[~np.any(masks, axis=0)] for part in found] if masks else found


def _ends(values: Any, what: str) -> NDArray[Any]:
    values = list(values) if isinstance(values, (Iterator, KeysView, ValuesView)) else values
    if isinstance(values, (list, tuple)) and values and isinstance(values[0], (str, tuple)):
        return plain.objects(values)  # a tuple is one name
    ends = plain.flat(values, what)
    if ends.dtype == object and all(isinstance(end, (int, np.integer)) for end in ends):
        with suppress(OverflowError):
            return np.array([int(end) for end in ends], np.int64)
    return ends


def _weights(values: Any) -> NDArray[Any]:
    array, missing = plain.unmasked(values)
    if array.ndim != 1:
        raise GraphError("weights must be a flat list of real numbers")
    if missing is None:
        return array
    return np.where(missing, np.nan, plain.real_numbers(array, "weights"))  # refused with its edge


def _aligned(parts: list[Any]) -> list[Any]:
    """Series with one index in different orders are matched by it, as pandas would match them."""
    indexes = [part.index for part in parts if plain.is_a(part, "pandas", "Series")]
    if all(index.equals(indexes[0]) for index in indexes):
        return parts
    first = indexes[0]
    if not all(i.is_unique and len(i) == len(first) and i.isin(first).all() for i in indexes):
        return parts
    warn("the Series are matched by their index; pass .to_numpy() to match them by position")
    return [part.reindex(first) if plain.is_a(part, "pandas", "Series") else part for part in parts]
