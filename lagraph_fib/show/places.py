"""Where a plot puts the vertices."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import GraphError, warn
from ..extras import import_extra
from ..graph import PreparedGraph, arrays

# NetworkX's layouts are quadratic, Kamada and Kawai's with the larger factor.
MOST_FOR_KAMADA_KAWAI, MOST_FOR_LAYOUT = 400, 2000


def places_for(G: PreparedGraph, pos: Any, tails: Any, heads: Any) -> NDArray[np.float64]:
    """Those given, or the graph's own, or a layout. A vertex with NaN is not drawn."""
    if pos is not None:
        return _given(G, pos)
    if G.coordinates is None:
        return _layout(G.n, tails, heads)
    is_known: Any = np.isfinite(G.coordinates).all(axis=1)
    if not is_known.all():
        warn(
            f"{np.count_nonzero(~is_known):,} of {G.n:,} vertices have no coordinates, among them "
            f"{G.naming.text(int(is_known.argmin()))}, and are not drawn; place all with pos="
        )
    return np.where(is_known[:, None], G.coordinates, np.nan)


def _given(G: PreparedGraph, pos: Any) -> NDArray[np.float64]:
    wanted = f"pos must give a finite (x, y) for each of the {G.n:,} vertices"
    try:
        xy: Any = arrays.places(pos, G.naming, "pos")
    except GraphError as error:
        raise GraphError(wanted) from error
    for vertex in np.flatnonzero(~np.isfinite(xy).all(axis=1))[:1]:
        fault = "pos has no place" if isinstance(pos, Mapping) else f"{wanted}, and has none"
        cause = f"{fault} for the vertex {G.naming.text(vertex)}"
        raise GraphError(cause, vertices=[vertex], _naming=G.naming)
    return xy


def _layout(n: int, tails: Any, heads: Any) -> NDArray[np.float64]:
    """The same on every run. Weights play no part, since they may be zero or negative."""
    if n > MOST_FOR_LAYOUT:
        raise GraphError(f"{n:,} vertices are too many to lay out; give their places with pos=")
    nx = import_extra("networkx", "plot", "plot")
    import_extra("scipy", "plot", "plot")
    graph = nx.empty_graph(n)
    graph.add_edges_from(zip(tails.tolist(), heads.tolist(), strict=True))
    if 1 < n <= MOST_FOR_KAMADA_KAWAI and nx.is_connected(graph):
        places = nx.kamada_kawai_layout(graph)
    else:
        places = nx.spring_layout(graph, seed=0, method="energy")
    return np.array([places[vertex] for vertex in range(n)]).reshape(n, 2)
