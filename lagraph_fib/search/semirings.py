"""The semirings under which Dijkstra's algorithm finds best paths.

⊗ extends a path by an edge, and ⊕ picks the better of two paths. The algorithm needs two facts: ⊕
is min or max, so that a heap can order the paths, and no edge makes a path better.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from operator import add, mul
from typing import Any, NamedTuple, TypeAlias, TypeVar

from graphblas import Matrix, Vector, binary, dtypes, monoid, semiring
from graphblas.core.operator import Semiring

from ..errors import GraphError
from ..grb import INT64_MAX, bulk
from . import extension

SemiringLike: TypeAlias = Semiring | str
Keys = TypeVar("Keys", Vector, Matrix)


class PathSemiring(NamedTuple):
    plus: str  # the names of ⊕ and ⊗
    times: str

    @property
    def name(self) -> str:
        return f"{self.plus}_{self.times}"

    @property
    def mention(self) -> str | None:
        """What a result says of it."""
        return None if self is MIN_PLUS else self.name

    @property
    def is_max(self) -> bool:
        return self.plus == "max"

    @property
    def duplicates(self) -> str | None:
        """How to merge the parallel edges of an input that is no Graph yet."""
        return "max" if self.is_max else None

    @property
    def is_bottleneck(self) -> bool:
        """Whether a path's value is the weight of one of its edges."""
        return self.times in ("min", "max")

    def __reduce__(self) -> tuple[Any, ...]:
        return checked_semiring, (self.name,)  # a worker gets its own instance of the four

    def product(self, dtype: Any) -> Any:
        return getattr(semiring, self.name)[dtype]

    def best_entry(self, dtype: Any) -> Any:
        """⊕.second, by which a product finds the best entry of each column."""
        return getattr(semiring, f"{self.plus}_second")[dtype]

    def better(self, dtype: Any) -> Any:
        """⊕ as a binary operator."""
        return getattr(binary, self.plus)[dtype]

    def operator(self, dtype: Any) -> int:
        """⊗, as ``extension.extend`` takes it."""
        if self.times == "min" and dtype == dtypes.INT64:
            return extension.MIN_OF_INTEGERS
        return _OPERATORS[self.times]

    def identity(self, dtype: Any) -> Any:
        """That of ⊗: the value of a path without edges."""
        whole, real = _IDENTITIES[self.times]
        return whole if dtype == dtypes.INT64 else real

    def worst(self, dtype: Any) -> Any:
        """The identity of ⊕, which stands for "no path" in a search's vector."""
        return self.key(INT64_MAX if dtype == dtypes.INT64 else math.inf, dtype)

    def worst_weight(self, dtype: Any) -> Any:
        """That of an edge after which any path is as bad as can be."""
        return 0.0 if self.times == "times" else self.worst(dtype)

    def worst_key(self, dtype: Any) -> Any:
        """The greatest key that a reached vertex can have."""
        return INT64_MAX - 1 if dtype == dtypes.INT64 else sys.float_info.max

    def key(self, value: Any, dtype: Any) -> Any:
        """A value's key in a heap, or a key's value (see ``extension.py``)."""
        return mirror(dtype) - value if self.is_max else value

    def turn(self, x: Keys) -> Keys:
        """The same for each entry, in place."""
        if self.is_max:
            bulk.apply(x, x, binary.rminus[x.dtype], mirror(x.dtype))
        return x

    @property
    def extend(self) -> Callable[[Any, Any], Any]:
        """⊗ on two numbers."""
        return _FUNCTIONS[self.times]


def mirror(dtype: Any) -> Any:
    """The m for which m - x is the mirror image of x."""
    return -1 if dtype == dtypes.INT64 else 0.0


_FUNCTIONS: dict[str, Any] = {"plus": add, "times": mul, "max": max, "min": min}
_OPERATORS = {
    "plus": extension.PLUS,
    "times": extension.TIMES,
    "max": extension.MAX,
    "min": extension.MIN_OF_FLOATS,
}
_IDENTITIES = {
    "plus": (0, 0.0),
    "times": (1, 1.0),
    "max": (-INT64_MAX - 1, -math.inf),
    "min": (INT64_MAX, math.inf),
}

MIN_PLUS, MAX_MIN = PathSemiring("min", "plus"), PathSemiring("max", "min")
MIN_MAX, MAX_TIMES = PathSemiring("min", "max"), PathSemiring("max", "times")
SEMIRINGS = {known.name: known for known in (MIN_PLUS, MAX_MIN, MIN_MAX, MAX_TIMES)}


def untyped(given: Any) -> Semiring:
    """The python-graphblas semiring that a user's argument is, or names."""
    if isinstance(given, str):
        try:
            given = semiring.from_string(given.replace(".", "_"))
        except ValueError:
            raise GraphError(f"no semiring is named {given!r}; try {_choices()}") from None
    found = getattr(given, "parent", given)
    if not isinstance(found, Semiring):
        raise TypeError(
            f"semiring must be a semiring or its name, such as {_choices()}, not {given!r}"
        )
    return found


def known_semiring(given: Any) -> PathSemiring | None:
    """The one of the four that an argument means, by its operators."""
    if isinstance(given, str) and given in SEMIRINGS:
        return SEMIRINGS[given]
    if given is None:
        return MIN_PLUS
    found = untyped(given)
    for known in SEMIRINGS.values():
        operators = getattr(monoid, known.plus), getattr(binary, known.times)
        if (found.monoid, found.binaryop) == operators:
            return known
    return None


def checked_semiring(given: Any) -> PathSemiring:
    if (known := known_semiring(given)) is None:
        raise GraphError(
            f"semiring must be {_choices()}, not {untyped(given).name}; algebraic.dijkstra takes "
            "any other whose ⊕ is min or max"
        )
    return known


def _choices() -> str:
    *others, last = SEMIRINGS
    return f"{', '.join(others)} or {last}"
