"""The three columns of a table of edges, and the checked arcs of one of its partitions."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import GraphError
from ..graph import plain
from ..graph.compaction import MOST_ROWS


@dataclass(frozen=True)
class EdgeColumns:
    source: Hashable
    target: Hashable
    weight: Hashable | None
    directed: bool

    def of(self, table: Any) -> Any:
        """The table without its other columns, which Dask then does not read."""
        names = [self.source, self.target] + ([] if self.weight is None else [self.weight])
        known = list(table.columns)
        for name in names:
            if (count := known.count(name)) != 1:
                amount = "several columns" if count else "no column"
                raise GraphError(f"the table has {amount} named {name!r}; it has {known}")
        return table[list(dict.fromkeys(names))]

    def arcs(self, partition: Any) -> list[NDArray[Any]]:
        """Tails, heads and any weights. An undirected edge goes both ways, and a loop once."""
        tails, heads = _ends(partition[self.source]), _ends(partition[self.target])
        weights = [] if self.weight is None else [_weights(partition[self.weight], tails, heads)]
        arcs = [tails, heads, *weights]
        if self.directed:
            return arcs
        back, is_no_loop = [heads, tails, *weights], tails != heads
        return [np.append(one, other[is_no_loop]) for one, other in zip(arcs, back, strict=True)]


def _ends(column: Any) -> NDArray[np.int64]:
    name = f"the column {column.name!r}"
    if column.isna().any():
        raise GraphError(f"{name} has a null, which is no vertex; drop or fill such rows")
    if not len(ends := np.asarray(column)):
        return np.arange(0)
    if ends.dtype.kind not in "iu":
        strays = ends[ends != np.floor(ends)] if ends.dtype.kind == "f" else ends
        # A null in another partition may have made floats of the column.
        remedy = "number the vertices from 0" if len(strays) else "drop any nulls, and use astype"
        example = (strays if len(strays) else ends)[:1].tolist()[0]
        raise GraphError(f"{name} must hold integers, not {example!r}; {remedy}")
    for end in (int(ends.min()), int(ends.max())):
        if not 0 <= end < MOST_ROWS:
            raise GraphError(f"{name} has {end}, which is no index; number the vertices from 0")
    return ends.astype(np.int64, copy=False)


def _weights(column: Any, tails: NDArray[np.int64], heads: NDArray[np.int64]) -> NDArray[Any]:
    name = f"the column {column.name!r}"

    def refuse(faults: NDArray[np.bool_], weight: str) -> None:
        if faults.any():
            tail, head = tails[faults.argmax()], heads[faults.argmax()]
            raise GraphError(
                f"{name} gives the edge {tail} -> {head} {weight}; give it a number, or drop it",
                vertices=[tail, head],
            )

    refuse(np.asarray(column.isna()), "a null or NaN")
    weights = plain.real_numbers(np.asarray(column), f"the weights in {name}")
    refuse(np.isnan(weights), "NaN")  # which is no null in a column of Arrow
    refuse(weights == -np.inf, "-inf")
    return weights.astype(np.int8) if weights.dtype == bool else weights  # False weighs 0
