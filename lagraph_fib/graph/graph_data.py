"""The part of ``Graph`` that holds the user's own data, and hands it to other libraries."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from graphblas import Matrix
from numpy.typing import NDArray

from . import arrays, exports
from .columns import Columns
from .naming import Vertices
from .prepared import PreparedGraph, graph_property
from .rows import edge_rows


class GraphData:
    _prepared: PreparedGraph

    def _current(self) -> PreparedGraph:
        self._prepared.refresh()
        return self._prepared

    @property
    def edge_data(self) -> Mapping[Any, NDArray[Any]]:
        """The kept columns, by name: read-only NumPy arrays with a value for each row."""
        table = self._current().table
        return Columns(0) if table is None else table.columns

    @property
    def vertex_data(self) -> Mapping[Any, NDArray[Any]]:
        """The vertices' columns, by name: read-only NumPy arrays with a value for each vertex."""
        G = self._current()
        return G.vertex_data or Columns(G.n)

    @property
    def edge_rows(self) -> Matrix:
        """Each edge's row: an INT64 Matrix with the pattern of ``A``. The graph must have rows."""
        return self._prepared.hand_out(_rows_for_user(self._current()))

    @property
    def zones(self) -> list[Any]:
        """The vertices that a path may start or end at but not cross. It can be assigned."""
        G = self._current()
        return [] if G.zones is None else G.naming.answer(G.zones.tolist())

    @zones.setter
    def zones(self, vertices: Vertices | None) -> None:
        G = self._current()
        self._prepared = G.with_zones(arrays.zone_set(vertices, G.naming))

    def to_networkx(self, *, keep_inf: bool | None = None, rows: bool | None = None) -> Any:
        """Convert the graph to a NetworkX graph.

        Parameters
        ----------
        keep_inf : bool, optional
            Whether to keep weights of +inf, which the flow algorithms take for capacities
            without a limit. By default they are left out, with a warning.
        rows : bool, optional
            ``True`` gives every row, parallel ones too. ``False`` gives only the ends and the
            weights. By default each edge comes once, and if the graph has other columns it brings
            those of its row, and that row's number as ``"row"``.

        Returns
        -------
        networkx.Graph or networkx.DiGraph
            Its nodes are the labels. Weights are in the attribute ``"weight"`` of the edges, and
            coordinates in the attribute ``"pos"`` of the nodes, if the graph has them. The nodes
            have ``vertex_data`` too, and the zones are in ``graph["no_through"]``. With
            ``rows=True`` it is a multigraph.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> list(lg.Graph.from_edges(["a"], ["b"], [5]).to_networkx().edges(data=True))
        [('a', 'b', {'weight': 5})]
        """
        return exports.to_networkx(self._current(), keep_inf, rows)

    def to_scipy(self, *, keep_inf: bool | None = None) -> Any:
        """Copy the adjacency matrix to a SciPy sparse array.

        Parameters
        ----------
        keep_inf : bool, optional
            Whether to keep weights of +inf, which the flow algorithms take for capacities
            without a limit. By default they are left out, with a warning.

        Returns
        -------
        scipy.sparse.csr_array
            An n by n array with an entry for each edge. A stored zero is an edge. A compacted
            matrix gives a ``coo_array``, which takes no room for an empty row.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> lg.Graph.from_edges([0], [1], [5]).to_scipy().toarray().tolist()
        [[0, 5], [0, 0]]
        """
        return exports.to_scipy(self._current(), keep_inf)

    def to_pandas(self, *, keep_inf: bool | None = None, rows: bool | None = None) -> Any:
        """List the edges in a pandas DataFrame.

        Parameters
        ----------
        keep_inf : bool, optional
            Whether to keep weights of +inf, which the flow algorithms take for capacities
            without a limit. By default they are left out, with a warning.
        rows : bool, optional
            ``True`` gives every row, parallel ones too. ``False`` gives only the ends and the
            weights. By default each edge comes once, and if the graph has other columns it brings
            those of its row, and that row's number as ``"row"``.

        Returns
        -------
        pandas.DataFrame
            One row for each edge. The columns ``source`` and ``target`` hold labels, and a
            weighted graph also has the column ``weight``.

        See Also
        --------
        Graph.from_table : Build a graph from such a table.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> lg.Graph.from_edges(["a", "b"], ["b", "c"], [5, 3]).to_pandas()
          source target  weight
        0      a      b       5
        1      b      c       3
        """
        from ..show.tables import edge_table

        return edge_table(self._current(), keep_inf, rows)


@graph_property
def _rows_for_user(G: PreparedGraph) -> Matrix:
    """A copy, since the table's own is shared with other graphs."""
    return G.naming.outside(edge_rows(G, "edge_rows").dup(name="edge_rows"))
