"""What every parser is given, what it returns, and how that becomes a Graph."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count, repeat
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import Advice, FormatError, GraphError
from ..graph import Graph, Naming, PreparedGraph, arrays, checks, convert, wrapped
from ..graph.columns import Columns
from ..graph.defaults import LIGHTEST, Unchosen, rival_measure
from ..graph.edge_list import EdgeList
from ..graph.edge_table import EdgeTable
from ..graph.reshaping import undirected
from .advice import advise, advised
from .notes import Notes
from .tokens import limits
from .tokens.names import Labels, all_spelled
from .tokens.numbers import fits
from .tokens.text import Text, quoted

MERGE_ADVICE = advise(
    "merge them with {}, with {} or with {}", *({"duplicates": r} for r in ("min", "max", "sum"))
)


@dataclass(frozen=True)
class Options:
    """The arguments of ``read`` that say how the text is laid out."""

    weight: str | int | None = None
    columns: Sequence[Any] | None = None  # from_table may leave one end open
    header: bool | int | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    spelling: str | None = None
    names: str | bool | None = None
    two_way: str | int | None = None
    one_way: str | int | None = None
    comments: bool | None = None
    follows_type: bool = True  # Gephi's column Type, where the caller has not said the direction
    keep: bool = False  # whether the reader is to offer its columns as ``Data``

    @property
    def direction(self) -> tuple[str, str | int] | None:
        """The option that names a column of directions, and that column."""
        given = (("two_way", self.two_way), ("one_way", self.one_way))
        return next(((name, at) for name, at in given if at is not None and at is not False), None)

    @property
    def direction_column(self) -> str | int | None:
        return self.direction and self.direction[1]

    def for_direction(self, directed: bool | None) -> Options:
        """If every edge is to go both ways, no column of directions is in doubt."""
        moot = directed is False and self.two_way is None and self.one_way is None
        return replace(self, two_way=False) if moot else self

    def noted(self, notes: Notes, names: Iterable[str]) -> Options:
        """Where ``write`` has said so, no further column is taken for a part of the graph.

        ``names`` are the columns that the file has now, since it may have been edited.
        """
        if notes.weighted is None:
            return self
        has = set(map(str.casefold, names))
        said: dict[str, Any] = {"names": False}
        said |= {"columns": ("from", "to")} if {"from", "to"} <= has else {}
        said |= (
            {"weight": notes.weighted and "weight"} if "weight" in has or not notes.weighted else {}
        )
        said |= {"two_way": False} if self.one_way is None else {}
        unset = {key: x for key, x in said.items() if getattr(self, key) is None}
        return replace(self, follows_type=False, **unset)

    def __post_init__(self) -> None:
        columns, delimiter = self.columns, self.delimiter
        column = (str, Integral)
        for name in ("weight", "two_way", "one_way"):
            if (at := getattr(self, name)) is True or not (at is None or isinstance(at, column)):
                raise GraphError(f"{name} must be a column's name or number, or False, not {at!r}")
        if all(at is not None and at is not False for at in (self.two_way, self.one_way)):
            advice = advise("give either {} or {}", {"two_way": ...}, {"one_way": ...})
            raise GraphError("one column gives the directions", _advice=advice)
        if not (self.names is None or self.names is False or isinstance(self.names, str)):
            raise GraphError(f"names must be an attribute's name, or False, not {self.names!r}")
        if not (self.comments is None or isinstance(self.comments, bool)):
            raise GraphError(f"comments must be True or False, not {self.comments!r}")
        if columns is not None and not (
            isinstance(columns, (list, tuple))
            and len(columns) == 2
            and all(end is None or isinstance(end, column) for end in columns)
        ):
            raise GraphError(f"columns must be two names or numbers, not {columns!r}")
        if not (self.header in (None, False) or (isinstance(self.header, int) and self.header > 0)):
            raise GraphError(f"header must be True, False or a line number, not {self.header!r}")
        if self.header is not False and self.header == 0:
            advice = advise("for no header use {}", {"header": False})
            raise GraphError("header counts lines from 1", _advice=advice)
        if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
            raise GraphError(f"delimiter must be one character, and no quote, not {delimiter!r}")
        if self.decimal not in (None, ".", ","):
            raise GraphError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if isinstance(self.sheet, bool) or not (
            self.sheet is None or isinstance(self.sheet, column)
        ):
            raise GraphError(f"sheet must be a name or a number, not {self.sheet!r}")
        if self.spelling not in (None, "exact", "loose"):
            raise GraphError(f"spelling must be 'exact' or 'loose', not {self.spelling!r}")


@dataclass(frozen=True)
class Data:
    """A file's columns, by row, and the names of those that gave the ends and the weights."""

    columns: Columns
    ends: tuple[Hashable, ...] = ()
    weight: Hashable = None

    def renamed(self, called: dict[str, str]) -> Data:
        """Each under its own name. A column that had this name gets the other's heading."""
        new: dict[Any, Any] = {
            heading: name for heading, name in called.items() if heading in self.columns
        }
        new |= {name: heading for heading, name in new.items()}
        columns = self.columns
        sources = {new.get(name, name): partial(columns.__getitem__, name) for name in columns}
        ends = tuple(new.get(end, end) for end in self.ends)
        return Data(Columns(columns.length, sources), ends, new.get(self.weight, self.weight))


