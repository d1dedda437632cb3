"""The six methods of the package's own heaps, over their cores."""

from __future__ import annotations

from numbers import Integral
from typing import Any, ClassVar

from ..graph import checks
from ..grb import NONE
from .base import Heap, checked_capacity
from .core import Core
from .engine.keys import checked_key, key_type, possible_item
from .one_item import ADD, FIND, LOOK_UP, LOWER, TAKE
from .witness import ONE_ITEM_METHODS, ThroughMethods


class BuiltinHeap(Heap):
    """Each method tries the core's ``direct`` call first. What that declines, the core checks."""

    _lg_core_class: ClassVar[Any]

    def __init__(self, n: int, dtype: Any = float) -> None:
        attach(self, self._lg_core_class(checked_capacity(n), key_type(dtype)))

    def __len__(self) -> int:
        return self._lg_core.__len__()

    def __contains__(self, item: Any) -> bool:
        core = self._lg_core
        if type(item) is not int:
            if not isinstance(item := checks.unwrapped(item, "item"), Integral):
                return False
            item = int(item)
        if not 0 <= item < core.n:
            return False
        if (direct := core.direct) is not None:
            answer = direct(core.pinned, LOOK_UP, item, core.lowest, False)[0]
            if answer != NONE:
                return answer == 1
        return core.holds(item)

    def insert(self, item: int, key: float) -> None:
        core = self._lg_core
        if type(item) is not int or not 0 <= item < core.n:
            item = checks.vertex(item, core.n, "item")
        if type(key) is not core.key_class or not core.lowest <= key <= core.highest:
            key = checked_key(key, core.dtype)
        if (direct := core.direct) is None or direct(core.pinned, ADD, item, key, False)[0] == NONE:
            core.checked_insert(item, key)

    def decrease_key(self, item: int, key: float) -> None:
        core = self._lg_core
        if type(item) is not int or not 0 <= item < core.n:
            item = possible_item(item, core.n)
        if type(key) is not core.key_class or not core.lowest <= key <= core.highest:
            key = checked_key(key, core.dtype)
        direct = core.direct
        if direct is None or direct(core.pinned, LOWER, item, key, False)[0] == NONE:
            core.checked_decrease_key(item, key)

    def find_min(self) -> tuple[int, Any]:
        core = self._lg_core
        if (direct := core.direct) is not None:
            least = direct(core.pinned, FIND, 0, core.lowest, False)
            if least[0] != NONE:
                return least
        return core.checked_find_min()

    def extract_min(self) -> tuple[int, Any]:
        core = self._lg_core
        if (direct := core.direct) is not None:
            least = direct(core.pinned, TAKE, 0, core.lowest, False)
            if least[0] != NONE:
                return least
        return core.checked_extract_min()


def attach(heap: Heap, core: Core) -> None:
    """Give a heap its core. If its class overrides a one-item method, batches go through those."""
    cls = type(heap)
    is_plain = all(getattr(cls, name) is getattr(BuiltinHeap, name) for name in ONE_ITEM_METHODS)
    heap._lg_core, heap._lg_batches = core, core if is_plain else ThroughMethods(heap, core)
