"""Cytoscape's SIF: a vertex, a relation, and any number of heads. A lone name is a vertex."""

from __future__ import annotations

from functools import cache

from ..advice import advise
from ..edges import Edges, Options
from ..guessing.comments import marked_rows
from ..guessing.spellings import respelled
from ..tokens.names import number_names
from ..tokens.ragged import Ragged
from ..tokens.table import fields_found
from ..tokens.text import Text
from .adjacency import from_lists


def read(text: Text, options: Options) -> Edges:
    # With a tab anywhere between two fields, spaces are part of the names.
    tabbed = any("\t" in line for _, line in text.filled_lines("#"))
    delimiter = options.delimiter or ("\t" if tabbed else " ")

    def fields(line: str) -> list[str]:
        cells = line.split(None if delimiter == " " else delimiter)
        return [cell for cell in cells if cell.strip()]

    def vertices(line: str) -> list[str]:
        found = fields(line)
        if len(found) == 2 or (
            tabbed and len(found) == 1 and len(line.split()) > 2 and related(line)
        ):
            number = next(number for number, other in text.lines() if other == line)
            raise text.error(
                f"expected a vertex, a relation and its heads, not {fields_found(found)}",
                number,
                advise("correct the line, or read a list of pairs with {}", {"format": "edgelist"}),
            )
        return found[:1] + found[2:]

    def related(line: str) -> bool:
        """Whether a line without tabs has one of the file's relations for its second word."""
        return f"\t{line.split()[1]}\t" in text.content[:100_000]

    def is_row(line: str) -> bool:
        found = fields(line)
        return len(found) > 2 and bool(found[0].strip("#%")) and found[1] in relations()

    @cache
    def relations() -> set[str]:
        return {word for _, line in text.filled_lines("#%") for word in fields(line)[1:2]}

    text = marked_rows(text, is_row, options.comments) or text
    body = Ragged(text, vertices)
    counts, cells = body.cells()
    labels, codes = number_names(cells)
    return respelled(from_lists(body, counts, codes, labels), options.spelling)
