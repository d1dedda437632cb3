"""What goes to standard error: one line at a time, in the words of the command line."""

from __future__ import annotations

import re
import sys

from ..errors import Explained, for_shell


def say(message: str) -> None:
    """One line, whatever control characters the names in it hold."""
    line = re.sub(r"[\0-\x1f\x7f-\x9f\u2028\u2029]", lambda match: repr(match[0])[1:-1], message)
    print(line, file=sys.stderr)


def describe(fault: BaseException) -> str:
    if isinstance(fault, OSError) and fault.strerror:
        return f"{fault.filename}: {fault.strerror}" if fault.filename else fault.strerror
    if isinstance(fault, MemoryError) and not isinstance(fault, Explained):
        return f"out of memory: {fault}".removesuffix(": ")
    return for_shell(fault)


def counted(count: int, one: str, many: str | None = None) -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def shows_progress(quiet: bool) -> bool:
    return not quiet and sys.stderr.isatty()
