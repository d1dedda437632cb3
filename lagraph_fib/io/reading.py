"""Reading graphs and matrices from files."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from graphblas import Matrix

from ..graph import Graph
from ..grb import entry_point
from .detection import checked_format, read_file
from .edges import Options
from .formats.matrix_market import read_entries
from .guessing.foreign import refuse_foreign
from .keeping import asks_for_rows, kept
from .tokens.archives import open_file
from .tokens.source import Source
from .tokens.text import open_text
from .vertex_files import opened, vertex_table, with_vertices

if TYPE_CHECKING:
    from narwhals.typing import IntoDataFrame


@entry_point
def read(
    path: Source,
    *,
    format: str | None = None,
    directed: bool | None = None,
    weight: str | int | None = None,
    duplicates: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    named: bool = False,
    sheet: str | int | None = None,
    spelling: str | None = None,
    names: str | bool | None = None,
    two_way: str | int | None = None,
    one_way: str | int | None = None,
    comments: bool | None = None,
    keep: bool | Iterable[str | int] = False,
    vertices: Source | IntoDataFrame | Iterable[Hashable] | None = None,
) -> Graph:
    """Read a graph from a file.

    This takes time and memory linear in the size of the file.

    Parameters
    ----------
    path : str, path or open file
        The file, or ``"-"`` for standard input. gzip, bzip2 and xz are unpacked. The graph is
        found in a zip or tar archive, and ``"graphs.zip/karate.mtx"`` picks one of several.
    format : str, optional
        ``"mtx"``, ``"dimacs"``, ``"metis"``, ``"graphalytics"``, ``"graphml"``, ``"gml"``,
        ``"pajek"``, ``"tntp"``, ``"sif"``, ``"adjacency"``, ``"matrix"``, ``"parquet"``,
        ``"excel"``, ``"npz"``, ``"gexf"``, ``"json"`` or ``"edgelist"`` (also ``"csv"``,
        ``"tsv"``). By default the content and the suffix decide.
    directed : bool, optional
        ``False`` adds each edge's reverse. ``True`` makes the graph directed even if every edge
        goes both ways. By default the graph is undirected if the file says so, or says nothing
        and gives every edge both ways.
    weight : str, int or False, optional
        The column or attribute of weights, by name or by number from 1; ``False`` for none. By
        default the header's names decide, and an id, key, flag, label or timestamp is never
        taken. Without a header it is the third column. Lengths of time become seconds.
    duplicates : {"min", "max", "sum", "error"}, optional
        What becomes of a repeated edge: by default ``"min"``, but ``"error"`` in Matrix Market,
        and ``"sum"`` for the capacities of a DIMACS maximum-flow file.
    columns : pair of str or int, optional
        The columns of the tails and the heads. By default a header's names decide, or else they
        are the first two.
    header : bool or int, optional
        Whether the first row names the columns, or the number of the line that does. By default
        the header is detected.
    delimiter : str, optional
        The character between fields. A space stands for any run of spaces and tabs. By default
        it is detected among tab, ``;``, ``,``, ``|`` and space.
    decimal : {".", ","}, optional
        The decimal mark of the weights. By default, the one that fits every weight.
    encoding : str, optional
        Any of Python's encodings. UTF-8, UTF-16, UTF-32 and Windows-1252 are detected.
    named : bool, default False
        Whether every vertex argument is a label, whole numbers too, and paths come back as labels.
    sheet : str or int, optional
        The sheet of a workbook, by name or by number from 1. By default it is the only one in
        use, or the one whose name or header speaks of edges.
    spelling : {"exact", "loose"}, optional
        ``"loose"`` makes one vertex of names that differ only in case, width, spacing or a last
        full stop. ``"exact"`` keeps them apart. By default they stay apart, with a warning.
    names : str or False, optional
        In GraphML, GML, GEXF and JSON, the attribute that names the vertices; ``False`` for
        their ids. With ``vertices``, it is a column of that table.
    two_way, one_way : str, int or False, optional
        The column or attribute that flags the rows that go both ways, or those that go only one
        way. It may also hold ``both``, ``forward`` and ``backward``. ``False`` ignores it.
    comments : bool, optional
        Whether a line that begins with ``#`` or ``%`` is a comment even if it has the shape of a
        row. By default it is, with a warning.
    keep : bool or list of str, default False
        The columns or attributes to keep, as ``edge_data`` and ``vertex_data``: ``True`` for all.
        Each line of edges then is a row, counted from 0; ``[]`` keeps only those. Without a
        header, columns go by their numbers from 1. A TNTP network always has its rows.
    vertices : str, path, open file, table or list, optional
        The vertices in their order, those without an edge too: a second file, such as Gephi's
        table of nodes, or a pandas, Polars or Arrow table. Its first column, or the one headed
        ``id``, holds their ids. All its columns become ``vertex_data``.

    Returns
    -------
    Graph
        Its ``labels`` are the file's ids: whole numbers as ``int``, ascending; names as ``str``,
        in order of appearance. A format that lists its vertices keeps their order. Its
        ``coordinates`` and ``zones`` are the file's, if it has any.

    Raises
    ------
    FormatError
        If the file is malformed, ambiguous or past a limit. It names the file, line and cause.

    Warns
    -----
    GraphWarning
        If something had to be guessed. It names the option that settles it.

    See Also
    --------
    write : Write a graph to a file.
    read_matrix : Read a Matrix Market file that need not be a graph.
    read_flow : Read a DIMACS flow problem.
    read_demand : Read the trips of a TNTP network.
    read_labelled : Read a graph whose edges have labels.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> from io import StringIO
    >>> G = lg.read(StringIO("from;to;km\\nBern;Thun;27,5\\nThun;Spiez;11\\n"), directed=False)
    >>> G.labels, G.emax
    (['Bern', 'Thun', 'Spiez'], 27.5)
    """
    layout = weight, columns, header, delimiter, decimal, encoding, sheet, spelling
    directed = None if directed is None else bool(directed)
    options = Options(*layout, names, two_way, one_way, comments, keep=asks_for_rows(keep))
    options = options.for_direction(directed)
    format = checked_format(format)
    listed = opened(vertices)
    if listed is not None:  # they name the vertices, and settle whether two spellings are two
        by = options.names if options.names is False else None
        options = replace(options, names=by, spelling=spelling or "exact")
    edges = read_file(open_file(path), format, options)
    if weight is False:
        edges = replace(edges, weights=None)
    table = None if listed is None else vertex_table(listed, edges, options)
    if options.keep:
        edges = kept(edges, keep, () if table is None else table.columns)
    if table is not None:
        edges = with_vertices(edges, table, options, names)
    return edges.graph(directed, duplicates, bool(named), weight is not None)


@entry_point
def read_matrix(path: Source) -> Matrix:
    """Read any real Matrix Market matrix, in its declared type.

    Unlike ``read``, this takes rectangular matrices, and keeps NaN and false entries. The time
    is linear in the size of the file.

    Parameters
    ----------
    path : str, path or open file
        The file, or ``"-"`` for standard input. gzip, bzip2 and xz are unpacked.

    Returns
    -------
    Matrix
        The matrix, with the shape and the type that the file declares.

    Raises
    ------
    FormatError
        If the file is malformed, or is not in Matrix Market format.

    See Also
    --------
    read : Read a graph from a file in any format.

    Examples
    --------
    >>> import lagraph_fib as lg
    >>> from io import StringIO
    >>> A = lg.read_matrix(StringIO("%%MatrixMarket matrix array integer general\\n1 2\\n5\\n7\\n"))
    >>> A.to_dense().tolist()
    [[5, 7]]
    """
    text = open_text(path)
    refuse_foreign(text, "read_matrix takes only Matrix Market")
    return read_entries(text).matrix()
