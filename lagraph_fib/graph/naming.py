"""The one place where names become indices, and indices names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ..errors import GraphError, UnknownLabelError
from . import checks


@dataclass(frozen=True, eq=False)
class Naming:
    """How the user speaks of a graph's n vertices.

    If ``named``, every vertex that comes in or goes out is a label. Otherwise an integer is an
    index, anything else is looked up among the labels, and indices go out.
    """

    n: int
    labels: Sequence[Any] | None = None
    named: bool = False
    origin: Naming | None = None  # the user's own, if this is how one algorithm calls another

    def by_name(self) -> Naming:
        return self if self.named else Naming(self.n, self.labels, True)

    def by_index(self) -> Naming:
        """As algorithms speak to each other. Errors still report to the user."""
        if self.origin is not None or self.labels is None:
            return self
        return Naming(self.n, self.labels, False, self)

    def reported(self, vertices: Iterable[int]) -> list[Any]:
        """The vertices of an error, as the user speaks of them."""
        return (self.origin or self).answer(vertices)

    def has(self, label: Any) -> bool:
        return label in (range(self.n) if self.labels is None else self._positions)

    def index(self, value: Any, role: str = "vertex") -> int:
        """The vertex that an argument means."""
        if self.labels is not None and (self.named or not isinstance(value, Integral)):
            return self.find(value)
        return checks.vertex(value, self.n, role)

    def indices(self, values: Any, role: str = "source") -> NDArray[np.int64]:
        """The vertex or vertices that an argument means, in its order and with its repeats."""
        if self.labels is None or (
            isinstance(values, np.ndarray) and not self.named and values.dtype.kind in "iu"
        ):
            return checks.vertices(values, self.n, role)
        is_label = isinstance(values, tuple) and values in self._positions
        if is_label or isinstance(values, (str, bytes)) or not isinstance(values, Iterable):
            values = [values]
        return np.array([self.index(value, role) for value in values], np.int64)

    def find(self, label: Hashable) -> int:
        """The vertex with this label. Without labels, a vertex's label is its index."""
        try:
            return range(self.n).index(label) if self.labels is None else self._positions[label]  # type: ignore[arg-type]
        except (KeyError, ValueError):
            raise UnknownLabelError(f"no vertex has the label {label!r}") from None

    def answer(self, vertices: Iterable[int]) -> list[Any]:
        """A path or list of vertices as the caller gets it."""
        if not self.named or self.labels is None:
            return [int(vertex) for vertex in vertices]
        if isinstance(self.labels, np.ndarray):
            return self.labels[np.fromiter(vertices, np.int64)].tolist()
        return [self.labels[vertex] for vertex in vertices]

    def text(self, vertex: int) -> str:
        """A vertex as the user knows it, for messages."""
        return str(vertex if self.labels is None else self.labels[vertex])

    def edge(self, tail: int, head: int) -> str:
        return f"the edge {self.text(tail)} -> {self.text(head)}"

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        labels = () if self.labels is None else label_list(self.labels)
        return {label: vertex for vertex, label in enumerate(labels)}

    def __reduce__(self) -> tuple[Any, ...]:
        return Naming, (self.n, self.labels, self.named, self.origin)


def label_list(names: Sequence[Any]) -> list[Any]:
    return names.tolist() if isinstance(names, np.ndarray) else list(names)


def distinct(labels: Iterable[Hashable]) -> Sequence[Any]:
    if isinstance(labels, range):
        return labels
    numbers = isinstance(labels, np.ndarray) and labels.ndim == 1 and labels.dtype.kind in "iu"
    if numbers and np.all((ids := np.array(labels))[1:] > ids[:-1]):
        return cast(Sequence[Any], ids)
    names = label_list(cast(Sequence[Any], labels))
    if len(set(names)) < len(names):
        raise GraphError(f"the label {Counter(names).most_common(1)[0][0]!r} names two vertices")
    return names
