"""Follows a heap that a user wrote: checks its arguments and its answers, and counts its work.

Such a heap has no method that gives an item's key, which the batch operations need. So its methods
are wrapped, and a *witness* records the key that each item was given. Only the outermost call is
witnessed: what a method asks of its own heap, or of one inside it, is part of that operation.
"""

from __future__ import annotations

import inspect
from collections import defaultdict
from collections.abc import Callable
from functools import partial, wraps
from numbers import Integral
from typing import Any

from graphblas import Vector, monoid

from ..errors import GraphError
from ..graph import checks
from ..grb import (
    DECREASE,
    EXTRACTION,
    INSERT,
    Entries,
    bulk,
    keep_bitmap,
    uncounted,
    unheld,
    where,
)
from ..grb.tally import this_thread
from .core import Core
from .engine.keys import (
    checked_bound,
    checked_items,
    checked_key,
    checked_keys,
    checked_vector,
    possible_item,
)
from .engine.outlines import Outline
from .engine.waves import wave_of
from .invariants import require

# The witnessed methods, and how many of their arguments are read.
_ONE_ITEM = {"insert": 2, "decrease_key": 2, "find_min": 0, "extract_min": 0}
_BATCHES = dict.fromkeys(("push", "extract_upto", "extract_wave", "delete_many"), 1)
ONE_ITEM_METHODS = ("__len__", "__contains__", *_ONE_ITEM)
_OPERATIONS = INSERT, DECREASE, EXTRACTION

# To test that an answer is the least is a pass over n places. Each answer pays for so many.
PLACES_PER_ANSWER = 2048


class ThroughMethods(Core):
    """Runs the batch loops on a heap's public methods. The keys are read from ``record``."""

    def __init__(self, heap: Any, record: Core) -> None:
        super().__init__(record.n, record.dtype)
        self.heap, self.record = heap, record

    def __len__(self) -> int:
        return len(self.heap)

    def __bool__(self) -> bool:
        return bool(self.heap)

    def holds(self, item: int) -> bool:
        return item in self.heap

    def insert(self, item: int, key: Any) -> None:
        self.heap.insert(item, key)

    def decrease_key(self, item: int, key: Any) -> None:
        self.heap.decrease_key(item, key)

    def find_min(self) -> tuple[int, Any]:
        return checked_pair(self.heap.find_min(), self.n, f"{type(self.heap).__name__}.find_min")

    def extract_min(self) -> tuple[int, Any]:
        method = f"{type(self.heap).__name__}.extract_min"
        return checked_pair(self.heap.extract_min(), self.n, method)

    def key_of(self, item: int) -> Any:
        return self.record.key_of(item)

    def keys(self) -> Vector:
        return self.record.keys()

    def outline(self) -> Outline:
        return self.record.outline()

    def validate(self) -> None:
        self.record.validate()

    def require_pushable(self, keys: Vector) -> None:
        self.record.require_pushable(keys)


def checked_pair(answer: Any, n: int, method: str) -> tuple[int, Any]:
    is_pair = isinstance(answer, (tuple, list)) and len(answer) == 2
    if not is_pair or not (type(answer[0]) is int or isinstance(answer[0], Integral)):
        raise TypeError(f"{method} must return (item, key), not {answer!r}")
    if not 0 <= (item := int(answer[0])) < n:
        raise GraphError(f"{method} gave item {item}, and the items are 0 to {n - 1}")
    return item, answer[1]


