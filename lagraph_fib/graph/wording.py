"""Numbers as messages, summaries and drawings write them."""

from __future__ import annotations

from typing import Any

import numpy as np


def number(value: Any, digits: int = 6) -> str:
    """An integer in full, a float to a few digits, and nothing for ``None``."""
    if isinstance(value, (float, np.floating)):
        return f"{value:.{digits}g}"
    return "" if value is None else str(value)


def counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"
