"""Which of the heaps on one set of vectors holds each item."""

from __future__ import annotations

import numpy as np
from graphblas import Vector, binary, dtypes, select

from ...grb import NONE, Cells, bulk, keep_sparse
from .disjoint_sets import singletons


class Family:
    """``owner`` has a heap's id for each item. A meld unites two ids and relabels no item."""

    def __init__(self, owner: Cells) -> None:
        self.owner, self.ids, self.count = owner, singletons(1), 1

    def new_id(self) -> int:
        above = self.ids.above
        if self.count == above.vector.size:
            larger = singletons(2 * self.count)
            larger.above.vector[: self.count] << above.vector
            larger.above.attach()
            self.ids = larger
        self.count += 1
        return self.count - 1

    def is_same(self, owner: int, heap: int) -> bool:
        return owner == heap or (owner != NONE and self.ids.find(owner) == heap)

    def owners_of(self, batch: Vector) -> Vector:
        """The heap of each item of a batch that is in one."""
        owners = keep_sparse(Vector(dtypes.INT64, batch.size, name="owners"))
        bulk.ewise_mult(owners, self.owner.vector, batch, binary.first[dtypes.INT64])
        bulk.select(owners, owners, select.valuene[dtypes.INT64], NONE)
        return owners

    def require_only(self, heap: int, owners: Vector, error: type[Exception]) -> None:
        if self.count > 1:
            items, ids = bulk.pointers(owners)
            for owner, position in zip(*np.unique(ids, return_index=True), strict=True):
                if not self.is_same(int(owner), heap):
                    raise error(f"item {items[position]} is in another heap on the same storage")
