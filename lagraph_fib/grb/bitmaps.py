"""The storage format of a vector that is pulled from."""

from __future__ import annotations

from graphblas import Vector
from suitesparse_graphblas import lib

from .objects import pin


def keep_bitmap(vector: Vector) -> Vector:
    """Make each entry a lookup away, as the dot products of ``mxv`` need. It costs O(n)."""
    return pin(vector, lib.GxB_BITMAP)
