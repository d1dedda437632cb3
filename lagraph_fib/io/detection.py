"""Which format a file is in, by its content and its suffix, and which options that format takes."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import PurePath

from ..errors import FormatError, GraphError
from .advice import advise, doubt
from .edges import Edges, Options
from .format_names import FORMATS, SUFFIXES, canonical
from .formats import (
    adjacency,
    borrowed,
    dimacs,
    edge_list,
    excel,
    gml,
    graphalytics,
    graphml,
    grid,
    matrix_market,
    metis,
    npz,
    pajek,
    parquet,
    sif,
    tntp,
)
from .guessing.delimiters import open_table
from .guessing.foreign import refuse_foreign
from .tokens.source import File, suffixes
from .tokens.text import Text, as_text

READERS: dict[str, Callable[[Text, Options], Edges]] = {
    "mtx": matrix_market.read,
    "dimacs": dimacs.read,
    "metis": metis.read,
    "graphalytics": graphalytics.read,
    "graphml": graphml.read,
    "gml": gml.read,
    "gexf": borrowed.read_gexf,
    "json": borrowed.read_json,
    "pajek": pajek.read,
    "tntp": tntp.read,
    "sif": sif.read,
    "adjacency": adjacency.read,
    "matrix": grid.read,
    "edgelist": edge_list.read,
    "csv": edge_list.read,
    "tsv": edge_list.read,
}
BINARY_READERS: dict[str, Callable[[File, Options], Edges]] = {
    "parquet": parquet.read,
    "npz": npz.read,
}
TABLES = ("edgelist", "csv", "tsv", "graphalytics")  # the formats that take every option

_ROLES = ("weight", "two_way", "one_way")  # each names a column or an attribute
_LAYOUT = (*_ROLES, "columns", "header", "delimiter", "decimal")
_TAKES = {
    **dict.fromkeys(TABLES, _LAYOUT),
    **dict.fromkeys(("graphml", "gml", "gexf", "json"), (*_ROLES, "names")),
    "parquet": (*_ROLES, "columns"),
    "tntp": ("weight", "columns"),
    "pajek": ("weight",),
    "sif": ("delimiter",),
    "adjacency": (*_ROLES, "delimiter"),
    "matrix": ("header", "delimiter", "decimal"),
}
_TOP = 10_000  # characters, within which a format declares itself


def _declared_format(text: Text) -> str | None:
    top = text.content[:_TOP].lstrip()
    first = next(text.filled_lines(dimacs.MARKS), (0, ""))[1]
    signs = {
        "mtx": matrix_market.BANNER.match(text.content),
        "dimacs": dimacs.PROBLEM.fullmatch(first),
        "pajek": pajek.OPENING.match(first),
        "graphml": top.startswith("<") and graphml.ROOT.search(top),
        "gexf": top.startswith("<") and borrowed.GEXF_ROOT.search(top),
        "json": borrowed.JSON_OBJECT.match(top),
        "tntp": top[:1] in "<~" and tntp.METADATA.search(top),
        "gml": gml.OPENING.match(top),
    }
    return next((format for format, sign in signs.items() if sign), None)


def format_of(text: Text) -> str | None:
    """The format that the text declares or its name implies; ``None`` if neither does."""
    if declared := _declared_format(text):
        return declared
    by_suffix = SUFFIXES.get(suffixes(text.name)[0])
    if by_suffix != "graphml":
        refuse_foreign(text)
    # Graphalytics' validation graphs end in -input.
    if PurePath(text.name).name.endswith("-input") or adjacency.is_declared(text):
        return "adjacency"
    top = [line for _, line in islice(text.filled_lines(dimacs.MARKS), 5)]
    if by_suffix is None and top and all(map(dimacs.ARC.fullmatch, top)):
        return None if any(line[0] == "A" for line in top) else "dimacs"
    # Edge lists go by these suffixes too.
    if by_suffix == "dimacs" and top and top[0][0].isdigit():
        return None
    return by_suffix if by_suffix in READERS and by_suffix != "pajek" else None


def counted_formats(text: Text) -> list[str]:
    """The formats whose header the first line could be, as its counts match the file's length."""
    line, first = next(text.filled_lines("%"), (0, ""))
    if not re.fullmatch(r"[0-9]{1,12}(\s+[0-9]{1,12}){1,3}", first):
        return []
    sizes = [int(word) for word in first.split()]
    body = text.after(line)
    end = len(body.content.rstrip())
    lines = body.content.count("\n", body.start, end) + (end > body.start)
    blank_end = body.content.count("\n", end)
    entries = sizes[2] if len(sizes) > 2 else sizes[0] * sizes[1]
    matches = {"mtx": lines == entries, "metis": lines <= sizes[0] <= lines + blank_end}
    return [format for format, match in matches.items() if match and lines]


