"""A digest of all that a kernel's machine code is made of, and of nothing else.

That is this folder, which generates the code; the kernel's bytecode; and whatever it names, in
turn: other kernels, constants, and records with their methods. The records among its arguments
count too, since their methods are inlined although its own file never imports them.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np
import suitesparse_graphblas
from numba import types
from numba.extending import is_jitted

from .records import RecordType


def digest(*parts: bytes) -> bytes:
    return hashlib.sha256(b"\0".join(parts)).digest()


def _generator_stamp() -> bytes:
    sources = []
    for file in sorted(Path(__file__).parent.glob("*.py")):
        with suppress(OSError):  # such as an editor's dangling link
            sources.append(file.read_bytes())
    versions = (tool.__version__.encode() for tool in (llvmlite, numba, suitesparse_graphblas))
    return digest(*versions, *sources)


GENERATOR = _generator_stamp()  # now, so that it describes the code that is loaded


def stamp(function: FunctionType, argument_types: Any = ()) -> bytes:
    """It is read from the loaded objects, so no comment or edit of a file changes it."""
    parts = [function, *dict.fromkeys(_records(argument_types))]
    descriptions = [_described(part, parts) for part in parts]  # the list grows on the way
    return digest(GENERATOR, ascii(descriptions).encode())


# Each compilation clears it, since a notebook's autoreload may have changed the loaded objects.
recent_stamp = cache(stamp)


def _records(argument_types: Any) -> Iterator[Any]:
    for kind in argument_types:
        if isinstance(kind, RecordType):
            yield kind.instance_class
            yield from _records(kind.fields.values())
        if isinstance(kind, types.BaseNamedTuple):
            yield kind.instance_class
        if isinstance(kind, types.BaseTuple):
            yield from _records(kind.types)


def _described(part: Any, parts: list[Any]) -> Any:
    """A record or a kernel as plain data. Those that it refers to join ``parts``."""
    if isinstance(part, type):
        methods = [(name, value) for name, value in vars(part).items() if is_jitted(value)]
        content = [part._fields, list(part._field_defaults.items()), methods]  # type: ignore[attr-defined]
        return _name(part), _plain(content, (), parts)
    names = sorted(set(_names(part.__code__)))
    closure = [cell.cell_contents for cell in part.__closure__ or ()]
    content = [part.__defaults__, closure, _looked_up(part.__globals__, names)]
    return _name(part), _code(part.__code__, part.__doc__), _plain(content, names, parts)


def _plain(value: Any, names: Sequence[str], parts: list[Any]) -> Any:
    """What a kernel that uses these names can read of a value."""
    if is_jitted(value) or (isinstance(value, type) and hasattr(value, "_fields")):
        part = getattr(value, "py_func", value)
        if part not in parts:
            parts.append(part)
        return _name(part), parts.index(part)
    if isinstance(value, ModuleType):
        read = _looked_up(vars(value), names) if _is_ours(value) else []
        return value.__name__, _plain(read, names, parts)
    if isinstance(value, (list, tuple)):
        return _plain(type(value), names, parts), [_plain(item, names, parts) for item in value]
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.tobytes()
    return _name(value) if hasattr(value, "__qualname__") else repr(value)


def _code(code: CodeType, docstring: str | None = None) -> Any:
    constants = [
        _code(constant) if isinstance(constant, CodeType) else constant
        for constant in code.co_consts
    ]
    if docstring is not None and constants[0] is docstring:
        constants[0] = None
    arguments = code.co_argcount, code.co_kwonlyargcount, code.co_flags, code.co_varnames
    return arguments, code.co_code, code.co_exceptiontable, code.co_names, constants


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _looked_up(namespace: dict[str, Any], names: Sequence[str]) -> list[tuple[str, Any]]:
    return [(name, namespace[name]) for name in names if name in namespace]


def _is_ours(module: ModuleType) -> bool:
    return module.__name__.partition(".")[0] == __name__.partition(".")[0]


def _name(value: Any) -> str:
    return f"{getattr(value, '__module__', '')}.{value.__qualname__}"
