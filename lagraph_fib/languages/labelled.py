"""A graph whose edges have labels: one adjacency matrix for each."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from graphblas import Matrix

from ..errors import GraphError
from ..graph import Graph, Naming, label_list
from ..graph.aliases import GraphLike
from ..graph.in_blocks import refuse_distributed
from ..graph.naming import distinct
from ..graph.wording import counted


class LabelledGraph:
    """Edges by label, and the names of the vertices. ``read_labelled`` gives one.

    Parameters
    ----------
    edges : dict
        A square matrix or a Graph for each label, all of one size.
    labels : sequence, optional
        A distinct name for each vertex. By default, those of the Graphs among the edges.
    named : bool
        Whether every vertex argument is a name, as for a Graph.

    Attributes
    ----------
    edges : dict
        The matrix or Graph of each label. Pass the whole LabelledGraph to a query to use names;
        this dict alone takes indices.

    See Also
    --------
    read_labelled, regular_paths, context_free_paths

    Examples
    --------
    >>> import graphblas as gb, lagraph_fib as lg
    >>> knows = gb.Matrix.from_coo([0, 1], [1, 2], True, nrows=3, ncols=3)
    >>> people = lg.LabelledGraph({"knows": knows}, ["Ann", "Bo", "Cy"])
    >>> people.pairs(lg.regular_paths(people, "knows knows"))
    [('Ann', 'Cy')]
    """

    def __init__(
        self,
        edges: Mapping[Any, GraphLike],
        labels: Iterable[Hashable] | None = None,
        *,
        named: bool = False,
    ) -> None:
        if not isinstance(edges, Mapping):
            refuse_distributed(edges)
            raise TypeError(
                f"edges must map each label to its matrix, not be a {type(edges).__name__}; "
                'for a graph with one kind of edge, pass {"a": G}'
            )
        self.edges = {label: _sized(graph) for label, graph in edges.items()}
        names = None if labels is None else distinct(labels)
        n = None if names is None else len(names)
        for label, graph in self.edges.items():
            shape = (graph.n, graph.n) if isinstance(graph, Graph) else graph.shape
            n = shape[0] if n is None else n
            if shape != (n, n):
                cause = f"is {shape[0]} by {shape[1]}, but each must be {n} by {n}"
                raise GraphError(f"the matrix of the label {label!r} {cause}")
            if labels is None and isinstance(graph, Graph) and graph.labels is not None:
                if names is not None and names != graph.labels:
                    raise GraphError(
                        f"the graph of the label {label!r} names its vertices otherwise than "
                        "those before it; give all the same labels=, in the same order"
                    )
                names, named = graph.labels, named or graph.named
        self._naming = Naming(n or 0, names, named)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self._naming.n

    @property
    def labels(self) -> list[Any] | None:
        """The name of each vertex, or ``None`` if they have only their indices."""
        return None if self._naming.labels is None else label_list(self._naming.labels)

    def by_name(self) -> LabelledGraph:
        """A view on which every vertex argument is a name, even an integer.

        Returns
        -------
        LabelledGraph
            It shares the matrices.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> years = lg.LabelledGraph({"next": lg.Graph.from_edges([0], [1])}, [1999, 2000])
        >>> years.pairs(lg.regular_paths(years.by_name(), "next", sources=1999))
        [(1999, 2000)]
        """
        return LabelledGraph(self.edges, self._naming.labels, named=True)

    def pairs(self, result: Matrix) -> list[tuple[Any, Any]]:
        """List the entries of a query's result by the names of their vertices.

        Parameters
        ----------
        result : Matrix
            What ``regular_paths`` or ``context_free_paths`` gave for this graph.

        Returns
        -------
        list of tuple
            A pair of names for each entry, in row order; of indices, if there are no names.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> people = lg.LabelledGraph({"knows": lg.Graph.from_edges([0], [1])}, ["Ann", "Bo"])
        >>> people.pairs(lg.regular_paths(people, "^knows"))
        [('Bo', 'Ann')]
        """
        if not isinstance(result, Matrix) or result.shape != (self.n, self.n):
            raise GraphError(f"pairs takes a query's result, a Matrix of {self.n} by {self.n}")
        rows, columns, _ = result.to_coo(values=False)
        order = np.lexsort((columns, rows))
        names = Naming(self.n, self._naming.labels, named=True).answer
        return list(zip(names(rows[order]), names(columns[order]), strict=True))

    def __repr__(self) -> str:
        kinds = counted(len(self.edges), "kind of edge", "kinds of edge")
        return f"<LabelledGraph: {counted(self.n, 'vertex', 'vertices')}, {kinds}>"


def _sized(graph: Any) -> Any:
    """A matrix is left unread until a query uses its label."""
    return graph if isinstance(graph, (Graph, Matrix)) else Graph(graph)
