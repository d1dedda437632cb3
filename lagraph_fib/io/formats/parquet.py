"""Parquet, through Arrow: a table of edges, with the notes in its metadata."""

from __future__ import annotations

import base64
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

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
# A checksum and Base64 of little-endian doubles; in pieces, as readers limit a value's length.
_PLACES = f"{KEY}-coordinates-{{}}"
_VERTICES_A_PIECE = 1 << 20


def _arrow() -> tuple[Any, Any]:
    arrow, parquet = (import_extra(m, "parquet", "Parquet") for m in ("pyarrow", "pyarrow.parquet"))
    return arrow, parquet


def _table(file: File) -> tuple[Any, dict[bytes, bytes]]:
    """The table and the file's metadata."""
    arrow, parquet = _arrow()
    # Arrow ends the process if it is asked for the metadata of a damaged column.
    facts = parquet.read_metadata(arrow.BufferReader(file.data))
    groups = list(map(facts.row_group, range(facts.num_row_groups)))
    rows = [group.num_rows for group in groups]
    if min(rows, default=0) < 0 or sum(rows) != facts.num_rows:
        raise ValueError("its counts of rows differ")
    cells = facts.num_rows * facts.num_columns
    stored = sum(abs(group.total_byte_size) for group in groups)
    check_size(max(stored, _BYTES_A_CELL * cells), file.packed, file.name)
    # As a dictionary, a long value that repeats is held once.
    leaves = [facts.schema.column(at) for at in range(facts.num_columns)]
    reader = parquet.ParquetFile(
        arrow.BufferReader(file.data),
        read_dictionary=[leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY"],
        page_checksum_verification=True,
    )
    # Lists hold neither ends nor weights, and the count of rows does not bound their size.
    fields = list(reader.schema_arrow)
    nested = [at for at, field in enumerate(fields) if field.type.num_fields]
    flat = [field.name for field in fields if not field.type.num_fields]
    table = reader.read(flat if nested else None)
    table.validate(full=True)
    if len(table) != facts.num_rows:
        raise ValueError("rows are missing")
    for at in nested:
        blank = arrow.nulls(len(table), arrow.list_(arrow.int8()))
        table = table.add_column(at, fields[at].name, blank)
    return table, facts.metadata or {}


def _places(metadata: dict[bytes, bytes]) -> NDArray[np.float64] | None:
    pieces: list[NDArray[np.float64]] = []
    while (piece := metadata.get(_PLACES.format(len(pieces)).encode())) is not None:
        check, _, digits = piece.partition(b" ")
        if int(check) != zlib.crc32(digits):
            raise ValueError("the coordinates fail their checksum")
        pieces.append(np.frombuffer(base64.b64decode(digits), "<f8"))
    return np.concatenate(pieces) if pieces else None


def _stored_places(xy: NDArray[np.float64]) -> dict[str, bytes]:
    stored = {}
    for piece, start in enumerate(range(0, len(xy), _VERTICES_A_PIECE)):
        digits = base64.b64encode(xy[start : start + _VERTICES_A_PIECE].astype("<f8").tobytes())
        stored[_PLACES.format(piece)] = b"%d %b" % (zlib.crc32(digits), digits)
    return stored


def _as_text(labels: Labels) -> list[str]:
    return list(map(str, labels))


def read(file: File, options: Options) -> Edges:
    text = Text(file.name, "")
    try:
        table, metadata = _table(file)
        xy = _places(metadata)
    except FormatError:
        raise
    except (_arrow()[0].ArrowException, OSError, ValueError) as error:
        raise text.error(
            f"the Parquet file is damaged or cut short ({str(error).strip()})"
        ) from None
    said = metadata.get(KEY.encode(), b"").decode(errors="replace")
    notes = Notes().take(said.split("\n"), text.error)
    edges = frame_edges(table, options, file.name)
    if notes.vertices is None:
        edges = respelled(edges, options.spelling)
    else:
        edges = edges.among(notes.vertices, f"the metadata '{KEY}'; delete those", _as_text)
    edges = edges if xy is None else edges.located(xy, text)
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
    # Coordinates go by the order of the vertices, which must then outlast a change of the rows'.
    listed = named and (graph.coordinates is not None or has_twins(labels))
    notes.vertices = None if evident and not listed else labels
    cells = arrow.array(names, arrow.large_string() if named else arrow.int64())
    columns = {"from": cells.take(listing.tails), "to": cells.take(listing.heads)}
    if listing.weights is not None:
        columns["weight"] = np.ascontiguousarray(listing.weights)
    sink = arrow.BufferOutputStream()
    table = arrow.table(columns, metadata={KEY: "\n".join(notes.said())})
    with parquet.ParquetWriter(sink, table.schema, write_page_checksum=True) as writer:
        writer.write_table(table)
        if graph.coordinates is not None:
            writer.add_key_value_metadata(_stored_places(graph.coordinates))
    yield sink.getvalue().to_pybytes()
