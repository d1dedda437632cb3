"""What every writer is given: a graph as arrays, and the means to print them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import GraphError
from ..graph import PreparedGraph, label_list
from .notes import Notes

_ROWS_A_BLOCK = 1 << 14


@dataclass(frozen=True)
class Listing:
    """Every arc, in row order, those of +inf too. ``weights`` is ``None`` for a BOOL matrix."""

    graph: PreparedGraph
    tails: NDArray[np.int64]
    heads: NDArray[np.int64]
    weights: NDArray[Any] | None
    data: dict[str, NDArray[Any]] = field(default_factory=dict)  # a cell for each line
    vertex_data: dict[str, NDArray[Any]] = field(default_factory=dict)
    is_final: bool = False  # whether these are the lines to write, such as a table's rows
    duplicates: str | None = None  # what merges parallel lines, if not the least weight

    @classmethod
    def of(cls, graph: PreparedGraph) -> Listing:
        tails, heads, weights = graph.entries.to_coo()
        ends = tails.astype(np.int64), heads.astype(np.int64)
        return cls(graph, *ends, None if weights.dtype == bool else weights)

    def only(self, which: NDArray[Any]) -> Listing:
        weights = None if self.weights is None else self.weights[which]
        return replace(self, tails=self.tails[which], heads=self.heads[which], weights=weights)

    def each_edge_once(self, by_appearance: bool = False) -> Listing:
        if self.is_final:
            return self
        listing = self if self.graph.directed else self.only(self.tails <= self.heads)
        if not by_appearance:
            return listing
        # In this order the vertices first appear as 0, 1, 2, ..., if they can in any.
        tails, heads = listing.tails, listing.heads
        lower, upper = np.minimum(tails, heads), np.maximum(tails, heads)
        return listing.only(np.lexsort((tails > heads, -lower, tails == heads, upper)))

    def gives_order(self, labels: list[Any], named: bool) -> bool:
        """Whether the edges alone give every vertex its place: by appearance, or else ascending."""
        ends = np.column_stack([self.tails, self.heads]).ravel()
        if not named:
            return bool(np.bincount(ends, minlength=len(labels)).all()) and labels == sorted(labels)
        return np.count_nonzero(np.diff(np.maximum.accumulate(ends), prepend=-1)) == len(labels)

    def labels(self) -> list[int | str] | None:
        """The labels as a file can hold them: whole numbers, and text for all else."""
        if self.graph.naming.labels is None:
            return None
        labels: list[int | str] = [
            int(label) if isinstance(label, Integral) else str(label)
            for label in label_list(self.graph.naming.labels)
        ]
        if len(set(labels)) < len(labels):
            raise GraphError("two labels are the same as text; give the vertices distinct names")
        return labels

    def zones(self, labels: Sequence[Any]) -> list[int | str] | None:
        """By the labels that the file gives the vertices."""
        zones = self.graph.zones
        return None if zones is None else [labels[zone] for zone in zones.tolist()] or None

    def notes(self, default_type: str) -> Notes:
        """The notes of a file that numbers its vertices from 1 and would read as this type."""
        labels, xy = self.labels(), self.graph.coordinates
        dtype = "bool" if self.weights is None else self.weights.dtype.name
        return Notes(
            directed=True if self.graph.directed and self.graph.is_symmetric else None,
            dtype=None if dtype == default_type else dtype,
            vertices=labels if labels and labels != list(range(1, len(labels) + 1)) else None,
            coordinates=None if xy is None or not len(xy) else xy.ravel().tolist(),
            zones=self.zones(labels or range(1, self.graph.n + 1)),
        )

    def written_type(self) -> str:
        """The type that the weights read back as when nothing declares one."""
        if self.weights is None:
            return "bool"
        if self.weights.dtype == np.uint64 and self.weights.max(initial=0) > 2**63 - 1:
            raise GraphError("a weight is beyond INT64; only Matrix Market (.mtx) can hold it")
        if not len(self.weights):
            return "unknown"
        return "float64" if self.weights.dtype.kind == "f" else "int64"


def lines_of(
    *columns: NDArray[Any] | None, delimiter: str = " ", tag: str = "", template: str = ""
) -> Iterator[str]:
    """A line for each row, in blocks. Floats get the fewest digits that read back the same."""
    present = [column for column in columns if column is not None]
    template = (template or tag + delimiter.join(["%s"] * len(present))) + "\n"
    for start in range(0, len(present[0]), _ROWS_A_BLOCK):
        block = (column[start : start + _ROWS_A_BLOCK].tolist() for column in present)
        yield "".join(map(template.__mod__, zip(*block, strict=True)))
