"""The exceptions and the warning for bad input. All survive pickling, to cross from a worker."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable
from os import PathLike, fspath
from typing import Any, NamedTuple


class Advice(NamedTuple):
    """What to do about a fault, as a caller in Python and as a user of the command would do it."""

    python: str
    shell: str


class Explained(Exception):
    """A cause in words, with the ``vertices`` at fault and the remedy as data.

    The vertices are given as indices. The graph's ``_naming`` makes names of them, if it is named.
    """

    vertices: tuple[Any, ...] = ()
    _advice: Advice | None = None

    def __init__(
        self,
        *cause: Any,
        vertices: Iterable[int] = (),
        _advice: Advice | None = None,
        _naming: Any = None,
    ) -> None:
        super().__init__(*cause)
        self.vertices = tuple(map(int, vertices) if _naming is None else _naming.reported(vertices))
        self._advice = _advice

    def _cause(self) -> str:
        return Exception.__str__(self)

    def __str__(self) -> str:
        return self._cause() if self._advice is None else f"{self._cause()}; {self._advice.python}"


def for_shell(fault: BaseException) -> str:
    """An error or a warning, with its remedy in the words of the command line."""
    if isinstance(fault, Explained) and fault._advice is not None:
        return f"{fault._cause()}; {fault._advice.shell}"
    return str(fault)


class GraphWarning(Explained, UserWarning):
    """Something had to be guessed. The message names the option that settles it.

    Examples
    --------
    >>> import warnings, lagraph_fib as lg
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", lg.GraphWarning)  # refuse every guess
    ...     G = lg.Graph.from_edges([0], [1])
    """


def warn(cause: str, advice: Advice | None = None) -> None:
    """Issue a GraphWarning at the line where the user called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(GraphWarning(cause, _advice=advice), stacklevel=level)


class GraphError(Explained, ValueError):
    """A graph or an argument that the function cannot work with.

    ``vertices`` holds those at fault, such as the ends of an edge: names on a named graph, and
    indices on any other.
    """


class NegativeWeightError(GraphError):
    """An edge has a negative weight, and the algorithm needs none."""


class NegativeCycleError(GraphError):
    """A cycle of negative length leaves distances undefined.

    ``cycle`` lists its vertices in the order of its edges, each once.
    """

    def __init__(
        self,
        message: str,
        cycle: Iterable[int] = (),
        *,
        _advice: Advice | None = None,
        _naming: Any = None,
    ) -> None:
        super().__init__(message, vertices=cycle, _advice=_advice, _naming=_naming)
        self.cycle = list(self.vertices)

    def __setstate__(self, state: dict[str, Any] | None) -> None:
        vars(self).update(state or {})
        self.vertices = tuple(self.cycle)  # format version 1 stored only the cycle


class NegativeLoopError(NegativeCycleError, NegativeWeightError):
    """A negative self-loop is both a negative weight and a negative cycle."""


class UnknownLabelError(GraphError, KeyError):
    """No vertex has the label asked for."""


class TooLargeError(GraphError, MemoryError):
    """The result asked for cannot fit in memory."""


class InfeasibleError(GraphError):
    """The problem has no solution; the message says why."""


class UnboundedError(GraphError):
    """The objective has no finite optimum; ``vertices`` holds the path or cycle that shows it."""


class ConvergenceError(GraphError):
    """An iteration did not reach its tolerance in the steps allowed."""


class FormatError(GraphError):
    """A file is malformed or ambiguous. ``file`` and ``line`` (from 1) say where, if known."""

    def __init__(
        self,
        message: str,
        file: str | PathLike[str] | None = None,
        line: int | None = None,
        *,
        vertices: Iterable[int] = (),
        _advice: Advice | None = None,
    ) -> None:
        super().__init__(message, vertices=vertices, _advice=_advice)
        self.file = None if file is None else fspath(file)
        self.line = line

    def _cause(self) -> str:
        place = [self.file] if self.file else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.args[0]}" if place else str(self.args[0])
