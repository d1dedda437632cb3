"""Compiles the loops that make element calls."""

from __future__ import annotations

import operator
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import types
from numba.core import cgutils
from numba.core.errors import NumbaError
from numba.core.registry import CPUDispatcher
from numba.core.typing.templates import AbstractTemplate

from . import deferral, first_call, lowering  # noqa: F401  (lowering registers the views)
from .cache import KernelCache
from .frontend import small_library
from .linking import Body, compile_entry
from .pinned import PinnedType
from .records import type_of_record
from .stamp import recent_stamp

Function = TypeVar("Function", bound=Callable[..., Any])
Record = TypeVar("Record", bound=Callable[..., Any])

COMPILES = not numba.config.DISABLE_JIT


def kernel(function: Function) -> Function:
    """Compile a function of views, NumPy worklists and numbers, to run without the GIL.

    A kernel cannot allocate or return arrays: its caller passes the scratch space. That spares
    it all reference counting. It must give the same result as plain Python, which runs small
    inputs at first (see ``first_call.py``) and stays at hand as ``.py_func``.
    """
    return cast(Function, (Kernel if COMPILES else _never_compiled)(function))


def deferred(function: Function) -> Function:
    """Compile a kernel apart from its callers, when one of them first gets to it.

    It suits a large one that many runs never reach. It must return nothing.
    """
    function.is_deferred = True  # type: ignore[attr-defined]
    return function


def has_cache() -> bool:
    """Whether what one process compiles is kept for others."""
    return KernelCache(has_cache).cache_path is not None


def _never_compiled(function: Any) -> Any:
    quiet: Any = np.errstate(all="ignore")(function)  # as in compiled code
    quiet.py_func = function
    return quiet


class Kernel(CPUDispatcher):
    """Python calls it through an entry, and other kernels through a body (see ``linking.py``)."""

    is_deferred = False
    _compile_for_args = first_call.choose

    def __init__(self, function: Any) -> None:
        super().__init__(function, targetoptions={"nopython": True})
        self.bodies: dict[tuple[Any, ...], Body] = {}
        self._compiler._compile_core = self._entry
        self._cache = KernelCache(function)

    def __reduce__(self) -> str:
        return str(self.py_func.__qualname__)

    def is_compiled(self, argument_types: tuple[Any, ...]) -> bool:
        return argument_types in self.overloads or self._cache.holds(argument_types)

    def _entry(self, argument_types: Any, return_type: None) -> Any:
        with suppress(NumbaError, NotImplementedError), small_library():
            return compile_entry(self._body(argument_types))
        return compile_entry(self._body(argument_types))  # it needs more, or this raises again

    def _body(self, argument_types: tuple[Any, ...]) -> Body:
        """Entries share it, but never one that is older than the stamp which they are saved by."""
        key = argument_types, recent_stamp(self.py_func, argument_types)
        if key not in self.bodies:
            self.bodies[key] = Body(self.py_func, argument_types)
        return self.bodies[key]

    def _defers(self, argument_types: tuple[Any, ...]) -> bool:
        return self.is_deferred and not any(isinstance(kind, PinnedType) for kind in argument_types)

    def signature(self, argument_types: Any) -> Any:
        """That of a call from another kernel."""
        argument_types = tuple(map(types.unliteral, argument_types))
        if self._defers(argument_types):
            return types.none(*argument_types)
        return self._body(argument_types).result.signature

    def emit_call(self, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if self._defers(signature.args):
            callee = deferral.callee(context, builder, self, signature)
        else:
            body = self._body(signature.args)
            context.add_linking_libs([body])
            callee = context.declare_function(builder.module, body.result.fndesc)
        status, result = context.call_conv.call_function(
            builder, callee, signature.return_type, signature.args, arguments
        )
        with cgutils.if_unlikely(builder, status.is_error):
            context.call_conv.return_status_propagate(builder, status)
        return result

    @cached_property
    def template(self) -> Any:
        """Types a call of it as a function, or as a method once Numba has bound ``this``."""

        def generic(call: Any, args: Any, keywords: Any) -> Any:
            receiver = (call.this,) if hasattr(call, "this") else ()
            parameters, args = self._compiler.fold_argument_types((*receiver, *args), keywords)
            signature = self.signature(args).replace(pysig=parameters)
            return signature.as_method() if receiver else signature

        self.targetctx.insert_func_defn([(self.emit_call, self, (types.VarArg(types.Any),))])
        return type("Call", (AbstractTemplate,), {"key": staticmethod(self), "generic": generic})

    @cached_property
    def _numba_type_(self) -> Any:
        return types.Function(self.template)


def kernel_methods(record: Record) -> Record:
    """Let kernels call the ``@kernel`` methods of a NamedTuple, as in ``heap.insert(v, key)``.

    Methods named ``read`` and ``write`` also serve for ``x[i]`` and ``x[i] = value``.
    """
    numba.extending.typeof_impl.register(record)(type_of_record)
    return record


def interpreted(record: Record) -> Record:
    """A record's class, or a kernel, in plain Python: for what Numba cannot compile."""
    if hasattr(record, "py_func"):
        return cast(Record, record.py_func)
    methods = {
        name: method.py_func
        for name, method in vars(record).items()
        if numba.extending.is_jitted(method)
    }
    return cast(Record, type(record.__name__, (cast(type, record),), methods))


@cache
def _as_record(layout: np.dtype[Any]) -> np.dtype[Any]:
    """One object a layout, since Numba looks types up by identity.

    ``np.record`` would run Python code for every attribute, also as Numba unboxes it.
    """
    fields = {name: _field(name) for name in layout.names or ()}
    return np.dtype((type("Registers", (np.void,), fields), layout))


def _field(name: str) -> property:
    def write(record: Any, value: Any) -> None:
        record[name] = value

    return property(operator.itemgetter(name), write)


def registers(layout: np.dtype[Any], **values: Any) -> Any:
    """A few named scalars, zero unless given, that kernels and Python both read and write."""
    record = np.zeros(1, _as_record(layout))[0]
    for name, value in values.items():
        record[name] = value
    return record


def live_field(record: Any, name: str) -> memoryview:
    """An INT64 field of some registers, which ``[0]`` reads in a tenth of the time."""
    start = record.dtype.fields[name][1]
    return memoryview(record.base.view(np.uint8))[start : start + 8].cast("q")
