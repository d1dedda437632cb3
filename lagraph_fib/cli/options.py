"""What a command declares: its name, help, example, handler and options."""

from __future__ import annotations

from argparse import Action, ArgumentTypeError
from dataclasses import dataclass, field
from typing import Any

from ..io.format_names import FORMATS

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
    reading: list[Option] = field(default_factory=lambda: GRAPH_FILE)  # none: it takes no file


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


def several_methods(*choices: str) -> Option:
    """--method, which may be repeated or list several. Its value has commas between them."""

    def listed(word: str) -> str:
        names = [method_name(name.strip()) for name in word.split(",")]
        if unknown := [name for name in names if name not in choices]:
            known = ", ".join(choices)
            raise ArgumentTypeError(f"invalid choice: {unknown[0]!r} (choose from {known})")
        return ",".join(names)

    class Add(Action):
        def __call__(self, parser: Any, arguments: Any, names: Any, flag: Any = None) -> None:
            earlier = parser.given.get(self.dest, (flag, []))[1]
            parser.given[self.dest] = flag, [*earlier, names]
            setattr(arguments, self.dest, ",".join([*earlier, names]))

    help = f"{', '.join(choices)}; several, as a,b, give a column each (default: %(default)s)"
    return option(
        "--method", action=Add, type=listed, default=choices[0], metavar="NAME", help=help
    )


def methods(*names: str) -> dict[str, dict[str, Any]]:
    return {name: {"method": method_name(name)} for name in names}


def source(help: str, required: bool = False) -> Option:
    return option("-s", "--source", action="append", metavar="VERTEX", required=required, help=help)


TARGET = option("-t", "--target", metavar="VERTEX", help="list only a shortest path to this vertex")
PARENTS = flag("--parents", "add the column parent: the vertex before each on its path")
SEMIRING = option(
    "--semiring",
    choices=("min_plus", "max_min", "min_max", "max_times"),
    default="min_plus",
    type=method_name,
    help="for the shortest, widest, minimax or most reliable paths (default: %(default)s)",
)
AVOID = [
    option(
        "--avoid",
        action="append",
        metavar="VERTEX",
        help="leave it out; may be given several times",
    ),
    option("--avoid-edge", action="append", nargs=2, metavar=("FROM", "TO"), help="the same"),
]
THROUGH_ZONES = flag("--through-zones", "let paths cross the zones of a TNTP network")
SEED = option("--seed", type=whole_number, metavar="N", help="makes random choices repeatable")
MAX_ITER = option(
    "--max-iter", type=whole_number, default=100, metavar="N", help="(default: %(default)s)"
)

_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_OFF: dict[str, Any] = {"action": "store_const", "const": False}


def _delimiter(word: str) -> str:
    return _DELIMITERS.get(word.lower(), word)


def _format(*names: str) -> Option:
    return option("--format", metavar="NAME", help=", ".join(names))


_TEXT = [
    option("--header", type=whole_number, metavar="LINE", help="the line that names the columns"),
    option("--no-header", dest="header", **_OFF, help="the first row is an edge"),
    option("--delimiter", type=_delimiter, metavar="CHAR", help="a character, or tab or space"),
    option("--encoding", metavar="NAME", help="such as cp1250 or gbk"),
    option(
        "--spelling",
        choices=("exact", "loose"),
        help="loose joins names that differ only in case, width or spacing",
    ),
    option("--comments", action="store_const", const=True, help="# or %% always begins a comment"),
    option("--no-comments", dest="comments", **_OFF, help="unless the line has a row's shape"),
]
_DIRECTIONS = [
    option("--two-way", metavar="COLUMN", help="the column that flags the rows that go both ways"),
    option("--no-two-way", dest="two_way", **_OFF, help="pass over such a column"),
    option("--one-way", metavar="COLUMN", help="the column that flags the rows that go one way"),
    option("--no-one-way", dest="one_way", **_OFF, help="pass over such a column"),
]
_TABLE = [
    option("--weight", metavar="COLUMN", help="the column of weights: a name, or a number from 1"),
    option("--unweighted", dest="weight", **_OFF, help="every edge weighs 1"),
    option("--duplicates", choices=("min", "max", "sum", "error"), help="merges repeated edges"),
    option("--columns", nargs=2, metavar=("FROM", "TO"), help="the columns of an edge's ends"),
    *_TEXT,
    option("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,"),
    option("--sheet", metavar="NAME", help="the sheet of a workbook"),
    option("--names", metavar="ATTRIBUTE", help="the attribute that names the vertices"),
    option("--no-names", dest="names", **_OFF, help="vertices go by their ids"),
]
GRAPH_FILE: list[Option] = [
    _format(*FORMATS),
    option("--undirected", dest="directed", **_OFF, help="add each edge's reverse"),
    option("--directed", action="store_const", const=True, help="even if all go both ways"),
    *_TABLE,
    *_DIRECTIONS,
    option("--vertices", metavar="FILE", help="a table of the vertices; --names picks its column"),
]
LABELLED_FILE = [
    option(
        "--columns",
        nargs=3,
        type=whole_number,
        metavar=("FROM", "LABEL", "TO"),
        help="their numbers, from 1 (default: 1 2 3)",
    ),
    *_TEXT,
    *_DIRECTIONS,
]
COST_FILE = [_format("mtx", "orlib", "grid", *FORMATS[-3:]), *_TABLE]
