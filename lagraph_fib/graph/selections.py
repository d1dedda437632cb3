"""Reads python-graphblas's own kinds of argument: a Mask is a set, and a Scalar a number."""

from __future__ import annotations

from typing import Any

import numpy as np
from graphblas import Scalar, Vector
from graphblas.core.mask import Mask

from ..errors import GraphError
from ..grb import Indices


def is_mask(value: Any) -> bool:
    return isinstance(value, Mask)


def is_scalar(value: Any) -> bool:
    """Whether it is a Scalar, or an expression for one, such as ``v[3]`` or ``v.reduce(min)``."""
    is_ours = isinstance(value, Scalar) or type(value).__module__.startswith("graphblas.")
    return is_ours and getattr(value, "ndim", None) == 0


def unwrapped(value: Any, name: str) -> Any:
    """The number in a Scalar or a scalar expression; anything else as it is."""
    if not is_scalar(value):
        return value
    number = (value if isinstance(value, Scalar) else value.new()).value
    if number is None:
        raise GraphError(f"{name} is an empty Scalar; give it a value")
    return number


def vector_of(mask: Mask, size: int, role: str) -> Vector:
    """The Vector under a Mask that must select among so many indices."""
    vector = mask.parent
    if vector.ndim != 1:
        raise TypeError(f"a Mask given as {role} must be a Vector's, such as v.S, not a Matrix's")
    if vector.size != size:
        raise GraphError(f"the Mask given as {role} has size {vector.size:,}, not {size:,}")
    return vector


def selected(mask: Mask, vector: Vector) -> Indices:
    """The indices, ascending, that this kind of Mask selects when it is laid over a Vector."""
    indices, values = vector.to_coo(values=mask.value)
    indices = (indices[values != 0] if mask.value else indices).astype(np.int64)
    return np.delete(np.arange(vector.size), indices) if mask.complement else indices
