"""Numbers and hints, as messages, summaries and drawings write them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from difflib import get_close_matches
from typing import Any

import numpy as np


def number(value: Any, digits: int = 6) -> str:
    """An integer in full, a float to a few digits, and nothing for ``None``."""
    if isinstance(value, (float, np.floating)):
        return f"{value:.{digits}g}"
    return "" if value is None else str(value)


def counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


def near_misses(word: Any, exists: Callable[[Any], bool], others: Iterable[Any]) -> str:
    """The end of a message about an unknown name: the names that may have been meant, if any."""
    text = str(word).strip()
    spellings: list[Any] = [text, text.lower(), text.upper(), text.title()]
    with suppress(ValueError):
        spellings.append(int(text))
    found = [spelling for spelling in dict.fromkeys(spellings) if exists(spelling)]
    if not found and isinstance(word, str):
        folded = {other.casefold(): other for other in others if isinstance(other, str)}
        found = [folded[match] for match in get_close_matches(text.casefold(), folded, 3, 0.7)]
    return f"; did you mean {' or '.join(map(repr, found))}?" if found else ""
