"""The one place where names become indices, and indices names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from numbers import Integral
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from graphblas import Matrix, Vector, dtypes, monoid
from graphblas.core.mask import Mask
from numpy.typing import NDArray

from ..errors import GraphError, UnknownLabelError, warn
from ..grb import INT64_MAX, bulk
from . import checks, plain, selections
from .numbering import repeated
from .wording import near_misses

_BY_NAME = "Graph(..., named=True), read(..., named=True) or G.by_name()"
# How many labels are compared with a misspelled one. G.index may be a program's test for a label.
_SEARCHED_FOR_ARGUMENT, _SEARCHED_FOR_LOOKUP = 20_000, 200
_MANY = 1000  # in a longer list, a name that is repeated is looked up once

Vertex: TypeAlias = Hashable  # an index, or a label
# A Vector means where it has entries, and a Mask what it selects.
Vertices: TypeAlias = Vertex | Iterable[Vertex] | Vector | Mask

Entries = TypeVar("Entries", Vector, Matrix)


class Naming:
    """Whether the user refers to a graph's n vertices by index or by label.

    If ``named``, every vertex that comes in or goes out is a label. Otherwise an integer is an
    index, anything else is looked up among the labels, and indices go out. Labels held in an
    ndarray are ascending integers.

    The user's Vectors have ``size`` places. That is n, unless the graph ``is_compacted``.
    """

    is_compacted = False

    def __init__(
        self,
        n: int,
        labels: Sequence[Any] | None = None,
        named: bool = False,
        origin: Naming | None = None,
    ) -> None:
        self.n, self.labels, self.named = n, labels, bool(named)
        self.size, self.says_named = n, self.named  # as the user sees them
        self.origin = origin  # the user's own, if this is how one algorithm calls another
        # Whether an integer may be meant as a label: until the user shows that it is an index.
        self.in_doubt = False
        self._doubt: str | None = None

    @classmethod
    def given(cls, n: int, labels: Iterable[Hashable] | None, named: bool) -> Naming:
        """The naming of a graph that a user makes."""
        naming = cls(n, None if labels is None else distinct(labels), named)
        if naming.labels is not None and len(naming.labels) != n:
            raise GraphError(f"{len(naming.labels)} labels were given for {n} vertices")
        naming.in_doubt = labels is not None and not named
        return naming

    def by_name(self) -> Naming:
        if self.named:
            return self
        naming = Naming(self.n, self.labels, True)
        vars(naming)["_table"] = self._table
        return naming

    def by_index(self) -> Naming:
        """The naming for calls between algorithms: by index, but errors use the user's names."""
        if self.origin is not None or self.labels is None:
            return self
        return Naming(self.n, self.labels, False, self)

    def index(self, value: Any, role: str = "vertex") -> int:
        """The vertex that an argument means."""
        vertex = self._vertex(value, role)
        if self.in_doubt:
            self._doubt_indices([value])
        return vertex

    def indices(self, values: Any, role: str = "source") -> NDArray[np.int64]:
        """The vertex or vertices that an argument means, in its order and with its repeats.

        A Vector means the vertices at which it has entries, and a Mask those that it selects.
        A masked cell means none.
        """
        if isinstance(values, (int, str, bytes)):
            return np.array([self.index(values, role)], np.int64)
        if selections.is_mask(values):
            return checks.vertices(values, self.n, role)
        if selections.is_scalar(values):
            return np.array([self.index(values, role)], np.int64)
        if plain.is_graphblas(values, 1):
            return self._entries(values if isinstance(values, Vector) else values.new(), role)
        if isinstance(values, np.ma.MaskedArray):
            values = values.compressed()
        elif hasattr(values, "__array__") and np.ndim(values) == 1:
            values = plain.flat(values, f"the list for {role}")
        if isinstance(values, np.ndarray):
            are_indices = self.labels is None or not self.named
            if are_indices and values.ndim == 1 and values.dtype.kind in "iu" and not self.in_doubt:
                return checks.vertices(values, self.n, role)
            if values.ndim == 1 and len(values) > _MANY and (known := repeated(values)):
                return self.indices(known[0], role)[known[1]]
            values = values.tolist()
        elif type(values) is list and len(values) > _MANY and (known := repeated(values)):
            return self.indices(known[0], role)[known[1]]
        if not isinstance(values, Iterable) or isinstance(values, str) or self._is_label(values):
            values = [values]
        values = list(values)
        found = np.array([self._vertex(value, role) for value in values], np.int64)
        if self.in_doubt:
            self._doubt_indices(values)
        return found

    def find(self, label: Hashable, searched: int = _SEARCHED_FOR_LOOKUP) -> int:
        """The vertex with this label. Without labels, a vertex's label is its index."""
        vertex = self._position(label)
        if vertex is None and selections.is_scalar(label):
            return self.find(selections.unwrapped(label, "the label"), searched)
        if vertex is None:
            labels = range(self.n) if self.labels is None else self.labels
            hint = near_misses(label, self.has, labels[:searched])
            raise UnknownLabelError(f"no vertex has the label {_plain(label)!r}{hint}")
        return vertex

    def has(self, label: Any) -> bool:
        return self._position(label) is not None

    def answer(self, vertices: Iterable[int]) -> list[Any]:
        """A path or list of vertices as the caller gets it."""
        if not self.named or self.labels is None:
            return [int(vertex) for vertex in vertices]
        if isinstance(self.labels, np.ndarray):
            return self.labels[np.fromiter(vertices, np.int64)].tolist()
        return [self.labels[vertex] for vertex in vertices]

    def answer_array(self, vertices: NDArray[np.int64]) -> NDArray[Any]:
        """The same for an array of any shape: INT64 if the names are such, else objects."""
        if not self.named or self.labels is None:
            return vertices
        used, where = np.unique(vertices, return_inverse=True)
        names = self.answer(used.tolist())
        is_narrow = all(_is_integer(name) and abs(int(name)) <= INT64_MAX for name in names)
        return np.fromiter(names, np.int64 if is_narrow else object, len(names))[where]

    def outer(self, vertices: Any) -> Any:
        """The place of a vertex in the user's Vectors, or the places of an array of them."""
        return vertices

    def inner(self, indices: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
        """The vertex at each of these places, and whether there is one."""
        return indices, np.ones(len(indices), bool)

    def inside(self, x: Entries, *, of_vertices: bool = False) -> Entries:
        """A user's Vector or Matrix as the algorithms index it: itself, or a compact copy.

        The copy lacks the entries at indices that are no vertex. With ``of_vertices``, the values
        are renumbered too.
        """
        return x

    def outside(self, x: Entries, *, of_vertices: bool = False) -> Entries:
        """The way back: x itself, or a copy of the user's size."""
        return x

    def require_vertices(self, x: Vector | Matrix, role: str) -> None:
        """Refuse an entry that ``inside`` would drop."""

    @property
    def given_labels(self) -> Sequence[Any] | None:
        """The labels, unless they only stand for the indices of a compacted matrix."""
        return None if self.is_compacted else self.labels

    def reported(self, vertices: Iterable[int]) -> list[Any]:
        """The vertices of an error, in the user's naming."""
        return (self.origin or self).answer(vertices)

    def text(self, vertex: int) -> str:
        """A vertex as the user knows it, for messages."""
        return str(vertex if self.labels is None else self.labels[vertex])

    def edge(self, tail: int, head: int) -> str:
        return f"the edge {self.text(tail)} -> {self.text(head)}"

    def doubt_labels(self, keys: list[Any], role: str) -> None:
        """Warn if integers that were taken as labels would mean other vertices as indices."""
        if not self.in_doubt or not all(_is_integer(key) and 0 <= key < self.n for key in keys):
            return
        if any(self._position(key) != key for key in keys):
            warn(f"{role} is taken to hold labels, not indices; say so with {_BY_NAME}")

    def _doubt_indices(self, values: list[Any]) -> None:
        """Warn if integers that were taken as indices would mean other vertices as labels."""
        labels = cast(Sequence[Any], self.labels)
        values = [selections.unwrapped(value, "a vertex") for value in values]
        integers = [value for value in values if _is_integer(value)]
        if not all(map(self.has, integers)):
            self.in_doubt = False
            return
        for value in integers:
            if self._position(value) != value:
                # The text is the same for every call on the graph, so that Python warns only once.
                self._doubt = self._doubt or (
                    f"an integer is an index on this graph, so {value} means the vertex labelled "
                    f"{_plain(labels[value])!r}, not the one labelled {value}; to give labels, use "
                    f"{_BY_NAME}; to give indices, take them from G.index(label)"
                )
                warn(self._doubt)
                return

    def _vertex(self, value: Any, role: str) -> int:
        if type(value) is not int and type(value) is not str:
            value = selections.unwrapped(value, role)
        if self.labels is None:
            if isinstance(value, str):
                raise TypeError(
                    f"{role} must be an index, not {value!r}: the graph has no labels for G.index "
                    "to find; give them with Graph(..., labels=)"
                )
            is_plain = type(value) is int and 0 <= value < self.n
            return value if is_plain else checks.vertex(value, self.n, role)
        if self.named or not isinstance(value, (Integral, np.bool_)):
            if not isinstance(value, Hashable):
                raise TypeError(f"{role} must be one vertex, not a {type(value).__name__}")
            return self.find(value, _SEARCHED_FOR_ARGUMENT)
        try:
            return checks.vertex(value, self.n, role)
        except IndexError as error:
            if not self.has(value):
                raise
            raise IndexError(f"{error}; it is a label, and labels need {_BY_NAME}") from None

    def _entries(self, vector: Vector, role: str) -> NDArray[np.int64]:
        fault = None
        if vector.size != self.n:
            fault = f"its size is {vector.size:,}, not {self.n:,}"
        elif vector.dtype == dtypes.BOOL and not bulk.reduce(vector, monoid.land[bool]):
            fault = "some are False"
        elif vector.dtype != dtypes.BOOL and vector.nvals == self.n > 1:
            fault = "it has every entry"
        if fault:
            warn(
                f"a Vector given as {role} means the vertices at which it has entries, and its "
                f"values are ignored, though {fault}; pass its values as a list, v.to_coo()[1], "
                'or only some entries, as in v.select("==", True)'
            )
        return checks.vertices(bulk.indices(vector), self.n, role)

    def _is_label(self, values: Any) -> bool:
        """Whether a tuple or a frozenset is one vertex."""
        if self.labels is None or not self.n or not isinstance(values, Hashable):
            return False
        if self.has(values):
            return True
        # Among names of its kind, a tuple that lists no vertices is a mistaken name.
        if not (self.named and isinstance(values, tuple) and isinstance(self.labels[0], tuple)):
            return False
        return len(values) > 0 and not any(map(self.has, values))

    def _position(self, label: Any) -> int | None:
        labels: Any = range(self.n) if self.labels is None else self.labels
        if not isinstance(labels, (range, np.ndarray)):
            try:
                vertex = self._positions.get(label)
            except TypeError:  # unhashable
                return None
            is_flag = isinstance(label, (bool, np.bool_))  # True equals 1
            return None if vertex is None or is_flag > isinstance(labels[vertex], bool) else vertex
        if not (_is_integer(label) or (isinstance(label, float) and label.is_integer())):
            return None
        label = int(label)
        if isinstance(labels, range):
            return labels.index(label) if label in labels else None
        if not (len(labels) and int(labels[0]) <= label <= int(labels[-1])):
            return None
        vertex = int(labels.searchsorted(labels.dtype.type(label)))
        return vertex if int(labels[vertex]) == label else None

    @cached_property
    def _table(self) -> dict[Hashable, int]:
        """Shared by the views of a graph, and filled by the first lookup."""
        return {} if self.origin is None else self.origin._table

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        if len(self._table) < self.n:
            self._table.update(zip(self.labels or (), range(self.n), strict=False))
        return self._table

    def __reduce__(self) -> tuple[Any, ...]:
        return Naming, (self.n, self.labels, self.named, self.origin)


def _is_integer(value: Any) -> bool:
    return isinstance(value, (int, np.integer)) and not isinstance(value, bool)


def _plain(label: Any) -> Any:
    return label.item() if isinstance(label, np.generic) else label


def label_list(names: Iterable[Any]) -> list[Any]:
    return names.tolist() if isinstance(names, np.ndarray) else list(names)


def distinct(labels: Iterable[Hashable]) -> Sequence[Any]:
    """The labels in the order of the vertices, as a range, an ascending ndarray or a list."""
    if isinstance(labels, range):
        return labels
    given: Any = _in_order(labels)
    if isinstance(given, np.ma.MaskedArray) or hasattr(given, "is_null"):
        given = plain.flat(given, "labels")
    if isinstance(given, np.ndarray):
        given = np.asarray(given)
        if given.ndim == 1 and given.dtype.kind in "iu" and np.all(given[1:] > given[:-1]):
            return cast(Sequence[Any], given.copy())
    names = label_list(given)
    if len(set(names)) < len(names):
        raise GraphError(f"the label {Counter(names).most_common(1)[0][0]!r} names two vertices")
    return names


def _in_order(labels: Any) -> Any:
    """A dict or a Series may say which index each label has."""
    if isinstance(labels, Mapping):
        places = set(range(len(labels)))
        if all(map(_is_integer, labels.values())) and set(labels.values()) == places:
            return sorted(labels, key=labels.__getitem__)
        if set(labels) == places and all(isinstance(name, Hashable) for name in labels.values()):
            return [labels[vertex] for vertex in range(len(labels))]
    elif plain.is_a(labels, "pandas", "Series"):
        keys, places = labels.index.tolist(), set(range(len(labels)))
        if not labels.index.is_monotonic_increasing and set(keys) == places:
            warn("labels are put in the order of their index; pass .to_numpy() to keep their own")
            return labels.sort_index()
    return labels
