"""Path queries: the pairs of vertices joined by a walk whose labels spell a word of a language.

Azimov and Grigorev answer them by matrix products. ``engine/automata.py`` normalizes the grammar,
and ``engine/closure.py`` multiplies.
"""

from __future__ import annotations

from functools import cache
from typing import Any

from graphblas import Matrix

from ..errors import Advice, GraphError
from ..graph import PreparedGraph, prepare
from ..grb import entry_point
from .engine.automata import Label, automata
from .engine.closure import accepted_pairs
from .engine.joins import Relation
from .engine.syntax import Grammar
from .labelled import LabelledGraph

_PATTERN = " "  # the head of a pattern's one rule; no symbol can be called so


@entry_point
def context_free_paths(
    edges: Any, grammar: str, *, start: str = "S", sources: Any = None
) -> Matrix:
    """The pairs joined by a walk that spells a word of a grammar, in O(n³) for each of its moves.

    Parameters
    ----------
    edges : dict or LabelledGraph
        A square matrix or a Graph for each label. Weights are ignored, and self-loops count.
    grammar : str
        A rule a line, such as ``S -> a S b | a b``, with spaces between the symbols. A body may
        be any pattern of ``regular_paths``. A symbol that has no rule is a label.
    start : str
        The nonterminal whose words count.
    sources : vertex or list of vertices, optional
        Only the walks from these, at the cost of what they reach.

    Returns
    -------
    Matrix
        BOOL and n by n, with an entry (u, v) for each pair. The empty word joins v to itself.

    Raises
    ------
    FormatError
        If the grammar is malformed. Its ``line`` says where.
    MemoryError
        Once the pairs are seen not to fit. It is a GraphError too.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> a = lg.Graph.from_edges([0, 1], [1, 2], n=5)
    >>> b = lg.Graph.from_edges([2, 3], [3, 4], n=5)
    >>> lg.context_free_paths({"a": a, "b": b}, "S -> a S b | a b").to_dicts()
    {0: {4: True}, 1: {3: True}}
    """
    graph, by_label = _checked(edges, grammar, "grammar")
    parsed = Grammar(by_label)
    parsed.read_rules(grammar)
    if start not in parsed.rules:
        first = next(iter(parsed.rules))
        raise GraphError(
            f"the grammar has no rule for its start symbol {start!r}",
            _advice=Advice(f"name another, as in start={first!r}", f"add --start {first}"),
        )
    return _answer(graph, by_label, parsed, start, sources)


@entry_point
def regular_paths(edges: Any, pattern: str, *, sources: Any = None) -> Matrix:
    """The pairs joined by a walk that matches a pattern, in O(m) for each source and each move.

    In a pattern, labels stand apart by spaces. ``|`` is a choice, ``*``, ``+`` and ``?`` repeat,
    parentheses group, ``^a`` walks an edge backwards, and ``ε``, ``eps`` or ``()`` is the empty
    word. Quotes make a label of anything. The rest is as for ``context_free_paths``.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> a = lg.Graph.from_edges([0, 1], [1, 2], n=4)
    >>> b = lg.Graph.from_edges([2], [3], n=4)
    >>> lg.regular_paths({"a": a, "b": b}, "a+ b?", sources=1).to_dicts()
    {1: {2: True, 3: True}}
    """
    graph, by_label = _checked(edges, pattern, "pattern")
    parsed = Grammar(by_label)
    parsed.read_pattern(_PATTERN, pattern)
    return _answer(graph, by_label, parsed, _PATTERN, sources)


def _checked(edges: Any, text: Any, what: str) -> tuple[LabelledGraph, dict[str, Any]]:
    """The graph, and its edges by their labels as a grammar spells them."""
    if not isinstance(text, str):
        raise TypeError(f"{what} must be text, not {type(text).__name__}")
    if isinstance(edges, LabelledGraph):  # checked anew, as its dict may have been changed
        graph = LabelledGraph(edges.edges, edges._naming.labels, named=edges._naming.named)
    else:
        graph = LabelledGraph(edges)
    by_label = {str(label): matrix for label, matrix in graph.edges.items()}
    if len(by_label) < len(graph.edges):
        raise GraphError("two labels of edges are the same as text; rename one")
    return graph, by_label


def _answer(
    graph: LabelledGraph, by_label: dict[str, Any], grammar: Grammar, root: str, sources: Any
) -> Matrix:
    @cache
    def prepared(name: str) -> PreparedGraph:
        return prepare(by_label[name])

    @cache
    def edges(label: Label) -> Relation | None:
        if label.name not in by_label:
            return None
        G = prepared(label.name)
        return Relation(G.AT if label.is_reversed else G.edges)

    origins = None if sources is None else graph._naming.indices(sources)
    return accepted_pairs(automata(grammar, root), root, edges, graph.n, origins)
