"""Keeps compiled kernels on disk. Whatever cannot be read back is compiled again.

Numba would look only at a kernel's own file, and keep stale copies of the code that it inlined.
So each file starts with a stamp of all that went into it. There is one for each list of argument
types, and no index, in which processes that compile side by side would overwrite each other.
"""

from __future__ import annotations

import pickle
import sys
import uuid
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from numba.core.caching import CompileResultCacheImpl
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from .stamp import digest, recent_stamp

_DIGEST = len(digest())  # bytes


class KernelCache:
    """Takes the place of a dispatcher's ``_cache``."""

    def __init__(self, function: Any) -> None:
        self._function, self._stamp = function, partial(recent_stamp, function)

    @cached_property
    def _numba(self) -> Any:
        """It finds the folder, and turns machine code into data and back."""
        with suppress(RuntimeError, OSError):  # nowhere to write: compile in each process
            return CompileResultCacheImpl(self._function)
        return None

    @property
    def cache_path(self) -> str | None:
        return self._numba and str(self._numba.locator.get_cache_path())

    def _file(self, argument_types: Any) -> Path:
        # Numba's name has the line number, which an edit further up would change. The stamp is
        # left out too, so that new code replaces the old.
        name = self._numba.filename_base.rpartition("-")[0]
        variant = repr((argument_types, cpu_target.target_context.codegen().magic_tuple()))
        tag = f"{sys.implementation.cache_tag}.{digest(variant.encode()).hex()[:16]}"
        return Path(self.cache_path or "", f"{name}.{tag}.nbc")

    def holds(self, argument_types: Any) -> bool:
        if self._numba is not None:
            with suppress(OSError), self._file(argument_types).open("rb") as file:
                return file.read(_DIGEST) == self._stamp(argument_types)
        return False

    def load_overload(self, argument_types: Any, context: Any) -> Any:
        with suppress(Exception):
            data, stamped = self._file(argument_types).read_bytes(), self._stamp(argument_types)
            content = data[2 * _DIGEST :]
            if data.startswith(stamped + digest(stamped, content)):  # damaged code would crash
                rtsys.initialize(context)
                payload, metadata = pickle.loads(content)
                return self._numba.rebuild(context, payload)._replace(metadata=metadata)
        return None

    def save_overload(self, argument_types: Any, result: Any) -> None:
        if self._numba is None or not self._numba.check_cachable(result):
            return
        file, stamped = self._file(argument_types), self._stamp(argument_types)
        draft = file.with_suffix(f".{uuid.uuid4().hex}")
        with suppress(Exception):  # a full or read-only disk costs only the next start-up
            try:
                content = dumps((self._numba.reduce(result), result.metadata))
                file.parent.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(stamped + digest(stamped, content) + content)
                draft.replace(file)
            finally:
                draft.unlink(missing_ok=True)