@dataclass(frozen=True)
class Edges:
    """A file's edges, as positions in ``labels``."""

    tails: NDArray[np.int64]
    heads: NDArray[np.int64]
    weights: NDArray[Any] | None
    labels: Labels
    error: Callable[[int, str], FormatError]  # makes an error that names the line of an edge
    directed: bool | None = None  # what the file says; False means that each edge stands once
    duplicates: str = "min"
    coordinates: NDArray[np.float64] | None = None
    dense: bool = False  # every cell of a matrix is listed, so a zero may stand for no edge
    # Columns or attributes, as ``weight=`` would call them: that of the weights, and the other
    # numeric ones that may be measures.
    weighed_by: str | int | None = None
    passed_over: tuple[str | int, ...] = ()
    data: Data | None = None  # a graph has rows only if this is there
    vertex_data: Columns | None = None
    zones: NDArray[np.int64] | None = None
    sides: NDArray[np.bool_] | None = None
    # For each call of ``only``, how many edges there were and which it kept.
    picks: tuple[tuple[int, NDArray[np.intp]], ...] = ()

    @property
    def row_count(self) -> int:
        return self.picks[0][0] if self.picks else len(self.tails)

    def rows(self) -> NDArray[np.int64] | None:
        """The row of each edge, unless they are 0, 1, 2, ..."""
        rows = None
        for _, kept in self.picks:
            rows = kept if rows is None else rows[kept]
        return rows

    def fault(self, edge: int, cause: str, advice: Advice | None = None) -> FormatError:
        return advised(self.error(edge, cause), advice)

    def only(self, kept: NDArray[np.intp], **changes: Any) -> Edges:
        """The edges at these positions, whose errors still name their own lines. Rows stay too."""
        picked: dict[str, Any] = {
            "tails": self.tails[kept],
            "heads": self.heads[kept],
            "weights": None if self.weights is None else self.weights[kept],
            "error": lambda edge, cause: self.error(int(kept[edge]), cause),
            "picks": (*self.picks, (len(self.tails), kept)),
        }
        return replace(self, **(picked | changes))

    def without_zeros(self) -> Edges:
        kept = np.arange(len(self.tails)) if self.weights is None else np.flatnonzero(self.weights)
        return self.only(kept, dense=False)

    def mixed(self, both_ways: NDArray[np.bool_]) -> Edges:
        """Undirected if all the edges go both ways; else directed, with two arcs for each such."""
        if both_ways.all() or not both_ways.any():
            return replace(self, directed=not both_ways[0]) if len(both_ways) else self
        return self.with_reverses(np.flatnonzero(both_ways))

    def with_reverses(self, which: NDArray[np.intp]) -> Edges:
        """Directed, with a second arc for each of these edges."""
        back = which[self.tails[which] != self.heads[which]]
        return self.only(
            np.concatenate([np.arange(len(self.tails)), back]),
            tails=np.concatenate([self.tails, self.heads[back]]),
            heads=np.concatenate([self.heads, self.tails[back]]),
            directed=True,
        )

    def name(self, edge: int) -> str:
        return f"the edge {self.labels[self.tails[edge]]} -> {self.labels[self.heads[edge]]}"

    def among(
        self, vertices: Labels, listing: str, spell: Callable[[Labels], list[str]] = all_spelled
    ) -> Edges:
        """The same edges on a list of vertices, which must hold every end."""
        position = dict(zip(spell(vertices), count(), strict=False))
        moved = np.fromiter(map(position.get, spell(self.labels), repeat(-1)), np.int64)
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
        edges = replace(self, labels=labels, weights=weights, directed=directed).zoned(notes.zones)
        edges = replace(edges, duplicates=notes.duplicates or self.duplicates)
        if notes.called and self.data is not None:
            edges = replace(edges, data=self.data.renamed(notes.called))
        if notes.called and self.vertex_data is not None:
            edges = replace(edges, vertex_data=Data(self.vertex_data).renamed(notes.called).columns)
        return edges if notes.coordinates is None else edges.located(notes.coordinates, text)

    def zoned(self, names: list[Any] | None, labels: Labels | None = None) -> Edges:
        """With those of these zones that are still there, by the vertices' labels or by others."""
        if names is None:
            return self
        naming = Naming(len(self.labels), self.labels if labels is None else labels, True)  # type: ignore[arg-type]
        zones = np.unique(np.fromiter(map(naming.find, filter(naming.has, names)), np.int64))
        return replace(self, zones=zones if len(zones) else None)

    def located(self, numbers: Any, text: Text) -> Edges:
        """With the x and y of each vertex in turn, as ``write`` stored them."""
        if np.size(numbers) != 2 * len(self.labels):
            text.warn("read without coordinates: those in the file are not one for each vertex")
            return self
        return replace(self, coordinates=np.array(numbers, float).reshape(-1, 2))

    def check_weights(self) -> None:
        if self.weights is not None and (bad := ~(self.weights > -np.inf)).any():
            edge = int(bad.argmax())
            weight = "NaN" if np.isnan(self.weights[edge]) else "-inf"
            cause = f"{self.name(edge)} has the weight {weight}; give it a number, or leave it out"
            raise self.error(edge, cause)

    def graph(
        self, directed: bool | None, duplicates: str | None, named: bool, weight_given: bool
    ) -> Graph:
        self.check_weights()
        rule = checks.choice(duplicates or self.duplicates, convert.DUPLICATES, "duplicates")
        # Two opposite arcs are no repeat, even if the caller wants the graph undirected.
        folded = self.directed is False or (directed is False and rule != "error")
        naming = Naming.given(len(self.labels), self.labels, named)
        listed = EdgeList(self.tails, self.heads, self.weights, naming.n, folded)
        try:
            A, _ = listed.matrix(naming, rule)
        except GraphError:
            edge = find_repeat(self.tails, self.heads, folded) if rule == "error" else None
            if edge is None:
                raise
            cause = f"{self.name(edge)} is a duplicate of an earlier entry"
            raise self.fault(edge, cause, MERGE_ADVICE) from None
        merged = None
        if duplicates is None and rule == "min" and A.nvals < self._arcs(folded):
            edge = find_repeat(self.tails, self.heads, folded=False)
            merged = None if edge is None else self.name(edge)
        stated = directed or (False if folded else True if directed is False else self.directed)
        unchosen = Unchosen(
            listed.parallels_in(A) if duplicates is LIGHTEST else 0,
            None if weight_given else rival_measure(self.weighed_by, self.passed_over),
        )
        places = arrays.places(self.coordinates, naming)
        G = PreparedGraph(A, stated, naming, places, merged, unchosen)
        G.vertex_data, G.zones, G.sides = self.vertex_data, self.zones, self.sides
        if (data := self.data) is not None:
            # A format's own rule counts as chosen: parallel capacities add up.
            chosen = None if duplicates is LIGHTEST or (duplicates, rule) == (None, "min") else rule
            weight = None if self.weights is None else data.weight
            G.table = EdgeTable.of(listed, chosen, data.columns, self.rows(), data.ends, weight)
        G.owning().edges  # noqa: B018  (validates)
        G.directed  # noqa: B018  (settled now, so that no search pays for a transpose)
        return wrapped(undirected(G) if directed is False else G)

    def _arcs(self, folded: bool) -> int:
        """The entries that the matrix would have without repeats."""
        return len(self.tails) + folded * int(np.count_nonzero(self.tails != self.heads))


def find_repeat(rows: NDArray[Any], columns: NDArray[Any], folded: bool) -> int | None:
    """An entry at the place of an earlier one or, if ``folded``, at its mirror image."""
    if folded:
        rows, columns = np.minimum(rows, columns), np.maximum(rows, columns)
    places = rows.astype(np.uint64) << np.uint64(32) | columns.astype(np.uint64)
    ordered = np.sort(places)
    again = ordered[1:][ordered[1:] == ordered[:-1]]
    return int(np.flatnonzero(places == again[0])[1]) if len(again) else None


def check_vertices(text: Text, line: int | None, declared: int, entries: int | None = None) -> None:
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
