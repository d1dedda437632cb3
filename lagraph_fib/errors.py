"""The exceptions for bad input. All survive pickling, so they can cross from a worker."""

from __future__ import annotations

from collections.abc import Iterable
from os import PathLike, fspath


class GraphError(ValueError):
    """A graph or an argument that the function cannot work with."""


class NegativeWeightError(GraphError):
    """An edge has a negative weight, and the algorithm needs none."""


class NegativeCycleError(GraphError):
    """A cycle of negative length leaves distances undefined.

    ``cycle`` lists its vertices in the order of its edges, each once.
    """

    def __init__(self, message: str, cycle: Iterable[int] = ()) -> None:
        super().__init__(message)
        self.cycle = [int(vertex) for vertex in cycle]


class NegativeLoopError(NegativeCycleError, NegativeWeightError):
    """A negative self-loop is both a negative weight and a negative cycle."""


class UnknownLabelError(GraphError, KeyError):
    """No vertex has the label asked for."""

    __str__ = GraphError.__str__


class TooLargeError(GraphError, MemoryError):
    """The result asked for cannot fit in memory."""


class InfeasibleError(GraphError):
    """No assignment matches the whole of the shorter side."""


class ConvergenceError(GraphError):
    """An iteration did not reach its tolerance in the steps allowed."""


class FormatError(GraphError):
    """A file is malformed or ambiguous. ``file`` and ``line`` (from 1) say where, if known."""

    def __init__(
        self, message: str, file: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        super().__init__(message)
        self.file = None if file is None else fspath(file)
        self.line = line

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.args[0]}" if place else str(self.args[0])