def text_of(file: File, options: Options) -> tuple[Text, Options]:
    """The text of a file, or of a workbook's sheet, with the options for reading it."""
    if file.kind == "excel":
        return excel.sheet_text(file, options.sheet), replace(options, delimiter=",")
    return as_text(file, options.encoding), options


def read_file(file: File, format: str | None, options: Options) -> Edges:
    if options.sheet is not None and file.kind != "excel":
        raise FormatError("this is no workbook, so it has no sheets", file.name)
    if format in (*BINARY_READERS, "excel") and format != file.kind:
        raise FormatError(f"this is not in the format {format}, or it is damaged", file.name)
    if file.kind in BINARY_READERS and format in (None, file.kind):
        _check_options(Text(file.name, ""), file.kind, options)
        return BINARY_READERS[file.kind](file, options)
    text, options = text_of(file, options)
    edges = read_edges(text, None if format == "excel" else format, options)
    if edges.dense and format is None:
        _warn_of_zeros(edges)
    return edges


def _warn_of_zeros(edges: Edges) -> None:
    if (zeros := (edges.weights == 0) & (edges.tails != edges.heads)).any():
        advice = advise(
            "leave them out with {}, or confirm with {}", {"format": "matrix"}, {"format": "mtx"}
        )
        doubt(
            edges.fault(
                int(zeros.argmax()), "the zeros of this dense matrix are read as edges", advice
            )
        )


def _given(options: Options) -> list[str]:
    """The options of layout that are set. Any format can do without what ``False`` declines."""
    given = {name: getattr(options, name) for name in (*_LAYOUT, "names")}
    asked = (name for name, value in given.items() if value is not False or name == "header")
    return [name for name in asked if given[name] is not None]


def _check_options(text: Text, format: str, options: Options) -> None:
    for name in _given(options):
        if name not in _TAKES.get(format, ()):
            lacks = "columns to choose" if name in (*_ROLES, "columns") else f"{name} to set"
            advice = advise(
                "leave out {}, or name another format with {}", {name: ...}, {"format": ...}
            )
            raise text.error(f"a file in the format {format} has no {lacks}", None, advice)


def read_edges(text: Text, format: str | None, options: Options) -> Edges:
    if format == "matrix" and matrix_market.BANNER.match(text.content):
        return matrix_market.read(text, options).without_zeros()
    format = format or format_of(text)
    if format != "graphalytics" and next(text.filled_lines(), None) is None:
        raise text.error("the file is empty")
    given = _given(options)
    for guess in counted_formats(text) if format is None and not given else ():
        with suppress(FormatError):  # the counts matched by chance
            return READERS[guess](text, options)
    if format in (None, "csv", "tsv") and set(given) <= set(_TAKES["matrix"]):
        table = open_table(text, options.delimiter)
        if not edge_list.is_declared(text) and (found := grid.read_if_square(table, options)):
            return found
    _check_options(text, format or "edgelist", options)
    return READERS[format or "edgelist"](text, options)


def checked_format(name: str | None) -> str | None:
    if name is not None and canonical(name) is None:
        raise GraphError(f"format must be one of {', '.join(FORMATS)}, not {name!r}")
    return name and canonical(name)
