"""Distances from a hierarchy, as products of labels.

With F the labels of the sources and B those of the targets, a shortest path either turns below the
core or crosses it:

    T = F min.+ Bᵀ   min   F[:, core] min.+ D min.+ B[:, core]ᵀ

Pairs want only the diagonal of T. If most vertices are targets, one descent takes the place of B.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from graphblas import Matrix, Vector, binary, monoid, semiring

from ..grb import Entries, Indices, Scratch, bulk, small_tasks
from ..search.lengths import far
from .core import Core
from .levels import Levels, all_far


class TargetLabels(NamedTuple):
    """Bᵀ, split at the core."""

    low: Matrix
    top: Matrix
    entered: Indices  # the places of the core that have an entry


def target_labels(levels: Levels, core: Core, targets: Indices) -> TargetLabels:
    with Scratch() as scratch, small_tasks():
        low, top = _split(levels, targets, levels.down, scratch)
        top = scratch.hold(core.entrances(top, True))
        entered = bulk.indices(scratch.hold(top.reduce_columnwise(monoid.min).new()))
        low, top = (part.T.new(name="Bt").wait() for part in (low, top))
        return TargetLabels(low, top, entered)


def table(levels: Levels, core: Core, sources: Indices, Bt: TargetLabels, cutoff: Any) -> Matrix:
    """The distances to the targets whose labels are given."""
    with Scratch() as scratch, small_tasks():
        low, top = _split(levels, sources, levels.up, scratch)
        top = scratch.hold(core.entrances(top, False))
        Z = scratch.hold(core.across(top, Bt.entered, cutoff))  # F[:, core] min.+ D
        T = all_far(levels.dtype, len(sources), Bt.low.ncols, "T")
        T(binary.min) << Z.mxm(Bt.top, semiring.min_plus)
        T(binary.min) << low.mxm(Bt.low, semiring.min_plus)
        return _within(T, cutoff)


def pairs(levels: Levels, core: Core, origins: Indices, destinations: Indices) -> Vector:
    """The distance from each origin to its own destination."""
    with Scratch() as scratch, small_tasks():
        low, top = _split(levels, origins, levels.up, scratch)
        low_back, top_back = _split(levels, destinations, levels.down, scratch)
        distance = core.between(top, top_back)
        low << low.ewise_mult(low_back, binary.plus)
        distance(binary.min) << low.reduce_rowwise(monoid.min)
        return _within(distance, None)


def to_all(
    levels: Levels, core: Core, sources: Indices, targets: Indices | None, cutoff: Any
) -> Matrix:
    """The distances to every vertex by a descent, and of those the targets' if they are given."""
    with Scratch() as scratch, small_tasks():
        hold = scratch.hold
        low, top = _split(levels, sources, levels.up, scratch)
        Z = hold(core.across(hold(core.entrances(top, False)), None, cutoff))
        Z.resize(*low.shape)
        low(binary.min) << Z
        Vertex = hold(levels.vertex_of(low))
        D = hold(all_far(levels.dtype, levels.n, len(sources), "D"))  # a column for each source
        D(binary.min) << Vertex.T
        D = hold(levels.descend(D))
        if targets is not None:
            D = hold(D[targets, :].new())
        return _within(D.T.new(name="T"), cutoff)


def one_to_all(levels: Levels, core: Core, places: Indices, lengths: Any) -> Vector:
    """The same from one label, which is thin. The calls go through cffi, as each is brief."""
    dtype, none = levels.dtype, far(levels.dtype)
    d = Vector(dtype, levels.n, name="d")
    bulk.fill(d, none)
    with Scratch() as scratch:
        f = scratch.sparse(dtype, levels.core)
        top, low = Entries(f), Entries(d)
        for place, length in zip(places.tolist(), lengths.tolist(), strict=True):
            if place < levels.core:
                top[place] = length
            else:
                low[levels.vertex[place]] = length
        z = scratch.hold(core.from_one(f))  # f min.+ D
        bulk.mxv(d, levels.core_vertices, z, semiring.min_plus[dtype], accum=binary.min[dtype])
    return _within(levels.descend(d), None)


def _split(
    levels: Levels, vertices: Indices, edges: Matrix, scratch: Scratch
) -> tuple[Matrix, Matrix]:
    """Labels: their entries below the core, and their columns in it."""
    F = scratch.hold(levels.labels(vertices, edges))
    low = scratch.hold(F.select("col>", levels.core - 1).new(name="F_low"))
    F.resize(len(vertices), levels.core)
    return low, F


def _within(T: Any, cutoff: Any) -> Any:
    """Without the entries that stand for no path, or are beyond the cutoff."""
    none = far(T.dtype)
    relation, bound = ("<", none) if cutoff is None or cutoff >= none else ("<=", cutoff)
    if bulk.reduce(T, monoid.max[T.dtype]) >= bound:
        bulk.select(T, T, relation, bound)
    return T
