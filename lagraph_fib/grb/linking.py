"""From LLVM code to machine code, once.

Numba would optimize each function, wrap it for Python and emit its machine code, and then do it
all again inside each caller. Here a kernel's *body* stays plain LLVM code. A kernel that Python
calls becomes an *entry*: all the bodies that it reaches are linked, optimized and emitted together.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from llvmlite import binding
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

from . import frontend

# A body of fewer instructions, counted before any is optimized away, is inlined. A larger one gains
# nothing by that, and LLVM's time grows faster than a function's length.
SMALL = 1200


class Contents(NamedTuple):
    """What went into an entry. It is cached with the machine code, as its ``metadata``."""

    bodies: frozenset[str]  # the full names of the kernels
    deferred: frozenset[tuple[Any, ...]]  # the kernel and argument types of each call left open


class _Unoptimized(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self.codegen._data_layout


class Body(_Unoptimized):
    """A kernel for one list of argument types. Its code names its callees, and holds none."""

    def __init__(self, function: Any, argument_types: tuple[Any, ...]) -> None:
        name = f"{function.__module__}.{function.__qualname__}"
        super().__init__(cpu_target.target_context.codegen(), name)
        self.size = 0
        self.deferred: set[tuple[Any, ...]] = set()
        self.result = frontend.lower(function, argument_types, self)

    def add_ir_module(self, module: Any) -> None:
        own = [f for f in module.functions if f.blocks and "noinline" not in f.attributes]
        callees = [part.size for part in self._linking_libraries if isinstance(part, Body)]
        self.size = sum(len(block.instructions) for f in own for block in f.blocks)
        self.size += sum(size for size in callees if size < SMALL)
        for function in own:
            function.attributes.add("alwaysinline" if self.size < SMALL else "noinline")
        super().add_ir_module(module)

    def _ensure_finalized(self) -> None:
        """Never: that is what would optimize it and emit it."""

    def _get_module_for_linking(self) -> Any:
        return self._final_module


def compile_entry(body: Body) -> Any:
    """Numba's account of a body that Python can call."""
    result, reached = body.result, _reached_from(body)
    context, description = result.target_context, result.fndesc
    bodies = [part for part in reached if isinstance(part, Body)]
    library = _Entry(context.codegen(), body.name)
    library.enable_object_caching()
    library.exported = {description.llvm_cpython_wrapper_name, description.llvm_func_name}
    for part in reached:
        if part is not rtsys.library:  # reference counting
            library.add_linking_library(part)
    with context.push_code_library(library):
        context.create_cpython_wrapper(
            library, description, result.environment, result.call_helper, release_gil=True
        )
    contents = Contents(
        frozenset(part.name for part in bodies),
        frozenset(call for part in bodies for call in part.deferred),
    )
    code = context.get_executable(library, description, result.environment)
    return result._replace(library=library, entry_point=code, metadata={"contents": contents})


def _reached_from(body: Body) -> list[Any]:
    """A body, the libraries that it calls, and so on. Numba's own already hold their callees."""
    reached = [body]
    for caller in reached:
        if isinstance(caller, Body):
            reached += [
                new for new in dict.fromkeys(caller._linking_libraries) if new not in reached
            ]
    return reached


class _Entry(_Unoptimized):
    exported: set[str]

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if not function.is_declaration and function.name not in self.exported:
                function.linkage = "internal"
        # Level 3 and unrolling take longer, and gain nothing in loops that are made of calls.
        options = binding.create_pipeline_tuning_options(speed_level=2)
        options.loop_unrolling = options.loop_vectorization = options.loop_interleaving = False
        builder = binding.create_pass_builder(self.codegen._tm, options)
        builder.getModulePassManager().run(self._final_module, builder)
