"""Path queries: the pairs of vertices joined by a walk whose labels spell a word of a language.

Azimov and Grigorev answer them by matrix products. ``engine/automata.py`` normalizes the grammar,
and ``engine/closure.py`` multiplies.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any

from graphblas import Matrix

from ..errors import Advice, GraphError
from ..graph import Graph, PreparedGraph, prepare
from ..graph.aliases import GraphLike, Vertices
from ..graph.compaction import axis, is_too_wide
from ..grb import entry_point
from .engine.automata import Label, automata
from .engine.closure import accepted_pairs
from .engine.joins import Relation
from .engine.syntax import Grammar
from .labelled import LabelledGraph

_PATTERN = " "  # the head of a pattern's one rule; no symbol can be called so


@entry_point
def context_free_paths(
    edges: Mapping[Any, GraphLike] | LabelledGraph,
    grammar: str,
    *,
    start: str = "S",
    sources: Vertices | None = None,
) -> Matrix:
    """The pairs of vertices joined by a walk whose labels spell a word of a grammar.

    Parameters
    ----------
    edges : dict or LabelledGraph
        A square matrix or a Graph for each label. Weights are ignored, and self-loops count.
    grammar : str
        A rule a line, such as ``S -> a S b | a b``, with spaces between the symbols. A body may be
        any pattern of ``regular_paths``. A symbol that has no rule is a label. A head may have
        several lines, a line that begins with ``|`` continues the one above, and ``#`` starts a
        comment. The arrow may also be ``→`` or ``::=``.
    start : str
        The nonterminal whose words count.
    sources : vertex or list of vertices, optional
        Fill only these rows of the result, at the cost of what they reach. By default, all rows.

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

    See Also
    --------
    regular_paths, read_labelled, optimum_derivations

    Notes
    -----
    Each nonterminal becomes a small automaton, whose moves are matrix products [1]_. Each move
    takes O(n³) time in all. With ``sources``, a search starts wherever a nonterminal is called,
    unless the call ends that nonterminal's own rule. So from one source, ``S -> a S | a`` is much
    cheaper than ``S -> S S | a``.

    References
    ----------
    .. [1] R. Azimov and S. Grigorev, "Context-free path querying by matrix multiplication",
       GRADES-NDA at SIGMOD, 2018.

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
def regular_paths(
    edges: Mapping[Any, GraphLike] | LabelledGraph, pattern: str, *, sources: Vertices | None = None
) -> Matrix:
    """The pairs of vertices joined by a walk whose labels match a regular expression.

    Parameters
    ----------
    edges : dict or LabelledGraph
        A square matrix or a Graph for each label. Weights are ignored, and self-loops count.
    pattern : str
        Labels stand apart by spaces, so ``ab`` is one label. A label that no edge has matches
        nothing, with a ``GraphWarning`` unless it is in quotes.

        - ``a b`` is a, then b, and ``a | b`` is either. Parentheses group.
        - ``a*``, ``a+`` and ``a?`` are any number, at least one, and at most one.
        - ``^a`` is an edge a, walked backwards.
        - ``ε``, ``eps``, ``epsilon``, ``$``, ``()`` or an empty alternative is the empty word.
        - Quotes make a label of anything, as in ``'is a'``.
    sources : vertex or list of vertices, optional
        Fill only these rows of the result, at the cost of what they reach. By default, all rows.

    Returns
    -------
    Matrix
        BOOL and n by n, with an entry (u, v) for each pair. The empty word joins v to itself.

    Raises
    ------
    FormatError
        If the pattern is malformed.
    MemoryError
        Once the pairs are seen not to fit. It is a GraphError too.

    See Also
    --------
    context_free_paths, read_labelled

    Notes
    -----
    The pattern becomes an automaton. Each of its moves takes O(m) time for each source.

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
    graph: LabelledGraph,
    by_label: dict[str, Any],
    grammar: Grammar,
    root: str,
    sources: Vertices | None,
) -> Matrix:
    naming = graph._naming
    if naming.labels is None and is_too_wide(graph.n):  # one numbering must serve every label
        by_label = {name: _matrix(given) for name, given in by_label.items()}
        naming = axis(graph.n, *((A, side) for A in by_label.values() for side in (0, 1)))

    @cache
    def prepared(name: str) -> PreparedGraph:
        if naming.is_compacted:
            return PreparedGraph(naming.inside(by_label[name]), None, naming).owning()
        return prepare(by_label[name])

    @cache
    def edges(label: Label) -> Relation | None:
        if label.name not in by_label:
            return None
        G = prepared(label.name)
        return Relation(G.AT if label.is_reversed else G.edges)

    origins = None if sources is None else naming.indices(sources)
    return naming.outside(accepted_pairs(automata(grammar, root), root, edges, naming.n, origins))


def _matrix(edges: Graph | Matrix) -> Matrix:
    return edges._prepared.given if isinstance(edges, Graph) else edges
