"""The commands that run no algorithm."""

from ..options import Command, option

COMMANDS = [
    Command("info", "files.info", "size, direction and weights", "property,value", "roads.gr"),
    Command(
        "convert",
        "files.convert",
        "write the graph in another format",
        "",
        "roads.gr roads.mtx.gz",
        [
            option("to", nargs="?", metavar="OUTPUT", help="its suffix gives the format"),
            option(
                "--to",
                dest="to_format",
                metavar="FORMAT",
                help="such as mtx, graphml or tsv (default: by suffix, or else csv)",
            ),
            option(
                "--keep",
                nargs="*",
                metavar="COLUMN",
                help="write these columns or attributes too; without a name, all",
            ),
        ],
    ),
    Command(
        "precompile",
        "setup.precompile",
        "compile kernels ahead of use",
        "",
        "dijkstra prim",
        [
            option(
                "functions",
                nargs="*",
                default=[],
                metavar="FUNCTION",
                help="names in Python; by default, all",
            )
        ],
        reading=[],
    ),
]
