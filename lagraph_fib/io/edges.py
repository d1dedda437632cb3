"""What every parser is given, what it returns, and how that becomes a Graph."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import FormatError, GraphError
from ..graph import Graph
from .notes import Notes
from .tokens import limits
from .tokens.names import Labels, spelled
from .tokens.numbers import fits
from .tokens.text import Text, quoted


@dataclass(frozen=True)
class Options:
    """The arguments of ``read`` that say how the text is laid out."""

    weight: str | int | None = None
    columns: Sequence[str | int] | None = None
    header: bool | int | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        weight, columns, delimiter = self.weight, self.columns, self.delimiter
        column = (str, Integral)
        if weight is True or not (weight is None or isinstance(weight, column)):
            raise GraphError(f"weight must be a column's name or number, or False, not {weight!r}")
        if columns is not None and not (
            isinstance(columns, (list, tuple))
            and len(columns) == 2
            and all(isinstance(end, column) for end in columns)
        ):
            raise GraphError(f"columns must be two names or numbers, not {columns!r}")
        if not (self.header in (None, False) or (isinstance(self.header, int) and self.header > 0)):
            raise GraphError(f"header must be True, False or a line number, not {self.header!r}")
        if self.header is not False and self.header == 0:
            raise GraphError("header counts lines from 1; for no header pass False (--no-header)")
        if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
            raise GraphError(f"delimiter must be one character, and no quote, not {delimiter!r}")
        if self.decimal not in (None, ".", ","):
            raise GraphError(f"decimal must be '.' or ',', not {self.decimal!r}")


@dataclass(frozen=True)
class Edges:
    """A file's edges, as positions in ``labels``."""

    tails: NDArray[np.int64]
    heads: NDArray[np.int64]
    weights: NDArray[Any] | None
    labels: Labels
    error: Callable[[int, str], FormatError]  # blames the line of an edge
    directed: bool | None = None  # what the file says; False means that each edge stands once
    duplicates: str = "min"

    def name(self, edge: int) -> str:
        return f"the edge {self.labels[self.tails[edge]]} -> {self.labels[self.heads[edge]]}"

    def among(self, vertices: Labels, listing: str) -> Edges:
        """The same edges on a list of vertices, which must hold every end."""
        position = {spelled(label): vertex for vertex, label in enumerate(vertices)}
        moved = np.array([position.get(spelled(label), -1) for label in self.labels], np.int64)
        tails, heads = moved[self.tails], moved[self.heads]
        if (strays := (tails < 0) | (heads < 0)).any():
            edge = int(strays.argmax())
            stray = self.labels[(self.tails if tails[edge] < 0 else self.heads)[edge]]
            raise self.error(edge, f"the vertex {quoted(str(stray))} is missing from {listing}")
        return replace(self, tails=tails, heads=heads, labels=vertices)

    def noted(self, notes: Notes, text: Text) -> Edges:
        """With what the comments add. Their vertices stand for the labels, one for one."""
        labels, weights = self.labels, self.weights
        if notes.vertices is not None:
            labels = notes.vertices
            if not len(set(labels)) == len(labels) == len(self.labels):
                raise text.error(
                    f"the 'vertices' comments do not name {len(self.labels):,} distinct vertices; "
                    "correct or delete them"
                )
        if notes.dtype is not None:
            values = np.ones(len(self.tails), np.int64) if weights is None else weights
            if not fits(values, notes.dtype):
                raise text.error(f"the weights are not {notes.dtype}; delete the 'type' comment")
            weights = values.astype(notes.dtype)
        directed = notes.directed if self.directed is None else self.directed
        return replace(self, labels=labels, weights=weights, directed=directed)

    def check_weights(self) -> None:
        if self.weights is not None and (bad := ~(self.weights > -np.inf)).any():
            edge = int(bad.argmax())
            weight = "NaN" if np.isnan(self.weights[edge]) else "-inf"
            cause = f"{self.name(edge)} has the weight {weight}; give it a number, or leave it out"
            raise self.error(edge, cause)

    def graph(self, directed: bool | None, duplicates: str | None) -> Graph:
        self.check_weights()
        duplicates = duplicates or self.duplicates
        # Two opposite arcs are no repeat, even if the caller wants the graph undirected.
        folded = self.directed is False or (directed is False and duplicates != "error")
        try:
            graph = Graph.from_edges(
                self.tails,
                self.heads,
                self.weights,
                directed=not folded,
                duplicates=duplicates,
                labels=self.labels,
            )
        except GraphError:
            edge = first_repeat(self.tails, self.heads, folded) if duplicates == "error" else None
            if edge is None:
                raise
            raise self.error(
                edge,
                f"{self.name(edge)} is a duplicate of an earlier entry; say which to keep with "
                "duplicates= (--duplicates): min, max or sum",
            ) from None
        if directed is False:
            return graph.to_undirected()
        if directed is None and self.directed is None:
            return Graph(graph.A, labels=self.labels)
        return Graph(graph, directed=True) if directed and folded else graph


def first_repeat(rows: NDArray[Any], columns: NDArray[Any], folded: bool) -> int | None:
    """The first entry at the place of an earlier one or, if ``folded``, at its mirror image."""
    if folded:
        rows, columns = np.minimum(rows, columns), np.maximum(rows, columns)
    order = np.lexsort((columns, rows))
    repeats = order[1:][(np.diff(rows[order]) == 0) & (np.diff(columns[order]) == 0)]
    return int(repeats.min()) if len(repeats) else None


def check_vertices(text: Text, line: int, declared: int, entries: int | None = None) -> None:
    """Refuse a count past the limit, or far past what ``entries`` could need."""
    if declared > limits.MAX_VERTICES:
        cause = f"{declared:,} vertices are declared; the limit is {limits.MAX_VERTICES:,}"
        raise text.error(cause, line)
    backed = max(limits.UNBACKED_VERTICES, limits.VERTICES_PER_ENTRY * (entries or 0))
    if entries is not None and declared > backed:
        raise text.error(
            f"{declared:,} vertices are declared, but with {entries:,} entries the limit is "
            f"{backed:,}; correct the count, or give the edges as an edge list",
            line,
        )


def check_count(text: Text, line: int, declared: int, found: int, what: str) -> None:
    if found != declared:
        advice = "is it cut short?" if found < declared else "correct the count"
        raise text.error(
            f"{declared:,} {what} are declared, but the file has {found:,}; {advice}", line
        )


def check_range(
    ids: NDArray[Any], first: int, count: int, error: Callable[[int, str], FormatError], what: str
) -> None:
    if len(ids) and not first <= int(ids.min()) <= int(ids.max()) < first + count:
        at = int(((ids < first) | (ids >= first + count)).argmax())
        span = f"the declared range, {first} to {first + count - 1}"
        raise error(at, f"{what} {ids[at]} is outside {span}")
