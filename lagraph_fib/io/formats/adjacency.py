"""Adjacency lists: each line gives a vertex, and then the heads of the edges out of it."""

from __future__ import annotations

import numpy as np

from ..edges import Edges, Options
from ..tokens.names import number_ids, number_names
from ..tokens.ragged import Ragged
from ..tokens.scanning import Scan
from ..tokens.text import Text


def read(text: Text, options: Options) -> Edges:
    body = Ragged(text)
    if plain := body.plain(Scan.ids):
        counts, ids = plain
        labels, (vertices,) = number_ids([ids])
    else:
        counts, cells = body.cells()
        labels, vertices = number_names(cells)
    rows = np.flatnonzero(counts)
    firsts, degrees = (counts.cumsum() - counts)[rows], counts[rows] - 1
    return Edges(
        np.repeat(vertices[firsts], degrees),
        np.delete(vertices, firsts),
        None,
        labels,
        lambda edge, cause: body.error(int(np.repeat(rows, degrees)[edge]), cause),
    )
