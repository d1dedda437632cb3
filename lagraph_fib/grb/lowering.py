"""Teaches Numba the views of ``views.py``: each use becomes direct calls of the C functions."""

from __future__ import annotations

import operator
from typing import Any

from graphblas.dtypes import lookup_dtype
from llvmlite import ir
from numba import types
from numba.core import callconv, cgutils
from numba.core.imputils import RefType, iternext_impl
from numba.core.typing.templates import (
    AbstractTemplate,
    AttributeTemplate,
    bound_function,
    infer_getattr,
    infer_global,
    signature,
)
from numba.extending import NativeValue, lower_builtin, models, register_model, typeof_impl, unbox
from numba.np.numpy_support import as_dtype, from_dtype

from . import symbols
from .lookup import Lookup
from .masking import compiled_allow
from .status import FAILURES, NO_VALUE, SUCCESS
from .tally import BULK_CALL, ELEMENT_CALL, ROW_STEP
from .views import Cells, ExtractedCells, PatternRows, Rows, View

# Steps along rows between two looks for Ctrl-C. A look takes the GIL, which can mean a wait of
# 5 ms behind a busy thread; these steps take ten times that.
STEPS_BETWEEN_POLLS = 1 << 22

_STATUS, _WORD = ir.IntType(32), ir.IntType(64)
_FIELDS = ("target", "iterator", "tally")

symbols.register()


class ViewType(types.Type):
    fields: tuple[str, ...] = _FIELDS

    def __init__(self, entry: Any) -> None:
        self.entry = entry
        # Narrow integers are read as int64, so that a kernel is not compiled once for each width.
        narrow = isinstance(entry, types.Integer) and entry.bitwidth < 64
        self.read_as = types.int64 if narrow else entry
        super().__init__(f"{type(self).__name__}({entry})")


class CellsType(ViewType):
    pass


class ExtractedCellsType(CellsType):
    pass


class LookupType(ViewType):
    pass


class RowsType(ViewType):
    fields = (*_FIELDS, "masks")


class PatternRowsType(RowsType):
    pass


class RowType(types.SimpleIteratorType):
    """A walk along one row."""

    def __init__(self, rows: RowsType) -> None:
        self.rows = rows
        super().__init__(f"Row({rows})", types.int64)


_VIEW_TYPES = {
    Cells: CellsType,
    ExtractedCells: ExtractedCellsType,
    Rows: RowsType,
    PatternRows: PatternRowsType,
    Lookup: LookupType,
}


@typeof_impl.register(View)
def _type_of_view(view: View, context: Any) -> ViewType:
    return _VIEW_TYPES[type(view)](from_dtype(view.zero.dtype))


@register_model(ExtractedCellsType)
@register_model(LookupType)
@register_model(CellsType)
@register_model(RowsType)
@register_model(PatternRowsType)
class _ViewModel(models.StructModel):
    def __init__(self, manager: Any, view_type: ViewType) -> None:
        super().__init__(manager, view_type, [(name, types.int64) for name in view_type.fields])


@register_model(RowType)
class _RowModel(models.StructModel):
    def __init__(self, manager: Any, row_type: RowType) -> None:
        started = types.EphemeralPointer(types.int32)
        members = [("rows", row_type.rows), ("index", types.int64), ("started", started)]
        super().__init__(manager, row_type, members)


@unbox(ViewType)
def _unbox_view(view_type: ViewType, view: Any, c: Any) -> NativeValue:
    fields = (c.pyapi.tuple_getitem(view, View._fields.index(name)) for name in view_type.fields)
    words = [c.pyapi.long_as_longlong(field) for field in fields]
    return NativeValue(cgutils.make_anonymous_struct(c.builder, words))


def _failure(context: Any, builder: Any) -> Any:
    """The status in the one block of a function to which all of its failed calls jump."""
    function = builder.function
    if not hasattr(function, "failed_status"):
        with builder.goto_block(function.append_basic_block("failed")):
            status = function.failed_status = builder.phi(_STATUS)
            raiser = _raiser(context, builder.module)
            builder.call(raiser, [function.args[1], status])
            builder.ret(callconv.RETCODE_USEREXC)
    return function.failed_status


def _raiser(context: Any, module: Any) -> Any:
    """The function that sets the exception for a status. It is cold, so it stays out of line."""
    if (known := module.globals.get("raise_status")) is not None:
        return known
    prototype = ir.FunctionType(ir.VoidType(), [callconv.excinfo_ptr_t.as_pointer(), _STATUS])
    raiser = ir.Function(module, prototype, "raise_status")
    raiser.linkage = "linkonce_odr"
    raiser.attributes.add("cold")
    raiser.attributes.add("noinline")
    builder, (place, status) = ir.IRBuilder(raiser.append_basic_block()), raiser.args
    python = context.get_python_api(builder)
    exception = python.serialize_object((RuntimeError, ("a GraphBLAS element call failed",), None))
    for code, (error, message) in FAILURES.items():
        named = python.serialize_object((error, (message,), None))
        exception = builder.select(
            builder.icmp_signed("==", status, _STATUS(code)), named, exception
        )
    builder.store(exception, place)
    builder.ret_void()
    return raiser


