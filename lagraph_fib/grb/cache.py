"""Keeps compiled kernels on disk. Whatever cannot be read back is compiled again.

Numba would look only at a kernel's own file, and keep stale copies of the code that it inlined.
So one stamp covers every source file of the package.
"""

from __future__ import annotations

import hashlib
import pickle
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile

from .. import __version__


def _digest(*parts: bytes) -> bytes:
    return hashlib.sha256(b"".join(parts)).digest()


def _package_stamp() -> bytes:
    sources = []
    for file in sorted(Path(__file__).parents[1].rglob("*.py")):
        with suppress(OSError):  # such as an editor's dangling link
            sources.append(file.read_bytes())
    return _digest(__version__.encode(), *sources)


_STAMP = _package_stamp()  # now, so that it describes the code that is loaded


class _CacheFile(IndexDataCacheFile):
    def holds(self, key: Any) -> bool:
        return key in self._load_index()

    def save(self, key: Any, data: Any) -> None:
        # Numba numbers the files, so two processes can give one name to different signatures.
        name = self._data_name(int.from_bytes(_digest(repr(key).encode())[:6]))
        content = self._dump((key, data))
        with suppress(OSError):  # a full or read-only disk costs only the next start-up
            self._save_data(name, (_digest(self._source_stamp, content), content))
            self._save_index(self._load_index() | {key: name})

    def load(self, key: Any) -> Any:
        checksum, content = super().load(key)
        # Damaged machine code would crash, and another release may have written this file.
        if checksum != _digest(self._source_stamp, content):
            return None
        stored_key, data = pickle.loads(content)
        return data if stored_key == key else None

    def _load_index(self) -> dict[Any, str]:
        try:
            return dict(super()._load_index())
        except Exception:
            return {}


class KernelCache(FunctionCache):
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        stamp = _digest(_STAMP, repr(self._impl.locator.get_source_stamp()).encode())
        self._cache_file = _CacheFile(self.cache_path, self._impl.filename_base, stamp)

    def holds(self, signature: Any, context: Any) -> bool:
        return self._cache_file.holds(self._index_key(signature, context.codegen()))

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        try:
            return self._load_overload(signature, context)
        except Exception:
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, result)
