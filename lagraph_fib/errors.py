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
    """A warning that something had to be guessed.

    The message names the option that settles it. This is a ``UserWarning``, so
    ``warnings.simplefilter("error", lg.GraphWarning)`` refuses every guess.

    Parameters
    ----------
    *cause : str
        The message.
    vertices : iterable of int, optional
        The vertices that the warning is about.

    Examples
    --------
    >>> import warnings, lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2], [5, float("inf")])
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", lg.GraphWarning)
    ...     edges = G.to_scipy()  # is +inf no edge, or a capacity without a limit?
    >>> "keep_inf=True" in str(caught[0].message)
    True
    """


def warn(cause: str, advice: Advice | None = None) -> None:
    """Issue a GraphWarning at the line where the user called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(GraphWarning(cause, _advice=advice), stacklevel=level)


class GraphError(Explained, ValueError):
    """A graph or an argument that the function cannot work with.

    This is a ``ValueError``, and the base class of the package's other errors.

    Parameters
    ----------
    *cause : str
        The message.
    vertices : iterable of int, optional
        The vertices at fault.

    Attributes
    ----------
    vertices : tuple
        The vertices at fault, such as the ends of an edge. They are labels on a named graph, and
        indices on any other.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> try:
    ...     lg.Graph.from_edges(["a"], ["b"], [float("nan")])
    ... except lg.GraphError as error:
    ...     print(error.vertices)
    ('a', 'b')
    """


class NegativeWeightError(GraphError):
    """An edge has a negative weight, which the algorithm does not allow.

    Parameters
    ----------
    *cause : str
        The message.
    vertices : iterable of int, optional
        The ends of the edge.

    See Also
    --------
    sssp : Shortest paths over weights of any sign.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2], [5, -3])
    >>> try:
    ...     lg.dijkstra(G, 0)
    ... except lg.NegativeWeightError as error:
    ...     print(error.vertices)
    (1, 2)
    """


class NegativeCycleError(GraphError):
    """A cycle of negative length leaves the distances undefined.

    Parameters
    ----------
    message : str
        The message.
    cycle : iterable of int, optional
        The vertices of the cycle.

    Attributes
    ----------
    cycle : list
        The vertices of the cycle in the order of its edges, each once. They are labels on a
        named graph, and indices on any other.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1, 2], [1, 2, 1], [5, 2, -3])
    >>> try:
    ...     lg.sssp(G, 0)
    ... except lg.NegativeCycleError as error:
    ...     print(sorted(error.cycle))
    [1, 2]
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


class NoVertexError(GraphError, IndexError):
    """An index of a compacted matrix has no edge, and so is no vertex."""


class NoRowsError(GraphError, AttributeError):
    """A graph kept no rows. To ``hasattr``, a property that needs them is not there."""


class TooLargeError(GraphError, MemoryError):
    """The result asked for cannot fit in memory."""


class InfeasibleError(GraphError):
    """The assignment, tree or flow that was asked for does not exist.

    Parameters
    ----------
    *cause : str
        The message.
    vertices : iterable of int, optional
        The vertices that show why, such as one that cannot be reached.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0], [1], n=3)
    >>> try:
    ...     lg.minimum_arborescence(G, 0)
    ... except lg.InfeasibleError as error:
    ...     print(error.vertices)
    (2,)
    """


class UnboundedError(GraphError):
    """A flow problem has no finite optimum.

    Parameters
    ----------
    *cause : str
        The message.
    vertices : iterable of int, optional
        The path or cycle that can carry any amount.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2], [float("inf")] * 2)
    >>> try:
    ...     lg.maximum_flow(G, 0, 2)
    ... except lg.UnboundedError as error:
    ...     print(error.vertices)
    (0, 1, 2)
    """


class ConvergenceError(GraphError):
    """An iteration did not reach its tolerance in the steps allowed.

    Parameters
    ----------
    *cause : str
        The message.
    vertices : iterable of int, optional
        The vertices at fault, if any are.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> G = lg.Graph.from_edges([0, 1], [1, 2])
    >>> try:
    ...     lg.pagerank(G, max_iter=1)
    ... except lg.ConvergenceError as error:
    ...     print("max_iter" in str(error))
    True
    """


class FormatError(GraphError):
    """A file is malformed or ambiguous.

    Parameters
    ----------
    message : str
        What is wrong.
    file : str or path, optional
        The file that was being read.
    line : int, optional
        The number of the line at fault, from 1.
    vertices : iterable of int, optional
        The vertices at fault.

    Attributes
    ----------
    file : str or None
        The name of the file, if it is known.
    line : int or None
        The number of the line, if it is known.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> from io import StringIO
    >>> try:
    ...     lg.read(StringIO("from,to,weight\\na,b,1\\nb,c\\n"))
    ... except lg.FormatError as error:
    ...     print(error.line)
    3
    """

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
