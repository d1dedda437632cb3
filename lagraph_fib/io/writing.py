"""Writing graphs to files."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from ..errors import GraphError
from ..graph import GraphLike, prepare
from ..grb import entry_point
from .attaching import listing_for
from .detection import checked_format
from .format_names import canonical
from .formats import dimacs, edge_list, graphalytics, graphml, matrix_market, metis, npz, parquet
from .listing import Listing
from .saving import save
from .tokens.source import suffixes

WRITERS: dict[str, Callable[[Listing], Iterator[str]]] = {
    "mtx": matrix_market.write,
    "dimacs": dimacs.write,
    "metis": metis.write,
    "graphml": graphml.write,
    "edgelist": partial(edge_list.write, delimiter=" "),
    "csv": partial(edge_list.write, delimiter=","),
    "tsv": partial(edge_list.write, delimiter="\t"),
}
BINARY_WRITERS: dict[str, Callable[[Listing], Iterator[bytes]]] = {
    "parquet": parquet.write,
    "npz": npz.write,
}


def output_format(name: str, format: str | None) -> str:
    chosen = checked_format(format) or canonical(suffixes(name)[0])
    if chosen is None or chosen not in (*WRITERS, *BINARY_WRITERS, "graphalytics"):
        raise GraphError(
            f"{name} does not end in a format that can be written; use .mtx, .gr, .graph, .e, "
            ".graphml, .parquet, .npz, .csv, .tsv or .txt, with .gz, .bz2 or .xz after it "
            "to pack it"
        )
    return chosen


@entry_point
def write(
    G: GraphLike,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    vertex_data: Mapping[str, Any] | None = None,
    edge_data: Mapping[str, Any] | None = None,
) -> None:
    """Write a graph to a file.

    ``read`` gives back the same edges, weights, type, direction, labels and zones. What the format
    has no place for goes into comments, metadata or, in CSV, further columns. Labels other than
    whole numbers come back as text. Every format but CSV and TSV keeps the coordinates.

    The graph's own ``edge_data`` goes to GraphML, Parquet, CSV and TSV, with a line for each row,
    and its ``vertex_data`` to GraphML. Text stays text for ``read(keep=True)``.

    A write that fails leaves the old file whole. The time is O(m + n), or O(m log m) for an edge
    list of named vertices.

    Parameters
    ----------
    G : GraphLike
        The graph to write.
    path : str or path
        The suffix gives the format: ``.mtx``, ``.gr``, ``.graph`` (METIS), ``.e`` (Graphalytics,
        with ``.v`` and ``.properties`` beside it), ``.graphml``, ``.parquet``, ``.npz``,
        ``.csv``, ``.tsv``, or ``.txt`` and ``.edges``. A further ``.gz``, ``.bz2`` or ``.xz``
        packs the file.
    format : str, optional
        The format, whatever the suffix: ``"mtx"``, ``"dimacs"``, ``"metis"``, ``"graphalytics"``,
        ``"graphml"``, ``"parquet"``, ``"npz"``, ``"csv"``, ``"tsv"`` or ``"edgelist"``.
    vertex_data : dict, optional
        Results by name, for GraphML. Each is a Vector, an array in the order of the vertices, or
        a dict or Series by vertex. An absent entry is a missing value.
    edge_data : dict, optional
        Results by name, for GraphML, Parquet, CSV and TSV. Each is a Vector, array or Series by
        row, or a Matrix or dict by edge. Of parallel rows, the one in ``G.edge_rows`` gets an
        edge's value. A result replaces the graph's own column of that name.

    Raises
    ------
    GraphError
        If the format cannot be written, or cannot hold this graph or the results.

    See Also
    --------
    read : Read a graph from a file.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> import pathlib, tempfile
    >>> G = lg.Graph.from_edges([0, 1], [1, 2], [5, 3], labels=["a", "b", "c"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "graph.csv")
    ...     lg.write(G, path)
    ...     print(path.read_text(), end="")
    from,to,weight
    a,b,5
    b,c,3
    """
    name = os.fspath(path)
    format = output_format(name, format)
    listing = listing_for(prepare(G), format, vertex_data, edge_data)
    if format == "graphalytics":
        save(graphalytics.write(listing, name))
    else:
        save({Path(name): (WRITERS.get(format) or BINARY_WRITERS[format])(listing)})
