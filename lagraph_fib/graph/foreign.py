"""The graphs of NetworkX and igraph, whose weights and coordinates are attributes."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from graphblas import Matrix
from numpy.typing import NDArray

from ..errors import GraphError, warn
from ..grb import Indices
from . import plain
from .columns import Columns, kept_names
from .defaults import USUAL_WEIGHT, rival_measure
from .edge_list import EdgeList, edge_weights
from .wording import near_misses

ZONES = "no_through"  # the attribute of a NetworkX graph that lists them


class Described(NamedTuple):
    """What an input says of itself. ``directed`` is ``None`` if it does not say."""

    entries: Matrix | EdgeList
    directed: bool | None = None
    labels: Any = None
    coordinates: Any = None
    measure: Hashable = None  # as in ``Unchosen``
    zones: Indices | None = None


def attributes(source: Any, keep: Any) -> tuple[Columns, Columns] | None:
    """The attributes that ``keep`` asks for, of the edges and of the vertices."""
    if keep is None or keep is False:
        return None
    records: list[list[Any]]
    if plain.is_a(source, "networkx", "Graph"):
        records = [[data for *_, data in source.edges(data=True)], list(source.nodes.values())]
    elif plain.is_a(source, "igraph", "Graph"):
        records = [[item.attributes() for item in items] for items in (source.es, source.vs)]
    else:
        records = [[], []]
    keys = [dict.fromkeys(key for record in part for key in record) for part in records]
    names = kept_names(keep, keys[0] | keys[1])
    if names is None:
        return None
    of_edges, of_vertices = (
        Columns.of_records(part, filter(own.__contains__, names))
        for part, own in zip(records, keys, strict=True)
    )
    return of_edges, of_vertices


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
    listed = graph.graph.get(ZONES)
    listed = listed if isinstance(listed, list) else ()
    zones = np.unique([index[node] for node in listed if node in graph])  # a subgraph has fewer
    return Described(edges, directed, nodes, places, rival, zones if len(zones) else None)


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
