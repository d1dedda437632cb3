"""Makes Masks from listed vertices and edges, in time that follows the list."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from graphblas import Matrix, Vector, binary
from graphblas.core.mask import StructuralMask

from ..errors import GraphError
from ..grb import Indices, Scratch, bulk
from . import arrays, convert, plain, selections
from .naming import Naming
from .prepared import PreparedGraph

_ROLE = "an end of a pair"


def vertex_mask(G: PreparedGraph, vertices: Any) -> StructuralMask:
    chosen = Vector(bool, G.naming.size)
    bulk.pattern(chosen, G.naming.outer(arrays.vertex_set(vertices, G.naming, "a mask's vertex")))
    return chosen.S


def edge_mask(G: PreparedGraph, pairs: Any) -> StructuralMask:
    tails, heads = _ends(pairs, G.naming)
    _require_edges(G, tails, heads)
    if not G.directed:
        tails, heads = np.append(tails, heads), np.append(heads, tails)
    size = G.naming.size
    return convert.build(G.naming.outer(tails), G.naming.outer(heads), None, (size, size)).S


def _ends(pairs: Any, naming: Naming) -> tuple[Indices, Indices]:
    if arrays.is_sparse(pairs):  # its entries are by index, on any graph
        arrays.require_square(pairs, naming, "pairs")
        entries = arrays.sparse_matrix(pairs)
        naming.require_vertices(entries, _ROLE)
        rows, columns, _ = naming.inside(entries).to_coo(values=False)
        return rows.astype(np.int64), columns.astype(np.int64)
    ends: tuple[Any, ...]
    if plain.is_a(pairs, "pandas", "DataFrame") and pairs.shape[1] == 2:
        ends = pairs.iloc[:, 0], pairs.iloc[:, 1]  # each column keeps its own type
    elif hasattr(pairs, "columns") or (isinstance(pairs, np.ndarray) and pairs.ndim == 2):
        table = pairs if isinstance(pairs, np.ndarray) else np.asarray(pairs)
        if table.shape[1] != 2 and len(table):
            raise GraphError(f"pairs must have a row (tail, head) for each edge, not {table.shape}")
        ends = tuple(plain.flat(end, "pairs") for end in table.reshape(-1, 2).T)
    else:
        if not _is_collection(pairs) or selections.is_scalar(pairs):
            raise TypeError(f"pairs must list (tail, head) pairs, not be a {type(pairs).__name__}")
        listed = list(map(_pair, pairs))
        ends = [pair[0] for pair in listed], [pair[1] for pair in listed]
    return naming.indices(ends[0], _ROLE), naming.indices(ends[1], _ROLE)


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def _pair(item: Any) -> tuple[Any, ...]:
    pair = tuple(item) if _is_collection(item) else ()
    if len(pair) != 2:
        raise TypeError(
            f"pairs must list (tail, head) pairs, and {item!r} is none; for one edge, pass "
            "[(tail, head)], and for a path, itertools.pairwise(path)"
        )
    return pair


def _require_edges(G: PreparedGraph, tails: Indices, heads: Indices) -> None:
    with Scratch() as scratch:
        asked = scratch.hold(convert.build(tails, heads, None, (G.n, G.n)))
        found = scratch.hold(Matrix(bool, G.n, G.n))
        found.ss.config["format"] = "by_row"
        bulk.ewise_mult(found, asked, G.entries, binary.pair[G.entries.dtype])
        if found.nvals == asked.nvals:
            return
        tail, head, _ = convert.first_entry(scratch.hold(asked.dup(mask=~found.S)))
    hint = "; it has the one that goes the other way" * (G.entries.get(head, tail) is not None)
    raise GraphError(
        f"the graph lacks {G.naming.edge(tail, head)}{hint}",
        vertices=[tail, head],
        _naming=G.naming,
    )
