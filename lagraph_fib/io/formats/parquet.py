"""Parquet, through Arrow: a table of edges, with the notes in its metadata."""

from __future__ import annotations

import base64
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count, takewhile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import FormatError, GraphError
from ...extras import import_extra
from ...graph.columns import nulls
from ..edges import Edges, Options
from ..guessing.spellings import has_twins, respelled
from ..listing import Listing
from ..notes import KEY, Notes
from ..tokens.names import Labels
from ..tokens.source import File, check_size
from ..tokens.text import Text
from .frames import frame_edges
from .printing import headings, printed, renamings

_BYTES_A_CELL = 4  # the least that a cell takes in memory, however few bits it took in the file
# This key holds a checksum. With -0, -1, ... after it, it holds Base64 of little-endian doubles:
# in pieces and outside the schema, as readers limit the length of a value.
_PLACES = f"{KEY}-coordinates"
_BYTES_A_PIECE = 1 << 24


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
    # No checksum covers the metadata, but Arrow's copy of the schema repeats the notes.
    metadata, copy = facts.metadata or {}, reader.schema_arrow.metadata or {}
    if len({part[KEY.encode()] for part in (metadata, copy) if KEY.encode() in part}) > 1:
        raise ValueError("its two copies of the notes differ")
    return table, metadata | copy


def _places(metadata: dict[bytes, bytes]) -> NDArray[np.float64] | None:
    """None of them are left if another program has rewritten the table."""
    if (check := metadata.get(_PLACES.encode())) is None:
        return None
    pieces = takewhile(bool, (metadata.get(f"{_PLACES}-{at}".encode(), b"") for at in count()))
    data = b"".join(map(base64.b64decode, pieces))
    if data and int(check) != zlib.crc32(data):
        raise ValueError("the coordinates fail their checksum")
    return np.frombuffer(data, "<f8")


def _as_text(labels: Labels) -> list[str]:
    return list(map(str, labels))


def _opened(file: File) -> tuple[Any, dict[bytes, bytes], NDArray[np.float64] | None]:
    try:
        table, metadata = _table(file)
        return table, metadata, _places(metadata)
    except FormatError:
        raise
    except (_arrow()[0].ArrowException, OSError, ValueError) as error:
        cause = f"the Parquet file is damaged or cut short ({str(error).strip()})"
        raise FormatError(cause, file.name) from None


def _nested(table: Any) -> list[str]:
    """The columns of lists, whose cells were not read."""
    return [field.name for field in table.schema if field.type.num_fields]


def flat_table(file: File) -> Any:
    table = _opened(file)[0]
    return table.drop_columns(_nested(table))


def read(file: File, options: Options) -> Edges:
    text = Text(file.name, "")
    table, metadata, xy = _opened(file)
    said = metadata.get(KEY.encode(), b"").decode(errors="replace")
    notes = Notes().take(said.split("\n"), text.error)
    edges = frame_edges(table, options.noted(notes, table.column_names), file.name)
    if (data := edges.data) is not None and (nested := _nested(table)):
        flat = data.columns.only(name for name in data.columns if name not in nested)
        edges = replace(edges, data=replace(data, columns=flat))
    if notes.vertices is None:
        edges = respelled(edges, options.spelling)
    else:
        edges = edges.among(notes.vertices, f"the metadata '{KEY}'; delete those", _as_text)
    edges = edges if xy is None else edges.located(xy, text)
    return edges.noted(replace(notes, dtype=None), text)


def _typed(arrow: Any, column: NDArray[Any]) -> Any:
    """In its own type if Parquet has that and ``read`` takes it, and else as text."""
    with suppress(arrow.ArrowException, TypeError, ValueError, OverflowError):
        typed = arrow.array(np.asarray(column), mask=nulls(column))
        if not typed.type.num_fields:
            return typed
    words = printed(column)
    return arrow.array(words.cells(words.words, None), arrow.large_string())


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
    notes.zones = listing.zones(labels)
    if listing.data:
        called = headings(listing.data, list(columns), set(listing.data))
        columns |= {called[name]: _typed(arrow, values) for name, values in listing.data.items()}
        notes.weighted, notes.duplicates = listing.weights is not None, listing.duplicates
        notes.called = renamings(called)
    sink = arrow.BufferOutputStream()
    metadata = {KEY: "\n".join(notes.said())}
    xy = b"" if graph.coordinates is None else graph.coordinates.astype("<f8").tobytes()
    if xy:
        metadata[_PLACES] = str(zlib.crc32(xy))
    table = arrow.table(columns, metadata=metadata)
    with parquet.ParquetWriter(sink, table.schema, write_page_checksum=True) as writer:
        writer.write_table(table)
        for at, start in enumerate(range(0, len(xy), _BYTES_A_PIECE)):
            piece = base64.b64encode(xy[start : start + _BYTES_A_PIECE])
            writer.add_key_value_metadata({f"{_PLACES}-{at}": piece})
    yield sink.getvalue().to_pybytes()
