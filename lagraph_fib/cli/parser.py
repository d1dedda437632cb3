"""Builds the argument parser from the table of commands."""

from __future__ import annotations

import argparse
from difflib import get_close_matches
from typing import Any, NoReturn

from .. import __version__
from ..io.format_names import FORMATS
from .commands import COMMANDS
from .messages import say
from .options import Command, whole_number

_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings, formatter_class=argparse.RawDescriptionHelpFormatter)

    def error(self, message: str) -> NoReturn:
        if message.startswith("argument COMMAND: invalid choice: "):
            word = message.split()[4].strip("'")
            names = [name for command in COMMANDS for name in (command.name, *command.aliases)]
            near = get_close_matches(word.lower(), names, 1)
            message = f"there is no command {word!r}" + "".join(f" (try {name})" for name in near)
        say(f"lagraph-fib: error: {message}; see {self.prog} --help")
        self.exit(2)


def build_parser() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {command.name:13}{command.summary}" for command in COMMANDS)
    examples = "\n".join(f"  lagraph-fib {command.name} {command.example}" for command in COMMANDS)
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
        "usage": "%(prog)s FILE [options]",
        "description": description,
        "epilog": f"example:\n  lagraph-fib {name} {command.example}",
    }


def _add_arguments(parser: argparse.ArgumentParser, command: Command) -> None:
    parser.add_argument("file", metavar="FILE", help="may be packed; - is standard input")
    for flags, settings in command.options:
        parser.add_argument(*flags, **settings)
    parser.add_argument("-o", "--output", metavar="FILE", help="write the result to this file")
    parser.add_argument("-q", "--quiet", action="store_true", help="no summary or progress bar")

    group = parser.add_argument_group("reading the file (by default its content decides)")
    add = group.add_argument
    formats = ("mtx", "orlib", "grid", *FORMATS[-3:]) if command.name == "assignment" else FORMATS
    add("--format", metavar="NAME", help=", ".join(formats))
    off: dict[str, Any] = {"action": "store_const", "const": False}
    if command.name != "assignment":
        add("--undirected", dest="directed", **off, help="add each edge's reverse")
        add("--directed", action="store_const", const=True, help="even if all go both ways")
    add("--weight", metavar="COLUMN", help="the column of weights: a name, or a number from 1")
    add("--unweighted", dest="weight", **off, help="every edge weighs 1")
    add("--duplicates", choices=("min", "max", "sum", "error"), help="merges repeated edges")
    add("--columns", nargs=2, metavar=("FROM", "TO"), help="the columns of an edge's ends")
    add("--header", type=whole_number, metavar="LINE", help="the line that names the columns")
    add("--no-header", dest="header", **off, help="the first row is an edge")
    add("--delimiter", type=_delimiter, metavar="CHAR", help="a character, or tab or space")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--encoding", metavar="NAME", help="such as cp1250 or gbk")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")


def _delimiter(word: str) -> str:
    return _DELIMITERS.get(word.lower(), word)
