"""Lets python-graphblas up to 2025.2.0 print a Vector or Matrix beside pandas 3.

Two of its functions fill a DataFrame through ``.values``, which pandas 3 makes read-only. They
are given a writable stand-in instead. Their module imports pandas, so it is mended as it loads.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Callable
from functools import wraps
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType, SimpleNamespace
from typing import Any

_MODULE = "graphblas.core.formatting"
_LAST_AFFECTED = (2025, 2, 0)
_UPDATERS = ("_update_matrix_dataframe", "_update_vector_dataframe")


def repair_printing() -> None:
    if _MODULE in sys.modules:
        _mend(sys.modules[_MODULE])
    else:
        sys.meta_path.insert(0, _MendOnImport())


class _MendOnImport:
    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        spec: Any = PathFinder.find_spec(name, path) if name == _MODULE else None
        if spec is not None:
            load = spec.loader.exec_module

            def load_and_mend(module: ModuleType) -> None:
                load(module)
                _mend(module)

            spec.loader.exec_module = load_and_mend
        return spec


def _mend(formatting: Any) -> None:
    """Only where the module is as we know it: a later build may bear the same number."""
    is_as_known = all(callable(getattr(formatting, name, None)) for name in _UPDATERS)
    is_affected = _release(getattr(formatting, "pd", None)) >= (3, 0)
    if is_as_known and is_affected and _release(sys.modules["graphblas"]) <= _LAST_AFFECTED:
        for name in _UPDATERS:
            setattr(formatting, name, _on_a_copy(getattr(formatting, name)))


def _release(package: ModuleType | None) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", getattr(package, "__version__", ""))[:3]))


def _on_a_copy(update: Callable[..., None]) -> Callable[..., None]:
    @wraps(update)
    def mended(frame: Any, *arguments: Any, **options: Any) -> None:
        stand_in = SimpleNamespace(values=frame.to_numpy(object, copy=True))
        update(stand_in, *arguments, **options)
        if frame.size:
            frame.iloc[:, :] = stand_in.values

    return mended