class Witness(Core):
    """The core of a user's heap. Each operation takes ``call``, the user's method.

    A method that is not wrapped may remove items. The record drops them when it finds them gone.
    """

    def __init__(self, heap: Any, n: int, dtype: Any) -> None:
        super().__init__(n, dtype)
        self.heap, self.name = heap, type(heap).__name__
        self.given = Entries(keep_bitmap(Vector(dtype, n, name="given")))
        self.is_in_item = self.is_in_batch = False
        self._credit = 0

    def __len__(self) -> int:
        return len(self.heap) and len(self.given)

    def holds(self, item: int) -> bool:
        return item in self.given and item in self.heap

    def key_of(self, item: int) -> Any:
        if (key := self.given.get(item)) is None:
            raise GraphError(f"{self.name} says that it holds item {item}, which it was not given")
        return key

    def keys(self) -> Vector:
        self.require_same_size()
        keys = Vector(self.dtype, self.n, name="keys")
        bulk.assign(keys, self.given.vector)
        return keys

    def require_same_size(self) -> None:
        if len(self.heap) != len(self.given):
            for item in bulk.indices(self.given.vector).tolist():
                if item not in self.heap:
                    self.given.discard(item)
        if (size := len(self.heap)) != len(self.given):
            raise self.wrong_size(size)

    def wrong_size(self, size: int) -> GraphError:
        return GraphError(f"{self.name} has a len of {size}, and must hold {len(self.given)} items")

    def outline(self) -> Outline:
        items = bulk.indices(self.given.vector).tolist()
        if not callable(parent_of := getattr(self.heap, "tree_parent", None)):
            return Outline(sorted(items, key=self.key_of))
        children = defaultdict(list)
        for item in sorted(items, key=self.key_of):
            children[parent_of(item)].append(item)
        reached = list(children[None])
        for item in reached:  # grows as it goes
            reached += children[item]
        for item in sorted(set(items).difference(reached))[:1]:
            cause = f"{self.name}.tree_parent does not lead from item {item} to a root"
            raise GraphError(f"{cause}; it must give an item of the heap, or None at a root")
        return Outline(children[None], children.__getitem__)

    def validate(self) -> None:
        try:
            keys = self.keys().to_dict()
            for item in range(self.n):
                require((item in self.heap) == (item in keys), f"`in` is wrong about item {item}")
            self._credit = self.n
            if keys:
                self.heap.find_min()
            trees = self.outline()
        except GraphError as error:
            raise AssertionError(f"the heap is corrupt: {error}") from error
        for item, key in keys.items():
            for child in trees.children(item):
                require(key <= keys[child], f"heap order fails at item {child}")

    # One item

    def insert(self, item: Any, key: Any, call: Any = None) -> Any:
        item, key = checks.vertex(item, self.n, "item"), checked_key(key, self.dtype)
        self.require_free(item)
        result = self._once(INSERT, call, item, key)
        self.given[item] = key
        return result

    def decrease_key(self, item: Any, key: Any, call: Any = None) -> Any:
        item, key = possible_item(item, self.n), checked_key(key, self.dtype)
        self.require_lower(item, key)
        result = self._once(DECREASE, call, item, key)
        self.given[item] = key
        return result

    def find_min(self, call: Any = None) -> tuple[int, Any]:
        self.require_items("find_min")
        return self._least(self._once(None, call), "find_min")

    def extract_min(self, call: Any = None) -> tuple[int, Any]:
        self.require_items("extract_min")
        item, key = self._least(self._once(EXTRACTION, call), "extract_min")
        self.given.discard(item)
        return item, key

    def _once(self, event: int | None, call: Callable[..., Any], *arguments: Any) -> Any:
        """Count a call as one operation, whatever a heap inside this one has counted."""
        tally = this_thread.tally
        before = tally[INSERT], tally[DECREASE], tally[EXTRACTION]
        result = unheld(call, *arguments)
        tally[INSERT], tally[DECREASE], tally[EXTRACTION] = before
        if event is not None:
            tally[event] += 1
        return result

    def _least(self, answer: Any, method: str) -> tuple[int, Any]:
        item, told = checked_pair(answer, self.n, method := f"{self.name}.{method}")
        if (key := self.given.get(item)) is None:
            raise GraphError(f"{method} gave item {item}, which is not in the heap")
        if told != key:
            raise GraphError(f"{method} gave item {item} the key {told!r}, and its key is {key}")
        self._credit += PLACES_PER_ANSWER
        if self._credit >= self.n:
            self._credit = 0
            with uncounted():
                if bulk.reduce(self.given.vector, monoid.min[self.dtype]) < key:
                    self._require_none_below(key, f"{method} gave item {item} of key {key}")
        return item, key

    def _require_none_below(self, key: Any, claim: str) -> None:
        for other, less in where(self.given.vector, "<", key).new().to_dict().items():
            if other in self.heap:
                raise GraphError(f"{claim}, but item {other} has the key {less}")
            self.given.discard(other)

    # A batch method of the user's own, which may or may not call the one-item methods

    def own_push(self, keys: Any, call: Any) -> Any:
        keys = checked_keys(keys, self.n, self.dtype)
        offers = keys.to_dict()
        new = {item: key for item, key in offers.items() if not self.holds(item)}
        lower = {i: key for i, key in offers.items() if i not in new and key < self.key_of(i)}
        result = self._at_least((len(new), len(lower), 0), call, keys)
        for item, key in (new | lower).items():
            self.given[item] = key
        return result

    def own_delete_many(self, items: Any, call: Any) -> Any:
        gone = bulk.indices(batch := checked_items(items, self.n)).tolist()
        for item in gone:
            self.require_held(item)
        result = self._at_least(
            (0, 0, len(gone)), call, batch if isinstance(items, Vector) else gone
        )
        for item in gone:
            self.given.discard(item)
        return result

    def own_extract_upto(self, bound: Any, call: Any) -> Vector:
        greatest = checked_bound(bound, self.dtype)
        with uncounted():
            due = {} if greatest is None else where(self.keys(), "<=", greatest).new().to_dict()
        return self._take(due, len(due), "extract_upto", call, bound)

    def own_extract_wave(self, slack: Any, call: Any) -> Vector:
        """A part of the wave will do."""
        slack, due = checked_vector(slack, self.n), {}
        with uncounted():
            if bulk.nvals(keys := self.keys()):
                least = bulk.reduce(keys, monoid.min[self.dtype])
                due = wave_of(keys, slack, least, Vector(self.dtype, self.n)).to_dict()
        return self._take(due, min(len(due), 1), "extract_wave", call, slack)

    def _take(
        self, due: dict[int, Any], fewest: int, name: str, call: Any, argument: Any
    ) -> Vector:
        tally, method = this_thread.tally, f"{self.name}.{name}"
        before, result = tally[EXTRACTION], unheld(call, argument)
        if not isinstance(result, Vector) or result.size != self.n:
            raise TypeError(f"{method} must return a Vector of size {self.n}, not {result!r}")
        taken = result.to_dict()
        for item, key in sorted(taken.items() - due.items())[:1]:
            raise GraphError(f"{method} gave item {item} with the key {key}, which was not due")
        if len(taken) < fewest:
            raise GraphError(f"{method} left item {min(due.keys() - taken.keys())}, which was due")
        for item in taken:
            self.given.discard(item)
        tally[EXTRACTION] = max(tally[EXTRACTION], before + len(taken))
        return result

    def _at_least(self, needed: tuple[int, int, int], call: Any, argument: Any) -> Any:
        """Count what the call's outcome takes, unless its own operations have counted more."""
        tally = this_thread.tally
        floors = [tally[event] + count for event, count in zip(_OPERATIONS, needed, strict=True)]
        result = unheld(call, argument)
        for event, floor in zip(_OPERATIONS, floors, strict=True):
            tally[event] = max(tally[event], floor)
        return result


