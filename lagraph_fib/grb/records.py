"""Teaches Numba records: named tuples with ``@kernel`` methods.

A record travels as one pointer. As a plain tuple, each call would pass each number in it and in
the records that it holds, up to a hundred, and most of the code to compile would be just that.
"""

from __future__ import annotations

import operator
from hashlib import sha256
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import (
    AbstractTemplate,
    AttributeTemplate,
    infer_getattr,
    infer_global,
)
from numba.extending import (
    NativeValue,
    is_jitted,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)


class RecordType(types.Type):
    def __init__(self, record: Any, field_types: list[Any]) -> None:
        self.instance_class = record
        self.fields = dict(zip(record._fields, field_types, strict=True))
        self.as_tuple = types.Tuple.from_types(field_types)
        super().__init__(f"{record.__module__}.{record.__qualname__}{field_types}")

    @property
    def key(self) -> Any:
        return self.instance_class, self.name

    @property
    def mangling_args(self) -> Any:
        return sha256(self.name.encode()).hexdigest()[:16], ()

    def method(self, name: str) -> Any:
        method = getattr(self.instance_class, name, None)
        return method if is_jitted(method) else None


def type_of_record(record: Any, context: Any) -> RecordType | None:
    field_types = [typeof_impl(field, context) for field in record]
    return None if None in field_types else RecordType(type(record), field_types)


@register_model(RecordType)
class _RecordModel(models.PrimitiveModel):
    def __init__(self, manager: Any, record: RecordType) -> None:
        super().__init__(manager, record, cgutils.voidptr_t)


@unbox(RecordType)
def _unbox_record(record: RecordType, value: Any, c: Any) -> NativeValue:
    fields = c.unbox(record.as_tuple, value)
    place = c.builder.bitcast(cgutils.alloca_once_value(c.builder, fields.value), cgutils.voidptr_t)
    return NativeValue(place, fields.is_error, fields.cleanup)


@infer_getattr
class _RecordTyping(AttributeTemplate):
    key = RecordType

    def generic_resolve(self, record: RecordType, name: str) -> Any:
        method = record.method(name)
        return types.BoundFunction(method.template, record) if method else record.fields.get(name)


@lower_getattr_generic(RecordType)
def _field(context: Any, builder: Any, record: RecordType, value: Any, name: str) -> Any:
    fields = builder.bitcast(value, context.get_value_type(record.as_tuple).as_pointer())
    field = builder.load(cgutils.gep_inbounds(builder, fields, 0, list(record.fields).index(name)))
    # No call can change it, so it may stay in a register.
    field.set_metadata("invariant.load", builder.module.add_metadata([]))
    return field


def _serve_subscript(operation: Any, name: str, *others: Any) -> None:
    @infer_global(operation)
    class Typing(AbstractTemplate):
        def generic(self, args: Any, keywords: Any) -> Any:
            if isinstance(args[0], RecordType) and (method := args[0].method(name)):
                return method.signature(args)
            return None

    @lower_builtin(operation, RecordType, *others)
    def call(context: Any, builder: Any, sig: Any, args: Any) -> Any:
        return sig.args[0].method(name).emit_call(context, builder, sig, args)


_serve_subscript(operator.getitem, "read", types.Any)
_serve_subscript(operator.setitem, "write", types.Any, types.Any)
