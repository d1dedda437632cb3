"""A graph as users hold it: an adjacency matrix, its vertices' names, and cached properties."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from graphblas import Matrix, Vector
from numpy.typing import NDArray

from ..extras import import_extra
from ..grb import entry_point
from . import arrays, checks, convert, foreign
from .defaults import LIGHTEST, USUAL_WEIGHT, Unchosen
from .edge_list import listed_edges
from .inputs import admitted
from .naming import Naming, label_list
from .prepared import PreparedGraph, graph_property
from .subgraph import induced


class Graph:
    """A directed or undirected graph. Its vertices have the indices 0..n-1, and may have names.

    Building one takes O(n + m) time, and sorts the edges of anything but a GraphBLAS matrix.

    Parameters
    ----------
    A : matrix or graph
        A GraphBLAS matrix or a SciPy sparse array, whose entry (i, j) is the weight of the edge
        from i to j: a stored zero is an edge, +inf is none, and BOOL entries weigh 1. Or a NumPy
        array, or a DataFrame with the same names on both axes, where 0 and masked cells are no
        edge. Or a graph of this package, NetworkX, igraph or graphblas-algorithms. A GraphBLAS
        matrix is shared, not copied, and never changed; call ``clear_cache`` if you change it.
    directed : bool, optional
        By default a matrix is undirected if it equals its transpose. ``False`` requires that.
    labels : sequence, optional
        A distinct name for each vertex. A graph or a DataFrame brings its own.
    weight : str or None
        The attribute of edges that holds their weights; ``None`` drops the weights of any input.
    duplicates : {"min", "max", "sum", "error"}, optional
        What becomes of parallel edges. By default the lightest stays, and the algorithms in
        which they would add up give a warning.
    named : bool
        Every vertex argument is a label, even an integer, and paths come back as labels.
    coordinates : array or dict, optional
        An (x, y) for each vertex, for ``plot``.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2], [5, 3], labels=["a", "b", "c"])
    >>> G.n, G.directed, G.emin, G.index("c")
    (3, True, 3, 2)
    """

    __module__ = "lagraph_fib.graph"  # as stored pickles name it

    @entry_point
    def __init__(
        self,
        A: Any,
        directed: bool | None = None,
        labels: Iterable[Hashable] | None = None,
        *,
        weight: Hashable = USUAL_WEIGHT,
        duplicates: str | None = None,
        named: bool = False,
        coordinates: Any = None,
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
        )
        G.directed  # noqa: B018  (settled now, so that searches of an undirected graph can pull)
        if not G.owns_matrix:
            G.watch()

    @classmethod
    @entry_point
    def from_edges(
        cls,
        tails: Any,
        heads: Any,
        weights: Any = None,
        *,
        n: int | None = None,
        directed: bool = True,
        duplicates: str = LIGHTEST,
        labels: Iterable[Hashable] | None = None,
        named: bool = False,
        coordinates: Any = None,
    ) -> Graph:
        """The graph with an edge from each ``tails[k]`` to ``heads[k]``, in O(n + m log m).

        Integers are indices, and ``n`` defaults to the number of labels, or else to the largest
        index plus one. Other ends are names, and make a named graph; so are integers with
        ``named=True`` and neither ``n`` nor ``labels``. An undirected edge is listed once, either
        way round. ``duplicates`` says what becomes of a repeated edge: ``"min"``, ``"max"``,
        ``"sum"`` or ``"error"``; a flow warns if that was left to the default. An edge with a
        masked end or weight is left out.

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
        unchosen = Unchosen(edges.parallels_in(A) if duplicates is LIGHTEST else 0)
        places = arrays.places(coordinates, naming)
        G = PreparedGraph(A, bool(directed), naming, places, None, unchosen).owning()
        G.edges  # noqa: B018  (validates)
        return wrapped(G, cls)

    @classmethod
    def from_table(
        cls,
        table: Any,
        source: Any = None,
        target: Any = None,
        weight: Any = None,
        *,
        directed: bool = True,
        duplicates: str = LIGHTEST,
        spelling: str | None = None,
        two_way: Any = None,
        one_way: Any = None,
    ) -> Graph:
        """A named graph from a pandas, Polars or Arrow table with a row for each edge.

        ``source``, ``target`` and ``weight`` name its columns; those not given are found as
        ``read`` finds them, and ``weight=False`` means none. Names that differ as "Bern" and
        "bern" do get a warning, unless ``spelling`` is ``"exact"``, to keep them apart, or
        ``"loose"``, to make them one. ``two_way`` or ``one_way`` names a column that gives each
        row's direction, as for ``read``. Lengths of time are weights in seconds. The other
        arguments and the cost are as in ``from_edges``.

        Examples
        --------
        >>> import lagraph_fib as lg, pandas as pd
        >>> df = pd.DataFrame({"origin": ["Bern"], "dest": ["Thun"], "km": [31]})
        >>> lg.Graph.from_table(df, "origin", "dest", "km", directed=False).labels
        ['Bern', 'Thun']
        """
        from ..io.tables import from_table

        columns = source, target, weight
        options = {"spelling": spelling, "two_way": two_way, "one_way": one_way}
        graph = from_table(table, *columns, directed=directed, duplicates=duplicates, **options)
        return wrapped(graph._prepared, cls)

    @property
    def A(self) -> Matrix:
        """The adjacency matrix."""
        self._prepared.watch(touched=True)
        return self._prepared.A

    @property
    def n(self) -> int:
        """The number of vertices."""
        return int(self._prepared.A.nrows)

    @property
    def directed(self) -> bool:
        stated = self._prepared.stated
        return prepare(self).directed if stated is None else stated

    @property
    def labels(self) -> list[Any] | None:
        """The name of each vertex, or ``None`` if they have only their indices."""
        return _labels(self._prepared)

    @property
    def named(self) -> bool:
        """Whether every vertex argument is a name, and paths come back as names."""
        return self._prepared.naming.named

    @property
    def coordinates(self) -> NDArray[np.float64] | None:
        """A row (x, y) for each vertex, NaN where it is unknown; or ``None``. ``plot`` uses it."""
        return self._prepared.coordinates

    def by_name(self) -> Graph:
        """A named view, which shares the matrix and the caches."""
        return wrapped(self._prepared.viewed(self._prepared.naming.by_name()))

    def index(self, label: Hashable) -> int:
        """The vertex with this label. Without labels, a vertex's label is its index."""
        self._prepared.naming.in_doubt = False  # this user knows an index from a label
        return self._prepared.naming.find(label)

    @entry_point
    def to_undirected(self) -> Graph:
        """The graph with every edge going both ways; of two opposite arcs the lighter stays."""
        return wrapped(self._prepared.to_undirected()) if prepare(self).directed else self

    @entry_point
    def subgraph(self, vertices: Any) -> Graph:
        """The graph on some of the vertices, in their given order, with the edges among them.

        ``vertices`` lists them, or is a BOOL Vector, array or Series that marks them. They keep
        their labels and coordinates; without labels, their old indices become their labels.

        Examples
        --------
        >>> import lagraph_fib as lg
        >>> lg.Graph.from_edges(["a", "b"], ["b", "c"]).subgraph(["c", "b"]).labels
        ['c', 'b']
        """
        G = prepare(self)
        return wrapped(induced(G, arrays.vertex_set(vertices, G.naming, "a subgraph's vertex")))

    def to_networkx(self, *, keep_inf: bool | None = None) -> Any:
        """A NetworkX graph whose nodes are the labels, with ``"weight"`` and ``"pos"`` if known.

        ``keep_inf`` says whether weights of +inf are kept, as capacities without a limit. By
        default they are left out, with a warning.
        """
        return foreign.to_networkx(prepare(self), keep_inf)

    def to_scipy(self, *, keep_inf: bool | None = None) -> Any:
        """A copy of the edges as a ``scipy.sparse.csr_array``; a stored zero is an edge.

        ``keep_inf`` is as in ``to_networkx``.
        """
        sparse = import_extra("scipy.sparse", "scipy", "to_scipy")
        pointers, columns, values = foreign.exported(prepare(self), keep_inf, "to_scipy").to_csr()
        # csgraph's older routines take only 32-bit indices.
        index = np.int32 if max(self.n, len(values)) < 2**31 else np.int64
        return sparse.csr_array(
            (values, columns.astype(index), pointers.astype(index)), (self.n,) * 2
        )

    def to_pandas(self, *, keep_inf: bool | None = None) -> Any:
        """A DataFrame with each edge once: ``source``, ``target`` and any ``weight``, by label.

        ``keep_inf`` is as in ``to_networkx``.
        """
        from ..show.tables import edge_table

        return edge_table(prepare(self), keep_inf)

    @property
    def AT(self) -> Matrix:
        """The transpose, held by row: row j lists the edges into j."""
        return self._prepared.hand_out(prepare(self).AT)

    @property
    def out_degree(self) -> Vector:
        """The number of edges out of each vertex, self-loops included; a full INT64 vector."""
        return self._prepared.hand_out(prepare(self).out_degree)

    @property
    def in_degree(self) -> Vector:
        """The number of edges into each vertex, self-loops included; a full INT64 vector."""
        return self._prepared.hand_out(prepare(self).in_degree)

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
        """Forget the cached properties and check the matrix again, as after changing ``A``."""
        self._prepared.clear_cache()

    def __repr__(self) -> str:
        from ..show.summaries import graph_text

        return graph_text(prepare(self))

    def _repr_html_(self) -> str:
        from ..show.summaries import graph_html

        return graph_html(prepare(self))

    def __getstate__(self) -> dict[str, Any]:
        return {
            "A": self.A,
            "directed": self.directed,
            "labels": self._prepared.naming.labels,
            "named": self.named,
            "coordinates": self.coordinates,
            "merged": self._prepared.merged,
            "unchosen": tuple(self._prepared.unchosen),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        A = state["A"]
        naming = Naming(A.nrows, state["labels"], state.get("named", False))
        places = arrays.places(state.get("coordinates"), naming)
        history = state.get("merged"), Unchosen(*state.get("unchosen", ()))
        self._prepared = PreparedGraph(A, state["directed"], naming, places, *history)
        self._prepared.watch()  # copy.copy shares the matrix, and so may a pickle


@graph_property
def _labels(G: PreparedGraph) -> list[Any] | None:
    return None if G.naming.labels is None else label_list(G.naming.labels)


def wrapped(G: PreparedGraph, cls: type[Graph] = Graph) -> Graph:
    """The Graph that a user gets for a prepared one."""
    graph = cls.__new__(cls)
    graph._prepared = G
    return graph


def prepare(G: Any, *, duplicates: str | None = None, thorough: bool = False) -> PreparedGraph:
    """What every algorithm does with its first argument. A bare matrix is not transposed.

    A PreparedGraph comes from another algorithm, so its vertex arguments are indices.
    ``duplicates`` is for the parallel edges of an input that is no Graph yet. ``thorough`` looks
    for edits by a sum of the whole matrix, which work over many sources does not feel.
    """
    if isinstance(G, Graph):
        G._prepared.refresh(thorough)
        return G._prepared
    if isinstance(G, PreparedGraph):
        return G.viewed(G.naming.by_index())
    return admitted(G, duplicates=duplicates)
