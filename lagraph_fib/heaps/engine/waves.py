"""Which items form a wave: those whose key, less their slack, is at most the least key."""

from __future__ import annotations

from typing import Any

from graphblas import Vector, binary, dtypes

from ...grb import COMPARISON, Scratch, bulk, keep_sparse, note


def wave_of(keys: Vector, slack: Vector, least: Any, spare: Vector) -> Vector:
    """The entries of ``keys`` that are in the wave. An item without slack has 0.

    Two passes over the keys find it, in ``spare``. A subtraction can round or wrap, so the few
    that pass are tested again, by the sum that a search would make.
    """
    dtype, n = keys.dtype, keys.size
    note(COMPARISON, bulk.nvals(keys))  # each key with its reach
    with Scratch() as scratch:
        if bulk.nvals(slack) < n:
            given, slack = slack, scratch.vector(dtype, n)
            bulk.apply(slack, keys, binary.second[dtype], 0)
            bulk.ewise_mult(slack, keys, given, binary.second[dtype], accum=binary.second[dtype])
        near = scratch.sparse(dtype, n)
        if dtype == dtypes.INT64 and least < 0:
            bulk.assign(near, keys)
        else:
            bulk.ewise_mult(keep_sparse(spare), keys, slack, binary.minus[dtype])
            bulk.select(near, spare, "<=", least)
            bulk.ewise_mult(near, near, keys, binary.second[dtype])
        wave, is_within = (
            keep_sparse(Vector(dtype, n, name="wave")),
            _within(near, slack, least, scratch),
        )
        bulk.ewise_mult(wave, near, is_within, binary.first[dtype], mask=is_within)
        return wave


def _within(keys: Vector, slack: Vector, least: Any, scratch: Scratch) -> Vector:
    """key <= least + slack."""
    dtype, is_within = keys.dtype, scratch.sparse(bool, keys.size)
    reach = scratch.sparse(dtype, keys.size)
    bulk.ewise_mult(reach, keys, slack, binary.second[dtype])
    if dtype == dtypes.FP64:
        bulk.apply(reach, reach, binary.plus[dtype], least)
        bulk.ewise_mult(is_within, keys, reach, binary.le[dtype])
    else:  # key - least is exact when it is read as unsigned
        gap = scratch.sparse(dtype, keys.size)
        bulk.apply(gap, keys, binary.minus[dtype], least)
        bulk.select(reach, reach, ">=", 0)
        bulk.ewise_mult(is_within, gap, reach, binary.le[dtypes.UINT64])
    return is_within
