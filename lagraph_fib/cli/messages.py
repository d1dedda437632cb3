"""What goes to standard error: one line at a time, in the words of the command line."""

from __future__ import annotations

import re
import sys

# The library's remedies name Python arguments and functions.
_REMEDIES = {
    r"(?:G|Graph\(A\))\.to_undirected\(\)": "--undirected",
    r"\bsources=": "--source",
    r"\bmax_iter\b=?": "--max-iter",
    r"\buse sssp or bellman_ford": "use sssp, or --method bellman_ford",
    r"\buse triangle_count": "leave out --list",
    r"\bweighted=False": "--unweighted",
    r"\b[a-z]+=(?:\w+|\"\w+\"|True or False)? \((--[^)]*)\)": r"\1",
}


def say(message: str) -> None:
    """One line, whatever control characters the names in it hold."""
    line = re.sub(r"[\0-\x1f\x7f-\x9f\u2028\u2029]", lambda match: repr(match[0])[1:-1], message)
    print(line, file=sys.stderr)


def describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    message = str(error)
    if isinstance(error, MemoryError) and "memory" not in message:
        message = f"out of memory: {message}".removesuffix(": ")
    for python, option in _REMEDIES.items():
        message = re.sub(python, option, message)
    return message


def counted(count: int, one: str, many: str | None = None) -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"