class _Emitter:
    """Writes the LLVM code for calls on one view."""

    def __init__(self, context: Any, builder: Any, view_type: ViewType, view: Any) -> None:
        self.context, self.builder, self.type = context, builder, view_type
        self.view = view
        self.stored = context.data_model_manager[view_type.entry].get_data_type()
        self.suffix = lookup_dtype(as_dtype(view_type.entry)).name

    @property
    def target(self) -> Any:
        return self.builder.extract_value(self.view, _FIELDS.index("target"))

    @property
    def iterator(self) -> Any:
        return self.builder.extract_value(self.view, _FIELDS.index("iterator"))

    def call(self, name: str, returns: Any, *arguments: Any) -> Any:
        prototype = ir.FunctionType(returns, [argument.type for argument in arguments])
        function = cgutils.get_or_insert_function(self.builder.module, prototype, name)
        return self.builder.call(function, arguments)

    def equals(self, status: Any, code: int) -> Any:
        return self.builder.icmp_signed("==", status, _STATUS(code))

    def check(self, status: Any) -> None:
        """Raise unless the call succeeded."""
        builder = self.builder
        failed, go_on = _failure(self.context, builder), builder.append_basic_block()
        failed.add_incoming(status, builder.block)
        builder.cbranch(self.equals(status, SUCCESS), go_on, failed.parent)
        builder.position_at_end(go_on)

    def counter(self, event: Any) -> Any:
        tally = self.builder.extract_value(self.view, _FIELDS.index("tally"))
        return self.builder.gep(self.builder.inttoptr(tally, _WORD.as_pointer()), [event])

    def note(self, event: Any) -> Any:
        """Add one to a word of the tally, and return it."""
        word = self.counter(event)
        value = self.builder.add(self.builder.load(word), _WORD(1))
        self.builder.store(value, word)
        return value

    def count(self) -> None:
        self.note(_WORD(ELEMENT_CALL))

    def get(self) -> Any:
        return self.widened(
            self.call(f"GxB_Iterator_get_{self.suffix}", self.stored, self.iterator)
        )

    def extract(self, kind: str, *index: Any) -> tuple[Any, Any]:
        """The status and the entry of an extractElement."""
        slot = cgutils.alloca_once(self.builder, self.stored)
        name = f"GrB_{kind}_extractElement_{self.suffix}"
        status = self.call(name, _STATUS, slot, self.target, *index)
        return status, self.widened(self.builder.load(slot))

    def widened(self, stored: Any) -> Any:
        value = self.context.data_model_manager[self.type.entry].from_data(self.builder, stored)
        return self.context.cast(self.builder, value, self.type.entry, self.type.read_as)

    def set(self, index: Any, value: Any) -> None:
        entry = self.type.entry
        if entry == types.boolean or entry.bitwidth < 32:  # C passes these as an int
            value = self.context.cast(self.builder, value, entry, types.int32)
        name = f"GrB_Vector_setElement_{self.suffix}"
        status = self.call(name, _STATUS, self.target, value, index)
        self.check(status)

    def poll(self) -> None:
        """Count a step along a row. Now and then call ``poll``, and pass on what it raises."""
        builder = self.builder
        steps = builder.and_(self.note(_WORD(ROW_STEP)), _WORD(STEPS_BETWEEN_POLLS - 1))
        with builder.if_then(cgutils.is_null(builder, steps), likely=False):
            python = self.context.get_python_api(builder)
            gil = python.gil_ensure()
            answer = python.call_function_objargs(python.get_c_object(symbols.POLL), [])
            python.decref(answer)
            python.gil_release(gil)
            with builder.if_then(cgutils.is_null(builder, answer)):
                self.context.call_conv.return_exc(builder)


