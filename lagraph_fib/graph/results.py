"""What the results of several algorithms share: paths, summaries and a pandas form."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, ClassVar, TypeVar

from graphblas import Matrix, Vector

from ..errors import GraphError
from ..grb import bulk
from .compaction import narrowed
from .layout import Layout
from .naming import Naming

Kind = TypeVar("Kind", bound="Result")


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A few GraphBLAS objects, and the graph's labels. A subclass's ``_layout`` shows them."""

    _layout: ClassVar[Layout]
    _naming: Naming | None = field(default=None, kw_only=True)

    @property
    def _labels(self) -> Sequence[Any] | None:
        return None if self._naming is None else self._naming.labels

    def _naming_for(self, n: int) -> Naming:
        return self._naming or Naming(n)

    def _path(self, parent: Vector | None, n: int, end: Any) -> list[Any] | None:
        """The path to a vertex. The argument and the path are in the user's naming."""
        naming = self._naming_for(n)
        path = follow_parents(parent, int(naming.outer(naming.index(end))))
        return path if path is None or naming.is_compacted else naming.answer(path)

    def _converted(self: Kind, convert: Callable[[Any, bool], Any]) -> Kind:
        """A copy with ``convert(x, of_vertices)`` in place of each Vector and Matrix x."""
        of_vertices = {column.field for column in self._layout.columns if column.of_vertices}
        held = {part.name: getattr(self, part.name) for part in fields(self)}
        changes = {
            name: convert(x, name in of_vertices)
            for name, x in held.items()
            if isinstance(x, (Vector, Matrix))
        }
        return replace(self, **changes)

    def _compact(self: Kind) -> Kind:
        """The result with a place for each vertex, and the user's indices for labels."""
        naming = self._naming
        if naming is None or not naming.is_compacted:
            return self

        def inside(x: Any, of_vertices: bool) -> Any:
            axes = [naming if size == naming.size else Naming(size) for size in x.shape]
            return narrowed(x, *axes, values=naming if of_vertices else None)

        return replace(self._converted(inside), _naming=Naming(naming.n, naming.labels, True))

    def _by_row(self) -> Any:
        """If the table's lines divide among the graph's rows: each part's line, row and value."""
        return None

    def __setstate__(self, state: dict[str, Any]) -> None:
        labels = state.pop("_labels", None)  # format version 1
        if labels is not None:
            state["_naming"] = Naming(len(labels), labels)
        vars(self).update(state)

    def to_pandas(self) -> Any:
        """Convert the result to a pandas DataFrame, with labels in place of vertex indices.

        Returns
        -------
        pandas.DataFrame
            A row for each vertex, edge or pair that the result describes, and a column for each
            of its values. An unreached vertex has missing values.

        See Also
        --------
        lagraph_fib.to_pandas : Convert a bare Vector or Matrix too.

        Examples
        --------
        Every result converts in the same way. This one is a ``ShortestPaths``:

        >>> import lagraph_fib as lg
        >>> G = lg.Graph.from_edges(["a", "b"], ["b", "c"], [5, 3])
        >>> lg.dijkstra(G, "a").to_pandas()["distance"].to_dict()
        {'a': 0, 'b': 5, 'c': 8}
        """
        from ..show.tables import to_pandas

        return to_pandas(self)

    def __repr__(self) -> str:
        from ..show.summaries import result_text

        return result_text(self)

    def _repr_html_(self) -> str:
        from ..show.summaries import result_html

        return result_html(self)


def follow_parents(parent: Vector | None, vertex: int) -> list[int] | None:
    """The path from its source to a vertex, or ``None`` if the vertex was not reached."""
    if parent is None:
        raise GraphError("paths need parents; search again with parents=True")
    before = bulk.get(parent, vertex)
    if before is None:
        return None
    path = [vertex]
    while before != path[-1]:
        path.append(before)
        before = bulk.get(parent, before)
    return path[::-1]
