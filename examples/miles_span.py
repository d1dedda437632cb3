"""Knuth's MILES_SPAN again: four ways to a minimum spanning tree, with their work counted.

    python examples/miles_span.py miles.dat -n100 -d10
    python examples/miles_span.py roads.csv

With a copy of the Stanford GraphBase's miles.dat it takes Knuth's options and makes his graphs. Any
other FILE is one that ``lagraph_fib.read`` takes; arcs become edges.

Knuth counts "mems", the reads and writes of memory. Here each GraphBLAS element call counts as one:
a read or write of a vector's entry, a step along a matrix row, or a read of an edge's weight. So
that the four methods are his four, Prim's runs without its shortcuts.
"""

from __future__ import annotations

import argparse
import math
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import lagraph_fib as lg

# His options for the generator: the flag, the argument of ``lagraph_fib.miles``, and his default.
GENERATOR = [
    ("-n", "n", 100),
    ("-N", "north_weight", 0),
    ("-W", "west_weight", 0),
    ("-P", "pop_weight", 0),
    ("-d", "max_degree", 10),
    ("-s", "seed", 0),
]

# Knuth's radix sort takes 6 bits a pass. A pass clears and reads its buckets, and links each edge
# into one: he pays 9 mems an edge for two passes, and 3 more to fetch an edge afterwards.
RADIX_BITS, MEMS_A_BUCKET, MEMS_A_PASS, MEMS_A_FETCH = 6, 2, 4.5, 3
# His stage 2 pays about this for each arc: to reach it, and read its fragment and both lengths.
MEMS_A_CONTRACTED_ARC = 5

NOTES = """\
counted: GraphBLAS element calls.
charged: an estimate, at Knuth's prices, for two steps that make no element calls: Kruskal's
         sort (in NumPy) and the products before Cheriton and Tarjan's stage 2.
In neither: filling new vectors, scratch lists (rank tables, the line of small fragments),
         and building the tree's matrix."""


class Row(NamedTuple):
    name: str
    length: Any
    seconds: float
    counted: int
    charged: int


def sorting_charge(G: lg.Graph) -> int:
    """The mems of a radix sort, as if the distinct weights were numbered for free."""
    weights = G.A.select("triu", 1).new().to_coo()[2]
    passes = math.ceil(max(len(np.unique(weights)) - 1, 0).bit_length() / RADIX_BITS)
    a_pass = MEMS_A_BUCKET * 2**RADIX_BITS + MEMS_A_PASS * len(weights)
    return round(passes * a_pass + MEMS_A_FETCH * len(weights))


def contraction_charge(G: lg.Graph) -> int:
    return MEMS_A_CONTRACTED_ARC * G.A.nvals


Contenders = dict[str, tuple[Callable[[lg.Graph], Any], Callable[[lg.Graph], int] | None]]

CONTENDERS: Contenders = {
    "Kruskal": (partial(lg.minimum_spanning_tree, method="kruskal"), sorting_charge),
    "Prim, binary heap": (partial(lg.prim, heap=lg.BinaryHeap, shortcuts=False), None),
    "Prim, Fibonacci heap": (partial(lg.prim, heap=lg.FibonacciHeap, shortcuts=False), None),
    "Cheriton-Tarjan-Karp": (
        partial(lg.minimum_spanning_tree, method="cheriton_tarjan"),
        contraction_charge,
    ),
}


def compare(G: lg.Graph, contenders: Contenders = CONTENDERS) -> list[Row]:
    table = []
    for name, (method, charge) in contenders.items():
        method(G)  # loads the kernels
        with lg.counting() as counts:
            method(G)
        start = time.perf_counter()
        length = method(G).weight
        seconds = time.perf_counter() - start
        table.append(Row(name, length, seconds, counts.element_calls, charge(G) if charge else 0))
    return table


def report(G: lg.Graph, table: list[Row]) -> str:
    layout = "{:<22}{:>18}{:>11}{:>15}{:>15}{:>15}".format
    lines = [repr(G), "", layout("method", "tree length", "time, ms", "counted", "charged", "sum")]
    for name, length, seconds, counted, charged in table:
        shown = f"{length:,}" if isinstance(length, int) else f"{length:,.12g}"
        counts = (f"{count:,}" for count in (counted, charged, counted + charged))
        lines.append(layout(name, shown, f"{seconds * 1e3:,.2f}", *counts))
    ranking = sorted(table, key=lambda row: row.counted + row.charged)
    lines += ["", "Least work first: " + "; ".join(row.name for row in ranking), ""]
    return "\n".join(lines)


def tree_edges(G: lg.Graph) -> Iterator[str]:
    names = range(G.n) if G.labels is None else G.labels
    for u, v, length in zip(*lg.minimum_spanning_tree(G).tree.to_coo(), strict=True):
        yield f"{length} miles between {names[u]} and {names[v]}"


def graphs(options: argparse.Namespace) -> Iterator[lg.Graph]:
    given = {name: value for _, name, _ in GENERATOR if (value := vars(options)[name]) is not None}
    if options.graph or not (given or options.runs or Path(options.file).name == "miles.dat"):
        weight = int(options.weight) if (options.weight or "").isdecimal() else options.weight
        file = options.graph or options.file
        yield lg.read(file, format=options.format, weight=weight).to_undirected()
        return
    chosen = {name: default for _, name, default in GENERATOR} | given
    for run in range(options.runs or 1):
        yield lg.miles(options.file, **chosen | {"seed": chosen["seed"] + run})


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("file", metavar="FILE", nargs="?", default="miles.dat", help="miles.dat, or a graph file")
    for flag, name, default in GENERATOR:
        add(flag, dest=name, type=int, metavar="N", help=f"{name} for miles (default {default})")
    add("-r", dest="runs", type=int, metavar="N", help="make N graphs, with consecutive seeds")
    add("-v", dest="verbose", action="store_true", help="list the edges of the tree")
    add("-g", dest="graph", metavar="FILE", help="read this graph file, whatever else is given")
    add("--format", help="the file's format, if its name and content leave doubt")
    add("--weight", help="the column of weights, by name or number")
    options = parser.parse_args(arguments)
    if options.runs is not None and options.runs < 1:
        parser.error("-r must be at least 1")
    try:
        for G in graphs(options):
            if options.verbose:
                print(*tree_edges(G), "", sep="\n")
            print(report(G, compare(G)))
    except (OSError, lg.GraphError, OverflowError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 2
    print(NOTES)
    return 0


if __name__ == "__main__":
    sys.exit(main())
