"""Knuth's MILES_SPAN again: four ways to a minimum spanning tree, with their work counted.

    python examples/miles_span.py FILE

FILE is anything that ``lagraph_fib.read`` takes; arcs become edges. Knuth counts "mems", the reads
and writes of memory. Here each GraphBLAS element call counts as one: a read or write of a vector's
entry, a step along a matrix row, or a read of an edge's weight.

So that the four are his four, they run as in the textbooks, without the shortcuts and the filter
of ``prim`` and ``minimum_spanning_tree``. That is why this script reaches inside the package.
"""

from __future__ import annotations

import argparse
import math
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import lagraph_fib as lg
from lagraph_fib.grb import count_calls
from lagraph_fib.spanning.cheriton_tarjan import cheriton_tarjan
from lagraph_fib.spanning.forest import Method, spanning_forest
from lagraph_fib.spanning.kruskal import kruskal
from lagraph_fib.spanning.prim import grow_trees

# Knuth's radix sort takes 6 bits a pass. A pass clears and reads its buckets, and links each edge
# into one: he pays 9 mems an edge for two passes, and 3 more to fetch an edge afterwards.
RADIX_BITS, MEMS_A_BUCKET, MEMS_A_PASS, MEMS_A_FETCH = 6, 2, 4.5, 3
# His stage 2 pays about this for each arc: to reach it, and read its fragment and both lengths.
MEMS_A_CONTRACTED_ARC = 5

NOTES = """\
counted: GraphBLAS element calls.
charged: an estimate, at Knuth's prices, for two steps that make no element calls: Kruskal's
         sort (in NumPy) and the contraction before Cheriton and Tarjan's stage 2 (in bulk calls).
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


CONTENDERS: dict[str, tuple[Method, Callable[[lg.Graph], int] | None]] = {
    "Kruskal": (kruskal, sorting_charge),
    "Prim, binary heap": (partial(grow_trees, heap=lg.BinaryHeap, shortcuts=False), None),
    "Prim, Fibonacci heap": (partial(grow_trees, heap=lg.FibonacciHeap, shortcuts=False), None),
    "Cheriton-Tarjan-Karp": (cheriton_tarjan, contraction_charge),
}


def compare(G: lg.Graph) -> list[Row]:
    table = []
    for name, (method, charge) in CONTENDERS.items():
        run = partial(spanning_forest, G, name, method)
        with count_calls() as calls:
            run()
        run()  # loads the kernels that do not count
        start = time.perf_counter()
        length = run().weight
        seconds = time.perf_counter() - start
        table.append(Row(name, length, seconds, calls.total, charge(G) if charge else 0))
    return table


def report(G: lg.Graph, table: list[Row]) -> str:
    layout = "{:<22}{:>18}{:>11}{:>15}{:>15}{:>15}".format
    lines = [repr(G), "", layout("method", "tree length", "time, ms", "counted", "charged", "sum")]
    for name, length, seconds, counted, charged in table:
        shown = f"{length:,}" if isinstance(length, int) else f"{length:,.12g}"
        counts = (f"{count:,}" for count in (counted, charged, counted + charged))
        lines.append(layout(name, shown, f"{seconds * 1e3:,.2f}", *counts))
    ranking = sorted(table, key=lambda row: row.counted + row.charged)
    lines += ["", "Least work first: " + "; ".join(row.name for row in ranking), "", NOTES]
    return "\n".join(lines)


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", metavar="FILE", help="a graph file")
    parser.add_argument("--format", help="the file's format, if its name and content leave doubt")
    parser.add_argument("--weight", help="the column of weights, by name or number")
    options = parser.parse_args(arguments)
    weight = int(options.weight) if (options.weight or "").isdecimal() else options.weight
    try:
        G = lg.read(options.file, format=options.format, weight=weight).to_undirected()
        print(report(G, compare(G)))
    except (OSError, lg.GraphError, OverflowError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
