"""Parquet, through Arrow: a table of edges, with the notes in its metadata."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import FormatError, GraphError
from ...extras import import_extra
from ..edges import Edges, Options
from ..guessing.spellings import has_twins, respelled
from ..listing import Listing
from ..notes import KEY, Notes
from ..tokens.names import Labels
from ..tokens.source import File, check_size
from ..tokens.text import Text
from .frames import frame_edges

_BYTES_A_CELL = 4  # the least that a cell takes in memory, however few bits it took in the file


def _arrow() -> tuple[Any, Any]:
    arrow, parquet = (import_extra(m, "parquet", "Parquet") for m in ("pyarrow", "pyarrow.parquet"))
    return arrow, parquet


def _table(file: File) -> Any:
    arrow, parquet = _arrow()
    try:
        facts = parquet.read_metadata(arrow.BufferReader(file.data))
        groups = list(map(facts.row_group, range(facts.num_row_groups)))
        chunks = [group.column(at) for group in groups for at in range(facts.num_columns)]
        sizes = (max(c.total_uncompressed_size, _BYTES_A_CELL * c.num_values) for c in chunks)
        check_size(sum(sizes), file.packed, file.name)
        # As a dictionary, a long value that repeats is held once.
        flat = [facts.schema.column(at) for at in range(facts.num_columns)]
        worded = [column.path for column in flat if column.physical_type == "BYTE_ARRAY"]
        return parquet.ParquetFile(arrow.BufferReader(file.data), read_dictionary=worded).read()
    except FormatError:
        raise
    except (arrow.ArrowException, OSError, ValueError) as error:
        cause = f"the Parquet file is damaged or cut short ({str(error).strip()})"
        raise FormatError(cause, file.name) from None


def _as_text(labels: Labels) -> list[str]:
    return list(map(str, labels))


def read(file: File, options: Options) -> Edges:
    table, text = _table(file), Text(file.name, "")
    said = (table.schema.metadata or {}).get(KEY.encode(), b"").decode(errors="replace")
    notes = Notes().take(said.split("\n"), text.error)
    edges = frame_edges(table, options.columns, options.weight, file.name)
    if notes.vertices is None:
        edges = respelled(edges, options.spelling)
    else:
        edges = edges.among(notes.vertices, f"the metadata '{KEY}'; delete those", _as_text)
    return edges.noted(replace(notes, dtype=None), text)


def write(listing: Listing) -> Iterator[bytes]:
    arrow, parquet = _arrow()
    graph = listing.graph
    labels = listing.labels() or list(range(graph.n))
    named = not all(isinstance(label, int) and abs(label) < 2**63 for label in labels)
    names = _as_text(labels) if named else labels
    if named and len({*names, ""}) <= len(names):
        raise GraphError(
            "Parquet cannot hold a blank label, or labels that differ only in type; use .mtx"
        )
    listing = listing.each_edge_once(by_appearance=named)
    evident = listing.gives_order(labels, named) and names == labels
    notes = Notes(directed=graph.directed)
    notes.vertices = None if evident and not (named and has_twins(labels)) else labels
    cells = arrow.array(names, arrow.large_string() if named else arrow.int64())
    columns = {"from": cells.take(listing.tails), "to": cells.take(listing.heads)}
    if listing.weights is not None:
        columns["weight"] = np.ascontiguousarray(listing.weights)
    sink = arrow.BufferOutputStream()
    parquet.write_table(arrow.table(columns, metadata={KEY: "\n".join(notes.said())}), sink)
    yield sink.getvalue().to_pybytes()
