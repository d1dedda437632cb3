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

from ..graph import prepare
from ..io.edges import Options
from ..io.listing import lines_of
from ..io.saving import check_writable, save
from ..io.tokens.names import Labels, as_fields
from .lookup import find_vertex
from .messages import say


def layout_options(arguments: Namespace) -> dict[str, Any]:
    return {option.name: getattr(arguments, option.name) for option in fields(Options)}


def name_fields(labels: Labels) -> NDArray[Any]:
    """Labels as CSV fields."""
    if isinstance(labels, range):
        return np.arange(len(labels)) + labels.start
    return labels if isinstance(labels, np.ndarray) else as_fields(list(map(str, labels)))


class Output:
    """Where a command's results go. A place that cannot be written is refused before the work."""

    def __init__(self, arguments: Namespace) -> None:
        self.quiet = arguments.quiet
        self.progress = not self.quiet and sys.stderr.isatty()
        self.path = None if arguments.output in (None, "-") else Path(arguments.output)
        if self.path is not None:
            check_writable(self.path)
            both = self.path.is_file() and os.path.isfile(arguments.file)
            if both and self.path.samefile(arguments.file):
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
        lines = (lines_of(*map(np.asarray, block), delimiter=",") for block in blocks)
        self.pour(chain([",".join(header) + "\n"], chain.from_iterable(lines)))

    def summary(self, message: str) -> None:
        if not self.quiet:
            say(message)


class Job(Output):
    """A command on a graph."""

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self._arguments = arguments
        self.graph = lg.read(
            arguments.file,
            format=arguments.format,
            directed=arguments.directed,
            duplicates=arguments.duplicates,
            **layout_options(arguments),
        )
        self.labels: Any = prepare(self.graph).naming.labels

    @cached_property
    def names(self) -> NDArray[Any]:
        """Each vertex as a CSV field."""
        return name_fields(self.labels)

    def undirected(self) -> lg.Graph:
        if self.graph.directed:
            raise lg.GraphError(
                f"{self._arguments.command} needs an undirected graph, but this one is directed; "
                "add --undirected to give each edge its reverse"
            )
        return self.graph

    def vertex(self, word: str) -> int:
        return find_vertex(self.labels, word)

    def sources(self) -> list[int]:
        """The vertices given as ``--source``, each once."""
        return list(dict.fromkeys(map(self.vertex, self._arguments.source or ())))

    def vertex_rows(self, heading: str, result: Vector) -> NDArray[Any]:
        vertices, values = result.to_coo()
        self.rows({"vertex": self.names[vertices], heading: values})
        return np.asarray(values)

    def edge_rows(self, heading: str, result: Matrix) -> NDArray[Any]:
        """An undirected edge is listed once."""
        if not self.graph.directed:
            result = result.select("triu").new()
        tails, heads, values = result.to_coo()
        values = values.astype(np.int64) if values.dtype == bool else values
        self.rows({"from": self.names[tails], "to": self.names[heads], heading: values})
        return np.asarray(values)


def values_at(vector: Vector, vertices: Any) -> NDArray[Any]:
    return np.asarray(vector.to_dense(fill_value=0)[vertices])
