"""The graphs of NetworkX and igraph, whose weights and coordinates are attributes."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix, dtypes
from numpy.typing import NDArray

from ..errors import GraphError, warn
from ..extras import import_extra
from ..grb import where
from . import plain
from .convert import first_entry
from .defaults import USUAL_WEIGHT, rival_measure
from .edge_list import EdgeList, edge_weights
from .matrices import entries_by_row
from .naming import label_list
from .prepared import PreparedGraph
from .wording import near_misses


class Described(NamedTuple):
    """What an input says of itself. ``directed`` is ``None`` if it does not say."""

    entries: Matrix | EdgeList
    directed: bool | None = None
    labels: Any = None
    coordinates: Any = None
    measure: Hashable = None  # as in ``Unchosen``


def from_networkx(graph: Any, weight: Hashable) -> Described:
    nodes = list(graph)
    index = {node: position for position, node in enumerate(nodes)}
    tails, heads, attributes = [], [], []
    for tail, head, data in graph.edges(data=True):
        tails.append(index[tail])
        heads.append(index[head])
        attributes.append(data)

    def numeric() -> set[Any]:
        kinds = {(key, type(value)) for data in attributes for key, value in data.items()}
        return {key for key, kind in kinds if _is_number(kind)} | _numerals(attributes[0])

    values = None if weight is None else [data.get(weight) for data in attributes]
    weights = _weights(values, weight, numeric, lambda k: (nodes[tails[k]], nodes[heads[k]]))
    ends = np.array(tails, np.int64), np.array(heads, np.int64)
    data = graph.nodes.values()
    places = _places([d.get("pos", (d.get("x"), d.get("y"))) for d in data] if any(data) else [])
    directed = graph.is_directed()
    edges = EdgeList(*ends, weights, len(nodes), not directed)
    rival = _rival(weight, attributes, numeric)
    return Described(edges, directed, nodes, places, rival)


def from_igraph(graph: Any, weight: Hashable) -> Described:
    ends = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)
    of_vertices, of_edges = graph.vs.attributes(), graph.es.attributes()
    # Graph.from_networkx keeps the nodes as "_nx_name".
    labels = next((graph.vs[key] for key in ("name", "_nx_name") if key in of_vertices), None)

    def numeric() -> set[Any]:
        found = {key for key in of_edges if any(map(_is_number, set(map(type, graph.es[key]))))}
        return found | _numerals(graph.es[0].attributes())

    def ends_of(edge: int) -> list[Any]:
        return [end if labels is None else labels[end] for end in ends[edge].tolist()]

    values = graph.es[weight] if weight in of_edges else [None] * len(ends)
    weights = _weights(None if weight is None else values, weight, numeric, ends_of)
    has_places = "x" in of_vertices and "y" in of_vertices
    places = _places(list(zip(graph.vs["x"], graph.vs["y"], strict=True)) if has_places else [])
    directed = graph.is_directed()
    edges = EdgeList(ends[:, 0], ends[:, 1], weights, graph.vcount(), not directed)
    return Described(edges, directed, labels, places, _rival(weight, [of_edges], numeric))


def _rival(
    weight: Hashable, keys: Iterable[Iterable[Any]], numeric: Callable[[], set[Any]]
) -> Hashable:
    is_in_doubt = weight is USUAL_WEIGHT and set().union(*keys) - {weight}
    return rival_measure(weight, sorted(numeric(), key=str)) if is_in_doubt else None


def _is_number(kind: type) -> bool:
    return issubclass(kind, Real) and kind is not bool


def _numerals(attributes: dict[Any, Any]) -> set[Any]:
    """The attributes that are numbers held as text, as all are in the GraphML that OSMnx saves."""
    return {key for key, value in attributes.items() if plain.spelled(value) is not value}


def _weights(
    values: list[Any] | None,
    weight: Hashable,
    numeric: Callable[[], set[Any]],
    ends_of: Callable[[int], Iterable[Any]],
) -> NDArray[Any] | None:
    """From each edge's attribute, or ``None``. As in NetworkX, an edge without it weighs 1."""
    if not values:
        return None
    lacking = [edge for edge, value in enumerate(values) if value is None]
    if len(lacking) == len(values):
        others = sorted(numeric(), key=str)
        listing = ", ".join(map(repr, others))
        if weight != USUAL_WEIGHT:
            hint = near_misses(weight, others.__contains__, others)
            hint = hint or (f"; the numeric ones are {listing}" if others else "")
            raise GraphError(f"no edge has the attribute {weight!r}{hint}")
        if others:
            warn(
                f"no edge has a {weight!r}, so each weighs 1, though edges have {listing}; choose "
                "one with Graph(..., weight=name), or say weight=None"
            )
        return None

    def named(edge: int) -> str:
        return "the edge {} -> {}".format(*ends_of(edge))

    if lacking and weight != USUAL_WEIGHT:
        warn(
            f"{len(lacking):,} of {len(values):,} edges have no {weight!r}, among them "
            f"{named(lacking[0])}, and weigh 1; give them one, or inf to leave them out"
        )
    for edge in lacking:
        values[edge] = 1
    if str in set(map(type, values)):
        values = list(map(plain.spelled, values))
    try:
        return edge_weights(plain.flat(values, "weights"))
    except GraphError:
        edge = next(k for k, value in enumerate(values) if not plain.is_real(value))
        cause = f"the {weight!r} of {named(edge)} is {values[edge]!r}"
        raise GraphError(f"{cause}; weights must be real numbers") from None


