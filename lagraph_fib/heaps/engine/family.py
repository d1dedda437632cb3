"""Which of the heaps on one set of vectors holds each item."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from graphblas import Vector, binary, dtypes

from ...grb import NONE, Cells, bulk, cells, entry_point, full, keep_sparse, where
from ..disjoint_sets import singletons
from .implicit_keys import OffsetSets


def double(state: Cells, value: Any) -> None:
    """Make a vector twice as long, in place, so that every record that holds it follows."""
    size = state.vector.size
    state.vector.resize(2 * size)
    bulk.fill(state.vector, value, np.arange(size, 2 * size))
    state.vector.wait()
    state.attach()


class Family:
    """``owner`` has a heap's id for each item. A meld unites two ids and relabels no item."""

    def __init__(self, n: int) -> None:
        self.owner, self.count = cells(full(dtypes.INT64, n, NONE)), 1

    @cached_property
    def ids(self) -> OffsetSets:
        return OffsetSets(singletons(1), cells(full(dtypes.INT64, 1, 0)), np.int64(0))

    def new_id(self) -> int:
        if self.count == self.ids.value.vector.size:
            double(self.ids.sets.above, -1)
            double(self.ids.value, 0)
        self.count += 1
        return self.count - 1

    def owners_of(self, batch: Vector) -> Vector:
        """The heap of each item of a batch that is in one."""
        owners = keep_sparse(Vector(dtypes.INT64, batch.size, name="owners"))
        bulk.ewise_mult(owners, self.owner.vector, batch, binary.first[dtypes.INT64])
        bulk.select(owners, owners, "!=", NONE)
        return owners


class Member:
    """One heap of a family. Kernels read its id in ``label``."""

    def __init__(self, family: Family, id: int) -> None:
        self.family, self.id, self.label = family, id, np.array([id], np.int64)

    def let_go(self, item: int) -> None:
        self.family.owner[item] = NONE

    def holds(self, item: int) -> bool:
        return self._is(self.family.owner[item])

    def items(self) -> set[int]:
        """All that it holds, in O(n)."""
        owners = where(self.family.owner.vector, "!=", NONE).new().to_dict()
        return {item for item, owner in owners.items() if self._is(owner)}

    def among(self, batch: Vector, error: type[Exception]) -> Vector:
        """The items of a batch that it holds. It is an error if a sibling holds one."""
        owners = self.family.owners_of(batch)
        if self.family.count > 1:
            items, ids = bulk.pointers(owners)
            for owner, position in zip(*np.unique(ids, return_index=True), strict=True):
                if not self._is(int(owner)):
                    raise error(f"item {items[position]} is in another heap on the same storage")
        return owners

    def spawn(self) -> Member:
        return Member(self.family, self.family.new_id())

    def absorb(self, other: Member) -> None:
        self.id, other.id = self.family.ids.unite(self.id, other.id), self.family.new_id()
        self.label[0], other.label[0] = self.id, other.id

    def _is(self, owner: int) -> bool:
        return owner == self.id or (owner != NONE and self.family.ids.locate(owner)[0] == self.id)


@entry_point
def new_member(n: int) -> Member:
    return Member(Family(n), 0)
