"""A record laid out once as kernels read it, for Python code that calls a kernel on it often.

Numba types and unboxes a record at each call, which takes many times as long as a heap's operation.
A pinned one is passed as its address. Calls on it defer nothing, so unless they walk rows they run
no Python, and Ctrl-C cannot stop them halfway.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.core import cgutils
from numba.extending import NativeValue, models, register_model, typeof_impl, unbox

from .records import RecordType
from .views import Rows, View


class Pinned(int):
    """The address of a record's fields. In plain Python it stands for the record.

    The fields may be views, worklists, registers, whole numbers and other records.
    """

    record: Any
    shape: tuple[Any, ...]  # decides its Numba type
    _kept_alive: Any

    def __getattr__(self, name: str) -> Any:
        return getattr(self.record, name)


def pinned(record: Any) -> Pinned:
    fields = [pinned(field) if _is_record(field) else field for field in record]
    layouts = [_layout(field) for field in fields]
    memory = np.array([word for words, _ in layouts for word in words], np.int64)
    result = Pinned(_start(memory))
    result.record, result._kept_alive = record, (memory, fields)
    result.shape = type(record), *(shape for _, shape in layouts)
    return result


def _is_record(field: Any) -> bool:
    return isinstance(field, tuple) and not isinstance(field, View)


def _layout(field: Any) -> tuple[list[int], Any]:
    """The words in which Numba holds a field, and what decides its type."""
    if isinstance(field, View):
        words = [field.target, field.iterator, field.tally]
        return words + [field.masks] * isinstance(field, Rows), (type(field), type(field.zero))
    if isinstance(field, Pinned):
        return [int(field)], field.shape
    if isinstance(field, np.void):
        return [_start(field.base)], field.dtype
    if isinstance(field, np.ndarray) and field.ndim == 1 and field.flags.c_contiguous:
        size, step = field.size, field.itemsize
        return [0, 0, size, step, _start(field), size, step], field.dtype
    if isinstance(field, bool):  # the first byte of its word, in either byte order
        return [0x0101010101010101 * field], bool
    if isinstance(field, (int, np.int64)):
        return [int(field)], int
    raise TypeError(f"a record with a field of type {type(field).__name__} cannot be pinned")


def _start(array: Any) -> int:
    return int(array.__array_interface__["data"][0])


class PinnedType(RecordType):
    name: str

    def __init__(self, record: RecordType) -> None:
        fields = record.fields.values()
        inner = [PinnedType(kind) if isinstance(kind, RecordType) else kind for kind in fields]
        super().__init__(record.instance_class, inner)
        self.name = f"pinned {self.name}"


_types: dict[tuple[Any, ...], PinnedType] = {}


@typeof_impl.register(Pinned)
def _type_of_pinned(value: Pinned, context: Any) -> PinnedType:
    if value.shape not in _types:
        _types[value.shape] = PinnedType(numba.typeof(value.record))
    return _types[value.shape]


@register_model(PinnedType)
class _PinnedModel(models.PrimitiveModel):
    def __init__(self, manager: Any, record: PinnedType) -> None:
        super().__init__(manager, record, cgutils.voidptr_t)


@unbox(PinnedType)
def _unbox_pinned(record: PinnedType, value: Any, c: Any) -> NativeValue:
    return NativeValue(c.pyapi.long_as_voidptr(value))


def machine_code(kernel: Any, *arguments: Any) -> Callable[..., Any] | None:
    """A kernel's entry for arguments of just these types, which it does not check, if loaded."""
    if not getattr(kernel, "overloads", None):
        return None
    entry = kernel.overloads.get(tuple(map(kernel.typeof_pyval, arguments)))
    return None if entry is None else entry.entry_point
