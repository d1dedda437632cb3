"""SciPy's ``.npz``: the arrays of a sparse matrix in a zip archive. Nothing is unpickled."""

from __future__ import annotations

import io
import math
from collections.abc import Callable, Iterator
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import FormatError
from ...extras import import_extra
from ...graph import arrays
from ..edges import Edges, Options, check_vertices
from ..listing import Listing
from ..notes import KEY, Notes
from ..tokens.archives import Archive
from ..tokens.source import File, is_within_ratio
from ..tokens.text import Text

Loader = Callable[[str], NDArray[Any]]

_PLACES = f"{KEY}-coordinates"


def _array(archive: Archive, name: str) -> NDArray[Any]:
    """One array, once its header is known to hold no objects and to match its length."""
    data = archive.read(f"{name}.npy")
    stream, npy = io.BytesIO(data), np.lib.format
    header = (
        npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    )
    shape, _, dtype = header(stream)
    if dtype.hasobject:
        raise FormatError(
            f"{name} holds pickled objects, which are never loaded", archive.file.name
        )
    if not dtype.itemsize or math.prod(shape) * dtype.itemsize != len(data) - stream.tell():
        raise FormatError(f"{name} is not as long as its header declares", archive.file.name)
    return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))


def _sparse(load: Loader, names: set[str], shape: tuple[int, int]) -> Any:
    sparse = import_extra("scipy.sparse", "scipy", "reading .npz")
    layout = load("format").astype(str).item() if "format" in names else "csr"
    if layout == "coo":
        places = load("coords") if "coords" in names else (load("row"), load("col"))
        return sparse.coo_array((load("data"), tuple(places)), shape)
    if layout == "dia":
        return sparse.dia_array((load("data"), load("offsets")), shape)
    kind = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}[layout]
    matrix = kind((load("data"), load("indices"), load("indptr")), shape)
    matrix.check_format(full_check=True)  # SciPy's compiled code trusts the indices
    if (np.diff(matrix.indptr) < 0).any():
        raise ValueError("indptr must not decrease")
    return matrix


def _entries(archive: Archive, text: Text) -> tuple[Any, Any, Any, int]:
    members = [name.removesuffix(".npy") for name in archive.members]
    # Data sets for learning on graphs keep the adjacency matrix as adj_data, adj_shape and so on.
    prefix = min(
        (name.removesuffix("shape") for name in members if name.endswith("shape")), default=None
    )
    if prefix is None and len(members) > 1:
        raise text.error(f"there is no sparse matrix among {', '.join(members[:20])}")
    dense = _array(archive, members[0]) if prefix is None else None
    shape = _array(archive, f"{prefix}shape").tolist() if dense is None else list(dense.shape)
    if len(shape) != 2 or shape[0] != shape[1]:
        raise text.error(f"a graph needs a square matrix, not {' by '.join(map(str, shape))}")
    if dense is not None:
        return *arrays.dense_entries(dense, "the entries", zeros=False)[:3], shape[0]
    check_vertices(text, None, shape[0], _array(archive, f"{prefix}data").size)
    names = {name.removeprefix(prefix or "") for name in members}
    matrix = _sparse(lambda name: _array(archive, f"{prefix}{name}"), names, tuple(shape))
    return *arrays.stored_entries(matrix), shape[0]


def read(file: File, options: Options) -> Edges:
    archive, text = Archive.of(file), Text(file.name, "")
    try:
        rows, columns, weights, n = _entries(archive, text)
        said = _array(archive, KEY).tobytes().decode() if f"{KEY}.npy" in archive.members else ""
        xy = _array(archive, _PLACES).astype(float) if f"{_PLACES}.npy" in archive.members else None
    except FormatError:
        raise
    except (ValueError, KeyError, TypeError, OverflowError, SyntaxError, TokenError) as error:
        raise text.error(f"this is no sparse matrix as SciPy saves one ({error})") from None
    ends = rows.astype(np.int64), columns.astype(np.int64)
    edges = Edges(*ends, weights, range(n), lambda edge, cause: text.error(cause))
    edges = edges if xy is None else edges.located(xy, text)
    return edges.noted(Notes().take(said.split("\n"), text.error), text)


def write(listing: Listing) -> Iterator[bytes]:
    graph, labels = listing.graph, listing.labels()
    notes = Notes(directed=listing.notes("").directed)
    notes.vertices = None if labels == list(range(graph.n)) else labels
    notes.zones = listing.zones(labels or range(graph.n))
    parts: dict[str, Any] = {
        "format": b"csr",
        "shape": (graph.n, graph.n),
        "data": np.ones(len(listing.heads), bool) if listing.weights is None else listing.weights,
        "indices": listing.heads,
        "indptr": listing.tails.searchsorted(np.arange(graph.n + 1)),
        "_is_array": True,
    }
    if notes != Notes():
        parts[KEY] = np.frombuffer("\n".join(notes.said()).encode(), np.uint8)
    if graph.coordinates is not None:
        parts[_PLACES] = graph.coordinates
    sink = io.BytesIO()
    np.savez_compressed(sink, **parts)
    size = sum(np.asarray(part).nbytes for part in parts.values())
    if not is_within_ratio(size, sink.tell() // 2):  # so regular that it would be refused
        sink = io.BytesIO()
        np.savez(sink, **parts)
    yield sink.getvalue()
