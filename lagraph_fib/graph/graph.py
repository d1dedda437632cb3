"""A graph as users hold it: an adjacency matrix, its vertices' names, and cached properties."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from graphblas import Matrix, Vector
from graphblas.core.mask import StructuralMask
from numpy.typing import ArrayLike, NDArray

from ..errors import GraphError, warn
from ..grb import entry_point
from . import arrays, checks, convert, mask_makers, reshaping
from .columns import Columns
from .defaults import LIGHTEST, USUAL_WEIGHT, Unchosen
from .edge_list import listed_edges
from .graph_data import GraphData
from .inputs import Arrival, admitted
from .naming import Naming, Vertex, Vertices, label_list
from .prepared import DATA, PreparedGraph, graph_property
from .rows import keep_rows
from .strengths import strengths
from .subgraph import induced

if TYPE_CHECKING:
    from narwhals.typing import IntoDataFrame

    from .aliases import GraphLike


class Graph(GraphData):
    """A directed or undirected graph, whose vertices have the indices 0..n-1 and may have names.

    Every algorithm takes a Graph, or anything from which one can be built. Build one yourself if
    you make more than one call, because it caches what the algorithms learn about the matrix.
    Building one takes O(n + m) time, and sorts the edges of anything but a GraphBLAS matrix.
    The NetworkX functions that this package serves take a Graph too, as in ``nx.pagerank(G)``.

    Parameters
    ----------
    A : GraphLike
        The edges, in one of these forms:

        - A GraphBLAS matrix or a SciPy sparse array. Entry (i, j) is the weight of the edge from
          i to j. A stored zero is an edge, +inf is no edge, and BOOL entries weigh 1.
        - A NumPy array, or a DataFrame with the same names on both axes. A cell that is 0, masked
          or null is no edge.
        - A graph of this package, NetworkX, igraph or graphblas-algorithms.

        A GraphBLAS matrix is shared, not copied, and is never changed. If you change it
        yourself, call ``clear_cache``.

        A matrix too wide to give each index a vertex, such as one of 2⁶⁰ rows, is compacted
        inside. Its vertices are the indices with an edge, and arguments and results keep its own
        indices and size.
    directed : bool, optional
        Whether the graph is directed. By default a matrix is undirected if it equals its
        transpose, and ``False`` requires that it does. The test costs one transpose, unless a
        sample of the entries already shows that they differ.
    labels : iterable of hashable, optional
        A distinct name for each vertex. A graph or a DataFrame brings its own.
    weight : hashable or None, default "weight"
        The attribute of the edges that holds their weights. ``None`` drops the weights of any
        input. Edges that have numeric attributes but no ``"weight"`` get a warning.
    duplicates : {"min", "max", "sum", "error"}, optional
        How parallel edges are merged. By default the lightest is kept, and the algorithms in
        which they would add up, such as PageRank and modularity, give a warning.
    named : bool, default False
        Whether every vertex argument is a label, even an integer, and paths come back as labels.
    coordinates : array_like or dict, optional
        The (x, y) of each vertex, for ``plot``: n rows, or a dict by label.
    keep : bool or list, default False
        Whether to keep the edges as rows, with the attributes of the edges and the vertices; or
        the names of the attributes to keep. A matrix's rows are its edges, as ``to_pandas`` lists
        them.

    See Also
    --------
    Graph.from_edges : Build a graph from lists of edges.
    Graph.from_table : Build a graph from a table with a row for each edge.
    read : Read a graph from a file.

    Examples
    --------
    >>> import numpy as np, lagraph_fib as lg
    >>> G = lg.Graph(np.array([[0, 5, 0], [0, 0, 3], [0, 0, 0]]), labels=["a", "b", "c"])
    >>> G.n, G.directed, G.emin, G.index("c")
    (3, True, 3, 2)
    """

    __module__ = "lagraph_fib.graph"  # as stored pickles name it
    __networkx_backend__ = "lagraph_fib"  # NetworkX's functions hand the graph to that backend

    @entry_point
    def __init__(
        self,
        A: GraphLike,
        directed: bool | None = None,
        labels: Iterable[Hashable] | None = None,
        *,
        weight: Hashable = USUAL_WEIGHT,
        duplicates: str | None = None,
        named: bool = False,
        coordinates: ArrayLike | Mapping[Any, ArrayLike] | None = None,
        keep: bool | Iterable[Hashable] = False,
    ) -> None:
        if isinstance(A, Graph):
            A._prepared.watch()  # either graph may hand the matrix out
        self._prepared = G = admitted(
            A._prepared if isinstance(A, Graph) else A,
            directed,
            labels,
            weight=weight,
            duplicates=duplicates,
            named=named,
            coordinates=coordinates,
            keep=keep,
        )
        G.directed  # noqa: B018  (settled now, so that searches of an undirected graph can pull)
        if not G.owns_matrix:
            G.watch()

    @classmethod
    @entry_point
    def from_edges(
        cls,
        tails: Iterable[Vertex],
        heads: Iterable[Vertex],
        weights: ArrayLike | None = None,
        *,
        n: int | None = None,
        directed: bool = True,
        duplicates: str = LIGHTEST,
        labels: Iterable[Hashable] | None = None,
        named: bool = False,
        coordinates: ArrayLike | Mapping[Any, ArrayLike] | None = None,
        keep: bool = False,
    ) -> Graph:
        """Build the graph with an edge from each ``tails[k]`` to ``heads[k]``.

        This takes O(n + m log m) time. An edge with a masked end or weight is left out.

        Parameters
        ----------
        tails, heads : iterable of Vertex
            The two ends of each edge, as lists, arrays or columns. Integers are indices. Other
            values are names, and make a named graph.
        weights : array_like, optional
            The weight of each edge. Without weights the matrix is BOOL, and each edge weighs 1.
        n : int, optional
            The number of vertices. By default it is the number of labels, or else the largest
            index plus one.
        directed : bool, default True
            Whether the edges have a direction. List an undirected edge once, either way round.
        duplicates : {"min", "max", "sum", "error"}, default "min"
            How a repeated edge is merged. The flow algorithms warn if edges were merged and
            this was left to the default.
        labels : iterable of hashable, optional
            A distinct name for each vertex, in the order of the indices.
        named : bool, default False
            Whether every vertex argument is a label, even an integer. If neither ``n`` nor
            ``labels`` is given, integer ends are then names too.
        coordinates : array_like or dict, optional
            The (x, y) of each vertex, for ``plot``: n rows, or a dict by label.
        keep : bool, default False
            Whether to keep each listed edge as a row. None may then be masked.

        Returns
        -------
        Graph
            The new graph.

        See Also
        --------
        Graph.from_table : Build a graph from a table with a row for each edge.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> lg.Graph.from_edges(["Bern", "Thun"], ["Thun", "Spiez"], [31, 11]).labels
        ['Bern', 'Thun', 'Spiez']
        >>> lg.Graph.from_edges([42_000_000_007], [5], named=True).labels
        [5, 42000000007]
        """
        checks.choice(duplicates, convert.DUPLICATES, "duplicates")
        parts = [tails, heads] if weights is None else [tails, heads, weights]
        edges, naming = listed_edges(parts, n, directed, labels, named)
        A, _ = edges.matrix(naming, duplicates)
        G = PreparedGraph(A, bool(directed), naming).compacting().owning()
        G.unchosen = Unchosen(edges.parallels_in(G.A) if duplicates is LIGHTEST else 0)
        G.coordinates = arrays.places(coordinates, G.naming)
        G.edges  # noqa: B018  (validates)
        if keep:
            if any(map(np.ma.is_masked, parts)):
                raise GraphError("keep=True makes a row of every edge; drop the masked ones")
            rule = None if duplicates is LIGHTEST else duplicates
            keep_rows(G, edges, rule, Columns(len(edges.tails)))
        return wrapped(G, cls)

    @classmethod
    def from_table(
        cls,
        table: IntoDataFrame,
        source: str | int | None = None,
        target: str | int | None = None,
        weight: str | int | None = None,
        *,
        directed: bool = True,
        duplicates: str = LIGHTEST,
        spelling: str | None = None,
        two_way: str | int | None = None,
        one_way: str | int | None = None,
        vertices: IntoDataFrame | Iterable[Hashable] | None = None,
        bipartite: bool = False,
    ) -> Graph:
        """Build a named graph from a table with a row for each edge.

        This takes O(n + m log m) time. Columns that you do not name are chosen by their names
        and contents, by the rule that ``read`` uses. Every column is kept in ``edge_data``,
        without a copy where the table's library allows.

        Parameters
        ----------
        table : DataFrame or Table
            A pandas, Polars or Arrow table.
        source, target : str or int, optional
            The columns that hold the tails and the heads of the edges.
        weight : str, int or False, optional
            The column that holds the weights, or ``False`` for none. Lengths of time become
            seconds.
        directed : bool, default True
            Whether the edges have a direction. List an undirected edge once, either way round.
        duplicates : {"min", "max", "sum", "error"}, default "min"
            How a repeated edge is merged. The flow algorithms warn if edges were merged and
            this was left to the default.
        spelling : {"exact", "loose"}, optional
            ``"loose"`` makes one vertex of names that differ only in case, width, spacing or a
            last full stop. ``"exact"`` keeps them apart. By default they stay apart, with a
            warning.
        two_way, one_way : str, int or False, optional
            The column that flags the rows that go both ways, or the one that flags the rows that
            go one way. Its cells may also say ``both``, ``forward`` or ``backward``. ``False``
            ignores such a column.
        vertices : DataFrame or Table, optional
            A table whose first column, or index, names the vertices, those without an edge too.
            Its columns become ``vertex_data``. A list of names will do, and with ``bipartite`` a
            pair of tables.
        bipartite : bool, default False
            Whether the two ends are separate sets of names, such as people and events. A name
            that is in both is two vertices, ``(0, name)`` and ``(1, name)``.

        Returns
        -------
        Graph
            A named graph, whose labels are the values in the two columns of ends.

        Warns
        -----
        GraphWarning
            If a column had to be guessed. The message names the option that settles it.

        See Also
        --------
        Graph.to_pandas : List a graph's edges in a DataFrame.
        read : Read a graph from a file.

        Examples
        --------
        >>> import lagraph_fib as lg, pandas as pd
        >>> df = pd.DataFrame({"origin": ["Bern"], "dest": ["Thun"], "km": [31]})
        >>> lg.Graph.from_table(df, "origin", "dest", "km", directed=False).labels
        ['Bern', 'Thun']
        """
        from ..io.tables import from_table

        columns = source, target, weight
        options: dict[str, Any] = {"spelling": spelling, "two_way": two_way, "one_way": one_way}
        options |= {"vertices": vertices, "bipartite": bipartite}
        graph = from_table(table, *columns, directed=directed, duplicates=duplicates, **options)
        return wrapped(graph._prepared, cls)

    @property
    def A(self) -> Matrix:
        """The adjacency matrix, whose entry (i, j) is the weight of the edge from i to j."""
        self._prepared.watch(touched=True)
        return self._prepared.given

    @property
    def n(self) -> int:
        """The number of vertices; for a compacted matrix, of rows. Vectors have this size."""
        return int(self._prepared.given.nrows)

    @property
    def directed(self) -> bool:
        """Whether the edges have a direction."""
        stated = self._prepared.stated
        return prepare(self).directed if stated is None else stated

    @property
    def labels(self) -> list[Any] | None:
        """The name of each vertex, or ``None`` if they have only their indices."""
        return _labels(self._prepared)

    @property
    def named(self) -> bool:
        """Whether every vertex argument is a name, and paths come back as names."""
        return self._prepared.naming.says_named

    @property
    def coordinates(self) -> NDArray[np.float64] | None:
        """A row (x, y) for each vertex, NaN where it is unknown; or ``None``. ``plot`` uses it."""
        return self._prepared.coordinates

    def is_directed(self) -> bool:
        """Return ``directed``. NetworkX's functions ask a graph in this way.

        Returns
        -------
        bool
            Whether the edges have a direction.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> lg.Graph.from_edges([0], [1]).is_directed()
        True
        """
        return self.directed

    def is_multigraph(self) -> bool:
        """Return False, since a matrix has no parallel edges. NetworkX's functions ask this.

        Returns
        -------
        bool
            Always False.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> lg.Graph.from_edges([0, 0], [1, 1]).is_multigraph()
        False
        """
        return False

    @property
    def __networkx_cache__(self) -> dict[Any, Any]:
        """Where NetworkX keeps the copy on which it falls back, until the matrix is edited."""
        return _networkx_cache(prepare(self))

    def by_name(self) -> Graph:
        """Return a view of the graph that takes and gives vertices by their labels.

        Returns
        -------
        Graph
            A named graph that shares this one's matrix and caches.

        See Also
        --------
        Graph.index : Look up the index of one label.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> G = lg.Graph.from_edges([0, 1], [1, 2], labels=["a", "b", "c"])
        >>> lg.bidirectional_bfs(G, "a", "c"), lg.bidirectional_bfs(G.by_name(), "a", "c")
        ([0, 1, 2], ['a', 'b', 'c'])
        """
        return wrapped(self._prepared.viewed(self._prepared.naming.by_name()))

    def index(self, label: Vertex) -> int:
        """Return the index of the vertex that has a label.

        Parameters
        ----------
        label : Vertex
            The label to look up. In a graph without labels, a vertex's label is its index.

        Returns
        -------
        int
            The vertex's position in every Vector and Matrix that belongs to this graph.

        Raises
        ------
        KeyError
            If no vertex has the label. The message suggests similar ones.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> G = lg.Graph.from_edges(["a", "b"], ["b", "c"], [5, 3])
        >>> lg.dijkstra(G, "a").distance.get(G.index("c"))
        8
        """
        self._prepared.naming.in_doubt = False  # this user knows an index from a label
        naming = self._prepared.naming
        return int(naming.outer(naming.find(label)))

    @entry_point
    def to_undirected(self) -> Graph:
        """Return the graph with every edge going both ways.

        Returns
        -------
        Graph
            An undirected graph, which keeps the lighter of two opposite arcs. A graph that is
            already undirected returns itself.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> lg.Graph.from_edges([0, 1], [1, 0], [5, 3]).to_undirected().A.to_dicts()
        {0: {1: 3}, 1: {0: 3}}
        """
        G = prepare(self)
        return wrapped(reshaping.undirected(G).widening()) if G.directed else self

    @entry_point
    def reverse(self) -> Graph:
        """Return the graph with every edge turned round.

        Returns
        -------
        Graph
            A new graph, with the same names, rows, data and zones.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> lg.Graph.from_edges([0], [1], [5]).reverse().A.to_dicts()
        {1: {0: 5}}
        """
        return wrapped(reshaping.reverse(prepare(self)).widening())

    @entry_point
    def with_weights(self, weights: Any) -> Graph:
        """Return the same graph, weighted by a value for each row.

        The first call sorts the rows. Later ones take O(n + m) time, on the new graphs too.

        Parameters
        ----------
        weights : str or array_like
            The name of a column of ``edge_data``, or an array, Series or Vector in the order of
            the rows.

        Returns
        -------
        Graph
            A new graph, with the same names, rows, data and zones. Parallel rows are merged anew,
            by the graph's rule for ``duplicates``.

        Raises
        ------
        GraphError
            If the graph has no rows, or the column is missing or has a null.

        Examples
        --------
        >>> import lagraph_fib as lg, pandas as pd
        >>> df = pd.DataFrame({"u": [1, 1], "v": [2, 2], "minutes": [10, 4], "km": [5, 9]})
        >>> G = lg.Graph.from_table(df, "u", "v", "minutes")
        >>> G.edge_rows.get(0, 1), G.with_weights("km").edge_rows.get(0, 1)
        (1, 0)
        """
        return wrapped(reshaping.with_weights(prepare(self), weights).widening())

    @entry_point
    def subgraph(self, vertices: Vertices) -> Graph:
        """Return the subgraph that some vertices induce.

        Parameters
        ----------
        vertices : Vertices
            The vertices to keep, in their new order. A BOOL Vector, array or Series instead
            marks the vertices to keep as true, and a Mask selects them.

        Returns
        -------
        Graph
            Those vertices and the edges among them. The vertices keep their labels,
            coordinates and data, and the edges their rows' numbers. If the vertices had no labels,
            their old indices become their labels.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> lg.Graph.from_edges(["a", "b"], ["b", "c"]).subgraph(["c", "b"]).labels
        ['c', 'b']
        """
        G = prepare(self)
        return wrapped(induced(G, arrays.vertex_set(vertices, G.naming, "a subgraph's vertex")))

    @entry_point
    def mask(self, vertices: Vertices) -> StructuralMask:
        """Return a Mask that selects some vertices.

        This takes O(k log k) time for a list of k vertices, whatever the size of the graph.

        Parameters
        ----------
        vertices : Vertices
            The vertices, by name on a named graph. There may be none. A BOOL Vector, array or
            Series instead marks them as true.

        Returns
        -------
        Mask
            ``v.S``, for a new BOOL Vector v of size n. ``~`` selects all the other vertices.

        See Also
        --------
        Graph.edge_mask : The same for edges.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> G = lg.Graph.from_edges(["Bern", "Thun"], ["Thun", "Spiez"])
        >>> G.mask(["Thun"]).parent.to_dict()
        {1: True}
        >>> G.subgraph(~G.mask(["Thun"])).labels
        ['Bern', 'Spiez']
        """
        return mask_makers.vertex_mask(prepare(self), vertices)

    @entry_point
    def edge_mask(self, pairs: Iterable[Any] | Matrix) -> StructuralMask:
        """Return a Mask that selects some edges, both ways in an undirected graph.

        This takes O(k log m) time for k pairs.

        Parameters
        ----------
        pairs : iterable of (Vertex, Vertex), or Matrix
            The tail and the head of each edge, by name on a named graph. There may be none. An
            array or DataFrame has a row for each edge, and a sparse matrix an entry.

        Returns
        -------
        Mask
            ``M.S``, for a new n by n BOOL Matrix M. ``~`` selects all the other edges.

        Raises
        ------
        GraphError
            If a pair is no edge of the graph.

        See Also
        --------
        Graph.mask : The same for vertices.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> G = lg.Graph.from_edges(["Bern", "Thun"], ["Thun", "Spiez"], directed=False)
        >>> G.edge_mask([("Thun", "Bern")]).parent.to_dicts()
        {0: {1: True}, 1: {0: True}}
        """
        return mask_makers.edge_mask(prepare(self), pairs)

    @property
    def AT(self) -> Matrix:
        """The transpose, held by row: row j lists the edges into j."""
        return self._prepared.hand_out(_transpose(prepare(self)))

    @property
    def out_degree(self) -> Vector:
        """The number of edges out of each vertex, self-loops included; INT64, 0 for none."""
        return self._prepared.hand_out(_out_degree(prepare(self)))

    @property
    def in_degree(self) -> Vector:
        """The number of edges into each vertex, self-loops included; INT64, 0 for none."""
        return self._prepared.hand_out(_in_degree(prepare(self)))

    @property
    def out_strength(self) -> Vector:
        """The sum of the weights out of each vertex, a self-loop's once; INT64 or FP64."""
        return self._strength(_out_strength)

    @property
    def in_strength(self) -> Vector:
        """The sum of the weights into each vertex, a self-loop's once; INT64 or FP64."""
        return self._strength(_in_strength)

    def _strength(self, compute: Callable[[PreparedGraph], Vector]) -> Vector:
        G = prepare(self)
        if G.lost_parallel_edges:
            warn(
                "an edge was given more than once, and a strength counts only the lightest of "
                'parallel edges; make the graph with duplicates="sum", or say duplicates="min"'
            )
        return G.hand_out(compute(G))

    @property
    def nself_edges(self) -> int:
        """The number of self-loops."""
        return prepare(self).nself_edges

    @property
    def emin(self) -> Any:
        """The least weight, or ``None`` without edges."""
        return prepare(self).emin

    @property
    def emax(self) -> Any:
        """The greatest weight, or ``None`` without edges."""
        return prepare(self).emax

    @entry_point
    def clear_cache(self) -> None:
        """Forget the cached properties, and check the matrix again.

        Call this after you change the matrix. Without it, only some changes are noticed.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> G = lg.Graph.from_edges([0, 1], [1, 2], [5, 3])
        >>> G.A[0, 1] = 9
        >>> G.clear_cache()
        >>> G.emax
        9
        """
        self._prepared.clear_cache()

    def __repr__(self) -> str:
        from ..show.summaries import graph_text

        return graph_text(prepare(self))

    def _repr_html_(self) -> str:
        from ..show.summaries import graph_html

        return graph_html(prepare(self))

    def __getstate__(self) -> dict[str, Any]:
        is_compacted = self._prepared.naming.is_compacted
        if is_compacted or self.n != self._prepared.n:
            self._prepared.refresh(thorough=True)  # so that the vertices' data fit the matrix
        return {
            "compacted": is_compacted,
            "A": self.A,
            "directed": self.directed,
            "labels": self._prepared.naming.given_labels,
            "named": self.named,
            "coordinates": self.coordinates,
            "merged": self._prepared.merged,
            "unchosen": tuple(self._prepared.unchosen),
        } | {name: data for name in DATA if (data := getattr(self._prepared, name)) is not None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        A = state["A"]
        naming = Naming(A.nrows, state["labels"], state.get("named", False))
        history = state.get("merged"), Unchosen(*state.get("unchosen", ()))
        self._prepared = G = PreparedGraph(A, state["directed"], naming, None, *history)
        G.compacting(always=state.get("compacted", False))  # on a larger machine too
        G.coordinates = arrays.places(state.get("coordinates"), G.naming)
        vars(G).update({name: state[name] for name in DATA if name in state})
        G.watch()  # copy.copy shares the matrix, and so may a pickle


@graph_property
def _labels(G: PreparedGraph) -> list[Any] | None:
    labels = G.naming.given_labels
    return None if labels is None else label_list(labels)


@graph_property
def _networkx_cache(G: PreparedGraph) -> dict[Any, Any]:
    return {}


@graph_property
def _transpose(G: PreparedGraph) -> Matrix:
    return G.naming.outside(G.AT)


@graph_property
def _out_degree(G: PreparedGraph) -> Vector:
    return G.naming.outside(G.out_degree)


@graph_property
def _in_degree(G: PreparedGraph) -> Vector:
    return G.naming.outside(G.in_degree)


@graph_property
def _out_strength(G: PreparedGraph) -> Vector:
    return G.naming.outside(strengths(G, G.weights))


@graph_property
def _in_strength(G: PreparedGraph) -> Vector:
    return G.naming.outside(strengths(G, G.weights.T))


def wrapped(G: PreparedGraph, cls: type[Graph] = Graph) -> Graph:
    """The Graph that a user gets for a prepared one."""
    graph = cls.__new__(cls)
    graph._prepared = G
    return graph


def prepare(
    G: Any, *, duplicates: str | None = None, thorough: bool = False, keep: Any = False
) -> PreparedGraph:
    """What every algorithm does with its first argument. A bare matrix is not transposed.

    A PreparedGraph comes from another algorithm, so its vertex arguments are indices, and its
    zones do not count. ``duplicates`` and ``keep`` are for an input that is no Graph yet.
    ``thorough`` looks for edits by a sum of the whole matrix, which work over many sources does
    not feel.
    """
    if isinstance(G, Graph):
        G._prepared.refresh(thorough)
        return G._prepared
    if isinstance(G, PreparedGraph):
        return G.viewed(G.naming.by_index()).with_zones(None)
    if isinstance(G, Arrival):
        graph = admitted(G.source, duplicates=duplicates, keep=keep)
        G.naming = graph.naming
        return graph
    return admitted(G, duplicates=duplicates, keep=keep)
