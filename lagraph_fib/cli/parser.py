"""Builds the argument parser from the table of commands."""

from __future__ import annotations

import argparse
from collections.abc import Container, Sequence
from difflib import get_close_matches
from functools import cache
from typing import Any, NoReturn

from .. import __version__
from .commands import COMMANDS
from .messages import say
from .options import Command

# Flags that came after others with the same first letters, a set for each release. An
# abbreviation means the oldest flag that it fits.
_NEWER_FLAGS = [
    {"--sheet", "--spelling", "--numbers", "--squares"},
    {f"--{no}{name}" for no in ("", "no-") for name in ("names", "comments", "two-way", "one-way")},
    {"--semiring", "--avoid", "--avoid-edge"},
    {"--keep", "--vertices", "--through-zones", "--sample"},
]


def _release(flag: str, others: Container[str]) -> int:
    if flag == "--seed" and "--sample" in others:  # elsewhere it is as old as its command
        flag = "--sample"
    return next((at for at, flags in enumerate(_NEWER_FLAGS, 1) if flag in flags), 0)


def _once(action: Any) -> Any:
    """The same kind of action, which refuses to replace a value that an earlier flag gave."""

    class Once(action):
        def __call__(self, parser: _Parser, arguments: Any, values: Any, flag: Any = None) -> None:
            super().__call__(parser, arguments, values, flag)
            value = getattr(arguments, self.dest)
            first, earlier = parser.given.setdefault(self.dest, (flag, value))
            if earlier != value or type(earlier) is not type(value):
                clash = "is given twice" if first == flag else f"is given after {first}"
                parser.error(f"{flag} {clash}, with another value; give one, or run each in turn")

    return Once


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings, formatter_class=argparse.RawDescriptionHelpFormatter)
        self.given: dict[str, tuple[str, Any]] = {}  # for each setting, its first flag and value
        for name in (None, "store_const", argparse.BooleanOptionalAction):
            self.register("action", name, _once(self._registry_get("action", name, name)))

    def parse_known_args(self, *words: Any, **more: Any) -> Any:
        self.given.clear()
        return super().parse_known_args(*words, **more)

    def _get_option_tuples(self, option_string: str) -> list[Any]:
        matches = super()._get_option_tuples(option_string)
        releases = [_release(match[1], self._option_string_actions) for match in matches]
        older = [match for match, at in zip(matches, releases, strict=True) if at == min(releases)]
        return older if len(older) == 1 else matches

    def error(self, message: str) -> NoReturn:
        say(f"lagraph-fib: error: {message}; see {self.prog} --help")
        self.exit(2)


def parse(words: Sequence[str]) -> argparse.Namespace:
    parser = build_parser()
    names = [name for command in COMMANDS for name in (command.name, *command.aliases)]
    spellings = {*names, *(name.replace("-", "_") for name in names)}
    if words and not words[0].startswith("-") and words[0] not in spellings:
        near = "".join(f" (try {name})" for name in get_close_matches(words[0].lower(), names, 1))
        parser.error(f"there is no command {words[0]!r}{near}")
    return parser.parse_args(words)


@cache
def build_parser() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {command.name:15}{command.summary}" for command in COMMANDS)
    examples = "\n".join(_example(command, command.name) for command in COMMANDS)
    parser = _Parser(
        prog="lagraph-fib",
        usage="%(prog)s COMMAND FILE [options]",
        description="Graph algorithms on GraphBLAS. Results go to standard output as CSV, and\n"
        f"summaries to standard error.\n\ncommands:\n{listing}",
        epilog=f"examples:\n{examples}\n\nlagraph-fib COMMAND --help gives a command's options.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(
        metavar="COMMAND", required=True, prog="lagraph-fib", help="one of the above"
    )
    for command in COMMANDS:
        for name in (command.name, *command.aliases):
            defaults = command.aliases.get(name, {})
            spellings = sorted({name.replace("-", "_")} - {name})
            subparser = commands.add_parser(name, aliases=spellings, **_help(command, name))
            _add_arguments(subparser, command)
            subparser.set_defaults(handler=command.handler, command=name, **defaults)
    return parser


def _help(command: Command, name: str) -> dict[str, Any]:
    description = f"{command.summary[0].upper()}{command.summary[1:]}."
    if command.columns:
        description += f"\nColumns: {command.columns}"
    if command.aliases:
        description += f"\nNames: {', '.join([command.name, *command.aliases])}"
    return {
        "usage": "%(prog)s FILE [options]" if command.reading else None,
        "description": description,
        "epilog": f"example:\n{_example(command, name)}",
    }


def _example(command: Command, name: str) -> str:
    return f"  lagraph-fib {name} {command.example}".rstrip()


def _add_arguments(parser: argparse.ArgumentParser, command: Command) -> None:
    if command.reading:
        parser.add_argument("file", metavar="FILE", help="may be packed; - is standard input")
    for flags, settings in command.options:
        parser.add_argument(*flags, **settings)
    if command.reading:
        parser.add_argument("-o", "--output", metavar="FILE", help="write the result to this file")
    parser.add_argument("-q", "--quiet", action="store_true", help="no summary or progress bar")
    if command.reading:
        group = parser.add_argument_group("reading the file (by default its content decides)")
        for flags, settings in command.reading:
            group.add_argument(*flags, **settings)