def wrap_methods(cls: type, base: type) -> None:
    """Wrap each operation that a class has from elsewhere than the base, once."""
    for name in _ONE_ITEM | _BATCHES:
        method = inspect.getattr_static(cls, name)
        is_inherited = method is vars(base)[name]
        if callable(method) and not is_inherited and not hasattr(method, "_lg_is_witnessed"):
            setattr(cls, name, _witnessed(name, method))


def _witnessed(name: str, method: Callable[..., Any]) -> Callable[..., Any]:
    is_batch, count = name in _BATCHES, (_ONE_ITEM | _BATCHES)[name]
    operation = getattr(Witness, f"own_{name}" if is_batch else name)
    flag = "is_in_batch" if is_batch else "is_in_item"

    @wraps(method)
    def witnessed(heap: Any, /, *args: Any, **kwargs: Any) -> Any:
        witness = heap._lg_core
        if witness.is_in_item or getattr(witness, flag):
            return method(heap, *args, **kwargs)
        if kwargs:
            bound = inspect.signature(method).bind(heap, *args, **kwargs)
            args, kwargs = bound.args[1:], bound.kwargs
        if len(args) < count or (is_batch and len(args) > count):  # another method of that name
            return method(heap, *args, **kwargs)
        call: Any = partial(method, heap)
        if (more := args[count:]) or kwargs:
            call = lambda *checked: method(heap, *checked, *more, **kwargs)  # noqa: E731
        try:
            setattr(witness, flag, True)
            return operation(witness, *args[:count], call)
        finally:
            setattr(witness, flag, False)

    witnessed._lg_is_witnessed = True  # type: ignore[attr-defined]
    return witnessed
