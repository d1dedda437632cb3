"""The graph: as users hold it, and as the algorithms read it."""

from .aliases import GraphLike, Vertex, Vertices
from .boundary import in_user_indices
from .closures import avoids_closed_edges
from .graph import Graph, prepare, wrapped
from .in_blocks import InBlocks, or_distributed
from .matrices import row_counts
from .naming import Naming, label_list
from .prepared import PreparedGraph, graph_property
from .requirements import prepare_undirected, refuse_negative_weights, warn_of_parallel_edges

__all__ = [
    "Graph",
    "GraphLike",
    "InBlocks",
    "Naming",
    "PreparedGraph",
    "Vertex",
    "Vertices",
    "avoids_closed_edges",
    "graph_property",
    "in_user_indices",
    "label_list",
    "or_distributed",
    "prepare",
    "prepare_undirected",
    "refuse_negative_weights",
    "row_counts",
    "warn_of_parallel_edges",
    "wrapped",
]
