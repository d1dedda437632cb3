"""An operation on one item as one call of machine code, which also keeps the item's owner.

Unless the caller has checked it, the kernel first tests whether the operation is plainly allowed,
and if not changes nothing and gives NONE for an item. The record is pinned, so Ctrl-C cannot come
between two of the kernel's writes.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ..grb import NONE, Cells, Indices, kernel, kernel_methods, machine_code, pinned
from .engine.family import Member

LOOK_UP, ADD, LOWER, FIND, TAKE = range(5)  # from FIND on, they look for the least


@kernel_methods
class Held(NamedTuple):
    queue: Any
    owner: Cells
    label: Indices  # one entry: the owner of the items that this heap took since its last meld


@kernel
def operate(held: Held, operation: int, item: int, key: Any, is_checked: bool) -> tuple[int, Any]:
    """The item and its key. A look-up gives 1 or 0 in place of the item."""
    queue, owner, label = held.queue, held.owner, held.label[0]
    if operation == LOOK_UP:
        holder = owner[item]
        if holder == label:
            return 1, key
        if holder == NONE:
            return 0, key
        return NONE, key
    if operation == ADD:
        if not is_checked and owner[item] != NONE:
            return NONE, key
        owner[item] = label
        queue.insert(item, key)
        return item, key
    if operation == LOWER:
        if not is_checked and (owner[item] != label or key > queue.key[item]):
            return NONE, key
        queue.decrease_key(item, key)
        return item, key
    if queue.size() == 0:
        return NONE, key
    least = queue.find_min() if operation == FIND else queue.extract_min()
    least_key = queue.key[least]  # an implicit key is read through the owner
    if operation == TAKE:
        owner[least] = NONE
    return least, least_key


class OneItem:
    """``operate``, or a kernel like it, on one queue. ``code`` is its machine code, once loaded."""

    def __init__(self, operate: Callable[..., tuple[int, Any]], queue: Any, member: Member) -> None:
        self._kernel, self.pinned = operate, pinned(Held(queue, member.family.owner, member.label))
        self.code: Callable[..., tuple[int, Any]] | None = None

    def run(self, operation: int, item: int, key: Any) -> tuple[int, Any]:
        """For checked arguments. The key must have the heap's Python type, even if unused."""
        if self.code is not None:
            return self.code(self.pinned, operation, item, key, True)
        arguments = self.pinned, operation, item, key, True
        item, key = self._kernel(*arguments)
        self.code = machine_code(self._kernel, *arguments)
        return int(item), key
