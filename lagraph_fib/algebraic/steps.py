"""The small steps that the drivers share."""

from __future__ import annotations

from typing import Any

from graphblas import Matrix, Vector, semiring

from ..graph.masks import Masks


def state(dtype: Any, n: int, name: str) -> Vector:
    """An empty vector with a place for each vertex, so that a step costs what it writes."""
    vector = Vector(dtype, n, name=name)
    vector.ss.config["sparsity_control"] = "bitmap"
    return vector


def finished(vector: Vector) -> Vector:
    vector.ss.config["sparsity_control"] = "auto"
    return vector


def extract_min(queue: Any, like: Vector) -> Vector:
    """The paper's s = extractMin(FH): the item's basis vector, with its key for a value."""
    item, key = queue.extract_min()
    s = Vector(like.dtype, like.size, name="s")
    s[item] = key
    return s


def rows_of(s: Vector, A: Matrix, masks: Masks) -> Matrix:
    """What a product with s reads of A⟨edge_mask⟩, at the cost of those rows."""
    if masks.edges is None:
        return A
    rows = semiring.any_second[A.dtype](s.diag() @ A)
    return rows.new(mask=masks.edges.notation, name="Rows")