def _places(pairs: list[Any]) -> NDArray[np.float64] | None:
    """Attributes that may mean anything are coordinates only if they are pairs of numbers."""
    try:
        xy = np.array(pairs, float)  # None becomes NaN
    except (TypeError, ValueError):
        return None
    return xy if xy.shape[1:] == (2,) and np.isfinite(xy).all(axis=1).any() else None


def exported(G: PreparedGraph, keep_inf: bool | None, method: str) -> Matrix:
    """The matrix for another library, which would take an entry of +inf for an edge."""
    if keep_inf is None and G.entries is not G.edges:
        edge = G.naming.edge(*first_entry(where(G.entries, "==", np.inf).new())[:2])
        warn(
            f"weights of +inf are taken for no edge and left out, as with {edge}; if they are "
            f"capacities without a limit use G.{method}(keep_inf=True), or else say keep_inf=False"
        )
    return G.entries if keep_inf else G.edges


def edges_once(G: PreparedGraph, A: Matrix) -> tuple[NDArray[np.int64], NDArray[np.int64], Any]:
    """Tails, heads, and weights or ``None``. An undirected edge is listed from its lower end."""
    tails, heads, weights = entries_by_row(A)
    kept = slice(None) if G.directed else tails <= heads
    weights = None if G.edges.dtype == dtypes.BOOL else weights[kept]
    return tails[kept], heads[kept], weights


def to_scipy(G: PreparedGraph, keep_inf: bool | None) -> Any:
    sparse = import_extra("scipy.sparse", "scipy", "to_scipy")
    A, shape = exported(G, keep_inf, "to_scipy"), (G.naming.size,) * 2
    if G.naming.is_compacted:
        rows, columns, values = entries_by_row(A)
        return sparse.coo_array((values, (G.naming.outer(rows), G.naming.outer(columns))), shape)
    pointers, columns, values = A.to_csr()
    # csgraph's older routines take only 32-bit indices.
    index = np.int32 if max(G.n, len(values)) < 2**31 else np.int64
    return sparse.csr_array((values, columns.astype(index), pointers.astype(index)), shape)


def networkx_nodes(G: PreparedGraph) -> Any:
    """A NetworkX graph of the same kind and with the same nodes, but no edges."""
    nx = import_extra("networkx", "networkx", "to_networkx")
    nodes = label_list(range(G.n) if G.naming.labels is None else G.naming.labels)
    graph = nx.DiGraph() if G.directed else nx.Graph()
    graph.add_nodes_from(nodes)
    if G.coordinates is not None:
        for vertex in np.flatnonzero(np.isfinite(G.coordinates).all(axis=1)).tolist():
            graph.nodes[nodes[vertex]]["pos"] = tuple(G.coordinates[vertex].tolist())
    return graph


def to_networkx(G: PreparedGraph, keep_inf: bool | None) -> Any:
    graph = networkx_nodes(G)
    nodes = list(graph)
    *indices, weights = edges_once(G, exported(G, keep_inf, "to_networkx"))
    ends = [map(nodes.__getitem__, end.tolist()) for end in indices]
    if weights is None:
        graph.add_edges_from(zip(*ends, strict=True))
    else:
        graph.add_weighted_edges_from(zip(*ends, weights.tolist(), strict=True))
    return graph
