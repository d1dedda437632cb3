"""Checks of arguments, made before any compiled code runs."""

from __future__ import annotations

import math
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import GraphError
from . import selections
from .selections import unwrapped as unwrapped


def vertex(value: Any, n: int, role: str = "vertex") -> int:
    """One index below n."""
    if type(value) is int and 0 <= value < n:
        return value
    value = unwrapped(value, role)
    if selections.is_mask(value):
        raise TypeError(f"{role} must be one index, and a Mask is a set of them")
    if isinstance(value, (bool, np.bool_)) or not isinstance(value, Integral):
        raise TypeError(f"{role} must be an index, not {value!r}")
    if not 0 <= int(value) < n:
        span = f"0 to {n - 1}" if n else "none"
        raise IndexError(f"{role} {value} is out of range (valid: {span})")
    return int(value)


def vertices(values: Any, n: int, role: str = "source") -> NDArray[np.int64]:
    """One index or several, in the order given and with their repeats."""
    if isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "iu":
        for extreme in (values.min(), values.max()) if values.size else ():
            vertex(extreme, n, role)
        return values.astype(np.int64)
    if selections.is_mask(values):
        return selections.selected(values, selections.vector_of(values, n, role))
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if isinstance(values, (str, bytes)) or not isinstance(values, Iterable):
        values = [values]
    return np.array([vertex(value, n, role) for value in values], np.int64)


def choice(value: str, options: Iterable[str], name: str = "method") -> str:
    if value not in (options := list(options)):
        raise GraphError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")
    return value


def whole_number(value: Any, name: str, least: int = 0) -> int:
    if type(value) is int and value >= least:
        return value
    value = unwrapped(value, name)
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise GraphError(f"{name} must be a whole number, at least {least}, not {value!r}")
    return int(value)


def number(value: Any, name: str, least: float = -math.inf, most: float = math.inf) -> Any:
    """A real number in a closed range. Integers stay exact."""
    if (type(value) is int or type(value) is float) and least <= value <= most:
        return value
    real = value = unwrapped(value, name)
    if isinstance(value, bool) or not isinstance(value, Real) or not least <= real <= most:
        span = f" from {least}" * (least > -math.inf) + f" up to {most}" * (most < math.inf)
        raise GraphError(f"{name} must be a number{span}, not {value!r}")
    return int(value) if isinstance(value, Integral) else float(value)