@infer_global(operator.getitem)
class _ReadTyping(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        if isinstance(args[0], CellsType) and isinstance(args[1], types.Integer):
            return signature(args[0].read_as, args[0], types.int64)
        return None


@infer_global(operator.setitem)
class _WriteTyping(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        if isinstance(args[0], CellsType) and isinstance(args[1], types.Integer):
            return signature(types.none, args[0], types.int64, args[0].entry)
        return None


@lower_builtin(operator.getitem, CellsType, types.Integer)
def _read(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    emit = _Emitter(context, builder, sig.args[0], args[0])
    emit.count()
    if isinstance(sig.args[0], ExtractedCellsType):
        status, entry = emit.extract("Vector", args[1])
        emit.check(status)
        return entry
    status = emit.call("GxB_Vector_Iterator_seek", _STATUS, emit.iterator, args[1])
    emit.check(status)
    return emit.get()


@lower_builtin(operator.setitem, CellsType, types.Integer, types.Any)
def _write(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    emit = _Emitter(context, builder, sig.args[0], args[0])
    emit.count()
    emit.set(args[1], args[2])
    return context.get_dummy_value()


@infer_getattr
class _ViewTyping(AttributeTemplate):
    key = ViewType

    @bound_function("View.note")
    def resolve_note(self, view: ViewType, args: Any, keywords: Any) -> Any:
        return signature(types.none, types.int64)


@lower_builtin("View.note", ViewType, types.Integer)
def _note(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    _Emitter(context, builder, sig.args[0], args[0]).note(args[1])
    return context.get_dummy_value()


@infer_getattr
class _CellsTyping(AttributeTemplate):
    key = CellsType

    @bound_function("Cells.duplicate")
    def resolve_duplicate(self, view: CellsType, args: Any, keywords: Any) -> Any:
        return signature(types.int64)


@lower_builtin("Cells.duplicate", CellsType)
def _duplicate(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    emit, copy = (
        _Emitter(context, builder, sig.args[0], args[0]),
        cgutils.alloca_once(builder, _WORD),
    )
    emit.note(_WORD(BULK_CALL))
    emit.check(emit.call("GrB_Vector_dup", _STATUS, copy, emit.target))
    return builder.load(copy)


@infer_getattr
class _LookupTyping(AttributeTemplate):
    key = LookupType

    @bound_function("Lookup.get")
    def resolve_get(self, view: LookupType, args: Any, keywords: Any) -> Any:
        return signature(view.read_as, types.int64, types.int64, view.read_as)


@lower_builtin("Lookup.get", LookupType, types.Integer, types.Integer, types.Any)
def _look_up(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    emit = _Emitter(context, builder, sig.args[0], args[0])
    emit.count()
    status, entry = emit.extract("Matrix", args[1], args[2])
    is_absent = emit.equals(status, NO_VALUE)
    emit.check(builder.select(is_absent, _STATUS(SUCCESS), status))
    return builder.select(is_absent, args[3], entry)


@infer_getattr
class _RowsTyping(AttributeTemplate):
    key = RowsType

    @bound_function("Rows.row")
    def resolve_row(self, rows: RowsType, args: Any, keywords: Any) -> Any:
        return signature(RowType(rows), types.int64)

    @bound_function("Rows.has_masks")
    def resolve_has_masks(self, rows: RowsType, args: Any, keywords: Any) -> Any:
        return signature(types.boolean)

    @bound_function("Rows.allows")
    def resolve_allows(self, rows: RowsType, args: Any, keywords: Any) -> Any:
        return signature(types.boolean, types.int64, types.int64)

    @bound_function("Rows.value")
    def resolve_value(self, rows: RowsType, args: Any, keywords: Any) -> Any:
        return None if isinstance(rows, PatternRowsType) else signature(rows.read_as)


@lower_builtin("Rows.has_masks", RowsType)
def _has_masks(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    return cgutils.is_not_null(builder, builder.extract_value(args[0], len(_FIELDS)))


@lower_builtin("Rows.allows", RowsType, types.Integer, types.Integer)
def _allows(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    answer = cgutils.alloca_once_value(builder, cgutils.true_bit)
    with builder.if_then(_has_masks(context, builder, sig, args), likely=False):
        masks = builder.extract_value(args[0], len(_FIELDS))
        calls = _Emitter(context, builder, sig.args[0], args[0]).counter(_WORD(ELEMENT_CALL))
        allow = compiled_allow(builder.module)
        builder.store(builder.call(allow, [masks, *args[1:], calls]), answer)
    return builder.load(answer)


@lower_builtin("Rows.value", RowsType)
def _entry_value(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    emit = _Emitter(context, builder, sig.args[0], args[0])
    emit.count()
    return emit.get()


@lower_builtin("Rows.row", RowsType, types.Integer)
def _start_row(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    row = context.make_helper(builder, sig.return_type)
    row.rows, row.index = args
    row.started = cgutils.alloca_once_value(builder, _STATUS(0))
    return row._getvalue()


@lower_builtin("iternext", RowType)
@iternext_impl(RefType.UNTRACKED)
def _step_along_row(context: Any, builder: Any, sig: Any, args: Any, result: Any) -> None:
    row = context.make_helper(builder, sig.args[0], args[0])
    emit = _Emitter(context, builder, sig.args[0].rows, row.rows)
    iterator = emit.iterator
    emit.poll()
    slot = cgutils.alloca_once(builder, _STATUS)
    started = cgutils.is_not_null(builder, builder.load(row.started))
    with builder.if_else(started, likely=True) as (step, start):
        with step:
            builder.store(emit.call("GxB_rowIterator_nextCol", _STATUS, iterator), slot)
        with start:
            builder.store(_STATUS(1), row.started)
            status = emit.call("GxB_rowIterator_seekRow", _STATUS, iterator, row.index)
            with builder.if_then(builder.icmp_signed("<", status, _STATUS(SUCCESS)), likely=False):
                emit.check(status)  # errors are negative; the other codes mean an empty row
            # A hypersparse matrix skips to the next row that it holds.
            found = emit.call("GxB_rowIterator_getRowIndex", _WORD, iterator)
            is_ours = builder.icmp_signed("==", found, row.index)
            builder.store(builder.select(is_ours, status, _STATUS(NO_VALUE)), slot)
    has_entry = emit.equals(builder.load(slot), SUCCESS)
    result.set_valid(has_entry)
    with builder.if_then(has_entry, likely=True):
        result.yield_(emit.call("GxB_rowIterator_getColIndex", _WORD, iterator))
