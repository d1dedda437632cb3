"""Optional dependencies, imported when a function needs them."""

from __future__ import annotations

import re
from importlib import import_module
from typing import Any


def import_extra(module: str, extra: str, user: str) -> Any:
    """Import an optional dependency of ``user``, or say how to install the extra that has it."""
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        # The packages themselves: "lagraph-fib[extra]" would send pip to an index that lacks us.
        wanted = " ".join(_packages(extra)) or package
        raise ImportError(f"{user} needs {package}: pip install {wanted}", name=package) from error


def _packages(extra: str) -> list[str]:
    """What an extra of the installed package requires; nothing if it runs from a source tree."""
    from importlib import metadata

    try:
        declared = metadata.requires("lagraph-fib") or []
    except metadata.PackageNotFoundError:
        return []
    marker = re.compile(rf"extra == ['\"]{re.escape(extra)}['\"]")
    found = [re.split(r"[<>=!~;( ]", entry)[0] for entry in declared if marker.search(entry)]
    return [entry for entry in found if not entry.startswith("lagraph")]
