"""The warning of the methods that count edges, where adding up their weights would not help."""

from __future__ import annotations

from ...errors import Advice, warn
from ...graph import PreparedGraph


def warn_of_merged_edges(G: PreparedGraph, algorithm: str) -> None:
    if G.merged is not None:
        warn(
            f"{G.merged} was given more than once, and {algorithm} counts it once",
            Advice(
                'accept that with Graph(..., duplicates="min")', "accept that with --duplicates min"
            ),
        )
