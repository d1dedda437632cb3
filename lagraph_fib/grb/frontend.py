"""From a kernel's bytecode to LLVM code, by as little of Numba as kernels need.

Kernels have no closures, ``with`` blocks or array expressions, and count no references. So most
of Numba's passes have nothing to do, and most of its library need not be imported.
"""

from __future__ import annotations

import operator
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from numba import types
from numba.core import cgutils, compiler, ir, lowering, typed_passes, untyped_passes
from numba.core.compiler_machinery import FunctionPass, PassManager, register_pass
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from numba.extending import intrinsic

# The rest of the library takes half a second to import, since it looks for SciPy's BLAS.
_LIBRARY = {
    "cpython": ["builtins", "iterators", "mathimpl", "numbers", "rangeobj", "slicing", "tupleobj"],
    "np": ["arrayobj", "npyimpl"],
}


@contextmanager
def small_library() -> Iterator[None]:
    """Keep Numba from importing the rest of its library, as it tries to before each function."""
    context = cpu_target.target_context
    rtsys.initialize(context)
    for package, names in _LIBRARY.items():
        for name in names:
            if registry := getattr(import_module(f"numba.{package}.{name}"), "registry", None):
                context.install_registry(registry)

    def take_up_additions() -> None:
        for registry in list(context._registries):
            context.install_registry(registry)

    context.load_additional_registries = take_up_additions
    try:
        yield
    finally:
        del context.load_additional_registries


def lower(function: Any, argument_types: tuple[Any, ...], library: Any) -> Any:
    """Add a function's code to a library, and return Numba's account of it."""
    flags, context = _Flags(), cpu_target.target_context
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.nrt, flags.error_model = False, "numpy"
    pipeline = _Pipeline(context.typing_context, context, library, argument_types, None, flags, {})
    return pipeline.compile_extra(function)


class _Flags(compiler.Flags):
    """All kernels have the same. Numba would compare them option by option, at each operator."""

    def __eq__(self, other: object) -> bool:
        return type(other) is _Flags

    def __hash__(self) -> int:
        return 0


class _Pipeline(compiler.CompilerBase):
    def define_pipelines(self) -> list[Any]:
        passes = PassManager("kernel")
        for step in (
            untyped_passes.TranslateByteCode,
            untyped_passes.FixupArgs,
            untyped_passes.IRProcessing,
            untyped_passes.DeadBranchPrune,
            untyped_passes.GenericRewrites,
            _SelectExtremes,
            untyped_passes.ReconstructSSA,
            typed_passes.NopythonTypeInference,
            typed_passes.PreLowerStripPhis,
            _Lowering,
            typed_passes.NoPythonBackend,
        ):
            passes.add_pass(step)
        passes.finalize()
        return [passes]


def _extreme(is_better: Any) -> Any:
    @intrinsic
    def extreme(typing: Any, *operands: Any) -> Any:
        kind = typing.unify_types(*map(types.unliteral, operands))

        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            compare = context.get_function(is_better, types.boolean(kind, kind))
            best, *others = cgutils.unpack_tuple(builder, arguments[0])
            for other in others:
                best = builder.select(compare(builder, (other, best)), other, best)
            return best

        return kind(types.StarArgTuple.from_types([kind] * len(operands))), emit

    return extreme


_EXTREMES = {min: _extreme(operator.lt), max: _extreme(operator.gt)}


@register_pass(mutates_CFG=False, analysis_only=False)
class _SelectExtremes(FunctionPass):
    """``min`` and ``max`` of numbers become selects. Numba would compile a function for each."""

    _name = "lagraph_fib_select_extremes"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for block in state.func_ir.blocks.values():
            for step in block.find_insts(ir.Assign):
                read = step.value
                if isinstance(read, ir.Global) and (read.value is min or read.value is max):
                    step.value = ir.Global("extreme", _EXTREMES[read.value], read.loc)
        return True


class _Lower(lowering.Lower):
    """Reads and writes a worklist's entries in a sixth of the code that Numba has for any array."""

    def lower_getitem(self, kind: Any, step: Any, array: Any, index: Any, signature: Any) -> Any:
        if (place := self._place(array, index)) is None:
            return super().lower_getitem(kind, step, array, index, signature)
        entry = self.typeof(array.name).dtype
        value = self.context.unpack_value(self.builder, entry, place)
        return self.context.cast(self.builder, value, entry, kind)

    def lower_setitem(self, array: Any, index: Any, value: Any, signature: Any) -> Any:
        if (place := self._place(array, index)) is None:
            return super().lower_setitem(array, index, value, signature)
        entry = self.typeof(array.name).dtype
        return self.context.pack_value(self.builder, entry, self._read(value, entry), place)

    def _read(self, variable: Any, kind: Any) -> Any:
        value = self.loadvar(variable.name)
        return self.context.cast(self.builder, value, self.typeof(variable.name), kind)

    def _place(self, array: Any, index: Any) -> Any:
        kind, builder = self.typeof(array.name), self.builder
        is_list = isinstance(kind, types.Array) and (kind.ndim, kind.layout) == (1, "C")
        if not (is_list and kind.aligned and isinstance(self.typeof(index.name), types.Integer)):
            return None
        model, fields = self.context.data_model_manager[kind], self.loadvar(array.name)
        length = builder.extract_value(model.get(builder, fields, "shape"), 0)
        k = self._read(index, types.intp)
        k = builder.select(cgutils.is_neg_int(builder, k), builder.add(k, length), k)
        return builder.gep(model.get(builder, fields, "data"), [k])


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.BaseNativeLowering):
    _name = "lagraph_fib_lowering"
    lowering_class = _Lower
