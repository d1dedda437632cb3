"""The table that a graph was made from: its rows as arcs, their weights, and the user's columns."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from graphblas import Matrix, binary
from numpy.typing import NDArray

from ..errors import GraphError
from ..grb import INT64_MAX, Indices, Scratch
from . import plain
from .arcs import Arcs
from .columns import Columns, by_row, nulls
from .edge_list import EdgeList
from .matrices import compressed
from .naming import Naming

_MERGES = {"min": np.minimum, "max": np.maximum, "sum": np.add, "error": np.minimum}


@dataclass(frozen=True, eq=False)
class EdgeTable:
    """It never changes, so graphs and results share it."""

    arcs: Arcs
    weights: NDArray[Any] | None  # by row
    duplicates: str | None  # None if the user chose no rule
    columns: Columns
    ends: tuple[Hashable, ...] = ()  # the names of the columns that hold them
    weighed_by: Hashable = None
    is_mirrored: bool = False  # once merged, the lighter of two opposite arcs stands for both

    @classmethod
    def of(
        cls,
        edges: EdgeList,
        duplicates: str | None,
        columns: Columns,
        row: Indices | None = None,
        ends: tuple[Hashable, ...] = (),
        weighed_by: Hashable = None,
    ) -> EdgeTable:
        """``row`` is the row of each listed edge, unless they are 0, 1, 2, ..."""
        weights = edges.weights
        if weights is not None and row is not None:
            weights = np.zeros(columns.length, weights.dtype)
            weights[row] = edges.weights
        arcs = Arcs.of(edges.n, edges.both_ways, edges.tails, edges.heads, row)
        rule = None if duplicates is None else str(duplicates)
        return cls(arcs, weights, rule, columns, tuple(ends), weighed_by)

    @property
    def length(self) -> int:
        return self.columns.length

    @property
    def is_undirected(self) -> bool:
        return self.arcs.both_ways or self.is_mirrored

    def numbers(self, column: Any, role: str = "column") -> NDArray[Any]:
        """A real number for each row, from a column's name or from values by row.

        Only a row that is no arc, as outside a subgraph, may be null. It gets 0.
        """
        if not _is_name(column):
            what = f"the array given as {role}"
            return self._numbers(by_row(column, self.length, what), what)
        if column not in self._checked:
            self._checked[column] = self._numbers(self.columns[column], f"the column {column!r}")
        return self._checked[column]

    @cached_property
    def _checked(self) -> dict[Hashable, NDArray[Any]]:
        return {}

    def _numbers(self, column: NDArray[Any], what: str) -> NDArray[Any]:
        if column.dtype == object:
            column = plain.objects(list(map(plain.spelled, column)))
        missing, rows = nulls(column), self.arcs.rows
        if not missing.any():
            numbers = plain.real_numbers(np.asarray(column), what)
            return numbers.astype(np.int8) if numbers.dtype == bool else numbers
        lacking = np.flatnonzero(missing) if rows is None else rows[missing[rows]]
        if len(lacking):
            raise GraphError(
                f"{what} has no value, or NaN, in row {lacking.min()} (from 0); fill it in"
            )
        given = self._numbers(column[~missing], what)
        numbers = np.zeros(len(column), given.dtype)
        numbers[~missing] = given
        return numbers

    def weighted(self, column: Any) -> EdgeTable:
        weights = self.numbers(column, "weights")
        if _is_name(column):
            return replace(self, weights=weights, weighed_by=column)
        return replace(self, weights=weights.copy(), weighed_by=None)

    def matrix(self, naming: Naming) -> Matrix:
        """The weights, with parallel rows merged."""
        weights = self.weights
        if weights is not None and not self._may_wrap(weights):
            A = self.arcs.places.matrix(self._merged(weights))
        else:
            tails, heads, rows = self.arcs.listed()
            given = None if weights is None else weights[rows]
            edges = EdgeList(tails, heads, given, self.arcs.n, self.arcs.both_ways)
            A, _ = edges.matrix(naming, self.duplicates or "min")
        if not self.is_mirrored:
            return A
        with Scratch() as scratch:
            return compressed(scratch.hold(A).ewise_add(A.T, binary.min).new())

    def _may_wrap(self, weights: NDArray[Any]) -> bool:
        others = len(self.arcs.places.others)
        if self.duplicates != "sum" or weights.dtype.kind == "f" or not others:
            return False
        return max(-int(weights.min()), int(weights.max())) * (others + 1) > INT64_MAX

    def _merged(self, weights: NDArray[Any]) -> NDArray[Any]:
        places = self.arcs.places
        merged = weights.take(places.first)
        if self.duplicates == "sum" and len(places.others):
            merged = merged.astype(np.float64 if merged.dtype.kind == "f" else np.int64)
        others = weights[places.others].astype(merged.dtype)
        _MERGES[self.duplicates or "min"].at(merged, places.entry_of_other, others)
        return merged

    @cached_property
    def chosen(self) -> Matrix:
        """Each edge's row: the first that has its weight or, if they were added, the first."""
        places, weights = self.arcs.places, self.weights
        rows, at = places.first.copy(), places.entry_of_other
        if weights is not None and len(at) and self.duplicates != "sum":
            best = self._merged(weights)[at]
            wins = (weights[places.others] == best) & (weights[rows[at]] != best)
            rows[at[wins]] = self.length
            np.minimum.at(rows, at[wins], places.others[wins])
        R = places.matrix(rows)
        if not self.is_mirrored:
            return R
        with Scratch() as scratch:
            A = scratch.hold(replace(self, is_mirrored=False).matrix(Naming(self.arcs.n)))
            is_beaten = scratch.hold(A.ewise_mult(A.T, binary.gt).new())
            R = scratch.hold(scratch.hold(R).dup(mask=~is_beaten.V))
            return compressed(R.ewise_add(R.T, binary.min).new())

    @cached_property
    def repeats_each_edge(self) -> bool:
        """Whether an undirected graph's rows list every edge both ways, with the same weight.

        The two rows are then taken for one edge, unless the user has asked for their sum.
        """
        if not self.arcs.both_ways or self.duplicates == "sum":
            return False
        tails, heads, rows = self.arcs.listed()
        forth, back, n = tails < heads, tails > heads, self.arcs.n
        if not 0 < np.count_nonzero(forth) == np.count_nonzero(back):
            return False
        pairs = np.minimum(tails, heads) * n + np.maximum(tails, heads)
        keys = [pairs] if self.weights is None else [self.weights[rows], pairs]
        order = np.lexsort(keys)
        there, home = order[forth[order]], order[back[order]]
        return all(np.array_equal(key[there], key[home]) for key in keys)

    def __getstate__(self) -> dict[str, Any]:
        return {part.name: getattr(self, part.name) for part in fields(self)}


def _is_name(column: Any) -> bool:
    return isinstance(column, (str, bytes, int, np.integer)) or column is None
