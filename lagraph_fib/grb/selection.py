"""The one way to select entries by their values.

SuiteSparse 9 and 10 misread a bound whose type is not that of the entries. So the comparison is
restated, exactly, with a bound of their own type: among integers, x < 2.5 becomes x ≤ 2.
"""

from __future__ import annotations

import math
from functools import cache
from typing import Any

import numpy as np
from graphblas import Scalar, select

OPERATORS = {
    "<": select.valuelt,
    "<=": select.valuele,
    ">": select.valuegt,
    ">=": select.valuege,
    "==": select.valueeq,
    "!=": select.valuene,
}


def where(x: Any, relation: str, bound: Any) -> Any:
    """``x.select(relation, bound)``, for a Vector or Matrix and any real number."""
    relation, bound = restated(x.dtype, relation, bound)
    return x.select(relation, x.dtype.np_type.type(bound))


def restated(dtype: Any, relation: str, bound: Any) -> tuple[str, Any]:
    """A relation that the same entries satisfy, and its bound: a number that the type holds."""
    if isinstance(bound, (np.generic, Scalar)):
        bound = bound.value if isinstance(bound, Scalar) else bound.item()
    least, most = _range(dtype.np_type)
    near = _neighbour(dtype.np_type, min(max(bound, least), most)) if bound == bound else None
    if near == bound:  # Python compares integers with floats exactly
        return relation, near
    if relation == "!=":
        return ("!=", math.nan) if least == -math.inf else (">=", least)  # every entry
    if relation == "==" or near is None:
        return "<", least  # no entry
    # The type has no value between the bound and its neighbour.
    if relation in ("<", "<="):
        return "<" if near > bound else "<=", near
    return ">=" if near > bound else ">", near


@cache
def _range(kind: np.dtype[Any]) -> tuple[Any, Any]:
    if kind.kind == "f":
        return -math.inf, math.inf
    return (0, 1) if kind.kind == "b" else (int(np.iinfo(kind).min), int(np.iinfo(kind).max))


def _neighbour(kind: np.dtype[Any], number: Any) -> Any:
    """The value of a type just above or below a number in its range, or the number itself."""
    if kind.kind != "f":
        return int(number)
    try:
        double = float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf
    if kind.itemsize == 8:
        return double
    with np.errstate(over="ignore", under="ignore"):
        return float(np.float32(double))
