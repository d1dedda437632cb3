"""The formats: their names, their suffixes, and how the content gives one away."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from pathlib import PurePath

from ..errors import FormatError, GraphError
from .edges import Edges, Options
from .format_names import FORMATS, SUFFIXES, canonical
from .formats import adjacency, dimacs, edge_list, graphalytics, matrix_market, metis
from .tokens.source import suffixes
from .tokens.text import Text

READERS: dict[str, Callable[[Text, Options], Edges]] = {
    "mtx": matrix_market.read,
    "dimacs": dimacs.read,
    "metis": metis.read,
    "graphalytics": graphalytics.read,
    "adjacency": adjacency.read,
    "edgelist": edge_list.read,
    "csv": edge_list.read,
    "tsv": edge_list.read,
}
TABLES = ("edgelist", "csv", "tsv", "graphalytics")  # the formats that have columns to choose

_FOREIGN = {
    r"<(\?xml|!doctype|html|graphml|gexf)\b": "XML or HTML",
    r'[{\[]\s*["{\[]': "JSON",
    r"(strict )?(di)?graph\b[^\n,]*\s*[{\[]|creator \"": "DOT or GML",
    r"\*(vertices|network)\b": "Pajek",
}


def format_of(text: Text) -> str | None:
    """The format that the text declares or its name implies; ``None`` if neither does."""
    if matrix_market.BANNER.match(text.content):
        return "mtx"
    top = [line for _, line in islice(text.filled_lines(dimacs.MARKS), 5)]
    if top and dimacs.PROBLEM.fullmatch(top[0]):
        return "dimacs"
    for pattern, kind in _FOREIGN.items():
        if re.match(pattern, text.content[:1000].lstrip(), re.IGNORECASE):
            raise text.error(f"this looks like {kind}, which is not supported; export an edge list")
    by_suffix = SUFFIXES.get(suffixes(text.name)[0])
    if by_suffix == "dimacs" and top and top[0][0].isdigit():
        return None
    if by_suffix is None and top and all(map(dimacs.ARC.fullmatch, top)):
        return "dimacs"
    if PurePath(text.name).name.endswith("-input"):  # Graphalytics' validation graphs
        return "adjacency"
    return by_suffix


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


def read_edges(text: Text, format: str | None, options: Options) -> Edges:
    format = format or format_of(text)
    if format != "graphalytics" and next(text.filled_lines(), None) is None:
        raise text.error("the file is empty")
    settings = (options.columns, options.header, options.delimiter, options.decimal)
    weighed = options.weight is not None and options.weight is not False
    laid_out = weighed or any(setting is not None for setting in settings)
    for guess in counted_formats(text) if format is None and not laid_out else ():
        with suppress(FormatError):  # the counts matched by chance
            return READERS[guess](text, options)
    if format not in (None, *TABLES) and laid_out:
        raise text.error(
            f"a file in the format {format} has no columns to choose, nor a header, delimiter or "
            "decimal mark to set; leave those options out, or set format= (--format)"
        )
    return READERS[format or "edgelist"](text, options)


def checked_format(name: str | None) -> str | None:
    if name is not None and canonical(name) is None:
        raise GraphError(f"format must be one of {', '.join(FORMATS)}, not {name!r}")
    return name and canonical(name)
