"""Edges with labels: a line ``tail label head`` each, as in RDF's triples."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

import numpy as np

from ...errors import GraphError
from ...graph import convert
from ...grb import memory_errors
from ...languages.labelled import LabelledGraph
from ..advice import advise
from ..edges import Edges, Options
from ..guessing.delimiters import open_table
from ..guessing.header import SAMPLE_ROWS
from ..guessing.spellings import respelled
from ..tokens.names import is_whole, number_names, tidy, unguarded
from ..tokens.source import Source
from ..tokens.table import Table, fields_found
from ..tokens.text import open_text, quoted

# What a header may call the tail, the label and the head.
_TITLES = (
    {"tail", "source", "src", "from", "subject", "start", "u"},
    {"label", "predicate", "relation", "relationship", "rel", "type", "edge", "interaction"},
    {"head", "target", "dst", "destination", "to", "object", "end", "v"},
)


@memory_errors
def read_labelled(
    path: Source,
    *,
    named: bool = False,
    columns: Sequence[int] | None = None,
    header: bool | int | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    spelling: str | None = None,
) -> LabelledGraph:
    """Read lines of ``tail label head`` for path queries, in time linear in the file's size.

    Vertices are numbered as by ``read``: whole numbers in ascending order, and other names in the
    order of their first mention.

    Parameters
    ----------
    path : path or open file
        It may be packed.
    named : bool
        Whether the ``sources`` of a query on the result are names, integers too.
    columns : three numbers, optional
        The columns of the tail, the label and the head, from 1, if no header names them.
    header, delimiter, encoding, spelling
        As for ``read``.

    Returns
    -------
    LabelledGraph
        ``.edges`` has a BOOL Matrix for each label, and ``.labels`` the vertices' names.

    Examples
    --------
    >>> import io, lagraph_fib as lg
    >>> family = lg.read_labelled(io.StringIO("Ann parent Bo\\nBo parent Cy\\n"))
    >>> list(family.edges), family.labels
    (['parent'], ['Ann', 'Bo', 'Cy'])
    """
    Options(header=header, delimiter=delimiter, spelling=spelling)  # checks them
    order = None if columns is None else _checked_columns(columns)
    table, titles = _below_header(open_table(open_text(path, encoding), delimiter), header)
    order = order or _titled_order(titles)
    width = max(len(titles), 3, *(column + 1 for column in order or ()))
    if order is None:
        _doubt_order(table)
    tail, label, head = order or (0, 1, 2)

    def misfit(fields: list[str]) -> str | None:
        has_all = len(fields) > max(tail, label, head)
        if has_all and (columns is not None or len(fields) < width or fields[width:] == ["."]):
            return None  # N-Triples end with a full stop
        return (
            f"expected a tail, a label and a head, but found {fields_found(fields)}; put quotes "
            "around a name that holds the separator, or pick three columns"
        )

    ends, kinds = table.cells([[tail, head], [label]], width, misfit)
    vertices, at = number_names(ends)
    arcs = respelled(Edges(at[0::2], at[1::2], None, vertices, table.error), spelling)
    names = [unguarded(tidy(word)) for word in kinds.words]
    if "" in names:
        raise kinds.error(names.index(""), "the label is empty; fill it in or delete the row")
    code = {name: number for number, name in enumerate(dict.fromkeys(names))}
    codes = np.array([code[name] for name in names], np.int64)[kinds.codes]
    groups = np.split(codes.argsort(kind="stable"), np.bincount(codes).cumsum())
    shape = len(arcs.labels), len(arcs.labels)
    edges = {
        name: convert.build(arcs.tails[group], arcs.heads[group], None, shape)
        for name, group in zip(code, groups, strict=False)
    }
    return LabelledGraph(edges, arcs.labels, named=named)


def _checked_columns(columns: Sequence[int]) -> list[int]:
    given = list(columns) if isinstance(columns, (list, tuple)) else []
    are_numbers = all(isinstance(column, int) and column > 0 for column in given)
    if not are_numbers or not len(given) == len(set(given)) == 3:
        raise GraphError(f"columns must be three different numbers from 1, not {columns!r}")
    return [column - 1 for column in given]


def _titled_order(fields: list[str]) -> list[int] | None:
    words = [tidy(field).lower().lstrip(":") for field in fields]
    if words == ["head", "relation", "tail"]:  # knowledge graphs call the first end the head
        return [0, 1, 2]
    found = [[at for at, word in enumerate(words) if word in titles] for titles in _TITLES]
    if not all(found):
        return None
    # Gephi's "Type" says whether an edge is directed, so "Label" comes first.
    return [min(places, key=lambda at: words[at] != "label") for places in found]


def _below_header(table: Table, header: bool | int | None) -> tuple[Table, list[str]]:
    """The rows of edges, and the names of the columns, if they have any."""
    if header is False:
        return table, []
    rows = list(islice(table.after((header or 1) - 1).rows(), SAMPLE_ROWS))
    for index, (line, fields) in enumerate(rows):
        if header or _titled_order(fields):
            return table.after(line), fields
        if len(fields) >= 3:  # shorter rows above a header are a title
            numbered = {tuple(map(is_whole, row[:3])) for _, row in rows[index + 1 :]}
            if len(numbered) == 1 and sum(min(numbered)) > 1 and not any(map(is_whole, fields)):
                cause = f"{quoted(' '.join(fields))} is taken for a header, not an edge"
                advice = advise("say which with {} or {}", {"header": line}, {"header": False})
                table.text.warn(cause, line, advice)
                return table.after(line), fields
            break
    return table, []


def _doubt_order(table: Table) -> None:
    """Two columns of numbers and then one of words are ``tail head label``."""
    rows = list(islice(table.rows(), SAMPLE_ROWS))
    if {tuple(is_whole(tidy(field)) for field in row) for _, row in rows} == {(True, True, False)}:
        remedy = "say so with {}, or that it does not with {}"
        advice = advise(remedy, {"columns": (1, 3, 2)}, {"columns": (1, 2, 3)})
        raise table.text.error(
            "the label seems to stand last, after two vertices", rows[0][0], advice
        )
