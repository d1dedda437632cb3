"""Compiles the loops that make element calls, and caches them on disk."""

from __future__ import annotations

import hashlib
import inspect
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import types
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr

from . import lowering

Function = TypeVar("Function", bound=Callable[..., Any])
Record = TypeVar("Record", bound=type)


def _digest(*parts: bytes) -> bytes:
    return hashlib.sha256(b"".join(parts)).digest()


_LOWERING = _digest(
    *(
        Path(lowering.__file__).with_name(name).read_bytes()
        for name in ("compiler.py", "lowering.py", "status.py", "views.py")
    )
)
_stamps: dict[str, bytes] = {}


def _stamp(module_name: str) -> bytes:
    """A digest of a module's source and of the modules with kernels that it imports.

    Numba looks only at a kernel's own file, and would keep stale copies of what it inlined.
    """
    if module_name not in _stamps:
        module = sys.modules[module_name]
        homes = {
            value.__name__ if inspect.ismodule(value) else getattr(value, "__module__", None)
            for value in vars(module).values()
        }
        imported = (_stamps[home] for home in sorted(_stamps.keys() & homes))
        source = Path(inspect.getfile(module)).read_bytes()
        _stamps[module_name] = _digest(_LOWERING, source, *imported)
    return _stamps[module_name]


class _CacheFile(IndexDataCacheFile):
    def save(self, key: Any, data: Any) -> None:
        # Numba numbers the files, so two processes can give one name to different signatures.
        name = self._data_name(int.from_bytes(_digest(repr(key).encode())[:6]))
        with suppress(OSError):  # a full or read-only disk costs only the next start-up
            self._save_data(name, data)
            self._save_index(self._load_index() | {key: name})


class _Cache(FunctionCache):
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        stamp = _stamp(function.__module__)
        self._cache_file = _CacheFile(self.cache_path, self._impl.filename_base, stamp)


def kernel(function: Function) -> Function:
    """Compile a function of views, NumPy worklists and numbers, to run without the GIL.

    A kernel cannot allocate or return arrays: its caller passes the scratch space. That spares
    it all reference counting. The plain Python function stays at hand as ``.py_func``.
    """
    compiled = numba.njit(
        nogil=True, forceinline=True, _nrt=False, no_cfunc_wrapper=True, error_model="numpy"
    )(function)
    with suppress(RuntimeError, OSError):  # nowhere to write: compile in each process
        compiled._cache = _Cache(function)
    return cast(Function, compiled)


def kernel_methods(record: Record) -> Record:
    """Let kernels call the ``@kernel`` methods of a NamedTuple, as in ``heap.insert(v, key)``."""

    @infer_getattr
    class Methods(AttributeTemplate):
        key = types.BaseNamedTuple

        def generic_resolve(self, record_type: Any, name: str) -> Any:
            method = vars(record).get(name)
            if record_type.instance_class is not record or not numba.extending.is_jitted(method):
                return None
            return _KernelMethod(_call_template(method), record_type)

    return record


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
    return np.dtype((np.record, layout))  # one object a layout: Numba looks types up by identity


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
