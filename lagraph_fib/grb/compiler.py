"""Compiles the loops that make element calls."""

from __future__ import annotations

import operator
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import types
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr

from . import first_call, lowering  # noqa: F401  (lowering registers the views)
from .cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])
Record = TypeVar("Record", bound=type)


def kernel(function: Function) -> Function:
    """Compile a function of views, NumPy worklists and numbers, to run without the GIL.

    A kernel cannot allocate or return arrays: its caller passes the scratch space. That spares
    it all reference counting. It must give the same result as plain Python, which runs small
    inputs at first (see ``first_call.py``) and stays at hand as ``.py_func``.
    """
    if numba.config.DISABLE_JIT:
        return cast(Function, _never_compiled(function))
    compiled = numba.njit(
        nogil=True, forceinline=True, _nrt=False, no_cfunc_wrapper=True, error_model="numpy"
    )(function)
    with suppress(RuntimeError, OSError):  # nowhere to write: compile in each process
        compiled._cache = KernelCache(function)
    compiled._compile_for_args = partial(first_call.choose, compiled)
    return cast(Function, compiled)


def _never_compiled(function: Any) -> Any:
    quiet: Any = np.errstate(all="ignore")(function)  # as in compiled code
    quiet.py_func = function
    return quiet


def kernel_methods(record: Record) -> Record:
    """Let kernels call the ``@kernel`` methods of a NamedTuple, as in ``heap.insert(v, key)``.

    Methods named ``read`` and ``write`` also serve for ``x[i]`` and ``x[i] = value``.
    """

    @infer_getattr
    class Methods(AttributeTemplate):
        key = types.BaseNamedTuple

        def generic_resolve(self, record_type: Any, name: str) -> Any:
            method = vars(record).get(name)
            if record_type.instance_class is not record or not numba.extending.is_jitted(method):
                return None
            return _KernelMethod(_call_template(method), record_type)

    return record


def _has_method(record_type: Any, name: str) -> bool:
    return numba.extending.is_jitted(
        getattr(getattr(record_type, "instance_class", None), name, None)
    )


_LIKE_A_KERNEL = {"_nrt": False, "forceinline": True}


@numba.extending.overload(operator.getitem, jit_options=_LIKE_A_KERNEL, strict=False)
def _read(x: Any, index: Any) -> Any:
    return (lambda x, index: x.read(index)) if _has_method(x, "read") else None


@numba.extending.overload(operator.setitem, jit_options=_LIKE_A_KERNEL, strict=False)
def _write(x: Any, index: Any, value: Any) -> Any:
    return (lambda x, index, value: x.write(index, value)) if _has_method(x, "write") else None


def interpreted(record: Record) -> Record:
    """The same record with plain Python methods, for fields that Numba cannot compile."""
    methods = {
        name: method.py_func
        for name, method in vars(record).items()
        if numba.extending.is_jitted(method)
    }
    return cast(Record, type(record.__name__, (record,), methods))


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


class _KernelMethod(types.BoundFunction):
    def get_impl_key(self, sig: Any) -> Any:
        return self.typing_key.get_overload(sig.as_function().args)


def _call_template(method: Any) -> Any:
    class Call(AbstractTemplate):
        key = method

        def generic(self, args: Any, keywords: Any) -> Any:
            function_type = types.Dispatcher(method)
            arguments = (self.this, *map(types.unliteral, args))
            return function_type.get_call_type(self.context, arguments, keywords).as_method()

    return Call
