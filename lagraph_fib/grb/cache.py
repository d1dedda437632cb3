"""Keeps compiled kernels on disk. Whatever cannot be read back is compiled again.

Numba would look only at a kernel's own file, and keep stale copies of the code that it inlined.
So the key of each signature has a stamp of all that went into it.
"""

from __future__ import annotations

import pickle
import sys
from contextlib import suppress
from functools import cache, partial
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.sigutils import normalize_signature

from .stamp import GENERATOR, digest, stamp


class _CacheFile(IndexDataCacheFile):
    def holds(self, key: Any) -> bool:
        return key in self._load_index()

    def save(self, key: Any, data: Any) -> None:
        # Numba numbers the files, so two processes can give one name to different signatures.
        # The stamp is left out of the name, so that new code replaces the old.
        name = self._data_name(int.from_bytes(digest(repr(key[:-1]).encode())[:6]))
        content = self._dump((key, data))
        with suppress(OSError):  # a full or read-only disk costs only the next start-up
            self._save_data(name, (digest(self._source_stamp, content), content))
            others = {old: file for old, file in self._load_index().items() if file != name}
            self._save_index(others | {key: name})

    def load(self, key: Any) -> Any:
        checksum, content = super().load(key)
        # Damaged machine code would crash, and another release may have written this file.
        if checksum != digest(self._source_stamp, content):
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
        # Numba's name has the line number, which an edit further up would change.
        name = self._impl.filename_base.rpartition("-")[0]
        self._cache_file = _CacheFile(
            self.cache_path, f"{name}.{sys.implementation.cache_tag}", GENERATOR
        )
        self._stamp = cache(partial(stamp, function))

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        return (
            signature,
            codegen.magic_tuple(),
            self._stamp(tuple(normalize_signature(signature)[0])),
        )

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
