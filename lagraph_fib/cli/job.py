"""What every command does: read the graph, look vertices up, and write rows and a summary."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterable
from dataclasses import fields
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from graphblas import Matrix, Vector
from numpy.typing import NDArray

import lagraph_fib as lg

from ..errors import warn
from ..graph import PreparedGraph, prepare
from ..graph.mask_makers import edge_mask, vertex_mask
from ..graph.masks import checked_masks
from ..io.costs import Costs, read_costs
from ..io.edges import Options
from ..io.listing import lines_of
from ..io.saving import check_writable, save
from ..io.tokens.names import Labels, as_fields
from ..search.semirings import SEMIRINGS
from .lookup import find_vertex
from .messages import counted, say, shows_progress
from .suffixes import table_delimiter


def layout_options(arguments: Namespace) -> dict[str, Any]:
    names = (option.name for option in fields(Options))
    return {name: getattr(arguments, name) for name in names if name in arguments}


def inputs(arguments: Namespace) -> list[str]:
    """The graph's file, and the lists of vertices."""
    keys = "file", "vertices", "sources", "targets", "pairs"
    files = (getattr(arguments, key, None) for key in keys)
    return [file for file in files if file is not None]


def refuse_vertices(arguments: Namespace, reason: str) -> None:
    if getattr(arguments, "vertices", None) is not None:
        raise lg.GraphError(f"{reason}; leave out --vertices")


def read_sides(arguments: Namespace) -> Costs:
    """The file as a matrix whose rows and columns have names of their own."""
    refuse_vertices(arguments, "the two columns name the vertices of the two sides")
    options = Options(**layout_options(arguments))
    return read_costs(arguments.file, arguments.format, arguments.duplicates, options)


def name_fields(labels: Labels) -> NDArray[Any]:
    """Labels as CSV fields."""
    if isinstance(labels, range):
        return np.arange(len(labels)) + labels.start
    return labels if isinstance(labels, np.ndarray) else as_fields(list(map(str, labels)))


class Output:
    """Where a command's results go. A place that cannot be written is refused before the work."""

    def __init__(self, arguments: Namespace, table: bool = True) -> None:
        if inputs(arguments).count("-") > 1:
            raise lg.GraphError("only one of the files can be standard input")
        self.quiet = arguments.quiet
        self.progress = shows_progress(self.quiet)
        self.path = None if arguments.output in (None, "-") else Path(arguments.output)
        self.delimiter = table_delimiter(self.path.name) if self.path and table else ","
        if self.path is not None:
            check_writable(self.path)
            for file in inputs(arguments):
                if self.path.is_file() and os.path.isfile(file) and self.path.samefile(file):
                    raise lg.GraphError(f"{self.path} is the input; give another file to write to")

    def pour(self, pieces: Iterable[str]) -> None:
        if self.path is not None:
            save({self.path: pieces})
        else:
            sys.stdout.writelines(pieces)
            sys.stdout.flush()

    def rows(self, columns: dict[str, Any]) -> None:
        self.blocks(list(columns), [list(columns.values())])

    def blocks(self, header: list[str], blocks: Iterable[list[Any]]) -> None:
        """Rows that come a few at a time, each block as a list of columns."""
        lines = (lines_of(*map(np.asarray, block), delimiter=self.delimiter) for block in blocks)
        self.pour(chain([self.delimiter.join(header) + "\n"], chain.from_iterable(lines)))

    def summary(self, message: str) -> None:
        if not self.quiet:
            say(message)


class Job(Output):
    """A command on a graph."""

    def __init__(self, arguments: Namespace, table: bool = True) -> None:
        super().__init__(arguments, table)
        self._arguments = arguments
        self.labels = self._load()

    def _load(self) -> Any:
        """Read the file, and give its vertices' names."""
        self.graph = self.read()
        return self.graph.naming.labels

    def read(self, **changes: Any) -> PreparedGraph:
        """Prepared, so that the functions take its vertices by index."""
        arguments = self._arguments
        keys = "format", "directed", "duplicates", "vertices"
        options = {key: getattr(arguments, key) for key in keys}
        if "semiring" in arguments and arguments.duplicates is None:
            options["duplicates"] = SEMIRINGS[arguments.semiring].duplicates
        return prepare(lg.read(arguments.file, **options | layout_options(arguments) | changes))

    @cached_property
    def names(self) -> NDArray[Any]:
        """Each vertex as a CSV field."""
        return name_fields(self.labels)

    def vertex(self, word: str) -> int:
        return find_vertex(self.labels, word)

    def sources(self) -> list[int]:
        """The vertices given as ``--source``, each once."""
        sources = list(dict.fromkeys(map(self.vertex, self._arguments.source or ())))
        for source in set(sources).intersection(self.avoided):
            raise lg.GraphError(f"{self.labels[source]} is given to both --source and --avoid")
        return sources

    @cached_property
    def avoided(self) -> list[int]:
        return sorted(set(map(self.vertex, getattr(self._arguments, "avoid", None) or ())))

    @cached_property
    def masks(self) -> dict[str, Any]:
        """``--avoid`` and ``--avoid-edge``, as a function's arguments."""
        graph, pairs = prepare(self.graph), self._arguments.avoid_edge or ()
        edges = [tuple(map(self.vertex, pair)) for pair in pairs]
        return {
            "mask": ~vertex_mask(graph, self.avoided) if self.avoided else None,
            "edge_mask": ~edge_mask(graph, edges) if edges else None,
        }

    @property
    def zoning(self) -> dict[str, Any]:
        """The zones that no path may cross, as a function's argument."""
        is_open = self.graph.zones is None or self._arguments.through_zones
        return {"no_through": [] if is_open else self.graph.zones}

    def pass_through_zones(self, what: str | None = None) -> None:
        """Say that a function knows no zones, unless the user has said that it need not."""
        if zones := len(self.zoning["no_through"]):
            warn(
                f"{what or self._arguments.command} passes through the file's "
                f"{counted(zones, 'zone')}, which no route may cross; confirm with --through-zones"
            )

    @cached_property
    def open_graph(self) -> PreparedGraph:
        """For a function without masks: the graph in which what is avoided is cut off."""
        return checked_masks(self.graph, **self.masks).applied(self.graph)

    @property
    def count(self) -> int:
        """The vertices that are not avoided."""
        return self.graph.n - len(self.avoided)

    def source(self) -> int:
        source, *others = self.sources()
        if others:
            raise lg.GraphError(f"{self._arguments.command} takes a single --source")
        return source

    def vertex_rows(self, heading: str, result: Vector) -> NDArray[Any]:
        vertices, values = result.to_coo()
        self.rows({"vertex": self.names[vertices], heading: values})
        return np.asarray(values)

    def edge_rows(self, heading: str | None, result: Matrix, *, once: bool) -> NDArray[Any]:
        """``once`` lists each edge of a symmetric matrix in one direction."""
        if once:
            result = result.select("triu").new()
        tails, heads, values = result.to_coo()
        values = values.astype(np.int64) if values.dtype == bool else values
        ends = {"from": self.names[tails], "to": self.names[heads]}
        self.rows(ends if heading is None else ends | {heading: values})
        return np.asarray(values)


def values_at(vector: Vector, vertices: Any) -> NDArray[Any]:
    return np.asarray(vector.to_dense(fill_value=0)[vertices])
