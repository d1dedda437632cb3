"""The coordinates of the vertices, where a format keeps them in a file beside the graph."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import FormatError
from ..edges import Edges
from ..tokens.numbers import typed_cells
from ..tokens.scanning import Pick, Scan
from ..tokens.table import Table, fields_found
from ..tokens.text import Text

Places = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]  # ids, x and y


def known(xy: NDArray[np.float64]) -> NDArray[np.float64] | None:
    """Programs write the same point for every vertex when they have none."""
    xy[~np.isfinite(xy).all(axis=1)] = np.nan
    given = xy[~np.isnan(xy[:, 0])]
    return xy if (given != given[:1]).any() else None


def placed(
    edges: Edges, text: Text, stem: str, ending: str, parse: Callable[[Text], Places]
) -> Edges:
    """With the places in the file ``stem + ending``. The graph does not depend on that file."""
    try:
        if not len(edges.labels) or (beside := text.beside(stem, ending)) is None:
            return edges
        ids, x, y = parse(beside)
    except (FormatError, OSError) as error:
        text.warn(f"read without coordinates, because of {error}")
        return edges
    labels = edges.labels
    numbers = (
        np.arange(labels.start, labels.stop) if isinstance(labels, range) else np.array(labels)
    )
    vertices = numbers.searchsorted(ids).clip(max=len(numbers) - 1)
    ours = numbers[vertices] == ids
    xy = np.full((len(numbers), 2), np.nan)
    xy[vertices[ours]] = np.column_stack([x, y])[ours]
    return replace(edges, coordinates=known(xy))


def listed_places(table: Table) -> Places:
    """Rows of a vertex, its x and its y."""
    picks: dict[int, Pick] = {0: Scan.integers, 1: Scan.numbers, 2: Scan.numbers}

    def misfit(fields: list[str]) -> str | None:
        return (
            f"expected a vertex, x and y, not {fields_found(fields)}" if len(fields) < 3 else None
        )

    ids, x, y = table.plain(3, picks) or map(
        typed_cells, table.cells([[0], [1], [2]], 3, misfit), (np.int64, float, float)
    )
    return ids, x, y
