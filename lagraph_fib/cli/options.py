"""What a command declares: its name, help, example, handler and options."""

from __future__ import annotations

from argparse import ArgumentTypeError
from dataclasses import dataclass, field
from typing import Any

Option = tuple[tuple[str, ...], dict[str, Any]]


@dataclass(frozen=True)
class Command:
    name: str
    handler: str  # a module of this package, and its function
    summary: str
    columns: str
    example: str  # the arguments after the name
    options: list[Option] = field(default_factory=list)
    aliases: dict[str, dict[str, Any]] = field(default_factory=dict)  # and the defaults they set


def option(*flags: str, **settings: Any) -> Option:
    return flags, settings


def flag(name: str, help: str) -> Option:
    return option(name, action="store_true", help=help)


def whole_number(word: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 19):
        raise ArgumentTypeError(f"expected a whole number, at least 0, not {word!r}")
    return int(word)


def number(word: str) -> int | float:
    """Whole numbers stay exact."""
    try:
        value = int(word) if word.lstrip("+-").isdigit() else float(word)
    except ValueError:
        value = float("nan")
    if value != value:
        raise ArgumentTypeError(f"expected a number, not {word!r}")
    return value


def method_name(word: str) -> str:
    return word.lower().replace("-", "_")


def method(*choices: str) -> Option:
    settings = {"choices": choices, "default": choices[0], "type": method_name}
    return option("--method", **settings, help="(default: %(default)s)")


def methods(*names: str) -> dict[str, dict[str, Any]]:
    return {name: {"method": method_name(name)} for name in names}


def source(help: str, required: bool = False) -> Option:
    return option("-s", "--source", action="append", metavar="VERTEX", required=required, help=help)


TARGET = option("-t", "--target", metavar="VERTEX", help="list only a shortest path to this vertex")
PARENTS = flag("--parents", "add the column parent: the vertex before each on its path")
SEED = option("--seed", type=whole_number, metavar="N", help="makes random choices repeatable")
MAX_ITER = option(
    "--max-iter", type=whole_number, default=100, metavar="N", help="(default: %(default)s)"
)
