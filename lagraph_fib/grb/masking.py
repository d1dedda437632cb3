"""A mask as the calls need it: a descriptor's options in bulk, and one read in an element call.

A view of rows can carry a mask of its columns and a mask of its entries. ``A.allows(i, j)`` then
reads them where they are, by GxB_*_isStoredElement if structural and GrB_*_extractElement if not.
A view without masks has a null pointer there, so one compilation serves both.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from graphblas import Matrix, Vector
from llvmlite import ir
from suitesparse_graphblas import ffi, lib

from .status import SUCCESS, address, handle
from .tally import ELEMENT_CALL, this_thread

_FLAG, _STATUS, _WORD = ir.IntType(8), ir.IntType(32), ir.IntType(64)
# Each mask takes three words: its object, and whether it is structural, and complemented.
_COLUMNS, _ENTRIES, _IS_TRANSPOSED = 0, 3, 6


class Mask(NamedTuple):
    """A finished Vector or Matrix, and how it selects."""

    parent: Vector | Matrix
    structure: bool
    complement: bool

    def opposite(self) -> Mask:
        return self._replace(complement=not self.complement)

    @property
    def options(self) -> dict[str, Any]:
        """For a call of ``bulk``."""
        return {"mask": self.parent, "structure": self.structure, "complement": self.complement}

    @property
    def notation(self) -> Any:
        """For a statement of python-graphblas."""
        mask = self.parent.S if self.structure else self.parent.V
        return ~mask if self.complement else mask

    def allows(self, *place: int) -> bool:
        this_thread.tally[ELEMENT_CALL] += 1
        kind, target = "Vector" if len(place) == 1 else "Matrix", handle(self.parent)
        if self.structure:
            selects = getattr(lib, f"GxB_{kind}_isStoredElement")(target, *place) == SUCCESS
        else:
            value = ffi.new("bool*")
            getattr(lib, f"GrB_{kind}_extractElement_BOOL")(value, target, *place)
            selects = value[0]
        return bool(selects != self.complement)


class RowMasks:
    """The masks of one view. If it ``is_transposed``, so is the mask of its entries."""

    def __init__(self, columns: Mask | None, entries: Mask | None, is_transposed: bool) -> None:
        self.columns, self.entries, self.is_transposed = columns, entries, is_transposed
        self._words = ffi.new("int64_t[]", [*_words(columns), *_words(entries), is_transposed])
        self.address = address(self._words)

    def allow(self, row: int, column: int) -> bool:
        entry = (column, row) if self.is_transposed else (row, column)
        return (self.columns is None or self.columns.allows(column)) and (
            self.entries is None or self.entries.allows(*entry)
        )


def _words(mask: Mask | None) -> tuple[int, int, int]:
    return (0, 0, 0) if mask is None else (address(handle(mask.parent)), *mask[1:])


def compiled_allow(module: Any) -> Any:
    """``RowMasks.allow`` as an LLVM function of its address, a row, a column and a counter."""
    if (known := module.globals.get("masks_allow")) is not None:
        return known
    prototype = ir.FunctionType(ir.IntType(1), [_WORD, _WORD, _WORD, _WORD.as_pointer()])
    function = ir.Function(module, prototype, "masks_allow")
    function.linkage = "linkonce_odr"
    function.attributes.add("noinline")
    builder, (masks, row, column, calls) = (
        ir.IRBuilder(function.append_basic_block()),
        function.args,
    )
    words, value = builder.inttoptr(masks, _WORD.as_pointer()), builder.alloca(_FLAG)

    def word(index: int) -> Any:
        return builder.load(builder.gep(words, [_WORD(index)]))

    def is_set(index: int) -> Any:
        return builder.icmp_signed("!=", word(index), _WORD(0))

    def succeeds(name: str, *arguments: Any) -> Any:
        kind = ir.FunctionType(_STATUS, [argument.type for argument in arguments])
        callee = module.globals.get(name) or ir.Function(module, kind, name)
        return builder.icmp_signed("==", builder.call(callee, arguments), _STATUS(SUCCESS))

    def refuse_outside(first: int, kind: str, *place: Any) -> None:
        with builder.if_then(is_set(first)):
            builder.store(builder.add(builder.load(calls), _WORD(1)), calls)
            with builder.if_else(is_set(first + 1)) as (by_structure, by_value):
                with by_structure:
                    is_there = succeeds(f"GxB_{kind}_isStoredElement", word(first), *place)
                    builder.store(builder.zext(is_there, _FLAG), value)
                with by_value:
                    builder.store(_FLAG(0), value)  # stays so if there is no entry
                    succeeds(f"GrB_{kind}_extractElement_BOOL", value, word(first), *place)
            selects = builder.icmp_signed("!=", builder.load(value), _FLAG(0))
            with builder.if_then(builder.icmp_signed("==", selects, is_set(first + 2))):
                builder.ret(ir.IntType(1)(0))

    refuse_outside(_COLUMNS, "Vector", column)
    swaps = is_set(_IS_TRANSPOSED)
    entry = builder.select(swaps, column, row), builder.select(swaps, row, column)
    refuse_outside(_ENTRIES, "Matrix", *entry)
    builder.ret(ir.IntType(1)(1))
    return function
